import FlatQueue from 'flatqueue';
import type { Topology } from './topology.js';

/** The cost of leaving a node through a link; Infinity where that is barred. */
export type LeavingCost = (link: number, node: number) => number;

export const NONE = -1;

/** The cheapest path from each node to any of a set of targets: one tree per target. */
export class PathForest {
  /** Per node: the next node, the link to it, and the target at the end. NONE where there is none. */
  readonly downstream: Int32Array;
  readonly link: Int32Array;
  readonly target: Int32Array;
  readonly cost: Float64Array;
  /** The nodes reached, each after the one downstream of it. */
  readonly order: number[] = [];

  constructor(
    private readonly topology: Topology,
    private readonly leavingCost: LeavingCost,
  ) {
    const { length } = topology.nodes;
    this.downstream = new Int32Array(length).fill(NONE);
    this.link = new Int32Array(length).fill(NONE);
    this.target = new Int32Array(length).fill(NONE);
    this.cost = new Float64Array(length).fill(Infinity);
  }

  hasReached(node: number): boolean {
    return this.target[node] !== NONE;
  }

  /** Dijkstra's algorithm from all the targets at once, over the nodes not reached before. */
  growFrom(targets: Iterable<number>): this {
    const { topology, cost, downstream } = this;
    const queue = new FlatQueue<number>();
    for (const target of targets) {
      if (this.hasReached(target)) continue;
      cost[target] = 0;
      queue.push(target, 0);
    }

    for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
      if (this.hasReached(node)) continue;
      this.target[node] = downstream[node] === NONE ? node : this.target[downstream[node]];
      this.order.push(node);
      for (const link of topology.linksAt[node]) {
        const neighbour = topology.otherEnd(link, node);
        if (this.hasReached(neighbour)) continue;
        const total = cost[node] + this.leavingCost(link, neighbour);
        if (!(total < cost[neighbour])) continue;
        cost[neighbour] = total;
        downstream[neighbour] = node;
        this.link[neighbour] = link;
        queue.push(neighbour, total);
      }
    }
    return this;
  }

  /** Each node's load plus those of all the nodes upstream. */
  accumulate(loads: ArrayLike<number>): Float64Array {
    const totals = Float64Array.from(loads);
    for (const node of this.order.toReversed()) {
      if (this.downstream[node] !== NONE) totals[this.downstream[node]] += totals[node];
    }
    return totals;
  }
}
