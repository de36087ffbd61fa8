import { NO_NODE } from './node-table.js';

/**
 * The nodes of a forest in depth-first order, each after all those upstream of it, and the largest
 * branch of a confluence first. A hydrograph then waits only while a branch under half the size of
 * its tree is routed, so at most log2(nodes) wait at once. Nodes on a cycle are left out.
 */
export function routingOrder(downstream: Int32Array): Int32Array {
  const { length } = downstream;
  const unseenChildren = new Int32Array(length);
  for (const next of downstream) if (next !== NO_NODE) unseenChildren[next]++;

  const upstreamFirst = new Int32Array(length);
  let found = 0;
  for (let node = 0; node < length; node++) {
    if (unseenChildren[node] === 0) upstreamFirst[found++] = node;
  }
  const size = new Int32Array(length).fill(1);
  const largestChild = new Int32Array(length).fill(NO_NODE);
  for (let i = 0; i < found; i++) {
    const node = upstreamFirst[i];
    const next = downstream[node];
    if (next === NO_NODE) continue;
    size[next] += size[node];
    if (largestChild[next] === NO_NODE || size[node] > size[largestChild[next]]) {
      largestChild[next] = node;
    }
    if (--unseenChildren[next] === 0) upstreamFirst[found++] = next;
  }
  if (found < length) return upstreamFirst.slice(0, found);

  // Each subtree gets a run of places: its largest branch, its other branches, then its root.
  const order = new Int32Array(length);
  const start = new Int32Array(length);
  const nextFree = new Int32Array(length);
  let nextTreeStart = 0;
  for (let i = length - 1; i >= 0; i--) {
    const node = upstreamFirst[i];
    const next = downstream[node];
    if (next === NO_NODE) {
      start[node] = nextTreeStart;
      nextTreeStart += size[node];
    } else if (largestChild[next] === node) {
      start[node] = start[next];
    } else {
      start[node] = nextFree[next];
      nextFree[next] += size[node];
    }
    nextFree[node] = start[node] + (largestChild[node] === NO_NODE ? 0 : size[largestChild[node]]);
    order[start[node] + size[node] - 1] = node;
  }
  return order;
}

/** A column's values in the given order of rows. */
export function inOrder(column: ArrayLike<number>, order: Int32Array): Float64Array {
  const values = new Float64Array(order.length);
  for (let place = 0; place < order.length; place++) values[place] = column[order[place]];
  return values;
}
