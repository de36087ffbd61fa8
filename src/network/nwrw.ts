// The Dutch standard runoff model, NWRW.
import type { Cover, Surface } from './types.js';

/** NWRW lists twelve surfaces: these four covers, each as sloping, flat and stretched flat. */
export const NWRW_COVERS: Cover[] = ['closedPaved', 'openPaved', 'roof', 'unpaved'];
export const NWRW_RELIEFS = 3;
export const NWRW_CLASSES = NWRW_COVERS.length * NWRW_RELIEFS;

/** The parameters of `pluvius.alg`, under its keys. */
export interface NwrwParameters {
  /** Per class: the share that runs off per minute, and the depression storage in mm. */
  rf: number[];
  ms: number[];
  /** Per cover: the most and least infiltration in mm/h, and its decay and recovery per hour. */
  ix: number[];
  im: number[];
  ic: number[];
  dc: number[];
}

export const STANDARD_NWRW: NwrwParameters = {
  rf: NWRW_COVERS.flatMap(() => [0.5, 0.2, 0.1]),
  ms: [0, 0.5, 1, 0, 0.5, 1, 0, 2, 4, 2, 4, 6],
  ix: [0, 2, 0, 5],
  im: [0, 0.5, 0, 1],
  ic: [0, 3, 0, 3],
  dc: [0, 0.1, 0, 0.1],
};

/** The time constants in which an exponential recovery gets back 98%. */
export const DRYING_TIME_CONSTANTS = Math.log(50);

/** Stands for a soil that never recovers, since a stored time must be finite. */
const LEAST_RECOVERY_PER_H = 1e-6;

export function nwrwSurface(
  { rf, ms, ix, im, ic, dc }: NwrwParameters,
  nwrwClass: number,
  areaM2: number,
): Surface {
  const cover = Math.floor(nwrwClass / NWRW_RELIEFS);
  return {
    cover: NWRW_COVERS[cover],
    areaM2,
    depressionStorageMm: ms[nwrwClass],
    delayMin: 1 / (rf[nwrwClass] || STANDARD_NWRW.rf[nwrwClass]),
    ...(ix[cover] > 0 && {
      infiltration: {
        maxMmPerH: ix[cover],
        minMmPerH: im[cover],
        decayPerH: ic[cover],
        dryingH: DRYING_TIME_CONSTANTS / Math.max(dc[cover], LEAST_RECOVERY_PER_H),
      },
    }),
  };
}
