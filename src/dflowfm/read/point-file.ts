// The rows of a boundary's own file: a `.tim`, a `.cmp` or a `.qh`.
import { inputError, quoted } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import { readIni } from '../../formats/deltares/ini.js';
import { parseNumber } from '../../formats/text/plain-text.js';

/** A time, period, constituent or discharge, and the numbers after it. */
export interface Row {
  key: string;
  values: number[];
}

export function isPointFile(path: string): boolean {
  return /\.(tim|cmp|qh)$/i.test(path);
}

export function readPointRows(path: string): Row[] {
  const hasNames = /\.cmp$/i.test(path);
  return readIni(path).preamble.flatMap((entry) => {
    if (entry.kind === 'comment') return [];
    const [key, ...texts] = entry.kind === 'data' ? entry.fields : [entry.key];
    const values = texts.map(parseNumber);
    const hasValue = !Number.isNaN(values.at(0) ?? NaN);
    if (hasValue && (hasNames || !Number.isNaN(parseNumber(key)))) return { key, values };
    // Only a title may be passed over: a row that is left out would change the levels.
    if (!/^[+-]?[.,]?\d|^[A-Z]+\d$/i.test(key)) return [];
    throw inputError(path, entry.line).badValue(
      `expected numbers with decimal points and spaces between them, not ${quoted([key, ...texts].join(' '))}`,
    );
  });
}

/** A `.tim` file's first value column, or a `.cmp` file's constant part: what has period 0, or is called A0. */
export function readPointFile(path: string): number[] {
  const rows = readPointRows(path);
  if (!/\.cmp$/i.test(path)) return rows.map(({ values }) => values[0]);
  const constants = rows.filter(({ key }) => parseNumber(key) === 0 || /^A0$/i.test(key));
  return constants.length > 0 ? [sum(constants.map(({ values }) => values[0]))] : [];
}
