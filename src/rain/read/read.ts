import { inputError } from '../../base/errors.js';
import { type Warn, Warnings } from '../../base/warnings.js';
import { withSeries } from '../../formats/series/open.js';
import type { Series } from '../../formats/series/types.js';
import { formatIso, parseT0 } from '../../formats/text/dates.js';
import { parseTimeZone } from '../../formats/text/time-zones.js';
import { type RainEnsemble, withColumnsOf } from '../ensemble.js';
import { endOf, followedBy, within } from '../period.js';
import { assignRain, type RainPoints } from '../place/assignment.js';
import { onCommonColumns } from '../place/common-columns.js';
import { type RainMapping, readRainMapping } from '../place/mapping-csv.js';
import { type PlacementContext, placeSeries } from '../place/series.js';
import { isMemberFile, isTableFile, memberIdOf } from './files.js';
import {
  checkMissingShare,
  DEFAULT_MOST_MISSING,
  hasMissing,
  knownPeriod,
  type MissingRule,
  warnOfEarlyEnd,
  withoutMissing,
} from './missing.js';
import { findRadarFiles, type RadarOptions, withRadarSeries } from './radar.js';
import { findRain, toRain, withTimeSteps } from './series.js';
import { gatherMembers, inSequence, type RainSource, type SeriesSource } from './sources.js';
import { refuseTableOptions, type TableOptions } from './table/options.js';
import { warnOfOwnZone } from './table/read.js';
import { readRainTables } from './tables.js';

/** How to read rain. */
export interface RainFormatOptions extends TableOptions, RadarOptions {
  /** The share of the rain over the network, from 0 to 1, that may be missing. */
  maxMissing?: number;
}

export interface ReadRainOptions extends RainFormatOptions {
  /** `yyyymmddHHMM`. It dates relative stamps, and decides between day and month in 03/04/2024. */
  t0?: string;
  /** The model that the rain is for. A grid needs it. */
  model?: RainPoints;
  /** As for `predict`. They tell which stations count. */
  zones?: string;
  mapping?: string;
  /** @internal */
  period?: RunPeriod;
  /** @internal A past storm's date does not matter, so day and month need no telling apart. */
  isUndated?: boolean;
  /** @internal Leave missing values as NaN, however many there are. */
  keepsMissing?: boolean;
}

/** What a FEWS run covers, and the time zone of PI files that name none. */
export interface RunPeriod {
  startMs: number;
  endMs: number;
  zoneHours: number;
}

/** Reads an ensemble from CSV, `.xlsx` or `.bui` files, a member each, or from netCDF, PI XML or radar files. */
export async function readRain(
  paths: string[],
  options: ReadRainOptions = {},
): Promise<RainEnsemble> {
  const { t0, period, maxMissing: mostMissing = DEFAULT_MOST_MISSING } = options;
  if (paths.length === 0) throw inputError().badOption('No rain files were given');
  if (!(mostMissing >= 0 && mostMissing <= 1))
    throw inputError().badOption(`The share of missing rain is from 0 to 1, not ${mostMissing}`);
  const t0Ms = t0 === undefined ? undefined : parseT0(t0);
  const source = paths.length > 2 ? `${paths[0]} and others` : paths.join(', ');
  const warnings = new Warnings();
  const { warn } = warnings;
  const clip = (rain: RainEnsemble): RainEnsemble =>
    period
      ? inRunPeriod(rain, period, { source, mostMissing, t0Ms: t0Ms ?? period.startMs }, warn)
      : rain;
  const radarPaths = await findRadarFiles(paths, options);
  const otherPaths = paths.filter((path) => !radarPaths.includes(path));
  const areTables = radarPaths.length === 0 && paths.every(isTableFile);
  if (!areTables && otherPaths.some(isTableFile))
    throw inputError(source).badOption(
      'give either CSV files or netCDF, PI and radar files, not both',
    );
  const tables = areTables
    ? await readRainTables(paths, {
        ...options,
        t0Ms: options.isUndated ? undefined : (t0Ms ?? 0),
        warn,
      })
    : undefined;
  if (tables?.isComplete && tables.sources.length === 1)
    return withWarnings(clip(tables.sources[0].rain), warnings);

  const mapping = options.mapping === undefined ? undefined : readRainMapping(options.mapping);
  const { model, zones } = options;
  const context = { points: model, hasZones: zones !== undefined, mapping, mostMissing, warn };
  const found = tables?.sources ?? (await readSeriesFiles(paths, radarPaths, options, context));
  const sources = inSequence(found, t0Ms ?? -Infinity, warn);
  const last = sources.at(-1)!;
  const placed = sources.map(({ rain }) => rain);
  const rains = model
    ? await onCommonColumns(placed, model, { ...options, mapping }, warn)
    : sources.map(({ rain, series }) =>
        withColumnsOf(rain, series.path, last.rain, last.series.path),
      );
  const rain = {
    ...clip(rains.reduce((earlier, later) => followedBy(earlier, later, t0Ms ?? -Infinity))),
    observedUntilMs: t0Ms === undefined ? undefined : observedUntil(rains[0], t0Ms),
  };
  if (options.keepsMissing || !hasMissing(rain)) return withWarnings(rain, warnings);

  // Without a T0, only the first step is past: FEWS exports the value at the start of a period too.
  const usedColumns = await columnsInUse(rain, options, mapping);
  const fromMs = t0Ms ?? rain.startMs + 1000 * rain.stepS;
  const filled = withoutMissing(rain, { source, usedColumns, mostMissing, t0Ms: fromMs }, warn);
  return withWarnings(filled, warnings);
}

