import type { Write } from '../../base/atomic.js';
import { instantiate } from '../../base/wasm.js';

/** What stands at one place in every row. */
export type Piece =
  | string
  /** At most 9 decimals. `missing` stands for NaN. */
  | { numbers: Float64Array | Float32Array; decimals: number; missing?: string }
  /** A text per row, or with `codes`, a few texts and which of them each row has. */
  | { texts: readonly string[]; codes?: Int32Array | Uint8Array };

const TEXT = -1;
const ROW_TEXT = -2;
const LONGEST_NUMBER = 30;
const OVERSHOOT_BYTES = 16;
const BLOCK_ROWS = 512;
const FLUSH_BYTES = 1 << 17;

/** Prints a large table, as CSV or JSON or in any other form that repeats the same pieces. */
export function printRows(write: Write, rowCount: number, pieces: Piece[]): void {
  const columns = pieces.map((piece) => {
    if (typeof piece === 'string') return { texts: [piece], kind: TEXT };
    if ('texts' in piece)
      return { texts: piece.texts, kind: piece.codes ? TEXT : ROW_TEXT, cells: piece.codes };
    return { texts: [piece.missing ?? ''], kind: piece.decimals, cells: piece.numbers };
  });
  const blobs = columns.map(({ texts }) => Buffer.from(closedByZeros(texts)));
  const firstTexts = new Int32Array(columns.length + 1);
  columns.forEach(({ texts }, i) => (firstTexts[i + 1] = firstTexts[i] + texts.length));

  // No row is longer than all the texts and a number for each piece.
  const texts = Buffer.concat([...blobs, Buffer.alloc(OVERSHOOT_BYTES)]);
  const longestRowBytes = texts.length + LONGEST_NUMBER * columns.length;
  const { call, arrays } = instantiate('print', {
    texts,
    textStarts: [Int32Array, firstTexts[columns.length] + 1],
    firstTexts,
    kinds: Int32Array.from(columns, ({ kind }) => kind),
    cells: [Float64Array, columns.length * BLOCK_ROWS],
    blockRows: BLOCK_ROWS,
    output: [Uint8Array, FLUSH_BYTES + longestRowBytes],
  });
  call.indexTexts(firstTexts[columns.length]);

  for (let start = 0; start < rowCount; start += BLOCK_ROWS) {
    const end = Math.min(start + BLOCK_ROWS, rowCount);
    columns.forEach(
      ({ cells }, i) => cells && arrays.cells.set(cells.subarray(start, end), i * BLOCK_ROWS),
    );
    for (let row = start; row < end;) {
      row = call.printRows(row, end, columns.length, FLUSH_BYTES);
      write(arrays.output.subarray(0, call.printedBytes()));
    }
  }
}

function closedByZeros(texts: readonly string[]): string {
  if (texts.length === 0) return '';
  const clean = texts.join('').includes('\0')
    ? texts.map((text) => text.replaceAll('\0', ''))
    : texts;
  return `${clean.join('\0')}\0`;
}
