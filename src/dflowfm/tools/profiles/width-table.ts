import type { AreaChange } from './control-volume.js';
import { keptByVisvalingam } from './visvalingam.js';

export interface WidthTable {
  levelsM: number[];
  totalWidthsM: number[];
  flowWidthsM: number[];
}

/** Levels are whole tenths of a millimetre, and a step in width rises by one of those. */
const TICKS_PER_M = 10_000;

/** D-Flow FM needs some flow width at every level. */
const LEAST_FLOW_WIDTH_M = 0.02;

/** Flow width only breaks ties, as along a wall where total width does not change. */
const FLOW_WEIGHT = 1e-3;

/** Adds up the areas by level, spreads them over a length, and keeps at most `maxPoints` levels. */
export function widthTable(
  changes: AreaChange[],
  topLevelM: number,
  lengthM: number,
  maxPoints: number,
): WidthTable {
  const points = new Map<number, [totalM: number, flowM: number]>();
  let [totalM, flowM] = [0, 0];
  for (const { levelM, totalM2, flowM2 } of changes.toSorted((a, b) => a.levelM - b.levelM)) {
    const tick = Math.round(levelM * TICKS_PER_M);
    if (points.size > 0 && !points.has(tick) && !points.has(tick - 1))
      points.set(tick - 1, [totalM, flowM]);
    [totalM, flowM] = [totalM + totalM2 / lengthM, flowM + flowM2 / lengthM];
    points.set(tick, [totalM, flowM]);
  }
  const [bottomTick] = points.keys();
  points.set(Math.max(Math.round(topLevelM * TICKS_PER_M), bottomTick + 1), [totalM, flowM]);

  const levelsM = [...points.keys()].map((tick) => tick / TICKS_PER_M);
  const [totals, flows] = [0, 1].map((which) =>
    [...points.values()].map((widths) => widths[which]),
  );
  const kept = keptByVisvalingam(
    levelsM,
    [totals, flows.map((widthM) => FLOW_WEIGHT * widthM)],
    maxPoints,
  );
  const rounded = (widthM: number): number => Math.max(+widthM.toFixed(3), LEAST_FLOW_WIDTH_M);
  return {
    levelsM: kept.map((i) => levelsM[i]),
    totalWidthsM: kept.map((i) => rounded(totals[i])),
    flowWidthsM: kept.map((i) => rounded(Math.min(flows[i], totals[i]))),
  };
}
