import { Faults, inputError } from '../../base/errors.js';
import { MOST_VALUES } from '../../base/limits.js';
import { instantiate, type WasmInstance } from '../../base/wasm.js';
import type { CsvReader } from './csv.js';

export interface NumberTable {
  /** Each row's labels, with its file and line. */
  labels: { cells: string[]; place: string }[];
  /** The numbers, a column after the other. */
  values: Float64Array;
}

/** Gives the number in a cell of the current row that is not a plain decimal, or throws. */
type UnusualCell = (cell: number) => number;

const MOST_FAULTS = 10;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** Rows longer than this many bytes a column are not worth the fast way. */
const MOST_BYTES_PER_CELL = 32;

type Scanner = WasmInstance<{ row: Uint8Array; values: Float64Array }>;

/** An ensemble's files are alike, so the memory of one serves the next. */
let lastScanner: WeakRef<Scanner> | undefined;

/**
 * Reads some columns as labels and others as numbers. Where those are all, and the labels come first,
 * rows of plain decimals up to `most` go the fast way. In any other row, `readCell` decides. Its
 * faults are gathered, one a row.
 */
export function readNumberTable(
  csv: CsvReader,
  most: number,
  readCell: UnusualCell,
  labelCells = [0],
  numberCells = [...csv.header.keys()].slice(labelCells.length),
): NumberTable {
  const [labelCount, columnCount] = [labelCells.length, numberCells.length];
  const mayScan = labelCount + columnCount === csv.header.length && numberCells[0] === labelCount;
  const lineCount = csv.countLinesLeft();
  if (lineCount * columnCount > MOST_VALUES) {
    throw inputError(csv.path).overLimit(
      `${lineCount} rows of ${columnCount} columns is over the limit of ${MOST_VALUES} values`,
    );
  }
  const {
    call,
    arrays: { row, values },
  } = scannerFor(MOST_BYTES_PER_CELL * columnCount + 2, lineCount * columnCount);

  const labels: NumberTable['labels'] = [];
  const faults = new Faults();
  const scanCells = (cells: Uint8Array): boolean => {
    if (cells.length >= row.length) return false;
    row.set(cells);
    row[cells.length] = 0x0a;
    return call.scanDecimals(cells[0], columnCount, most, labels.length, lineCount) !== 0;
  };
  while (faults.count < MOST_FAULTS) {
    if (!mayScan || !csv.nextIf(labelCount, scanCells)) {
      if (!csv.next()) break;
      try {
        for (let column = 0; column < columnCount; column++)
          values[column * lineCount + labels.length] = readCell(numberCells[column]);
      } catch (error) {
        faults.absorb(error);
      }
    }
    labels.push({ cells: labelCells.map((cell) => csv.text(cell)), place: csv.place });
  }
  faults.throwIfAny();

  // Close the gaps that empty lines have left.
  const rowCount = labels.length;
  for (let column = 1; column < columnCount && rowCount < lineCount; column++) {
    values.copyWithin(column * rowCount, column * lineCount, column * lineCount + rowCount);
  }
  return { labels, values: values.slice(0, columnCount * rowCount) };
}

function scannerFor(rowBytes: number, valueCount: number): Scanner {
  const last = lastScanner?.deref();
  if (last && last.arrays.row.length >= rowBytes && last.arrays.values.length >= valueCount)
    return last;
  const scanner = instantiate('decimals', {
    row: [Uint8Array, rowBytes],
    values: [Float64Array, valueCount],
    powersOfTen: POWERS_OF_TEN,
  });
  lastScanner = new WeakRef(scanner);
  return scanner;
}
