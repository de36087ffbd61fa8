// The time series and patterns of a model. One that cannot be read is left out, with a warning.
import { dirname } from 'node:path';
import { InputError, quoted } from '../../base/errors.js';
import { findFile } from '../../base/paths.js';
import { readText } from '../../formats/text/files.js';
import { splitFields } from '../../formats/text/plain-text.js';
import { PATTERN_LENGTHS, type Patterns, type TimeSeries } from '../../hydraulics/forcing.js';
import { capitals, type InpFile, type InpRow } from './inp-file.js';
import { swmmNumber } from './numbers.js';
import { parseDateMs, parseHoursMs } from './times.js';

const PATTERN_TYPES = Object.keys(PATTERN_LENGTHS) as (keyof Patterns)[];

/** SWMM's own start, for a model that names none. */
const DEFAULT_START_MS = Date.UTC(2004, 0, 1);

/** Why a series cannot be used. */
type Obstacle = string;

export class Forcings {
  readonly startMs: number;
  private readonly seriesRows: Map<string, InpRow[]>;
  private readonly patternRows: Map<string, InpRow[]>;
  /** Many nodes may share a long series. */
  private readonly parsed = new Map<string, TimeSeries | Obstacle>();

  constructor(private readonly file: InpFile) {
    const option = (name: string): string | undefined => file.option(name)?.fields[1];
    const dateMs = parseDateMs(option('START_DATE'));
    this.startMs =
      (Number.isNaN(dateMs) ? DEFAULT_START_MS : dateMs) +
      (parseHoursMs(option('START_TIME')) || 0);
    this.seriesRows = file.grouped('TIMESERIES');
    this.patternRows = file.grouped('PATTERN');
  }

  /** The series that a row names, times `scale`. */
  series(row: InpRow, index: number, scale: number): TimeSeries | undefined {
    const key = row.keyword(index);
    const series = this.parsed.get(key) ?? this.parse(this.seriesRows.get(key));
    this.parsed.set(key, series);
    if (typeof series !== 'string')
      return { timesMs: series.timesMs, values: series.values.map((value) => scale * value) };
    const text = `its time series ${quoted(row.fields[index] ?? '')} is left out: ${series}`;
    row.warn(text, { code: 'seriesLeftOut' });
    return undefined;
  }

  /** The patterns that a row names in `count` fields. Of two of one type, the last counts. */
  patterns(row: InpRow, first: number, count: number): Patterns | undefined {
    let patterns: Patterns | undefined;
    for (const name of row.fields.slice(first, first + count).filter((own) => own !== '')) {
      const rows = this.patternRows.get(capitals(name)) ?? [];
      const [word = '', ...texts] = rows.flatMap(({ fields }) => fields.slice(1));
      const type = PATTERN_TYPES.find((own) => word.toLowerCase().startsWith(own));
      const factors = texts.slice(0, type && PATTERN_LENGTHS[type]).map(swmmNumber);
      if (type && !factors.some(Number.isNaN)) {
        patterns = { ...patterns, [type]: factors };
        continue;
      }
      const why = rows.length > 0 ? 'it needs a type and then numbers' : 'there is no such pattern';
      row.warn(`its pattern ${quoted(name)} is left out: ${why}`, {
        code: 'patternLeftOut',
      });
    }
    return patterns;
  }

  private parse(rows?: InpRow[]): TimeSeries | Obstacle {
    if (!rows) return 'there is no such series';
    const reference = rows.findLast((row) => row.is(1, 'FILE'));
    const lines = reference
      ? this.linesInFile(reference.fields[2] ?? '')
      : rows.map(({ fields }) => fields.slice(1));
    return typeof lines === 'string' ? lines : seriesOf(lines, this.startMs);
  }

  /** A line of a file has one value, and what follows that is a remark. */
  private linesInFile(reference: string): string[][] | Obstacle {
    const path = findFile(dirname(this.file.path), reference);
    if (path === undefined) return `its file ${quoted(reference)} is not there`;
    try {
      return readText(path)
        .split('\n')
        .map((line) => splitFields(line.replace(/;.*/, '')).slice(0, 3));
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }
}

/** A time without a date counts from the last date, or else from the model's start. */
function seriesOf(lines: string[][], startMs: number): TimeSeries | Obstacle {
  const series: TimeSeries = { timesMs: [], values: [] };
  let fromMs = startMs;
  for (const fields of lines) {
    for (let at = 0; at < fields.length; at += 2) {
      if (!Number.isNaN(parseDateMs(fields[at]))) fromMs = parseDateMs(fields[at++]);
      // SWMM passes over a time that ends its line.
      if (at + 1 >= fields.length) break;
      const [timeMs, value] = [fromMs + parseHoursMs(fields[at]), swmmNumber(fields[at + 1])];
      if (Number.isNaN(timeMs + value))
        return `${quoted(fields.join(' '))} is not a month-first date, a time and a number`;
      if (timeMs < (series.timesMs.at(-1) ?? -Infinity))
        return `${quoted(fields.join(' '))} goes back in time`;
      series.timesMs.push(timeMs);
      series.values.push(value);
    }
  }
  return series.values.length > 0 ? series : 'it has no values';
}
