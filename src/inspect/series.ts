// Summaries of rain and other time series.
import { Faults, inputError } from '../base/errors.js';
import { readUnpacked } from '../formats/netcdf/cf.js';
import type { NetcdfFile, NetcdfVariable } from '../formats/netcdf/types.js';
import { product } from '../formats/netcdf/values.js';
import { readPiTimeSeries } from '../formats/pi/time-series.js';
import { groupPiSeries } from '../formats/series/pi.js';
import type { Places, Series } from '../formats/series/types.js';
import { formatIso } from '../formats/text/dates.js';
import { parseTimeZone } from '../formats/text/time-zones.js';
import { findRain } from '../rain/read/series.js';
import { parseRainUnit } from '../rain/read/units.js';
import { describeTimes, type FileSummary, isoOrNull, statisticsOf } from './summary.js';

const VALUES_PER_READ = 1 << 22;

export function inspectNetcdfSeries(file: NetcdfFile, all: Series[]): FileSummary {
  const rain = rainAmong(all);
  const main = rain.at(0) ?? all[0];
  const variables = all.map(({ name, units }) => {
    const variable = file.variables.get(name)!;
    const { dimensions, shape, type } = variable;
    return { name, units, type, dimensions, ...statisticsOf(blocksOf(file, variable), shape) };
  });
  return {
    kind: `netcdf-${main.places.kind}`,
    ...describeTimes(
      main.timesMs,
      (main.memberIds ? main : all.find((series) => series.memberIds))?.memberIds,
    ),
    firstPeriod: main.firstPeriodMs?.map(formatIso),
    analysisTime: isoOrNull(main.referenceTimeMs),
    ...describePlaces(main.places),
    rain: rain.map(({ name }) => name),
    variables,
  };
}

function* blocksOf(file: NetcdfFile, variable: NetcdfVariable): Generator<Float64Array> {
  const [length, ...inner] = variable.shape;
  const stride = Math.max(1, Math.floor(VALUES_PER_READ / product(inner)));
  for (let first = 0; first < length; first += stride) {
    const count = [Math.min(stride, length - first), ...inner];
    yield readUnpacked(file, variable, { start: [first, ...inner.map(() => 0)], count });
  }
}

function rainAmong(all: Series[]): Series[] {
  const found = new Faults().attempt(() => findRain(all, [], {})) ?? [];
  return found.filter(({ units = 'mm' }) => parseRainUnit(units));
}

function describePlaces(places: Places): Record<string, unknown> {
  const { crs, unit: units, count } = places;
  if (places.kind !== 'grid') return { crs, [places.kind]: count, stationIds: places.ids };
  const axis = (values: Float64Array): object => ({
    count: values.length,
    first: values.at(0),
    last: values.at(-1),
    units,
  });
  return { crs, x: axis(places.x), y: axis(places.y) };
}

export function inspectPiSeries(path: string, givenZone?: string): FileSummary {
  const { timeZone, series } = readPiTimeSeries(path, parseTimeZone(givenZone));
  if (timeZone !== undefined && givenZone !== undefined)
    throw inputError(path).badOption('has a time zone of its own; leave out --time-zone');
  const groups = groupPiSeries(path, series);
  const union = <T>(lists: T[][]): T[] => [...new Set(lists.flat())];
  const memberIds = union(groups.map((group) => group.memberIds ?? []));
  const stationIds = union([series.map(({ locationId }) => locationId)]);
  const { valid, missing, sum } = statisticsOf(series.map(({ values }) => values));
  return {
    kind: 'pi-timeseries',
    ...describeTimes(
      union(series.map(({ timesMs }) => timesMs)).sort((a, b) => a - b),
      memberIds.length > 0 ? memberIds : undefined,
    ),
    timeZoneHours: typeof timeZone === 'number' ? timeZone : null,
    ...(typeof timeZone === 'string' && { timeZone }),
    stations: stationIds.length,
    stationIds,
    ...{ valid, missing, sum },
    rain: rainAmong(groups).map(({ name }) => name),
    series: series.map(
      ({ locationId, parameterId, memberId, units, forecastTimeMs, timesMs, values }) => ({
        ...{ locationId, parameterId, memberId, units },
        start: isoOrNull(timesMs.at(0)),
        end: isoOrNull(timesMs.at(-1)),
        forecastTime: isoOrNull(forecastTimeMs),
        ...statisticsOf([values], [values.length]),
      }),
    ),
  };
}
