import { NONE } from '../../network/path-forest.js';
import type { Topology } from '../../network/topology.js';
import { AddedStorage, canStore } from './added-storage.js';
import { farEnd, inSeries, isPlain, levelRangeM, nearEnd, type Reach, reachOf } from './reach.js';

/** How a node is to be removed. Its runoff and storage go along `via` to the node at the other end. */
export interface Move {
  via: Reach;
  /** If given, it and `via` become one reach. Otherwise `via` vanishes. The node's other reaches move along. */
  mergeWith?: Reach;
}

/** A network while its nodes are removed one by one. */
export class Reduction {
  readonly reachesAt: Reach[][];
  /** The removed nodes, in order. */
  readonly removed: number[] = [];
  /** Per node: the one that took it over, and the time that its runoff took to get there. */
  readonly nodeInto: Int32Array;
  readonly delayMin: Float64Array;
  /** Per link: the link that it was merged into, or the node that took its storage. */
  readonly linkIntoLink: Int32Array;
  readonly linkIntoNode: Int32Array;
  /** Per end of an original link, the end that it was joined to. */
  readonly joined: Int32Array;
  /** Per node, with what it took over. */
  readonly runoffAreaM2: Float64Array;
  readonly storageM3: Float64Array;
  readonly storage: (AddedStorage | undefined)[];

  /** The topology must have been drained. */
  constructor(readonly topology: Topology) {
    const { nodes, links, linksAt } = topology;
    const reaches = links.map((link, i) => (isPlain(link) ? reachOf(topology, i) : undefined));
    this.reachesAt = linksAt.map((own) =>
      own.map((link) => reaches[link]).filter((reach) => reach !== undefined),
    );
    this.nodeInto = new Int32Array(nodes.length).fill(NONE);
    this.delayMin = new Float64Array(nodes.length);
    this.linkIntoLink = new Int32Array(links.length).fill(NONE);
    this.linkIntoNode = new Int32Array(links.length).fill(NONE);
    this.joined = new Int32Array(2 * links.length).fill(NONE);
    this.runoffAreaM2 = Float64Array.from(nodes, (node) => node.runoffAreaM2);
    this.storageM3 = Float64Array.from(nodes, (node) => node.storageM3);
    this.storage = nodes.map(() => undefined);
  }

  remove(node: number, { via, mergeWith }: Move): void {
    const receiver = farEnd(via, node).node;
    const { nodes } = this.topology;
    const isDownstream = nodes[receiver].upstreamAreaM2! >= nodes[node].upstreamAreaM2!;
    this.removed.push(node);
    this.nodeInto[node] = receiver;
    this.delayMin[node] = (isDownstream ? 1 : -1) * via.travelTimeMin;
    this.runoffAreaM2[receiver] += this.runoffAreaM2[node];
    this.storageM3[receiver] += this.storageM3[node];

    const storage = this.storageM3[node] > 0 ? this.storageAt(receiver) : undefined;
    for (const chamber of nodes[node].chambers ?? []) storage?.addChamber(chamber);
    if (this.storage[node]) storage?.addAll(this.storage[node]);
    this.storage[node] = undefined;

    if (mergeWith) this.merge(node, via, mergeWith);
    for (const reach of this.reachesAt[node])
      if (!mergeWith || (reach !== via && reach !== mergeWith))
        this.handOver(reach, node, receiver);
    this.reachesAt[node] = [];
  }

  private merge(node: number, a: Reach, b: Reach): void {
    const merged = inSeries(this.topology, a, b, node);
    const [endA, endB] = [nearEnd(a, node).linkEnd, nearEnd(b, node).linkEnd];
    this.joined[endA] = endB;
    this.joined[endB] = endA;
    this.linkIntoLink[merged.link === a.link ? b.link : a.link] = merged.link;
    for (const old of [a, b]) {
      const reaches = this.reachesAt[farEnd(old, node).node];
      reaches[reaches.lastIndexOf(old)] = merged;
    }
  }

  /** A reach between the two nodes turns into storage. Any other now ends at the receiver. */
  private handOver(reach: Reach, node: number, receiver: number): void {
    const reaches = this.reachesAt[receiver];
    const far = farEnd(reach, node).node;
    if (far !== receiver && far !== node) {
      nearEnd(reach, node).node = receiver;
      reaches.push(reach);
      return;
    }
    if (far === receiver) reaches.splice(reaches.lastIndexOf(reach), 1);
    const link = this.topology.links[reach.link];
    const storage = reach.volumeM3 > 0 ? this.storageAt(receiver) : undefined;
    if (link.kind === 'channel' && link.sections?.length && link.storageM3 > 0)
      storage?.addChannel(link, reach.volumeM3);
    else storage?.add(...levelRangeM(reach), reach.volumeM3);
    this.storageM3[receiver] += reach.volumeM3;
    this.linkIntoNode[reach.link] = receiver;
  }

  private storageAt(node: number): AddedStorage | undefined {
    const data = this.topology.nodes[node];
    return canStore(data) ? (this.storage[node] ??= new AddedStorage(data)) : undefined;
  }
}
