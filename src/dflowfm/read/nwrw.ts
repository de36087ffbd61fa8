import { sum } from '../../base/numbers.js';
import type { SobekRecord } from '../../formats/deltares/sobek-records.js';
import { typicalSurface } from '../../network/surfaces.js';
import type { Cover, Surface } from '../../network/types.js';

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

export function readNwrwParameters(record: SobekRecord): NwrwParameters {
  // Older files have one runoff factor per relief, under `ru`.
  const rf =
    record.text('rf') === undefined && record.text('ru') !== undefined
      ? NWRW_COVERS.flatMap(() => record.amounts('ru', NWRW_RELIEFS))
      : record.amounts('rf', NWRW_CLASSES);
  const ms = record.amounts('ms', NWRW_CLASSES);
  const [ix, im, ic] = ['ix', 'im', 'ic'].map((key) => record.amounts(key, NWRW_COVERS.length));
  // These switch on the infiltration from depressions and from running water.
  if (record.optionalAmount('od') === 0 && !record.isOn('or')) ix.fill(0);
  const dc =
    record.text('dc') === undefined ? STANDARD_NWRW.dc : record.amounts('dc', NWRW_COVERS.length);
  return { rf, ms, ix, im, ic, dc };
}

export function nwrwSurfaces(record: SobekRecord, parameters: NwrwParameters): Surface[] {
  const surfaces: Surface[] = [];
  if (record.text('ar') !== undefined)
    record.amounts('ar', NWRW_CLASSES).forEach((areaM2, nwrwClass) => {
      if (areaM2 > 0) surfaces.push(nwrwSurface(parameters, nwrwClass, areaM2));
    });
  if (record.text('aa') !== undefined)
    surfaces.push(typicalSurface('closedPaved', sum(record.amounts('aa'))));
  return surfaces;
}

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
