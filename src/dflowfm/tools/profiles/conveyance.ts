// Which cells of a control volume carry flow, and which only store water.
import { mean } from '../../../base/numbers.js';

export const CONVEYANCE_METHODS = ['fastest', 'legacy'] as const;

export interface ConveyanceRule {
  method: (typeof CONVEYANCE_METHODS)[number];
  minSpeedMPerS: number;
  speedShare: number;
}

const FASTEST_CELLS = 3;
const SMOOTHED_CELLS = 10;

/** Whether each cell flows, if it is wet, from the speeds of all the cells in one step. */
export function flowingCells(
  speeds: Float64Array,
  { method, minSpeedMPerS, speedShare }: ConveyanceRule,
): boolean[] {
  if (method === 'fastest') {
    const leastRelative = speedShare * mean(speeds.toSorted().subarray(-FASTEST_CELLS));
    return Array.from(speeds, (speed) => speed > minSpeedMPerS || speed > leastRelative);
  }
  const half = SMOOTHED_CELLS / 2;
  const smoothed = speeds.map((_, cell) =>
    mean(speeds.subarray(Math.max(0, cell - half), cell + half)),
  );
  const leastRelative = speedShare * mean(smoothed);
  return Array.from(smoothed, (speed) => speed > minSpeedMPerS && speed > leastRelative);
}
