import type { FlowDirection } from '../../hydraulics/structure.js';
import { graphOf } from '../../network/graph.js';
import { type Elements, elementsOf } from '../../network/topology.js';
import type { LinkAttributes, NetworkGraph, NodeAttributes } from '../../network/types.js';

/** The result of an operation. What it did not change shares its attributes with the original. */
export class Subgraph {
  private built?: NetworkGraph;

  /** @internal */
  constructor(
    private readonly content: Elements,
    readonly crs: string | undefined,
  ) {}

  /** @internal */
  static of(graph: NetworkGraph): Subgraph {
    const whole = new Subgraph({ nodes: [], links: [] }, graph.getAttribute('crs'));
    whole.built = graph;
    return whole;
  }

  /** Built on first use, since that takes longer than most operations do. */
  get graph(): NetworkGraph {
    return (this.built ??= graphOf(this.content, this.crs));
  }

  /** @internal With any edits to the graph. */
  get elements(): Elements {
    return this.built ? elementsOf(this.built) : this.content;
  }
}

/** A node that an operation adds, which holds nothing yet. */
export function newNode(id: string, kind: NodeAttributes['kind'], x = 0, y = 0): NodeAttributes {
  return { id, x, y, kind, storageM3: 0, runoffAreaM2: 0 };
}

/** An edge that an operation adds, which stands for no pipe. */
export function newLink(from: string, to: string, direction: FlowDirection): LinkAttributes {
  return { id: `${from}->${to}`, from, to, lengthM: 0, kind: 'unknown', direction, storageM3: 0 };
}
