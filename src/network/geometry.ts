import { clamp } from '../base/numbers.js';
import type { LinkData, NodeData, Point } from './types.js';

export interface Place {
  x: number;
  y: number;
}

export function distanceBetween(a: Place, b: Place): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function pointDistance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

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

/** The place on a line that is nearest to a point: how far away it is, and what share of the line lies before it. */
interface Nearest {
  distance: number;
  share: number;
}

export function nearestOnSegment([ax, ay]: Point, [bx, by]: Point, [x, y]: Point): Nearest {
  const [dx, dy] = [bx - ax, by - ay];
  const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
  const share = clamp(along, 0, 1);
  return { distance: Math.hypot(ax + share * dx - x, ay + share * dy - y), share };
}

export function nearestAlong(line: Point[], point: Point): Nearest {
  let [least, along, passed] = [Infinity, 0, 0];
  for (let i = 1; i < line.length; i++) {
    const { distance, share } = nearestOnSegment(line[i - 1], line[i], point);
    const length = pointDistance(line[i - 1], line[i]);
    if (distance < least) [least, along] = [distance, passed + share * length];
    passed += length;
  }
  return { distance: least, share: along / passed || 0 };
}

/** Whether a line through three places bends by over 160° at the second. */
export function turnsBack(...[a, b, c]: Place[]): boolean {
  const [inX, inY, outX, outY] = [b.x - a.x, b.y - a.y, c.x - b.x, c.y - b.y];
  return inX * outX + inY * outY < -0.94 * Math.hypot(inX, inY) * Math.hypot(outX, outY);
}

/** Along a meridian, on a sphere of the earth's mean radius. */
export const METRES_PER_DEGREE = 111_200;
