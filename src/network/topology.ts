import type { LinkAttributes, NetworkGraph, NodeAttributes } from './types.js';

/** The attributes of a graph's nodes and edges. */
export interface Elements {
  nodes: NodeAttributes[];
  links: LinkAttributes[];
}

export function elementsOf(graph: NetworkGraph): Elements {
  return { nodes: graph.mapNodes((_, node) => node), links: graph.mapEdges((_, link) => link) };
}

/** The graph by position, for algorithms that visit every node. The attributes are the graph's own. */
export class Topology {
  readonly nodes: NodeAttributes[];
  readonly links: LinkAttributes[];
  readonly indexOf = new Map<string, number>();
  /** Per link, the positions of its nodes. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Per node, the positions of the links that touch it. */
  readonly linksAt: number[][];

  constructor(graph: NetworkGraph | Elements) {
    ({ nodes: this.nodes, links: this.links } = 'links' in graph ? graph : elementsOf(graph));
    this.nodes.forEach(({ id }, node) => this.indexOf.set(id, node));
    this.from = new Int32Array(this.links.length);
    this.to = new Int32Array(this.links.length);
    this.linksAt = this.nodes.map(() => []);
    for (let link = 0; link < this.links.length; link++) {
      this.from[link] = this.indexOf.get(this.links[link].from)!;
      this.to[link] = this.indexOf.get(this.links[link].to)!;
      this.linksAt[this.from[link]].push(link);
      if (this.to[link] !== this.from[link]) this.linksAt[this.to[link]].push(link);
    }
  }

  otherEnd(link: number, node: number): number {
    return this.from[link] === node ? this.to[link] : this.from[link];
  }

  /** Whether the link's pumps and flap gates let water leave `node` through it. */
  canLeave(link: number, node: number): boolean {
    const { direction } = this.links[link];
    return (
      direction === 'both' || direction === (this.from[link] === node ? 'forward' : 'backward')
    );
  }
}
