import { counted, inputError, messageOf } from '../../base/errors.js';
import { checkLimit, MOST_RADAR_FILE_BYTES } from '../../base/limits.js';
import type { FixedType } from '../netcdf/types.js';
import { bytesPerValue, decodeNumbers, swapBytes } from '../netcdf/values.js';
import type { GridWindow } from '../radar/types.js';
import { DECOMPRESSORS } from './compression.js';
import type { TiffTags } from './tags.js';

/** By sample format and bits. */
const TYPES: Partial<Record<string, FixedType>> = {
  '1 8': 'ubyte',
  '1 16': 'ushort',
  '1 32': 'uint',
  '2 8': 'byte',
  '2 16': 'short',
  '2 32': 'int',
  '3 32': 'float',
  '3 64': 'double',
};
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
const SUMS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array };

export function pixelTypeOf(tags: TiffTags): FixedType {
  const bands = tags.number('samplesPerPixel') ?? 1;
  const type = TYPES[`${tags.number('sampleFormat') ?? 1} ${tags.number('bitsPerSample')}`];
  if (type && bands === 1) return type;
  throw inputError(tags.path).wrongFormat(
    `has ${counted(bands, 'band')} of ${tags.number('bitsPerSample') ?? 1} bits; give one band of numbers, as gdal_translate -b 1 -ot Float32 makes`,
  );
}

/** Unpacks only the tiles or strips that the window touches. One that was left out is `absent`. */
export function readPixels(tags: TiffTags, window: GridWindow, absent: number): Float64Array {
  const { firstRow, firstColumn, rowCount, columnCount } = window;
  const [width, height] = [tags.number('width')!, tags.number('height')!];
  const kind = tags.number('tileWidth') === undefined ? 'strip' : 'tile';
  const blockWidth = tags.number('tileWidth') ?? width;
  const blockHeight =
    tags.number('tileHeight') ?? Math.min(height, tags.number('rowsPerStrip') ?? height);
  const [offsets, byteCounts] = [tags.numbers(`${kind}Offsets`), tags.numbers(`${kind}ByteCounts`)];
  const blocksAcross = Math.ceil(width / blockWidth);
  const blockCount = blocksAcross * Math.ceil(height / blockHeight);
  if (offsets.length !== blockCount || byteCounts.length !== blockCount)
    throw inputError(tags.path).damaged(`its ${kind}s do not add up to its size`);

  const values = new Float64Array(rowCount * columnCount);
  const [endRow, endColumn] = [firstRow + rowCount, firstColumn + columnCount];
  for (let top = firstRow - (firstRow % blockHeight); top < endRow; top += blockHeight) {
    for (
      let left = firstColumn - (firstColumn % blockWidth);
      left < endColumn;
      left += blockWidth
    ) {
      const index = (top / blockHeight) * blocksAcross + left / blockWidth;
      const packed = tags.part(offsets[index], byteCounts[index]);
      const rows = Math.min(blockHeight, height - top);
      const block = packed.length > 0 && readBlock(tags, packed, blockWidth, blockHeight, rows);
      const [from, to] = [Math.max(left, firstColumn), Math.min(left + blockWidth, endColumn)];
      for (let row = Math.max(top, firstRow); row < Math.min(top + rows, endRow); row++) {
        const source = (row - top) * blockWidth - left;
        const target = (row - firstRow) * columnCount - firstColumn;
        if (block) values.set(block.subarray(source + from, source + to), target + from);
        else values.fill(absent, target + from, target + to);
      }
    }
  }
  return values;
}

/** The first `rows` of a block. The last strip has no more. */
function readBlock(
  tags: TiffTags,
  packed: Buffer,
  width: number,
  height: number,
  rows: number,
): Float64Array {
  const { path } = tags;
  const type = pixelTypeOf(tags);
  const size = bytesPerValue(type) as keyof typeof SUMS;
  checkLimit(path, size * width * height, MOST_RADAR_FILE_BYTES, 'bytes in one tile or strip');
  const compression = tags.number('compression') ?? 1;
  const decompress = DECOMPRESSORS[compression];
  if (!decompress)
    throw inputError(path).wrongFormat(
      `has compression ${compression}, and only Deflate, LZW and PackBits are read; convert it with gdal_translate -co COMPRESS=DEFLATE`,
    );
  const bytes = Buffer.alloc(size * width * rows);
  try {
    if (decompress(packed, size * width * height).copy(bytes) < bytes.length)
      throw new Error('too few');
  } catch (error) {
    throw inputError(path).damaged(`its pixels are cut short or damaged (${messageOf(error)})`);
  }

  const predictor = tags.number('predictor');
  if (predictor === FLOAT_DIFFERENCES) {
    // Each row has the highest bytes of all its numbers first, then the next, and so on.
    sumAlongRows(bytes, size * width);
    const planes = Buffer.from(bytes);
    for (let start = 0; start < bytes.length; start += size * width)
      for (let i = 0; i < size * width; i++)
        bytes[start + i] = planes[start + (i % size) * width + Math.floor(i / size)];
    return decodeNumbers(bytes, type, true);
  }
  if (!tags.isLittleEndian) swapBytes(bytes, type);
  if (predictor === DIFFERENCES) sumAlongRows(new SUMS[size](bytes.buffer) as Uint8Array, width);
  return decodeNumbers(bytes, type, false);
}

function sumAlongRows(values: Uint8Array, width: number): void {
  for (let start = 0; start < values.length; start += width)
    for (let i = start + 1; i < start + width; i++) values[i] += values[i - 1];
}
