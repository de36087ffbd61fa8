import type { LinkData, NodeData, Point } from './types.js';

export function polylineLength(points: Point[]): number {
  let length = 0;
  for (let i = 1; i < points.length; i++) {
    length += Math.hypot(points[i][0] - points[i - 1][0], points[i][1] - points[i - 1][1]);
  }
  return length;
}

/** A link as it is drawn, from node to node. */
export function drawnLine(link: LinkData, from: NodeData, to: NodeData): Point[] {
  return [[from.x, from.y], ...(link.vertices ?? []), [to.x, to.y]];
}

/** Whether the segments ab and cd touch or cross. */
export function segmentsMeet(a: Point, b: Point, c: Point, d: Point): boolean {
  const side = (p: Point, q: Point, r: Point): number =>
    Math.sign((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]));
  return side(a, b, c) !== side(a, b, d) && side(c, d, a) !== side(c, d, b);
}
