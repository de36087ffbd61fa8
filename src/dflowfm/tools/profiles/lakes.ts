// A first pass over the map, for what must be known before the water is followed.
import { inputError } from '../../../base/errors.js';
import type { FlowMap } from './map-file.js';

export const LAKE_TOLERANCE_M = 0.01;

/** By default lakes are told a quarter into the run, at most at this step, or later once the water has clearly risen. */
const USUAL_LAKE_STEP = 10;
const CLEAR_RISE_M = 0.05;

/** Per cell of the map. */
export interface CellDepths {
  firstM: Float64Array;
  greatestM: Float64Array;
  /** A lake's first depth; 0 for any other cell. */
  lakeM: Float64Array;
}

/** `groups` are the cells of each control volume. */
export function findLakes(map: FlowMap, groups: number[][], chosenStep?: number): CellDepths {
  const lastStep = map.stepCount - 1;
  const earliestStep = chosenStep ?? Math.min(USUAL_LAKE_STEP, Math.ceil(lastStep / 4));
  if (!(Number.isInteger(earliestStep) && earliestStep >= 1 && earliestStep <= lastStep))
    throw inputError().badOption(
      `The lake step must be from 1 to ${lastStep}, the map's last, not ${earliestStep}`,
    );

  const firstM = map.read(0).depthsM;
  const [greatestM, lakeM] = [firstM.slice(), new Float64Array(firstM.length)];
  const waiting = new Set(groups);
  for (let step = 1; step <= lastStep; step++) {
    const { depthsM } = map.read(step);
    depthsM.forEach((depthM, cell) => (greatestM[cell] = Math.max(greatestM[cell], depthM)));
    if (step < earliestStep) continue;

    const riseM = (cell: number): number => depthsM[cell] - firstM[cell];
    const isDue = chosenStep !== undefined || step === lastStep;
    for (const cells of waiting) {
      if (!isDue && !cells.some((cell) => riseM(cell) > CLEAR_RISE_M)) continue;
      waiting.delete(cells);
      for (const cell of cells)
        if (depthsM[cell] > 0 && Math.abs(riseM(cell)) <= LAKE_TOLERANCE_M)
          lakeM[cell] = firstM[cell];
    }
  }
  return { firstM, greatestM, lakeM };
}
