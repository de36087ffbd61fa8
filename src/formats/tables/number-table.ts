import { Faults, inputError } from '../../base/errors.js';
import { MOST_VALUES } from '../../base/limits.js';
import { instantiate, type WasmInstance } from '../../base/wasm.js';
import type { CsvReader } from './csv.js';

interface NumberTable {
  /** Each row's first cells, joined by a space, with its file and line. */
  labels: { text: string; place: string }[];
  /** The other cells, a column after the other. */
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
 * Reads a table of labels and then numbers. Rows of plain decimals up to `most` go the fast way;
 * in any other row, `readCell` decides. Its faults are gathered, one a row.
 */
export function readNumberTable(
  csv: CsvReader,
  most: number,
  readCell: UnusualCell,
  labelCount = 1,
): NumberTable {
  const columnCount = csv.header.length - labelCount;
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
    if (!csv.nextIf(labelCount, scanCells)) {
      if (!csv.next()) break;
      try {
        for (let column = 0; column < columnCount; column++)
          values[column * lineCount + labels.length] = readCell(column + labelCount);
      } catch (error) {
        faults.absorb(error);
      }
    }
    const text = Array.from({ length: labelCount }, (_, cell) => csv.text(cell)).join(' ');
    labels.push({ text: text.trim(), place: csv.place });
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
