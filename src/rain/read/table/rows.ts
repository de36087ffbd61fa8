// A rain table's rows, as the readings of its gauges.
import { inputError, quoted, someOf } from '../../../base/errors.js';
import { groupBy } from '../../../base/lists.js';
import type { Warn } from '../../../base/warnings.js';
import { numberIn } from '../../../formats/tables/cell-numbers.js';
import type { CsvReader } from '../../../formats/tables/csv.js';
import { readNumberTable } from '../../../formats/tables/number-table.js';
import type { Stamp } from '../../../formats/tables/time-axis.js';
import { isStamp } from '../../../formats/text/dates.js';
import { MOST_MM_PER_H } from '../../ensemble.js';
import { type Columns, isMissing, type RainColumn } from './columns.js';
import type { TimeColumns } from './time-columns.js';

export interface Rows {
  stamps: Stamp[];
  /** Those that hold numbers. A bare list of tips has one without a cell. */
  columns: RainColumn[];
  /** A column after the other. NaN is missing. */
  values: Float64Array;
  /** No value is missing, or too high for an intensity. */
  isPlain: boolean;
  /** The rows of each station of a long table. Any other has one, without a name. */
  stations: Map<string, number[]>;
  /** What a column of units or zones says. */
  unit?: string;
  zone?: string;
}

const TIPS: RainColumn = { cell: -1, name: 'tips', description: 'tips' };

export function readRows(csv: CsvReader, time: TimeColumns, found: Columns, warn: Warn): Rows {
  const { rain, stationCell, unitCell, zoneCell } = found;
  let isPlain = true;
  /** By column, the fault of its first text. It is one only if the column has numbers too. */
  const texts = new Map<number, Error>();
  const readCell = (cell: number): number => {
    const text = csv.text(cell);
    // No rain needs a thousands separator, so 1,234 is in no doubt.
    const value = numberIn(text);
    isPlain &&= value >= 0 && value <= MOST_MM_PER_H;
    if (value >= 0) return value;
    if (!isMissing(text) && !texts.has(cell))
      texts.set(
        cell,
        inputError(csv.place).badValue(
          `${csv.describe(cell)}; rain is a number of 0 or more, and a missing value is empty`,
        ),
      );
    // `1.5 mm` and `#DIV/0!` are no remarks.
    if (/^[-+<>#]?\d|^#/.test(text) && !isMissing(text) && !isStamp(text) && !text.includes(':'))
      throw texts.get(cell)!;
    return NaN;
  };
  const labelCells = [...time.cells, stationCell, unitCell, zoneCell].flatMap((cell) => cell ?? []);
  const numberCells = rain.map(({ cell }) => cell);
  const { labels, values } = readNumberTable(csv, MOST_MM_PER_H, readCell, labelCells, numberCells);
  const rowCount = labels.length;
  if (rowCount === 0) throw inputError(csv.path).missingData('there are no rows below the header');

  const valuesOf = (column: RainColumn): Float64Array =>
    values.subarray(rain.indexOf(column) * rowCount).subarray(0, rowCount);
  const remarks = rain.filter(({ cell }) => texts.has(cell));
  const faulty = remarks.find(
    (column) => remarks.length === rain.length || valuesOf(column).some((value) => value >= 0),
  );
  if (faulty) throw texts.get(faulty.cell)!;
  const columns = rain.filter(({ cell }) => !texts.has(cell));
  const ids = [...found.passedOver, ...texts.keys()].map(
    (cell) => csv.header[cell] || `${cell + 1}`,
  );
  if (ids.length > 0)
    warn(
      `${csv.path}: passed over ${ids.length > 1 ? 'the columns' : 'the column'} ${someOf(ids)}; --variable names the one that holds the rain`,
      { code: 'unusedColumns', place: csv.path, ids },
    );

  const labelsIn = (cell: number): string[] =>
    labels.map(({ cells }) => cells[labelCells.indexOf(cell)]);
  const names = stationCell === undefined ? [] : labelsIn(stationCell);
  if (names.includes(''))
    throw inputError(labels[names.indexOf('')].place).missingData('this row names no station');
  const commonIn = (cell?: number): string | undefined => {
    const all = cell === undefined ? [] : [...new Set(labelsIn(cell))].filter(Boolean);
    if (all.length <= 1) return all.at(0);
    throw inputError(csv.path).mismatch(
      `column ${quoted(csv.header[cell!])} holds ${someOf(all)}; keep the rows of one`,
    );
  };
  const keptValues = (): Float64Array =>
    remarks.length === 0 ? values : Float64Array.from(columns.flatMap((own) => [...valuesOf(own)]));
  return {
    stamps: labels.map(({ cells, place }) => ({
      text: time.join(cells.slice(0, time.cells.length)),
      place,
    })),
    columns: rain.length > 0 ? columns : [TIPS],
    values: rain.length > 0 ? keptValues() : new Float64Array(rowCount).fill(1),
    isPlain,
    stations: groupBy(labels.keys(), (row) => names.at(row) ?? ''),
    unit: commonIn(unitCell),
    zone: commonIn(zoneCell),
  };
}
