import { sum } from '../../base/numbers.js';
import type { SobekRecord } from '../../formats/deltares/sobek-records.js';
import {
  NWRW_CLASSES,
  NWRW_COVERS,
  NWRW_RELIEFS,
  type NwrwParameters,
  nwrwSurface,
  STANDARD_NWRW,
} from '../../network/nwrw.js';
import { typicalSurface } from '../../network/surfaces.js';
import type { Surface } from '../../network/types.js';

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
