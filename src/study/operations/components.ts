import type { Topology } from '../../network/topology.js';

/** Disjoint sets of nodes (union-find). */
export class Components {
  private readonly parents: Int32Array;

  /** Joined by the edges that pass the test, in either direction. */
  constructor({ nodes, links, from, to }: Topology, isJoining: (link: number) => unknown) {
    this.parents = new Int32Array(nodes.length).map((_, node) => node);
    for (let link = 0; link < links.length; link++)
      if (isJoining(link)) this.join(from[link], to[link]);
  }

  /** One node that stands for the whole set. */
  of(node: number): number {
    const { parents } = this;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  }

  /** Returns whether they were apart. */
  join(a: number, b: number): boolean {
    const [rootA, rootB] = [this.of(a), this.of(b)];
    this.parents[rootA] = rootB;
    return rootA !== rootB;
  }
}
