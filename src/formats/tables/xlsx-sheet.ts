// The two large parts of a workbook. They are scanned tag by tag, since a tree of them would take gigabytes.
import { inputError, quoted } from '../../base/errors.js';
import { checkLimit, MOST_SHEET_CELLS } from '../../base/limits.js';
import { parseNumberOrNoData } from '../text/plain-text.js';
import type { NumberFormatter } from './xlsx-formats.js';

/**
 * Undefined if empty. A date is text, as `2024-06-18T15:00:00`, and a time of day as `15:00:00`. An
 * error is as `#DIV/0!`, or is the formula, as `=A1*2`, where the file stores no result.
 */
export type Cell = string | number | boolean | { error: string } | undefined;

export interface SheetRow {
  /** As the spreadsheet shows it, from 1. */
  number: number;
  /** From column A up to the last that is filled. */
  cells: Cell[];
}

/** A slash if it closes, the name without its prefix, the attributes, and the text that follows. */
const TAG = /<(\/?)(?:\w+:)?(\w+)(?=[\s/>])([^<>]*)>([^<]*)/g;
const ATTRIBUTES = {
  r: /\sr\s*=\s*["']([^"']*)/,
  s: /\ss\s*=\s*["']([^"']*)/,
  t: /\st\s*=\s*["']([^"']*)/,
};
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const MOST_CODE_POINT = 0x10ffff;

/** An `si` or `c` element: its text, in runs, and for a cell its value and formula. */
interface Item {
  attributes: string;
  text: string;
  value?: string;
  formula?: string;
}

/** Gives each element `name`, and the attributes of each row as it starts. */
function* itemsIn(xml: string, name: 'si' | 'c'): Generator<Item | string> {
  let item: Item | undefined;
  let isPhonetic = false;
  for (const [, slash, tag, attributes, text] of withoutCdata(xml).matchAll(TAG)) {
    const isEmpty = attributes.endsWith('/');
    const content = isEmpty ? '' : text;
    if (tag === name) {
      if (!slash) item = { attributes, text: '' };
      if (item && (slash || isEmpty)) {
        yield item;
        item = undefined;
      }
    } else if (tag === 'rPh') isPhonetic = !slash && !isEmpty;
    else if (slash) continue;
    else if (tag === 'row') yield attributes;
    else if (item && tag === 'v') item.value = unescaped(content);
    else if (item && tag === 'f') item.formula = unescaped(content);
    else if (item && tag === 't' && !isPhonetic) item.text += unescaped(content);
  }
}

function withoutCdata(xml: string): string {
  return xml.replace(/<!\[CDATA\[([^]*?)(?:\]\]>|$)/g, (_, text: string) =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
  );
}

/** Excel writes what XML cannot hold as `_x000D_`. */
function unescaped(text: string): string {
  if (!/[&_]/.test(text)) return text;
  return text.replace(
    /&(lt|gt|amp|quot|apos);|&#(\d+|x[\da-fA-F]+);|_(x[\da-fA-F]{4})_/g,
    (whole, name?: string, xmlCode?: string, excelCode?: string) => {
      if (name) return ENTITIES[name];
      const code = Number(`0${xmlCode ?? excelCode}`);
      return code <= MOST_CODE_POINT ? String.fromCodePoint(code) : whole;
    },
  );
}

export function sharedStringsIn(xml: string): string[] {
  return Array.from(itemsIn(xml, 'si'), (item) => (typeof item === 'string' ? '' : item.text));
}

export function sheetRowsIn(
  xml: string,
  place: string,
  strings: string[],
  formatters: NumberFormatter[],
): SheetRow[] {
  if (!/worksheet\s*>|<(\w+:)?worksheet[^<>]*\/>/.test(xml.slice(-1000)))
    throw inputError(place).cutShort('the sheet is cut short');
  const rows: SheetRow[] = [];
  let row: SheetRow = { number: 0, cells: [] };
  let [column, cellCount] = [-1, 0];
  for (const item of itemsIn(xml, 'c')) {
    // A row or cell that gives no place follows the one before it.
    if (typeof item === 'string') {
      row = { number: Number(ATTRIBUTES.r.exec(item)?.[1]) || row.number + 1, cells: [] };
      column = -1;
      continue;
    }
    column = columnOf(ATTRIBUTES.r.exec(item.attributes)?.[1]) ?? column + 1;
    const cell = cellOf(item, strings, formatters);
    if (cell === null)
      throw inputError(place, row.number).damaged(
        `column ${column + 1} has the damaged value ${quoted(item.value!)}`,
      );
    if (cell === undefined || cell === '') continue;
    if (row.cells.length === 0) rows.push(row);
    cellCount += Math.max(0, column + 1 - row.cells.length);
    checkLimit(place, cellCount, MOST_SHEET_CELLS, 'cells or more');
    while (row.cells.length < column) row.cells.push(undefined);
    row.cells[column] = cell;
  }
  return rows;
}

/** 0 for `A7`, and 26 for `AA7`. */
function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  if (letters === undefined) return undefined;
  return [...letters].reduce((sofar, letter) => 26 * sofar + parseInt(letter, 36) - 9, 0) - 1;
}

/** Null if its value does not fit its type. */
function cellOf(
  { attributes, text, value, formula }: Item,
  strings: string[],
  formatters: NumberFormatter[],
): Cell | null {
  const type = ATTRIBUTES.t.exec(attributes)?.[1];
  if (type === 'inlineStr') return text || value;
  if (type === 'str' && value !== undefined) return value;
  if (!value) return formula === undefined ? undefined : { error: `=${formula}` };
  if (type === 's') return strings[Number(value)] ?? null;
  if (type === 'b') return value === '1' || value === 'true';
  if (type === 'e') return { error: value };
  if (type === 'd') return value;
  const number = parseNumberOrNoData(value.trim());
  if (Number.isNaN(number)) return null;
  return formatters.at(Number(ATTRIBUTES.s.exec(attributes)?.[1] ?? 0))?.(number) ?? number;
}
