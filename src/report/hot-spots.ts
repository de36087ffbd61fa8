import Flatbush from 'flatbush';
import { lowest, sumOf } from '../base/numbers.js';
import type { HotSpot, MapNetwork, Quarter } from './shared/data.js';
import { type Bounds, boundsOf, compassPoint, nodeSpacingM } from './shared/geometry.js';
import { LIKELY, POSSIBLE, toHalfPercents } from './shared/scales.js';

/** Manholes are neighbours within this distance, or within a few times the network's own spacing. */
const LEAST_REACH_M = 100;
const REACH_IN_SPACINGS = 2.5;
/** A spot ends this many reaches from its heart, so that it stays a place that a crew can go to. */
const RADIUS_IN_REACHES = 4;

/** Groups the manholes that may flood, and ranks the groups by their water, or else by how many are expected to. */
export function findHotSpots(
  network: MapNetwork,
  probabilities: Float32Array,
  minuteAt: (node: number) => number,
  volumesM3?: Float32Array,
): HotSpot[] {
  const { x, y } = network;
  const isAtLeast = (node: number, level: number): boolean =>
    toHalfPercents(probabilities[node]) >= level;
  const nodes = [...x.keys()].filter(
    (node) => isAtLeast(node, POSSIBLE) && !Number.isNaN(x[node] + y[node]),
  );
  if (nodes.length === 0) return [];
  const index = new Flatbush(nodes.length);
  for (const node of nodes) index.add(x[node], y[node]);
  index.finish();

  const reachM = Math.max(LEAST_REACH_M, REACH_IN_SPACINGS * nodeSpacingM(network));
  const distanceM = (a: number, b: number): number =>
    Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2);
  const neighboursOf = (node: number): number[] =>
    index
      .search(x[node] - reachM, y[node] - reachM, x[node] + reachM, y[node] + reachM)
      .map((i) => nodes[i])
      .filter((other) => distanceM(node, other) <= reachM);
  const expectedCount = (group: number[]): number => sumOf(group, (node) => probabilities[node]);
  const volumeAt = (node: number): number => volumesM3?.[node] ?? 0;

  const density = new Float32Array(x.length);
  for (const node of nodes) density[node] = expectedCount(neighboursOf(node));
  const isTaken = new Uint8Array(x.length);
  const groups: number[][] = [];
  for (const heart of nodes.toSorted((a, b) => density[b] - density[a])) {
    if (isTaken[heart]) continue;
    const group = [heart];
    isTaken[heart] = 1;
    for (const member of group) {
      for (const other of neighboursOf(member)) {
        if (isTaken[other] || distanceM(heart, other) > RADIUS_IN_REACHES * reachM) continue;
        isTaken[other] = 1;
        group.push(other);
      }
    }
    groups.push(
      group.sort((a, b) => volumeAt(b) - volumeAt(a) || probabilities[b] - probabilities[a]),
    );
  }

  const bounds = boundsOf(network);
  return groups
    .map((group) => ({ group, expected: expectedCount(group), volumeM3: sumOf(group, volumeAt) }))
    .sort((a, b) => b.volumeM3 - a.volumeM3 || b.expected - a.expected)
    .map(({ group, volumeM3 }) => {
      const likely = group.filter((node) => isAtLeast(node, LIKELY));
      return {
        nodes: group,
        likelyCount: likely.length,
        where: quarterOf(x[group[0]], y[group[0]], bounds),
        firstMin: lowest((likely.length > 0 ? likely : group).map(minuteAt)),
        ...(volumesM3 && { volumeM3 }),
      };
    });
}

export function quarterOf(x: number, y: number, [west, south, east, north]: Bounds): Quarter {
  const across = (x - west) / (east - west) - 0.5 || 0;
  const up = (y - south) / (north - south) - 0.5 || 0;
  if (Math.hypot(across, up) < 0.17) return 'centre';
  return compassPoint(across, up);
}
