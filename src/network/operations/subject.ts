import { MultiDirectedGraph } from 'graphology';
import { InputError, quoted, someOf, type Warn } from '../../formats/errors.js';
import { Topology } from '../topology.js';
import type { LinkAttributes, NetworkGraph, NodeAttributes } from '../types.js';
import { Attributes } from './attributes.js';
import { compileQuery } from './query.js';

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
    readonly graph: NetworkGraph,
    readonly warn: Warn,
  ) {
    super(graph);
  }

  nodesWhere(query: string): Mask {
    return maskOf(this.nodes, compileQuery(query, this.nodeAttributes));
  }

  edgesWhere(query: string): Mask {
    return maskOf(this.links, compileQuery(query, this.edgeAttributes));
  }

  nodesNamed(ids: string[]): number[] {
    const unknown = ids.filter((id) => !this.indexOf.has(id));
    if (unknown.length > 0) throw new InputError(`The network has no node ${someOf(unknown)}`);
    return ids.map((id) => this.indexOf.get(id)!);
  }

  edgeNamed(id: string): number {
    const link = this.links.findIndex((candidate) => candidate.id === id);
    if (link < 0) throw new InputError(`The network has no edge ${quoted(id)}`);
    return link;
  }

  /** The result of an operation. It takes the attributes as its own. */
  newGraph(nodes: NodeAttributes[], links: LinkAttributes[]): NetworkGraph {
    const graph: NetworkGraph = new MultiDirectedGraph();
    graph.setAttribute('crs', this.graph.getAttribute('crs'));
    for (const node of nodes) graph.addNode(node.id, node);
    for (const link of links) graph.addEdgeWithKey(link.id, link.from, link.to, link);
    return graph;
  }
}

export function maskOf<T>(items: readonly T[], test: (item: T, i: number) => unknown): Mask {
  return new Uint8Array(items.length).map((_, i) => (test(items[i], i) ? 1 : 0));
}

export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new InputError(
    `The ${name} ${quoted(String(value))} is unknown; use ${choices.join(', ')}`,
  );
}
