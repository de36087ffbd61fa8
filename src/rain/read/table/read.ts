// A CSV file or a sheet of rain. The rules are in docs/rain-tables.md.
import { inputError, quoted, someOf } from '../../../base/errors.js';
import { sumOf } from '../../../base/numbers.js';
import type { Warn } from '../../../base/warnings.js';
import type { CsvReader } from '../../../formats/tables/csv.js';
import { zoneOfTable } from '../../../formats/tables/stated-zone.js';
import { hasOwnZone, readClockTimes } from '../../../formats/tables/time-axis.js';
import { MS_PER_HOUR } from '../../../formats/text/dates.js';
import type { Allocate } from '../../../formats/text/files.js';
import { parseTimeZone } from '../../../formats/text/time-zones.js';
import { columnOf, type RainFrame } from '../../ensemble.js';
import { findColumns, isFromLogger, type RainColumn } from './columns.js';
import { type Meaning, meaningOf } from './meaning.js';
import { openRainTable } from './open.js';
import type { TableOptions } from './options.js';
import { readRows, type Rows } from './rows.js';
import { type Gauge, onEvenSteps, opensFromZero, type Stepping } from './steps.js';
import { findTimeColumns } from './time-columns.js';
import { type Pace, paceOf, timelineOf } from './times.js';
import { isLikeCount, isLikeTotal, neverFalls } from './totals.js';
import { sideNamed } from './words.js';

export interface TableRain extends RainFrame {
  /** NaN is missing. */
  intensityMmPerH: Float64Array;
  /** True only if it is known that nothing is missing. */
  isComplete: boolean;
}

export interface TableContext extends TableOptions {
  /** Without it the date does not matter, so day and month need no telling apart. */
  t0Ms?: number;
  allocate?: Allocate;
  warn: Warn;
}

export async function readRainTable(path: string, context: TableContext): Promise<TableRain> {
  const { tipMm, values: kind, warn } = context;
  const csv = await openRainTable(path, tipMm !== undefined, context.allocate);
  const time = findTimeColumns(csv.header, csv.firstCells) ?? {
    cells: [0],
    join: ([text]) => text,
  };
  const found = findColumns(csv, time.cells, context.variable);
  if (found.rain.length === 0 && tipMm === undefined)
    throw inputError(csv.place).missingData(
      `found no column of rain among ${someOf(csv.header, 12)}; name it by --variable`,
    );
  const rows = readRows(csv, time, found, warn);
  const names = namesOf(csv, rows);
  const pace = readPace(csv, time.cells, rows, context);
  const meanings = meaningsOf(csv, rows, pace, context);
  const heading = time.cells.map((cell) => csv.header[cell]).join(' ');
  const statedSide =
    context.stamp ?? (isFromLogger(csv) ? 'end' : sideNamed(heading, csv.titles.join('\n')));
  if (!kind && meanings.every(({ isTotal }) => isTotal === 'no'))
    warnIfLikeTotals(path, rows, warn);
  if (pace.stepMs > MS_PER_HOUR && !pace.fault && !meanings[0].isStated)
    warn(
      `${path}: names no unit, so it is read in mm/h; for depths over its long steps, give --units mm`,
      {
        code: 'assumedUnit',
        place: path,
      },
    );

  const [{ timesMs, rows: order }] = pace.lines;
  const isWhole =
    !pace.fault &&
    pace.lines.every((line) => stepsSpanned(line.timesMs, pace) === line.rows.length);
  const isAsStored =
    rows.isPlain && isWhole && pace.lines.length === 1 && order[0] === 0 && statedSide !== 'end';
  if (isAsStored && meanings.every(({ unit }) => unit.mm === 1 && unit.perS === 3600)) {
    const steps = { startMs: timesMs[0], stepS: pace.stepMs / 1000, stepCount: timesMs.length };
    return { ...steps, columns: names, intensityMmPerH: rows.values, isComplete: true };
  }

  const gauges = gaugesOf(rows, names, pace, meanings);
  const mayBeTips = meanings.every((meaning) => meaning.mayBeTips);
  const isSparse = !isWhole && leavesOutDrySteps(gauges, pace, mayBeTips);
  const areTips =
    kind === 'tips' || found.rain.length === 0 || (kind !== 'steps' && mayBeTips && isSparse);
  const areTotals = gauges.every(({ isTotal }) => isTotal);
  if (pace.fault && !areTips && !(areTotals && pace.isUneven)) throw pace.fault;
  if (isSparse && !areTips && !areTotals && kind !== 'steps')
    throw inputError(path).ambiguous(
      'most steps have no row, and hardly a row is dry; give --values tips if those steps were dry, or --values steps if they are missing',
    );
  const stepMs = areTips || pace.fault ? undefined : pace.stepMs;
  if (stepMs === undefined && context.stamp === 'start')
    throw inputError(path).badOption('its rows are readings at any times; leave out --stamp');
  const side = stepMs === undefined ? 'end' : (statedSide ?? usualSide(gauges));
  const stepping = { stepMs, areTips, side };
  warnOfReading(path, gauges, stepping, statedSide !== undefined, kind !== undefined, warn);
  return { ...onEvenSteps(path, gauges, stepping, warn), columns: names, isComplete: false };
}

