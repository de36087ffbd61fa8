// CF netCDF grids, with many frames in a file or with one.
import { inputError, quoted } from '../../base/errors.js';
import { checkLimit, MOST_RADAR_CELLS } from '../../base/limits.js';
import { lowest } from '../../base/numbers.js';
import { hasTimeUnits, readTimesMs, readUnpacked } from '../netcdf/cf.js';
import { type NetcdfFile, type NetcdfVariable, textAttribute } from '../netcdf/types.js';
import { product } from '../netcdf/values.js';
import { findPlaces } from '../series/netcdf-places.js';
import { findNetcdfSeries, isReferenceTime } from '../series/netcdf.js';
import type { Series } from '../series/types.js';
import type { GridWindow, StoredFrame } from './types.js';

const START_NAME = /^(start_time|time_start)$/i;

/** The file's series on a grid with straight axes, also those of one frame with a scalar time. */
export function findGridSeries(file: NetcdfFile): Series[] {
  return findNetcdfSeries(file, scalarTimeOf(file)).filter(({ places }) => places.kind === 'grid');
}

export function scalarTimeOf(file: NetcdfFile): NetcdfVariable | undefined {
  const times = [...file.variables.values()].filter(
    (variable) =>
      variable.shape.length === 0 && hasTimeUnits(variable) && !isReferenceTime(variable),
  );
  return (
    times.find(({ name }) => /^(valid_time|end_time|time)$/i.test(name)) ??
    times.find((time) => textAttribute(time, 'standard_name') === 'time')
  );
}

export function readNetcdfFrames(file: NetcdfFile, series: Series): StoredFrame[] {
  const { path, name, units, places: grid, timesMs, referenceTimeMs = Infinity } = series;
  const variable = file.variables.get(name)!;
  const { dimensions } = variable;
  if (grid.kind !== 'grid' || (series.memberIds?.length ?? 1) > 1)
    throw inputError(path).wrongFormat(
      `${quoted(name)} is an ensemble, not a radar's pictures; give it unpacked, by --rain`,
    );
  checkLimit(path, grid.count, MOST_RADAR_CELLS, 'cells');
  const time =
    [...file.variables.values()].find(
      (other) =>
        other.shape.length === 1 &&
        dimensions.includes(other.dimensions[0]) &&
        hasTimeUnits(other) &&
        !isReferenceTime(other) &&
        !START_NAME.test(other.name),
    ) ?? scalarTimeOf(file)!;
  const timeAxis = dimensions.indexOf(time.dimensions[0]);
  const others = dimensions.filter((_, axis) => axis !== timeAxis);
  const [yAxis, xAxis] = findPlaces(file, variable, others)!.dimensions.map((dimension) =>
    dimensions.indexOf(dimension),
  );

  const read = (step: number, window: GridWindow): Float32Array => {
    const { rowCount, columnCount } = window;
    const [start, count] = [dimensions.map(() => 0), dimensions.map(() => 1)];
    if (timeAxis >= 0) start[timeAxis] = step;
    [start[yAxis], count[yAxis]] = [window.firstRow, rowCount];
    [start[xAxis], count[xAxis]] = [window.firstColumn, columnCount];
    const stored = readUnpacked(file, variable, { start, count });
    const values = new Float32Array(stored);
    if (yAxis < xAxis) return values;
    return values.map((_, i) => stored[(i % columnCount) * rowCount + Math.floor(i / columnCount)]);
  };
  const periodsMs = readPeriodsMs(file, time);
  const stepMs = lowest(timesMs.slice(1).map((timeMs, i) => Math.abs(timeMs - timesMs[i])));
  return timesMs.map((stampMs, step) => {
    const [startMs, timeMs] = periodsMs?.[step] ?? [stampMs - stepMs, stampMs];
    return {
      ...{ path, format: 'CF netCDF', quantity: name, units, grid, timeMs },
      periodS: timeMs > startMs && Number.isFinite(startMs) ? (timeMs - startMs) / 1000 : undefined,
      issuedMs: timeMs > referenceTimeMs ? referenceTimeMs : undefined,
      read: (window) => read(step, window),
    };
  });
}

/** From the time's bounds, or from a variable with each period's start, as Rainfields has. */
function readPeriodsMs(file: NetcdfFile, time: NetcdfVariable): number[][] | undefined {
  const count = product(time.shape);
  const bounds = file.variables.get(textAttribute(time, 'bounds') ?? '');
  if (bounds && product(bounds.shape) === 2 * count) {
    const allMs = readTimesMs(file, bounds, hasTimeUnits(bounds) ? bounds : time);
    return Array.from({ length: count }, (_, step) => allMs.slice(2 * step, 2 * step + 2));
  }
  const start = [...file.variables.values()].find(
    (other) => START_NAME.test(other.name) && hasTimeUnits(other) && product(other.shape) === count,
  );
  if (!start) return undefined;
  const endsMs = readTimesMs(file, time);
  return readTimesMs(file, start).map((startMs, step) => [startMs, endsMs[step]]);
}
