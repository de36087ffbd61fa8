// A rain table's rows, as the readings of its gauges.
import { inputError, quoted, someOf } from '../../../base/errors.js';
import { groupBy } from '../../../base/lists.js';
import type { Warn } from '../../../base/warnings.js';
import { numberIn } from '../../../formats/tables/cell-numbers.js';
import type { CsvReader } from '../../../formats/tables/csv.js';
import { type NumberTable, readNumberTable } from '../../../formats/tables/number-table.js';
import type { Stamp } from '../../../formats/tables/time-axis.js';
import { isStamp } from '../../../formats/text/dates.js';
import { MOST_MM_PER_H } from '../../ensemble.js';
import { type Columns, isMissing, type RainColumn } from './columns.js';
import type { TimeColumns } from './time-columns.js';
import { isSummaryLabel, isTrace, unitsIn } from './words.js';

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
  const { rain, stationCell, unitCell, zoneCell, measureCell } = found;
  const labelCells = [...time.cells, stationCell, unitCell, zoneCell, measureCell].flatMap(
    (cell) => cell ?? [],
  );
  // A station may be called Max, but then its row has a time.
  const isSummary = (labels: string[]): boolean =>
    !/\d/.test(labels.slice(0, time.cells.length).join('')) && labels.some(isSummaryLabel);
  let isPlain = true;
  /** By column, the fault of its first text. It is one only if the column has numbers too. */
  const texts = new Map<number, Error>();
  const traceCounts = new Map<number, number>();
  const readCell = (cell: number): number => {
    const text = csv.text(cell);
    // No rain needs a thousands separator, so 1,234 is in no doubt.
    const value = numberIn(text);
    isPlain &&= value >= 0 && value <= MOST_MM_PER_H;
    if (value >= 0) return value;
    if (isSummary(labelCells.map((label) => csv.text(label)))) return NaN;
    if (isTrace(text)) {
      traceCounts.set(cell, (traceCounts.get(cell) ?? 0) + 1);
      return 0;
    }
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
  const numberCells = rain.map(({ cell }) => cell);
  const { labels, values } = withoutRows(
    readNumberTable(csv, MOST_MM_PER_H, readCell, labelCells, numberCells),
    isSummary,
  );
  const rowCount = labels.length;
  if (rowCount === 0) throw inputError(csv.path).missingData('there are no rows below the header');

  const valuesOf = (column: RainColumn): Float64Array =>
    values.subarray(rain.indexOf(column) * rowCount).subarray(0, rowCount);
  const hasNumbers = (column: RainColumn): boolean =>
    valuesOf(column).filter((value) => value >= 0).length > (traceCounts.get(column.cell) ?? 0);
  // Beside columns of numbers, one with nothing but `T` holds flags.
  const isOfFlags = (column: RainColumn): boolean =>
    traceCounts.has(column.cell) && !hasNumbers(column) && rain.some(hasNumbers);
  const remarks = rain.filter((column) => texts.has(column.cell) || isOfFlags(column));
  const faulty = remarks.find(
    (column) => texts.has(column.cell) && (remarks.length === rain.length || hasNumbers(column)),
  );
  if (faulty) throw texts.get(faulty.cell)!;
  const columns = remarks.length > 0 ? rain.filter((column) => !remarks.includes(column)) : rain;
  const ids = [...found.passedOver, ...remarks.map(({ cell }) => cell)].map(
    (cell) => csv.header[cell] || `${cell + 1}`,
  );
  if (ids.length > 0)
    warn(
      `${csv.path}: ${columns.length === 1 ? `read ${quoted(csv.header[columns[0].cell])}, and ` : ''}passed over ${ids.length > 1 ? 'the columns' : 'the column'} ${someOf(ids)}; --variable names the one that holds the rain`,
      { code: 'unusedColumns', place: csv.path, ids },
    );

  const labelsIn = (cell: number): string[] =>
    labels.map(({ cells }) => cells[labelCells.indexOf(cell)]);
  // A measure may be an address. Where there are several, each is that of a gauge.
  const measures =
    measureCell === undefined
      ? []
      : labelsIn(measureCell).map((text) => text.replace(/^https?:.*\//, ''));
  const gauges = new Set(measures).size > 1 ? measures : [];
  const names = stationCell === undefined ? gauges : labelsIn(stationCell);
  if (names.includes(''))
    throw inputError(labels[names.indexOf('')].place).missingData('this row names no station');
  const commonIn = (cell?: number, read = (text: string): string => text): string | undefined => {
    const distinct = cell === undefined ? [] : [...new Set(labelsIn(cell))].filter(Boolean);
    const all = [...new Set(distinct.map(read))];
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
    unit: commonIn(unitCell) ?? commonIn(measureCell, (text) => unitsIn(text).at(-1)?.unit ?? text),
    zone: commonIn(zoneCell),
  };
}

function withoutRows(table: NumberTable, isLeftOut: (labels: string[]) => boolean): NumberTable {
  const { labels, values } = table;
  const isKept = labels.map(({ cells }) => !isLeftOut(cells));
  if (!isKept.includes(false)) return table;
  return {
    labels: labels.filter((_, row) => isKept[row]),
    values: values.filter((_, at) => isKept[at % labels.length]),
  };
}
