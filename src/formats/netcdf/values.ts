import { type InputError, inputError, quoted } from '../../base/errors.js';
import { checkLimit, MOST_NETCDF_DIMENSION_LENGTH, MOST_VALUES } from '../../base/limits.js';
import { decodeNarrowText } from '../text/encodings.js';
import { ARRAY_TYPES, type FixedType, type NetcdfVariable, type Slab } from './types.js';

/** The classic formats number their types in this order, from 1. */
export const CLASSIC_TYPES = Object.keys(ARRAY_TYPES) as FixedType[];

export function bytesPerValue(type: FixedType): number {
  return ARRAY_TYPES[type].BYTES_PER_ELEMENT;
}

export function product(values: readonly number[]): number {
  return values.reduce((result, value) => result * value, 1);
}

/** Checked on opening, since readers size their arrays by a shape before they read its values. */
export function checkShape(path: string, { name, shape }: NetcdfVariable): void {
  for (const length of shape)
    checkLimit(
      `${path}: variable ${quoted(name)}`,
      length,
      MOST_NETCDF_DIMENSION_LENGTH,
      'values along one dimension',
    );
}

/** The slab to read, checked against the variable; all of it by default. */
export function checkedSlab(path: string, variable: NetcdfVariable, slab?: Slab): Slab {
  const { name, shape } = variable;
  const { start, count } = slab ?? { start: shape.map(() => 0), count: shape };
  if (!shape.every((size, i) => start[i] >= 0 && count[i] >= 0 && start[i] + count[i] <= size)) {
    throw new RangeError(`${path}: the slab lies outside ${name}(${shape.join(', ')})`);
  }
  checkLimit(`${path}: variable ${quoted(name)}`, product(count), MOST_VALUES, 'values');
  return { start, count };
}

/** Reverses the bytes of each value, in place. */
export function swapBytes(bytes: Buffer, type: FixedType): Buffer {
  const size = bytesPerValue(type);
  if (size === 8) return bytes.swap64();
  if (size === 4) return bytes.swap32();
  return size === 2 ? bytes.swap16() : bytes;
}

/** Decodes `bytes`, which must start their ArrayBuffer and may be overwritten. */
export function decodeNumbers(
  bytes: Buffer,
  type: FixedType,
  isBigEndian: boolean,
  into?: Float64Array,
): Float64Array {
  if (isBigEndian) swapBytes(bytes, type);
  const length = bytes.length / bytesPerValue(type);
  const values = new ARRAY_TYPES[type](bytes.buffer as ArrayBuffer, 0, length);
  if (values instanceof Float64Array && !into) return values;
  const target = into ?? new Float64Array(length);
  const isBig = values instanceof BigInt64Array || values instanceof BigUint64Array;
  target.set(isBig ? Float64Array.from(values, Number) : values);
  return target;
}

export function decodeRows(bytes: Buffer, width: number): string[] {
  const rows: string[] = [];
  for (let start = 0; width > 0 && start < bytes.length; start += width) {
    let end = start;
    let isAscii = true;
    for (; end < start + width && bytes[end] !== 0; end++) isAscii &&= bytes[end] < 0x80;
    const text = isAscii
      ? bytes.toString('latin1', start, end)
      : decodeNarrowText(bytes.subarray(start, end));
    rows.push(text.trim());
  }
  return rows;
}

export function notNumeric(path: string, variable: NetcdfVariable): InputError {
  return inputError(path).wrongFormat(`variable ${quoted(variable.name)} holds text, not numbers`);
}
