import type { MapNetwork, Quarter } from './data.js';

export type Bounds = [west: number, south: number, east: number, north: number];

export function boundsOf({ x, y }: MapNetwork, nodes: Iterable<number> = x.keys()): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const node of nodes) {
    if (Number.isNaN(x[node] + y[node])) continue;
    [west, east] = [Math.min(west, x[node]), Math.max(east, x[node])];
    [south, north] = [Math.min(south, y[node]), Math.max(north, y[node])];
  }
  return west <= east ? [west, south, east, north] : [0, 0, 0, 0];
}

export function hasPositions(network: MapNetwork): boolean {
  const [west, south, east, north] = boundsOf(network);
  return east > west || north > south;
}

const COMPASS: Quarter[] = [
  'east',
  'north-east',
  'north',
  'north-west',
  'west',
  'south-west',
  'south',
  'south-east',
];

export function compassPoint(east: number, north: number): Quarter {
  return COMPASS.at(Math.round((4 * Math.atan2(north, east)) / Math.PI))!;
}

/** The median distance between the ends of a link. */
export function nodeSpacingM({ x, y, linkEnds }: MapNetwork): number {
  const lengthsM = new Float32Array(linkEnds.length / 2)
    .map((_, link) => {
      const [from, to] = [linkEnds[2 * link], linkEnds[2 * link + 1]];
      return Math.hypot(x[to] - x[from], y[to] - y[from]);
    })
    .filter((lengthM) => lengthM > 0);
  return lengthsM.sort()[lengthsM.length >> 1] ?? 50;
}

/** Shows `visit` each point of a link in turn. */
export function traceLink(
  { x, y, linkEnds, bendStarts, bends }: MapNetwork,
  link: number,
  visit: (x: number, y: number, isFirst: boolean) => void,
): void {
  const from = linkEnds[2 * link];
  const to = linkEnds[2 * link + 1];
  if (Number.isNaN(x[from] + y[from] + x[to] + y[to])) return;
  visit(x[from], y[from], true);
  for (let at = bendStarts[link]; at < bendStarts[link + 1]; at += 2)
    visit(bends[at], bends[at + 1], false);
  visit(x[to], y[to], false);
}