function withWarnings(rain: RainEnsemble, { result }: Warnings): RainEnsemble {
  return { ...rain, ...(result.warnings.length > 0 ? result : { warnings: [] }) };
}

async function readSeriesFiles(
  paths: string[],
  radarPaths: string[],
  options: ReadRainOptions,
  context: PlacementContext,
): Promise<RainSource[]> {
  const { warn } = context;
  refuseTableOptions(paths[0], options);
  const zone = parseTimeZone(options.timeZone);
  const found = await withRadarSeries(radarPaths, options, warn, (all) =>
    readSources(all, paths, context),
  );
  const otherPaths = paths.filter((path) => !radarPaths.includes(path));
  if (otherPaths.length > 0) {
    const read = (files: Series[][]): Promise<SeriesSource[]> =>
      readSources(findRain(files.flat(), otherPaths, options, warn), paths, context, options.units);
    found.push(...(await withSeries(otherPaths, read, zone ?? options.period?.zoneHours)));
  }
  for (const { series } of found)
    if (zone !== undefined && !series.lacksZone) warnOfOwnZone(series.path, warn);
  return gatherMembers(found);
}

async function readSources(
  all: Series[],
  paths: string[],
  context: PlacementContext,
  units?: string,
): Promise<SeriesSource[]> {
  const sources: SeriesSource[] = [];
  for (const series of withTimeSteps(all)) {
    const { places, columns, mapping } = await placeSeries(series, context);
    const memberId = paths.length > 1 || isMemberFile(series.path) ? memberIdOf(series.path) : '0';
    const rain = toRain(series, places, columns, memberId, units);
    sources.push({ series, rain: { ...rain, mapping } });
  }
  return sources;
}

/** Radar comes in late, so its last steps before T0 may be unknown or forecast. */
function observedUntil(first: RainEnsemble, t0Ms: number): number | undefined {
  return first.startMs < t0Ms ? knownPeriod(within(first, -Infinity, t0Ms))[1] : undefined;
}

function inRunPeriod(
  rain: RainEnsemble,
  { startMs, endMs }: RunPeriod,
  rule: Omit<MissingRule, 'usedColumns'>,
  warn: Warn,
): RainEnsemble {
  const { source, t0Ms } = rule;
  const inside = within(rain, startMs, endMs);
  if (inside.stepCount === 0 || (endOf(inside) <= t0Ms && t0Ms < endMs)) {
    throw inputError(source).missingRain(
      `the rain runs from ${formatIso(rain.startMs)} to ${formatIso(endOf(rain))}, and the forecast from ` +
        `${formatIso(t0Ms)} to ${formatIso(endMs)}; check the export's period and time zone`,
    );
  }
  if (inside.startMs > t0Ms)
    checkMissingShare((inside.startMs - t0Ms) / (endOf(inside) - t0Ms), rule);
  if (endOf(inside) < endMs) warnOfEarlyEnd(source, endOf(inside), warn);
  return inside;
}

async function columnsInUse(
  rain: RainEnsemble,
  { model, zones }: ReadRainOptions,
  mapping?: RainMapping,
): Promise<number[]> {
  if (!model || rain.mapping) return [...rain.columns.keys()];
  // The run itself gives these warnings.
  const quiet: Warn = () => {};
  const sources = { zones, mapping, ignoreUnknownNodes: true };
  const weights = await assignRain(model, rain.columns, sources, quiet);
  return [...new Set(weights.columns)];
}
