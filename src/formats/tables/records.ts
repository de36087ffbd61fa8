// A table of objects whose columns are not known beforehand, from a CSV file or a sheet.
import { inputError, quoted } from '../../base/errors.js';
import { MOST_ROWS_ABOVE_HEADER } from '../../base/limits.js';
import { numberIn, signInDoubt } from './cell-numbers.js';
import { CsvReader, type HeaderRule } from './csv.js';
import { isUnitRow, withoutBrackets } from './unit-row.js';
import type { Cell, SheetRow } from './xlsx.js';

export type Value = string | number | boolean | undefined;

export interface RecordTable {
  /** With the unit that a row below gives, as in `diameter (mm)`. */
  columns: string[];
  /** Reads the rows, once. Each has its file and line as its place. */
  rows(): Iterable<{ place: string; values: Value[] }>;
}

/** Columns of names, in which `100.001` is no number. */
const NAMING =
  /(^|[^a-z])(from|to|van|naar|us|ds)([^a-z]*$)|(id|code|name|naam|node\d?|manhole|put|punt|nummer)$/i;
const PLACING = /^([xy]|lon|lat|longitude|latitude|wkt|geometry)$/i;

const isNumber = (text: string): boolean => !Number.isNaN(numberIn(text));

/** A title has fewer cells than the row below it, or names no usual column and has no numbers below. */
const HEADER: HeaderRule = {
  matches(cells, below) {
    const names = cells.filter(Boolean);
    if (names.length < 2 || 2 * names.filter(isNumber).length >= names.length) return false;
    const isUsual = names.some((name) => NAMING.test(name) || PLACING.test(name));
    const hasNumbersBelow = below.some(isNumber) && names.length > 2;
    return names.length >= below.filter(Boolean).length
      ? (isUsual && (names.length > 2 || !below.some((cell) => /^(date|datum)/i.test(cell)))) ||
          hasNumbersBelow
      : isUsual && hasNumbersBelow;
  },
  description: 'a table with a header row',
};

export function csvRecords(path: string, text: string): RecordTable {
  const csv = CsvReader.parse(path, Buffer.from(text), HEADER);
  const valueAt = (name: string, cell: number): Value => {
    const own = csv.text(cell);
    if (own === '' || NAMING.test(name)) return own || undefined;
    // Other numbers stay as they are typed, since `007` and `1.10` may be ids.
    return signInDoubt(own) || String(numberIn(own)) === own ? csv.number(cell) : own;
  };
  return {
    columns: columnsOf(csv.place, csv.header, (cell) => csv.unit(cell)),
    *rows() {
      while (csv.next()) yield { place: csv.place, values: csv.header.map(valueAt) };
    },
  };
}

export function sheetRecords(place: string, sheet: SheetRow[]): RecordTable {
  const top = sheet
    .slice(0, MOST_ROWS_ABOVE_HEADER + 2)
    .map(({ cells }) => cells.map((cell) => String(valueOf(cell) ?? '')));
  const hasUnits = (row: number): boolean => isUnitRow(top.at(row + 1) ?? []);
  const firstBelow = (row: number): number => row + (hasUnits(row) ? 2 : 1);
  const at = top
    .slice(0, MOST_ROWS_ABOVE_HEADER)
    .findIndex((cells, row) => HEADER.matches(cells, top.at(firstBelow(row)) ?? []));
  if (at < 0) throw inputError(place).wrongFormat(`expected ${HEADER.description}`);
  const unitOf = (cell: number): string =>
    hasUnits(at) ? withoutBrackets(top[at + 1][cell] ?? '').replace(/^-+$/, '') : '';
  return {
    columns: columnsOf(`${place}:${sheet[at].number}`, top[at], unitOf),
    rows: () =>
      sheet
        .slice(firstBelow(at))
        .map(({ number, cells }) => ({ place: `${place}:${number}`, values: cells.map(valueOf) }))
        .filter(({ values }) => values.some((value) => value !== undefined)),
  };
}

/** An error stays as its text, and so is refused only where a number is needed. */
function valueOf(cell: Cell): Value {
  if (typeof cell === 'object') return cell.error;
  return typeof cell === 'string' ? cell.trim() || undefined : cell;
}

function columnsOf(place: string, header: string[], unitOf: (cell: number) => string): string[] {
  const seen = new Set<string>();
  return header.map((heading, cell) => {
    const name = heading.replace(/\s+/g, ' ') || `column ${cell + 1}`;
    const column = NAMING.test(name) ? name : withUnit(name, unitOf(cell));
    if (seen.has(column))
      throw inputError(place).duplicate(`two columns are named ${quoted(column)}; keep one`);
    seen.add(column);
    return column;
  });
}

/** Without the datum of `m NAP`, and only once. */
function withUnit(name: string, givenUnit: string): string {
  const unit = givenUnit.replace(/[\s+]*(nap|taw)$/i, '');
  const plain = (text: string): string =>
    ` ${text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\W_]+/g, ' ')
      .trim()}`;
  return unit === '' || plain(name).endsWith(plain(unit)) ? name : `${name} (${unit})`;
}
