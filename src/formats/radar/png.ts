// The grey PNG in which GRIB2 packs a field. A library would undo the filters of all 24 million
// cells of MRMS, where a city needs a few hundred rows.
import { inflateSync } from 'node:zlib';
import { inputError, messageOf } from '../../base/errors.js';
import type { GridWindow } from './types.js';

const [NONE, SUB, UP, AVERAGE, PAETH] = [0, 1, 2, 3, 4];
/** By colour type. GRIB2 spreads numbers of 24 and 32 bits over the channels. */
const CHANNELS: Partial<Record<number, number>> = { 0: 1, 2: 3, 6: 4 };
const HEADER_END = 33;

/** The whole numbers in a window of a picture, which must have the given size. */
export function readPng(
  path: string,
  png: Buffer,
  whole: GridWindow,
  window: GridWindow,
): Float64Array {
  const fits =
    png.length > HEADER_END &&
    png.toString('latin1', 12, 16) === 'IHDR' &&
    png.readUInt32BE(16) === whole.columnCount &&
    png.readUInt32BE(20) === whole.rowCount;
  const valueBytes = (png[24] / 8) * (CHANNELS[png[25]] ?? NaN);
  if (!fits || ![1, 2, 3, 4].includes(valueBytes) || png[28] !== 0)
    throw inputError(path).damaged('its PNG is damaged, or does not fit its grid');
  const rowBytes = 1 + valueBytes * whole.columnCount;
  const rows = inflated(path, png, rowBytes * whole.rowCount);

  // A filter looks only left and up, and two of them not even up.
  let firstRow = window.firstRow;
  while (firstRow > 0 && rows[firstRow * rowBytes] > SUB) firstRow--;
  const neededBytes = valueBytes * (window.firstColumn + window.columnCount);
  const values = new Float64Array(window.rowCount * window.columnCount);
  let above: Buffer = Buffer.alloc(neededBytes);
  for (let row = firstRow, to = 0; row < window.firstRow + window.rowCount; row++) {
    const [filter, start] = [rows[row * rowBytes], row * rowBytes + 1];
    if (filter > PAETH) throw inputError(path).damaged(`row ${row} of its PNG is damaged`);
    const line = rows.subarray(start, start + neededBytes);
    unfilter(filter, line, above, valueBytes);
    above = line;
    if (row < window.firstRow) continue;
    for (let at = valueBytes * window.firstColumn; at < neededBytes; to++)
      for (let i = 0; i < valueBytes; i++) values[to] = 256 * values[to] + line[at++];
  }
  return values;
}

function inflated(path: string, png: Buffer, byteCount: number): Buffer {
  const parts: Buffer[] = [];
  for (let at = HEADER_END; at + 12 <= png.length; at += 12 + png.readUInt32BE(at)) {
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT')
      parts.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  try {
    // One chunk spares a copy.
    const options = { maxOutputLength: byteCount, chunkSize: byteCount + 64 };
    const rows = inflateSync(Buffer.concat(parts), options);
    if (rows.length < byteCount) throw new Error('too few rows');
    return rows;
  } catch (error) {
    throw inputError(path).damaged(`its PNG is cut short or damaged (${messageOf(error)})`);
  }
}

function unfilter(filter: number, line: Buffer, above: Buffer, step: number): void {
  if (filter === NONE) return;
  const { length } = line;
  if (filter === SUB) for (let i = step; i < length; i++) line[i] += line[i - step];
  else if (filter === UP) for (let i = 0; i < length; i++) line[i] += above[i];
  else if (filter === AVERAGE)
    for (let i = 0; i < length; i++) line[i] += ((i < step ? 0 : line[i - step]) + above[i]) >> 1;
  else
    for (let i = 0; i < length; i++)
      line[i] += i < step ? above[i] : paeth(line[i - step], above[i], above[i - step]);
}

/** Whichever of three neighbours lies nearest to the plane through them. */
function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
}
