// The time series and patterns of a model, and the inflows that follow them.
import { dirname } from 'node:path';
import { quoted } from '../../base/errors.js';
import { findFile, isFolder } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { readText } from '../../formats/text/files.js';
import { parseNumber, splitFields } from '../../formats/text/plain-text.js';
import type { Patterns, TimeSeries } from '../../hydraulics/forcing.js';
import { capitals, type InpFile, InpRow } from './inp-file.js';

const PATTERN_TYPES = ['MONTHLY', 'DAILY', 'HOURLY', 'WEEKEND'] as const;

/** SWMM's own start, for a model that names none. */
const DEFAULT_START_MS = Date.UTC(2004, 0, 1);

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

/** Month first. NaN for anything else. */
export function parseDateMs(text = ''): number {
  const [, month, day, year] = /^(\d\d?|[a-z]{3})[/-](\d\d?)[/-](\d{1,4})$/i.exec(text) ?? [];
  return Date.UTC(
    Number(year),
    (Number(month) || MONTHS.indexOf(month?.toUpperCase()) + 1 || NaN) - 1,
    Number(day),
  );
}

/** Decimal hours, or hours, minutes and perhaps seconds. */
export function parseHoursMs(text = ''): number {
  const [hours, minutes = 0, seconds = 0] = text.split(':').map(parseNumber);
  return Math.round(1000 * (3600 * hours + 60 * minutes + seconds));
}

export class Forcings {
  readonly startMs: number;
  private readonly seriesRows: Map<string, InpRow[]>;
  private readonly patternRows: Map<string, InpRow[]>;

  constructor(
    private readonly file: InpFile,
    private readonly warn: Warn,
  ) {
    const option = (name: string): string | undefined => file.option(name)?.fields[1];
    const dateMs = parseDateMs(option('START_DATE'));
    this.startMs =
      (Number.isNaN(dateMs) ? DEFAULT_START_MS : dateMs) +
      (parseHoursMs(option('START_TIME')) || 0);
    this.seriesRows = file.grouped('TIMESERIES');
    this.patternRows = file.grouped('PATTERN');
  }

  /** The series that a row names, times `scale`. Undefined if it lies in a file that is not there. */
  series(row: InpRow, index: number, scale: number): TimeSeries | undefined {
    const own = this.seriesRows.get(row.keyword(index));
    if (!own) return void row.fault(`there is no time series ${quoted(row.fields[index] ?? '')}`);
    const rows = own[0].keyword(1) === 'FILE' ? this.rowsInFile(own[0]) : own;
    const series: TimeSeries = { timesMs: [], values: [] };
    // A time without a date counts from the last date, or else from the model's start.
    let fromMs = this.startMs;
    for (const line of rows) {
      for (let at = 1; at < line.fields.length; at += 2) {
        if (!Number.isNaN(parseDateMs(line.fields[at]))) fromMs = parseDateMs(line.fields[at++]);
        const timeMs = fromMs + parseHoursMs(line.fields[at]);
        if (!(timeMs >= (series.timesMs.at(-1) ?? -Infinity)))
          line.fault(`${quoted(line.fields[at] ?? '')} is not a time after the one before it`);
        series.timesMs.push(timeMs);
        series.values.push(scale * line.number(at + 1, 'the value'));
      }
    }
    return series.values.length > 0 ? series : undefined;
  }

  /** The patterns that a row names from an index on. */
  patterns(row: InpRow, first: number): Patterns | undefined {
    const entries = row.fields.slice(first).flatMap((name) => {
      const rows = this.patternRows.get(capitals(name));
      if (!rows && name !== '') row.fault(`there is no pattern ${quoted(name)}`);
      if (!rows) return [];
      const factors = rows.flatMap((line, i) => {
        const start = i === 0 ? 2 : 1;
        return line.fields.slice(start).map((_, k) => line.number(start + k, 'a factor'));
      });
      return [[rows[0].choice(1, 'the type', PATTERN_TYPES).toLowerCase(), factors] as const];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  private rowsInFile({ id, fields, place }: InpRow): InpRow[] {
    const path = findFile(dirname(this.file.path), fields[2] ?? '');
    if (path === undefined || isFolder(path)) {
      const text = `${place} ${quoted(id)}: its file ${quoted(fields[2] ?? '')} is not there, so the series is left out`;
      this.warn(text, { code: 'seriesLeftOut', place, id });
      return [];
    }
    return readText(path)
      .split('\n')
      .map(
        (line, i) =>
          new InpRow(
            `${path}:${i + 1}`,
            [id, ...splitFields(line.replace(/;.*/, '').replaceAll(',', ' '))],
            this.file.faults,
          ),
      );
  }
}
