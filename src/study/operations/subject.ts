import { inputError, quoted, someOf } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import { Topology } from '../../network/topology.js';
import type { LinkAttributes, NodeAttributes } from '../../network/types.js';
import { Attributes } from './attributes.js';
import { compileQuery } from './query.js';
import { Subgraph } from './result-graph.js';

/** Per node or per edge, 1 where it is chosen. */
export type Mask = Uint8Array;

export function positionsIn(mask: Mask): number[] {
  const positions: number[] = [];
  for (let i = 0; i < mask.length; i++) if (mask[i]) positions.push(i);
  return positions;
}

/** The graph that an operation works on, and the ways in which a user picks things from it. */
export class Subject extends Topology {
  readonly nodeAttributes = new Attributes('node', this.nodes);
  readonly edgeAttributes = new Attributes('edge', this.links);

  constructor(
    readonly source: Subgraph,
    readonly warn: Warn,
  ) {
    super(source.elements);
  }

  nodesWhere(query: string): Mask {
    return maskOf(this.nodes, compileQuery(query, this.nodeAttributes));
  }

  edgesWhere(query: string): Mask {
    return maskOf(this.links, compileQuery(query, this.edgeAttributes));
  }

  nodesNamed(ids: string[]): number[] {
    const unknown = ids.filter((id) => !this.indexOf.has(id));
    if (unknown.length > 0)
      throw inputError().unknownName(`The network has no node ${someOf(unknown)}`);
    return ids.map((id) => this.indexOf.get(id)!);
  }

  /** By their ids, or by a query. */
  nodesChosen(choice: string[] | string): number[] {
    return typeof choice === 'string'
      ? positionsIn(this.nodesWhere(choice))
      : this.nodesNamed(choice);
  }

  edgeNamed(id: string): number {
    const link = this.links.findIndex((candidate) => candidate.id === id);
    if (link < 0) throw inputError().unknownName(`The network has no edge ${quoted(id)}`);
    return link;
  }

  newGraph(nodes: NodeAttributes[], links: LinkAttributes[]): Subgraph {
    return new Subgraph({ nodes, links }, this.source.crs);
  }
}

export function maskOf<T>(items: readonly T[], test: (item: T, i: number) => unknown): Mask {
  return new Uint8Array(items.length).map((_, i) => (test(items[i], i) ? 1 : 0));
}
