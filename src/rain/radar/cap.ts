import { inputError } from '../../base/errors.js';
import { MOST_MM_PER_H } from '../ensemble.js';

/** Hail and clutter show as rates that rain hardly reaches over a square kilometre. */
export const DEFAULT_CAP_MM_PER_H = 150;

/** Lowers the values above the cap to it, in place, and gives their count. No data stays so. */
export function capRain(mmPerH: Float32Array, capMmPerH: number): number {
  const cap = Math.fround(capMmPerH);
  let count = 0;
  for (let i = 0; i < mmPerH.length; i++) {
    if (!(mmPerH[i] > cap)) continue;
    mmPerH[i] = cap;
    count++;
  }
  return count;
}

export function capOf({ capMmPerH = DEFAULT_CAP_MM_PER_H }: { capMmPerH?: number }): number {
  if (capMmPerH > 0 && capMmPerH <= MOST_MM_PER_H) return capMmPerH;
  throw inputError().badOption(
    `The cap on radar rain is above 0 and at most ${MOST_MM_PER_H} mm/h, not ${capMmPerH}`,
  );
}
