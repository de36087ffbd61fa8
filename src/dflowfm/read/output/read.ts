import { inputError } from '../../../base/errors.js';
import type { Warn } from '../../../base/warnings.js';
import { withNetcdf } from '../../../formats/netcdf/open.js';
import {
  blankRecord,
  DRY,
  FLOODED,
  type FloodRecord,
  type FloodThreshold,
  type RecordNodes,
} from '../../../network/flood-record.js';
import { isOver } from '../../../network/flood-threshold.js';
import { chooseCriteria } from './criteria.js';
import { matchPlaces, type Places } from './places.js';
import { findQuantities, type Quantities } from './quantities.js';
import { readPlaces } from './read-places.js';

/** Reads a map, fou or his file, with one output step in memory at a time. */
export function readFlowFmRecord(
  path: string,
  nodes: RecordNodes,
  threshold: FloodThreshold,
  warn: Warn,
): Promise<FloodRecord> {
  return withNetcdf(path, (file) => {
    const places = readPlaces(file);
    const quantities = findQuantities(file, places.dimension);
    checkHoldsWater(path, places, quantities);
    const { rows, unknownIds } = matchPlaces(places, nodes);
    const record = { ...blankRecord(nodes), unknownIds };
    if (rows.size === 0) return record;

    const streetLevelsM = new Map(
      Array.from(rows, ([place, row]) => [place, nodes.streetLevelM?.[row] ?? NaN]),
    );
    const criteria = chooseCriteria(path, quantities, streetLevelsM, threshold, warn);
    const pending = new Map(rows);
    quantities.minutes.forEach((minute, step) => {
      const amounts = criteria.map(([amount]) => amount(step));
      pending.forEach((row, place) => {
        if (amounts.some((values) => Number.isNaN(values[place]))) return;
        const isFlooded = amounts.every((values, i) => isOver(values[place], criteria[i][1]));
        record.flooded[row] = isFlooded ? FLOODED : DRY;
        if (!isFlooded) return;
        record.floodMinute[row] = minute;
        pending.delete(place);
      });
    });
    return record;
  });
}

function checkHoldsWater(path: string, places: Places, quantities: Quantities): void {
  if (Object.values(quantities).some((value) => typeof value === 'function')) return;
  throw inputError(path).missingData(
    places.kind === 'stations'
      ? 'has no water levels at its stations; set wrihis_waterlevel_s1 = 1 in the .mdu'
      : 'has neither water on the ground nor water levels on its 1D mesh; set ' +
          'wrimap_waterdepth_on_ground = 1 in the .mdu, or ask for the maximum of wdog in the .fou file',
  );
}
