// Radar frames as series of rain: the observed ones, and the feed's own forecast after them.
import { counted, inputError } from '../../base/errors.js';
import { checkLimit, MOST_RADAR_STEPS, MOST_VALUES } from '../../base/limits.js';
import { areSame, highest, lowest } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import type { RadarFormatOptions, RadarFrame } from '../../formats/radar/types.js';
import type { Series } from '../../formats/series/types.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import { capOf, capRain } from '../radar/cap.js';
import { withRadarFrames } from '../radar/frames.js';
import { needsRadarReader } from '../radar/recognize.js';
import type { SeriesChoice } from './series.js';

export interface RadarOptions extends RadarFormatOptions {
  /** Radar rain above this is lowered to it, as hail or clutter. By default 150. */
  capMmPerH?: number;
}

/** Those of the files that are read as radar frames. */
export async function findRadarFiles(
  paths: string[],
  { zr, capMmPerH }: RadarOptions,
): Promise<string[]> {
  const flag = zr ? '--zr' : capMmPerH === undefined ? undefined : '--cap-mm-per-h';
  const found: string[] = [];
  for (const path of paths) if (await needsRadarReader(path, flag !== undefined)) found.push(path);
  if (flag === undefined || found.length > 0) return found;
  throw inputError(paths[0]).badOption(`is no radar composite; leave out ${flag}`);
}

/** Lends the series to `use`. Their values are in mm/h, and capped. */
export async function withRadarSeries<T>(
  paths: string[],
  options: RadarOptions & SeriesChoice,
  warn: Warn,
  use: (series: Series[]) => Promise<T>,
): Promise<T> {
  if (paths.length === 0) return use([]);
  const capMmPerH = capOf(options);
  const useFrames = (observed: RadarFrame[], others: RadarFrame[]): Promise<T> => {
    const issuedMs = highest(others.map((frame) => frame.issuedMs ?? -Infinity));
    const lastMs = observed.at(-1)?.timeMs ?? -Infinity;
    const forecast = others.filter((frame) => frame.issuedMs === issuedMs && frame.timeMs > lastMs);
    const parts = [observed, forecast].filter((frames) => frames.length > 0);
    if (parts.length === 0) throw inputError(paths[0]).missingData('holds no frames');
    const spacingMs = (frames: RadarFrame[]): number =>
      leastGapMs(frames.length > 1 ? frames : parts.flat());
    return use(parts.map((frames) => seriesOf(frames, spacingMs(frames), capMmPerH, warn)));
  };

  // Of many archives with a forecast each, only the newest is worth unpacking to its end.
  const isLone = paths.length === 1;
  return withRadarFrames(paths, { ...options, wantsForecast: () => isLone }, (frames) => {
    const observed = frames.filter(({ issuedMs }) => issuedMs === undefined);
    if (isLone) return useFrames(observed, frames);
    const holds = (path: string, frame?: RadarFrame): boolean =>
      `${frame?.path}#`.startsWith(`${path}#`);
    const newest = paths.filter(
      (path) => holds(path, observed.at(-1)) || !observed.some((frame) => holds(path, frame)),
    );
    return withRadarFrames(newest, options, (others) => useFrames(observed, others));
  });
}

function leastGapMs(frames: RadarFrame[]): number {
  return lowest(frames.slice(1).map(({ timeMs }, i) => timeMs - frames[i].timeMs));
}

function seriesOf(all: RadarFrame[], spacingMs: number, capMmPerH: number, warn: Warn): Series {
  checkAlike(all);
  const { path, grid, periodS, issuedMs, timeMs: endMs } = all.at(-1)!;
  const stepMs = periodS === undefined ? spacingMs : 1000 * periodS;
  if (stepMs === Infinity)
    throw inputError(path).badTime(
      'one picture of a rate does not tell the time step; give at least two',
    );

  const frames = all.filter(({ timeMs }) => (endMs - timeMs) % stepMs === 0);
  const odd = all.find(({ timeMs }) => (endMs - timeMs) % Math.min(stepMs, spacingMs) !== 0);
  if (odd)
    throw inputError(odd.path).badTime(
      `its time ${formatIso(odd.timeMs)} does not fit steps of ${stepMs / MS_PER_MINUTE} min up to ${formatIso(endMs)}`,
    );
  if (frames.length < all.length)
    warn(
      `${path}: left out ${counted(all.length - frames.length, 'frame')}, since sums over ${stepMs / MS_PER_MINUTE} min overlap; a product with shorter sums shows the peaks`,
      { code: 'framesOverlap', place: path },
    );
  const firstMs = frames[0].timeMs;
  const stepCount = (endMs - firstMs) / stepMs + 1;
  checkLimit(`${frames[0].path} to ${path}`, stepCount, MOST_RADAR_STEPS, 'time steps');
  // An archive stands for its frames.
  const source = path.replace(/#[^#]*$/, '');

  const read = (
    places: ArrayLike<number> = Int32Array.from({ length: grid.count }, (_, i) => i),
  ): Float32Array[] => {
    checkLimit(source, places.length * stepCount, MOST_VALUES, 'values over the network');
    const rows = Int32Array.from(places, (place) => Math.floor(place / grid.x.length));
    const columns = Int32Array.from(places, (place) => place % grid.x.length);
    const [firstRow, firstColumn] = [lowest(rows), lowest(columns)];
    const [rowCount, columnCount] = [
      highest(rows) - firstRow + 1,
      highest(columns) - firstColumn + 1,
    ];
    const values = new Float32Array(places.length * stepCount).fill(NaN);
    for (const frame of frames) {
      const block = frame.readMmPerH({ firstRow, firstColumn, rowCount, columnCount });
      const step = (frame.timeMs - firstMs) / stepMs;
      for (let i = 0; i < places.length; i++)
        values[i * stepCount + step] =
          block[(rows[i] - firstRow) * columnCount + columns[i] - firstColumn];
    }
    const peakMmPerH = highest(values);
    const count = capRain(values, capMmPerH);
    if (count > 0)
      warn(
        `${source}: capped ${counted(count, 'value')} over the network at ${capMmPerH} mm/h, as hail or clutter; the highest was ${Math.round(peakMmPerH)}. --cap-mm-per-h sets the cap`,
        { code: 'rainCapped', place: source, count },
      );
    return [values];
  };
  return {
    path: source,
    name: issuedMs === undefined ? 'observed radar' : 'radar forecast',
    units: 'mm/h',
    timesMs: Array.from({ length: stepCount }, (_, step) => firstMs + step * stepMs),
    firstPeriodMs: [firstMs - stepMs, firstMs],
    memberIds: ['0'],
    places: grid,
    read,
  };
}

function checkAlike(frames: RadarFrame[]): void {
  frames.slice(1).forEach(({ path, timeMs, periodS, grid }, i) => {
    const before = frames[i];
    if (timeMs === before.timeMs)
      throw inputError(path).duplicate(
        `the frame of ${formatIso(timeMs)} is also in ${before.path}; keep one of the two`,
      );
    const isSameGrid =
      grid.crs === before.grid.crs &&
      areSame(grid.x, before.grid.x) &&
      areSame(grid.y, before.grid.y);
    if (!isSameGrid || periodS !== before.periodS)
      throw inputError(path).mismatch(
        `has another ${isSameGrid ? 'period' : 'grid'} than ${before.path}; give the frames of one product`,
      );
  });
}