function namesOf(csv: CsvReader, { columns, stations }: Rows): string[] {
  const fail = inputError(csv.path, csv.headerLine);
  const names = columns.map(({ name }) => name);
  if (!stations.has('')) {
    if (columns.length === 1) return [...stations.keys()];
    throw fail.ambiguous(`each of ${someOf(names)} could be the rain; name one by --variable`);
  }
  if (names.includes(''))
    throw fail.missingData(`column ${columns[names.indexOf('')].cell + 1} has no name`);
  if (new Set(names).size === names.length) return names;
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size)!;
  throw fail.duplicate(`two columns are named ${quoted(repeated)}`);
}

function readPace(csv: CsvReader, timeCells: number[], rows: Rows, context: TableContext): Pace {
  const { stamps, stations } = rows;
  const given = parseTimeZone(context.timeZone);
  const isZoned = stamps.every(hasOwnZone);
  const remarks = rows.zone === undefined ? [] : [`time zone: ${rows.zone}`];
  const zone = isZoned ? undefined : zoneOfTable(csv, timeCells, given, remarks);
  if (given !== undefined && zone !== given) warnOfOwnZone(csv.path, context.warn);
  if (zone === undefined && isFromLogger(csv))
    context.warn(
      `${csv.path}: its logger's clock is taken to keep UTC; --time-zone sets another zone`,
      {
        code: 'assumedSetting',
        place: csv.path,
      },
    );
  const clockMs = readClockTimes(stamps, context.t0Ms);
  const lines = [...stations].map((station) => timelineOf(station, stamps, clockMs, zone));
  return paceOf(lines, zone !== undefined);
}

export function warnOfOwnZone(path: string, warn: Warn): void {
  warn(`${path}: has a time zone of its own, so --time-zone is not used for it`, {
    code: 'unusedSetting',
    place: path,
  });
}

/** One for each column, or one for all where they are described alike. */
function meaningsOf(
  csv: CsvReader,
  { columns, unit }: Rows,
  { stepMs }: Pace,
  context: TableContext,
): Meaning[] {
  const [first] = columns;
  const isLikeFirst = (column: RainColumn): boolean =>
    column.unit === first.unit && column.description === first.description;
  const described = columns.every(isLikeFirst) ? [first] : columns;
  const meanings = described.map((column) =>
    meaningOf(csv, column, unit, stepMs, context, context.warn),
  );
  const bare = meanings.findIndex(({ isStated }) => !isStated);
  if (bare >= 0 && meanings.some(({ unit }) => unit.mm !== 1 || unit.perS !== 3600))
    throw inputError(csv.path, csv.headerLine).badUnit(
      `column ${quoted(columns[bare].name)} names no unit, and others are not in mm/h; add its unit, or give --units`,
    );
  return meanings;
}

