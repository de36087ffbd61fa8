import { graphOf } from '../../network/graph.js';
import { type Elements, elementsOf } from '../../network/topology.js';
import type { NetworkGraph } from '../../network/types.js';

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
