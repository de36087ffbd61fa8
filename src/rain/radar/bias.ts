// The radar's mean bias, from gauges: one factor for the whole window, which is their rain over the radar's.
import { counted, inputError, someOf } from '../../base/errors.js';
import { clamp, leastBy, mean, median, sumOf } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { MS_PER_HOUR, MS_PER_MINUTE } from '../../formats/text/dates.js';
import { looksLikeDegrees, normalizeCrs, WGS84 } from '../../gis/crs.js';
import { pointsOf } from '../../gis/layer.js';
import { columnOf, type RainEnsemble } from '../ensemble.js';
import { locateNodes } from '../place/locate-nodes.js';
import type { Feed } from './feed.js';
import { cellIn } from './window.js';

export interface GaugeOptions {
  /** A file of rain gauges, by which the radar's mean bias is corrected. */
  gauges?: string;
  /** Points, each with the name of its gauge. Without them, the gauges are taken to stand on the network. */
  gaugeSites?: string;
  /** In place of the file's, since `units` is for the radar. */
  gaugeUnits?: string;
}

export const BIAS_PERIOD_MS = 120 * MS_PER_MINUTE;
/** A factor beyond these comes from a broken gauge sooner than from the radar. */
const [LEAST_FACTOR, MOST_FACTOR] = [0.5, 3];
/** Under this mean depth, a few tips of a bucket would decide. */
const LEAST_DEPTH_MM = 1;
/** A gauge that catches no more than this share of this much radar rain is blocked. */
const [BLOCKED_SHARE, BLOCKED_UNDER_MM] = [0.05, 2];
/** Of three or more gauges, one whose ratio is this many times off their median is faulty. */
const MOST_OFF_MEDIAN = 3;
/** This many times beyond the bounds, the gauges' unit or clock is wrong. */
const MOST_OFF_BOUNDS = 2;

/** A gauge's depth and the radar's above it, over the steps that both have. */
interface Pair {
  name: string;
  gaugeMm: number;
  radarMm: number;
}

/** `cellsOf` gives the cells of the window above each gauge. */
export function biasFactor(
  feed: Feed,
  gauges: RainEnsemble,
  cellsOf: (name: string) => number[],
  place: string,
  warn: Warn,
): number {
  const all = gauges.columns.flatMap(
    (name, column) => pairOf(feed, gauges, column, cellsOf(name)) ?? [],
  );
  const pairs = soundOf(all);
  const used = new Set(pairs.map(({ name }) => name));
  const ids = gauges.columns.filter((name) => !used.has(name));
  if (ids.length > 0)
    warn(
      `${place}: left out ${counted(ids.length, 'gauge')} without a place under the radar, without values in the last two hours, far off the others, or dry in rain: ${someOf(ids)}`,
      { code: 'gaugesLeftOut', place, ids },
    );

  const gaugeMm = sumOf(pairs, (pair) => pair.gaugeMm) / pairs.length;
  const radarMm = sumOf(pairs, (pair) => pair.radarMm) / pairs.length;
  const depths = `the gauges had ${gaugeMm.toFixed(1)} mm and the radar ${radarMm.toFixed(1)} mm`;
  const uncorrected = (reason: string): number => {
    warn(`${place}: the radar is not corrected, since ${reason}`, { code: 'biasUnknown', place });
    return 1;
  };
  if (pairs.length === 0)
    return uncorrected('no gauge is left. Check --time-zone and --gauge-sites');
  if (Math.max(gaugeMm, radarMm) < LEAST_DEPTH_MM)
    return uncorrected(`${depths}, which is too little to tell`);
  if (
    gaugeMm / radarMm < LEAST_FACTOR / MOST_OFF_BOUNDS ||
    gaugeMm / radarMm > MOST_FACTOR * MOST_OFF_BOUNDS
  )
    return uncorrected(`${depths}, which is too far apart. Check --gauge-units and --time-zone`);
  const factor = clamp(gaugeMm / radarMm, LEAST_FACTOR, MOST_FACTOR);
  const bound = factor === gaugeMm / radarMm ? '' : ', which is its bound';
  warn(
    `${place}: the radar's rain is multiplied by ${factor.toFixed(2)}${bound}, since ${depths}`,
    {
      code: 'biasCorrected',
      place,
      factor,
    },
  );
  return factor;
}

