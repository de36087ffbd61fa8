import type { RunoffLosses } from '../hydraulics/surface-runoff.js';
import type { Cover, Surface } from './types.js';

/** The Dutch standard runoff model's (NWRW) values for flat surfaces. */
const TYPICAL: Record<Cover, RunoffLosses> = {
  closedPaved: { depressionStorageMm: 0.5, delayMin: 5 },
  openPaved: {
    depressionStorageMm: 0.5,
    delayMin: 5,
    infiltration: { maxMmPerH: 2, minMmPerH: 0.5, decayPerH: 3 },
  },
  roof: { depressionStorageMm: 2, delayMin: 5 },
  unpaved: {
    depressionStorageMm: 4,
    delayMin: 5,
    infiltration: { maxMmPerH: 5, minMmPerH: 1, decayPerH: 3 },
  },
};

/** A surface of which only the cover and the area are known. */
export function typicalSurface(cover: Cover, areaM2: number): Surface {
  return { cover, areaM2, ...TYPICAL[cover] };
}
