import { pointDistance } from '../../network/geometry.js';
import type { Point } from '../../network/types.js';

/** Joins the parts of a MultiLineString that meet end to end, in the direction of the first. */
export function chainParts(parts: Point[][], snapM: number): Point[][] {
  const left = parts.filter((part) => part.length > 1);
  const chains: Point[][] = [];
  while (left.length > 0) {
    let chain = left.shift()!;
    for (let i = 0; i < left.length; i++) {
      const ways = [left[i], left[i].toReversed()];
      const after = ways.find((way) => pointDistance(chain.at(-1)!, way[0]) <= snapM);
      const before = ways.find((way) => pointDistance(way.at(-1)!, chain[0]) <= snapM);
      if (!after && !before) continue;
      chain = after ? [...chain, ...after.slice(1)] : [...before!.slice(0, -1), ...chain];
      left.splice(i, 1);
      i = -1;
    }
    chains.push(chain);
  }
  return chains;
}
