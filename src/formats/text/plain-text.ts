// The lines, fields, names and numbers of plain text.
import { MOST_MAGNITUDE } from '../../base/limits.js';

const NUMBER = /^[+-]?(\d+(?:\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A decimal number, with an `e` or a Fortran `d` exponent. Anything else, or a huge one, gives NaN. */
export function parseNumber(text: string): number {
  const value = parseNumberOrNoData(text);
  return Math.abs(value) <= MOST_MAGNITUDE ? value : NaN;
}

/** Any finite number, for formats in which the largest that there is may stand for no data. */
export function parseNumberOrNoData(text: string): number {
  if (text.length > 400 || !NUMBER.test(text)) return NaN;
  const plain = Number(text);
  const value = Number.isNaN(plain) ? Number(text.replace(/d/i, 'e')) : plain;
  return Number.isFinite(value) ? value : NaN;
}

/** pandas and spreadsheets write the id 248 as 248.0. */
export function withoutDecimals(id: string): string {
  return id.replace(/^(\d+)[.,]0+$/, '$1');
}

/** The fields of a line that has spaces or tabs between them. */
export function splitFields(line: string): string[] {
  const trimmed = line.trim();
  return trimmed === '' ? [] : trimmed.split(/\s+/);
}

/** One at a time, so that a large file's lines need not all be in memory. */
export function* linesOf(text: string): Generator<string> {
  let start = 0;
  for (let end; (end = text.indexOf('\n', start)) >= 0; start = end + 1)
    yield text.slice(start, end);
  yield text.slice(start);
}