function gaugesOf(rows: Rows, names: string[], pace: Pace, meanings: Meaning[]): Gauge[] {
  const { lines } = pace;
  const gauges = names.map((name, i) => {
    const [line, column] = lines.length > 1 ? [lines[i], 0] : [lines[0], i];
    const all = columnOf(rows.values, column, rows.stamps.length);
    const values = Float64Array.from(line.rows, (row) => all[row]);
    return { name, line, values, ...(meanings.at(column) ?? meanings[0]) };
  });
  // The gauges of one file are of one kind, though a dry one does not show which.
  const doubtful = gauges.filter(({ isTotal }) => isTotal === 'perhaps');
  const areListed = pace.fault && doubtful.every(({ mayBeTips }) => mayBeTips);
  const areTotals = areLikeTotals(
    doubtful.map(({ values }) => values),
    areListed ? isLikeCount : isLikeTotal,
  );
  return gauges.map((gauge) => ({
    ...gauge,
    isTotal: gauge.isTotal === 'perhaps' ? areTotals : gauge.isTotal === 'yes',
  }));
}

function areLikeTotals(all: Iterable<Float64Array>, isLike = isLikeTotal): boolean {
  let isAnyLike = false;
  for (const values of all) {
    if (isLike(values)) isAnyLike = true;
    else if (!neverFalls(values)) return false;
  }
  return isAnyLike;
}

function warnIfLikeTotals(path: string, { stations, stamps, values }: Rows, warn: Warn): void {
  function* series(): Generator<Float64Array> {
    for (let first = 0; first < values.length; first += stamps.length)
      for (const rows of stations.values())
        yield Float64Array.from(rows, (row) => values[first + row]);
  }
  if (areLikeTotals(series()))
    warn(
      `${path}: its values climb as a running total does, but are read as the rain of each step; give --values totals or --values steps`,
      { code: 'likeRunningTotal', place: path },
    );
}

function stepsSpanned(timesMs: number[], { stepMs }: Pace): number {
  return (timesMs.at(-1)! - timesMs[0]) / stepMs + 1;
}

/** Some gauges write a row only when it rains. To fill the steps between would make a flood of a shower. */
function leavesOutDrySteps(gauges: Gauge[], pace: Pace, mayBeTips: boolean): boolean {
  if (pace.fault) return true;
  const rowCount = sumOf(gauges, ({ values }) => values.length);
  const dryCount = sumOf(gauges, ({ values }) => values.filter((value) => value === 0).length);
  const stepCount = sumOf(gauges, ({ line }) => stepsSpanned(line.timesMs, pace));
  return dryCount < Math.max(2, rowCount / 10) && (mayBeTips || stepCount > 2 * rowCount);
}

/** A stamp starts its step, as in the plain form. A total is a reading at its stamp, unless it opens with a step's rain. */
function usualSide(gauges: Gauge[]): Stepping['side'] {
  if (!gauges.every(({ isTotal }) => isTotal)) return 'start';
  return gauges.every(opensFromZero) && gauges.some(({ values }) => values[0] > 0)
    ? 'start'
    : 'end';
}

function warnOfReading(
  path: string,
  gauges: Gauge[],
  { stepMs, areTips, side }: Stepping,
  isSideStated: boolean,
  isKindGiven: boolean,
  warn: Warn,
): void {
  const areTotals = gauges.some(({ isTotal }) => isTotal);
  if ((areTotals || areTips) && !isKindGiven) {
    const kind = areTips
      ? `${areTotals ? 'a running count of ' : ''}tips, with no rain between its rows`
      : 'a running total';
    warn(`${path}: is read as ${kind}; --values sets another reading`, {
      code: 'assumedRainValues',
      place: path,
    });
  }
  if (isSideStated || stepMs === undefined || gauges.every(({ unit }) => unit.perS === 3600))
    return;
  const reading =
    side === 'end'
      ? 'each total is taken as the reading at its stamp; give --stamp start if it includes the step from there'
      : `each ${areTotals ? 'total, counted from zero, is taken to include' : 'depth is taken to fall in'} the step that starts at its stamp; give --stamp end if the stamp ends it, as most gauges' do`;
  warn(`${path}: ${reading}`, { code: 'assumedStamp', place: path });
}
