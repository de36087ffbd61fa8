import FlatQueue from 'flatqueue';

/** Below this a point lies on the line between its neighbours, and goes in any case. */
const NO_AREA = 1e-12;

/**
 * Visvalingam and Whyatt (1993): the point that forms the smallest triangle with its neighbours goes,
 * until `maxPoints` are left. The triangles of several curves over the same x add up. Gives the positions kept.
 */
export function keptByVisvalingam(xs: number[], curves: number[][], maxPoints: number): number[] {
  const before = xs.map((_, i) => i - 1);
  const after = xs.map((_, i) => i + 1);
  const areaAt = (i: number): number => {
    const [a, b] = [before[i], after[i]];
    let area = 0;
    for (const ys of curves)
      area += Math.abs((xs[i] - xs[a]) * (ys[b] - ys[a]) - (xs[b] - xs[a]) * (ys[i] - ys[a])) / 2;
    return area;
  };
  const queue = new FlatQueue<number>();
  const areas = xs.map(() => Infinity);
  const offer = (i: number): void => {
    if (i > 0 && i < xs.length - 1) queue.push(i, (areas[i] = areaAt(i)));
  };
  xs.forEach((_, i) => offer(i));

  const kept = new Set(xs.keys());
  while (queue.length > 0 && (kept.size > maxPoints || queue.peekValue()! < NO_AREA)) {
    const [area, i] = [queue.peekValue(), queue.pop()!];
    // A point is queued anew whenever it loses a neighbour.
    if (area !== areas[i] || !kept.delete(i)) continue;
    [after[before[i]], before[after[i]]] = [after[i], before[i]];
    offer(before[i]);
    offer(after[i]);
  }
  return [...kept];
}
