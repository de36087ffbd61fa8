import { inputError } from '../../base/errors.js';
import type { NetcdfFile, NetcdfVariable } from '../netcdf/types.js';
import type { GridWindow } from './types.js';

/** How stored numbers stand for values: times `gain`, plus `offset`, but for the special ones. */
export interface Coding {
  gain: number;
  offset: number;
  noData: (number | undefined)[];
  noEcho?: number;
}

export function checkedCoding(path: string, coding: Coding): Coding {
  if (Number.isFinite(coding.gain + coding.offset) && coding.gain !== 0) return coding;
  throw inputError(path).badValue(
    `a scale of ${coding.gain} and an offset of ${coding.offset} give no values`,
  );
}

/** As `StoredFrame.read` gives them. A number that means both no data and no echo is no data. */
export function decode(stored: Float64Array, coding: Coding, isSingle: boolean): Float32Array {
  const { gain, offset } = coding;
  const [noEcho, noData, otherNoData] = [coding.noEcho, coding.noData[0], coding.noData[1]].map(
    (value = NaN) => (isSingle ? Math.fround(value) : value),
  );
  const rounding = 1e-7 * Math.abs(offset);
  const values = new Float32Array(stored.length);
  for (let i = 0; i < values.length; i++) {
    const value = stored[i];
    if (value === noData || value === otherNoData) values[i] = NaN;
    else if (value === noEcho) values[i] = -Infinity;
    // Where scale and offset cancel, rounding must not leave a trace of rain.
    else values[i] = Math.abs(value * gain + offset) < rounding ? 0 : value * gain + offset;
  }
  return values;
}

/** Reads a window of an HDF5 dataset of rows and columns. */
export function readImage(
  group: NetcdfFile,
  image: NetcdfVariable,
  coding: Coding,
  { firstRow, firstColumn, rowCount, columnCount }: GridWindow,
): Float32Array {
  const slab = { start: [firstRow, firstColumn], count: [rowCount, columnCount] };
  return decode(group.readNumbers(image, slab), coding, image.type === 'float');
}