function soundOf(pairs: Pair[]): Pair[] {
  const open = pairs.filter(
    ({ gaugeMm, radarMm }) => radarMm < BLOCKED_UNDER_MM || gaugeMm > BLOCKED_SHARE * radarMm,
  );
  // The added depth keeps the ratio of two drizzles near 1.
  const ratioOf = ({ gaugeMm, radarMm }: Pair): number =>
    (gaugeMm + LEAST_DEPTH_MM) / (radarMm + LEAST_DEPTH_MM);
  if (open.length < 3) return open;
  const usual = median(open.map(ratioOf))!;
  return open.filter(
    (pair) => Math.abs(Math.log(ratioOf(pair) / usual)) <= Math.log(MOST_OFF_MEDIAN),
  );
}

function pairOf(
  { observed, stepMs }: Feed,
  gauges: RainEnsemble,
  column: number,
  cells: number[],
): Pair | undefined {
  const series = columnOf(gauges.members[0].intensityMmPerH, column, gauges.stepCount);
  const pair = { name: gauges.columns[column], gaugeMm: 0, radarMm: 0 };
  let isSeen = false;
  for (const { timeMs, values } of observed) {
    if (timeMs <= observed[0].timeMs - BIAS_PERIOD_MS) break;
    const [from, to] = [timeMs - stepMs, timeMs].map(
      (ms) => (ms - gauges.startMs) / (1000 * gauges.stepS),
    );
    const above = cells.map((cell) => values[cell]).filter((value) => value >= 0);
    let gaugeMm = from >= 0 && to <= series.length ? 0 : NaN;
    for (let step = Math.floor(from); step < to && gaugeMm >= 0; step++)
      gaugeMm +=
        (series[step] * (Math.min(to, step + 1) - Math.max(from, step)) * gauges.stepS) / 3600;
    if (!(gaugeMm >= 0) || above.length === 0) continue;
    isSeen = true;
    pair.gaugeMm += gaugeMm;
    pair.radarMm += (mean(above) * stepMs) / MS_PER_HOUR;
  }
  return isSeen ? pair : undefined;
}

/** The window's cell above each site, by its name in the column that holds the most of the gauges' `names`. */
export async function cellsOfSites(
  path: string,
  names: string[],
  { grid, window }: Feed,
  warn: Warn,
): Promise<Map<string, number[]>> {
  const { readLayer } = await import('../../gis/read-layer.js');
  const layer = await readLayer(path, undefined);
  const sites = layer.features.filter(({ shape }) => shape?.type === 'points');
  if (sites.length === 0)
    throw inputError(path).missingData('has no points; give a name and a place for each gauge');
  const points = sites.map(({ shape }) => pointsOf(shape)[0]);
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  const crs = looksLikeDegrees(points) ? WGS84 : layer.crs && normalizeCrs(layer.crs);
  if (!crs)
    throw inputError(path).badProjection(
      'names no projection; give the gauges by longitude and latitude',
    );
  const located = await locateNodes({ x, y, crs }, grid, path, warn);
  const keys = new Set(sites.flatMap(({ properties }) => Object.keys(properties)));
  const columns = [
    ...[...keys].map((key) => sites.map(({ properties }) => properties[key])),
    sites.map(({ id }) => id),
  ].map((column) => column.map((name) => String(name).toLowerCase()));
  const siteNames = leastBy(
    columns,
    (column) => -names.filter((name) => column.includes(name.toLowerCase())).length,
  )!;
  return new Map(
    siteNames.map((name, i) => {
      const cell = located?.isCovered[i] ? cellIn(window, grid, located.places[i]) : -1;
      return [name, cell < 0 ? [] : [cell]];
    }),
  );
}
