import { MultiDirectedGraph } from 'graphology';
import { type Elements, elementsOf } from '../topology.js';
import type { NetworkGraph } from '../types.js';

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
    if (this.built) return this.built;
    const graph: NetworkGraph = new MultiDirectedGraph();
    graph.setAttribute('crs', this.crs);
    for (const node of this.content.nodes) graph.addNode(node.id, node);
    for (const link of this.content.links) graph.addEdgeWithKey(link.id, link.from, link.to, link);
    return (this.built = graph);
  }

  /** @internal With any edits to the graph. */
  get elements(): Elements {
    return this.built ? elementsOf(this.built) : this.content;
  }
}
