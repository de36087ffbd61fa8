import { inputError, quoted } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import type { PiSeries } from '../pi/time-series.js';
import type { Positions, Series } from './types.js';

/** Gathers the series of a PI file by parameter, each with its locations and members. */
export function groupPiSeries(path: string, all: PiSeries[]): Series[] {
  const groups = groupBy(all, (series) => [series.parameterId, ...series.qualifierIds].join('/'));
  return [...groups].map(([name, group]) => toSeries(path, name, group));
}

function toSeries(path: string, name: string, group: PiSeries[]): Series {
  const [{ units, stepMs, forecastTimeMs }] = group;
  const stations = [...new Map(group.map((series) => [series.locationId, series])).values()];
  const memberIds = [...new Set(group.flatMap(({ memberId }) => memberId ?? []))];
  const axes = new Set(group.map((series) => series.axisMs ?? series.timesMs));
  const timesMs = [...new Set([...axes].flat())].sort((a, b) => a - b);
  const positions = (x: 'x' | 'longitude', y: 'y' | 'latitude'): Positions => ({
    x: Float64Array.from(stations, (station) => station[x]),
    y: Float64Array.from(stations, (station) => station[y]),
  });

  const read = (places: ArrayLike<number> = [...stations.keys()]): Float64Array[] => {
    const odd = group.find((series) => series.units !== units || series.stepMs !== stepMs);
    if (odd) {
      throw inputError(path).mismatch(
        `the series of ${quoted(name)} at ${quoted(odd.locationId)} differs from the first in its units or time step`,
      );
    }
    const columns = new Map(Array.from(places, (place, i) => [stations[place].locationId, i]));
    const steps = new Map(timesMs.map((timeMs, step) => [timeMs, step]));
    const members = Array.from({ length: memberIds.length || 1 }, () =>
      new Float64Array(places.length * timesMs.length).fill(NaN),
    );
    for (const { locationId, memberId, timesMs: own, values } of group) {
      const column = columns.get(locationId);
      if (column === undefined) continue;
      // A series outside the ensemble, such as the observed one, holds for every member.
      for (const member of memberId === undefined
        ? members
        : [members[memberIds.indexOf(memberId)]]) {
        values.forEach((value, i) => {
          if (Number.isNaN(value)) return;
          const at = column * timesMs.length + steps.get(own[i])!;
          if (Number.isNaN(member[at]) || member[at] === value) return void (member[at] = value);
          throw inputError(path).duplicate(
            `two series of ${quoted(name)} at ${quoted(locationId)} disagree; export one`,
          );
        });
      }
    }
    return members;
  };

  return {
    path,
    name,
    units,
    timesMs,
    firstPeriodMs: stepMs === undefined ? undefined : [timesMs[0] - stepMs, timesMs[0]],
    referenceTimeMs: forecastTimeMs,
    memberIds: memberIds.length > 0 ? memberIds : undefined,
    places: {
      kind: 'stations',
      count: stations.length,
      ids: stations.map(({ locationId }) => locationId),
      positions: () => positions('x', 'y'),
      degrees: () => positions('longitude', 'latitude'),
    },
    read,
  };
}
