import { inputError, quoted } from '../../base/errors.js';
import { readText } from '../text/files.js';
import { parseNumberOrNoData, splitFields } from '../text/plain-text.js';

/** A Delft3D `.grd` file. Its points count row by row from `ETA= 1`; NaN is a missing point. */
export interface CurvilinearGrid {
  columnCount: number;
  rowCount: number;
  x: Float64Array;
  y: Float64Array;
}

/** The columns, the rows and three unused zeros. */
const LEADING_NUMBERS = 5;

export function readCurvilinearGrid(path: string): CurvilinearGrid {
  const numbers: number[] = [];
  let missing = 0;
  for (const [index, line] of readText(path).split('\n').entries()) {
    if (/^\s*[*#]/.test(line)) continue;
    const place = `${path}:${index + 1}`;
    const [, key, value] = /^\s*(?!ETA\b)([a-z][a-z ]*)=(.*)/i.exec(line) ?? [];
    if (key === undefined)
      for (const number of parseRow(place, line.replace(/^\s*ETA\s*=\s*\d+/i, '')))
        numbers.push(number);
    else if (/^missing/i.test(key)) [missing] = parseRow(place, value);
  }

  const [columnCount, rowCount] = numbers;
  if (![columnCount, rowCount].every((count) => Number.isInteger(count) && count > 0))
    throw inputError(path).wrongFormat('a .grd file opens with its numbers of columns and rows');
  const count = columnCount * rowCount;
  const coordinates = Float64Array.from(numbers.slice(LEADING_NUMBERS));
  if (coordinates.length !== 2 * count) {
    throw inputError(path).mismatch(
      `${columnCount} columns by ${rowCount} rows need ${2 * count} coordinates below the line of three zeros, and there are ${coordinates.length}`,
    );
  }
  const [x, y] = [coordinates.subarray(0, count), coordinates.subarray(count)];
  for (let i = 0; i < count; i++) if (x[i] === missing && y[i] === missing) x[i] = y[i] = NaN;
  return { columnCount, rowCount, x, y };
}

/** A line of numbers. `place` names the file and line. */
export function parseRow(place: string, line: string): number[] {
  return splitFields(line).map((field) => {
    const value = parseNumberOrNoData(field);
    if (!Number.isNaN(value)) return value;
    throw inputError(place).badValue(`${quoted(field)} is not a number; write it as in -1.5`);
  });
}
