import FlatQueue from 'flatqueue';
import { NO_NODE } from '../../network/node-table.js';
import { routingOrder } from '../../network/routing-order.js';

/**
 * The steps of a sparse LU factorisation, worked out once for a network. Each pair of coupled nodes
 * has two entries, one for either direction: `entry` is (row, column), and `entry ^ 1` the reverse.
 */
interface Elimination {
  /** The nodes in the order of their elimination. */
  order: Int32Array;
  /** Per place in that order, a run of neighbours that are still left. Entry 2·i is (node, neighbour i). */
  starts: Int32Array;
  neighbours: Int32Array;
  /** Per node and per pair i < j of its neighbours, the entry (i, j). */
  pairStarts: Int32Array;
  pairEntries: Int32Array;
  entryCount: number;
  /** Per link, the entry (from, to). */
  linkEntries: Int32Array;
}

/** Numbers the nodes so that each subtree of the elimination lies together in memory. That adds no fill. */
export function planElimination(
  nodeCount: number,
  links: { from: number; to: number }[],
): Elimination {
  const fewestFirst = eliminate(nodeCount, links);
  const placeOf = inverseOf(fewestFirst.order);
  const parents = new Int32Array(nodeCount).fill(NO_NODE);
  fewestFirst.order.forEach((node, place) => {
    for (let i = fewestFirst.starts[place]; i < fewestFirst.starts[place + 1]; i++) {
      const other = fewestFirst.neighbours[i];
      if (parents[node] === NO_NODE || placeOf[other] < placeOf[parents[node]])
        parents[node] = other;
    }
  });
  return eliminate(nodeCount, links, inverseOf(routingOrder(parents)));
}

export function inverseOf(order: Int32Array): Int32Array {
  const placeOf = new Int32Array(order.length);
  order.forEach((node, place) => (placeOf[node] = place));
  return placeOf;
}

/** By rank, or else the node with the fewest neighbours first. A sewer is nearly a tree, so little fills in. */
function eliminate(
  nodeCount: number,
  links: { from: number; to: number }[],
  ranks?: Int32Array,
): Elimination {
  const coupled = Array.from({ length: nodeCount }, () => new Map<number, number>());
  let entryCount = 0;
  const entryOf = (row: number, column: number): number => {
    if (!coupled[row].has(column)) {
      coupled[row].set(column, entryCount++);
      coupled[column].set(row, entryCount++);
    }
    return coupled[row].get(column)!;
  };
  const linkEntries = Int32Array.from(links, ({ from, to }) => entryOf(from, to));

  const queue = new FlatQueue<number>();
  const rank = (node: number): number => ranks?.[node] ?? coupled[node].size + node / nodeCount;
  for (let node = 0; node < nodeCount; node++) queue.push(node, rank(node));
  const isDone = new Uint8Array(nodeCount);
  const [order, neighbours, entries, pairEntries]: number[][] = [[], [], [], []];
  const [starts, pairStarts] = [[0], [0]];
  while (queue.length > 0) {
    const queuedRank = queue.peekValue();
    const node = queue.pop()!;
    if (isDone[node] || queuedRank !== rank(node)) continue;
    isDone[node] = 1;
    order.push(node);

    const others = [...coupled[node].keys()];
    others.forEach((other, i) => {
      neighbours.push(other);
      entries.push(coupled[node].get(other)!);
      for (let j = i + 1; j < others.length; j++) pairEntries.push(entryOf(other, others[j]));
    });
    starts.push(neighbours.length);
    pairStarts.push(pairEntries.length);
    for (const other of others) {
      coupled[other].delete(node);
      queue.push(other, rank(other));
    }
  }
  // Numbered anew, the entries lie in memory in the order of their use.
  const renumbered = new Int32Array(entryCount);
  entries.forEach((entry, i) => {
    renumbered[entry] = 2 * i;
    renumbered[entry ^ 1] = 2 * i + 1;
  });
  return {
    order: new Int32Array(order),
    starts: new Int32Array(starts),
    neighbours: new Int32Array(neighbours),

    pairStarts: new Int32Array(pairStarts),
    pairEntries: new Int32Array(pairEntries).map((entry) => renumbered[entry]),
    entryCount,
    linkEntries: linkEntries.map((entry) => renumbered[entry]),
  };
}
