import { NO_NODE, type NodeTable } from './node-table.js';

export interface RoutingGrid {
  stepS: number;
  stepCount: number;
  columnCount: number;
}

/**
 * The nodes of a forest in depth-first order, each after all those upstream of it, and the largest
 * branch of a confluence first. A hydrograph then waits only while a branch under half the size of
 * its tree is routed, so at most log2(nodes) wait at once. Nodes on a cycle are left out.
 */
export function routingOrder(downstream: Int32Array): Int32Array {
  const { length } = downstream;
  const unseenChildren = new Int32Array(length);
  for (let node = 0; node < length; node++) {
    if (downstream[node] !== NO_NODE) unseenChildren[downstream[node]]++;
  }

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

/** Per place in the routing order, the place of the next node. */
export function downstreamPlaces({ order, downstream }: NodeTable): Int32Array {
  const placeOf = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) placeOf[order[place]] = place;
  const places = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) {
    const next = downstream[order[place]];
    places[place] = next === NO_NODE ? NO_NODE : placeOf[next];
  }
  return places;
}

type SeriesVisitor = (node: number, series: Float64Array) => void;

/** Shows `visit` the sum of each node's own series, which `fillOwn` gives, and all those upstream. */
export function accumulateDownstream(
  downstream: Int32Array,
  stepCount: number,
  fillOwn: SeriesVisitor,
  visit: SeriesVisitor,
): void {
  const arriving = new Map<number, Float64Array>();
  const spare: Float64Array[] = [];
  const moveInto = (target: Float64Array, source: Float64Array): void => {
    for (let step = 0; step < stepCount; step++) target[step] += source[step];
    spare.push(source);
  };

  for (let node = 0; node < downstream.length; node++) {
    const total = spare.pop() ?? new Float64Array(stepCount);
    fillOwn(node, total);
    if (arriving.has(node)) moveInto(total, arriving.get(node)!);
    arriving.delete(node);
    visit(node, total);

    const next = downstream[node];
    if (next === NO_NODE) spare.push(total);
    else if (arriving.has(next)) moveInto(arriving.get(next)!, total);
    else arriving.set(next, total);
  }
}

/** As in `engines/assembly/stack.ts`. */
const [PUSHES, JOINS, POPS] = [1, 2, 4];

/**
 * What each node of a routing order does to the stack of waiting hydrographs, and how deep that
 * gets. A leaf pushes one, a tributary joins its own to the one below, and a root drops its own.
 */
export function stackMoves(downstream: Int32Array): { moves: Uint8Array; depth: number } {
  const moves = new Uint8Array(downstream.length).fill(PUSHES);
  let [depthNow, depth] = [0, 0];
  for (let node = 0; node < downstream.length; node++) {
    const next = downstream[node];
    if (next === NO_NODE) moves[node] |= POPS;
    else if (moves[next] & PUSHES) moves[next] = 0;
    else moves[node] |= JOINS | POPS;
    if (moves[node] & PUSHES) depth = Math.max(depth, ++depthNow);
    if (moves[node] & POPS) depthNow--;
  }
  return { moves, depth };
}
