import type { Write } from '../../base/atomic.js';
import { highest } from '../../base/numbers.js';
import { ATTRIBUTE_TAG, DIMENSION_TAG, padded, VARIABLE_TAG } from './classic-header.js';
import type { AttributeValue, DatasetToWrite, NumberType } from './description.js';
import { ARRAY_TYPES, type FixedType } from './types.js';
import { bytesPerValue, CLASSIC_TYPES, product, swapBytes } from './values.js';

const APPENDED_FLOATS = 1 << 16;

/** Encodes a dataset in the 64-bit offset format (CDF-2), which every netCDF library reads. */
export function encodeNetcdf(dataset: DatasetToWrite): Buffer {
  const dimensions = new Map(Object.entries(dataset.dimensions));
  for (const [name, size] of dimensions) {
    // In this format, size 0 would mean unlimited.
    if (size < 1) throw new RangeError(`netCDF dimension ${name} is empty`);
  }

  const variables = dataset.variables.map((variable) => {
    const count = product(variable.dimensions.map((name) => dimensions.get(name) ?? NaN));
    const { type, values } = variable;
    if (values === 'appended')
      return { ...variable, data: Buffer.alloc(0), byteCount: count * bytesPerValue(type) };
    if (values.length !== count) {
      throw new RangeError(`${variable.name} has ${values.length} values, not ${count}`);
    }
    if (type !== 'char') return { ...variable, data: encodeNumbers(type, values) };
    const lengths = values.map((text) => Buffer.byteLength(text));
    const width = Math.max(variable.leastWidth ?? 1, highest(lengths));
    const data = Buffer.alloc(count * width, variable.padding ?? 0);
    values.forEach((text, row) => data.write(text, row * width));
    dimensions.set(`characters_${width}`, width);
    return { ...variable, dimensions: [...variable.dimensions, `characters_${width}`], data };
  });

  const dimensionNames = [...dimensions.keys()];
  const encodeHeader = (dataOffset: number): Buffer => {
    let offset = dataOffset;
    const descriptions = variables.map(({ name, type, data, ...variable }) => {
      const begin = Buffer.alloc(8);
      begin.writeBigUInt64BE(BigInt(offset));
      const byteCount = padded('byteCount' in variable ? variable.byteCount : data.length);
      offset += byteCount;
      return [
        ...encodeText(name),
        uint32(variable.dimensions.length),
        ...variable.dimensions.map((dimension) => uint32(dimensionNames.indexOf(dimension))),
        ...encodeAttributes(variable.attributes),
        encodeType(type),
        // The format's mark for a last variable of over 4 GB.
        uint32(Math.min(byteCount, 2 ** 32 - 1)),
        begin,
      ];
    });
    const sizes = [...dimensions].map(([name, size]) => [...encodeText(name), uint32(size)]);
    return Buffer.concat([
      Buffer.from('CDF\x02'),
      uint32(0),
      ...list(DIMENSION_TAG, sizes),
      ...encodeAttributes(dataset.attributes),
      ...list(VARIABLE_TAG, descriptions),
    ]);
  };

  const header = encodeHeader(encodeHeader(0).length);
  return Buffer.concat([header, ...variables.flatMap(({ data }) => withPadding(data))]);
}

/** Writes the values of an `appended` float variable, in parts of any size. */
export function appendFloats(write: Write, parts: Iterable<Float32Array>): void {
  const floats = new Float32Array(APPENDED_FLOATS);
  let count = 0;
  const flush = (): void => {
    write(Buffer.from(floats.buffer, 0, 4 * count).swap32());
    count = 0;
  };
  for (const part of parts) {
    for (let done = 0; done < part.length;) {
      const piece = part.subarray(done, done + floats.length - count);
      floats.set(piece, count);
      [done, count] = [done + piece.length, count + piece.length];
      if (count === floats.length) flush();
    }
  }
  flush();
}

function encodeAttributes(attributes: DatasetToWrite['attributes'] = {}): Buffer[] {
  const items = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [[...encodeText(name), ...encodeAttributeValue(value)]],
  );
  return list(ATTRIBUTE_TAG, items);
}

function encodeAttributeValue(value: AttributeValue): Buffer[] {
  if (typeof value === 'string') return [encodeType('char'), ...encodeText(value)];
  if (typeof value === 'number')
    return encodeAttributeValue({
      type: value === (value | 0) ? 'int' : 'double',
      values: [value],
    });
  const { type, values } = value;
  return [encodeType(type), uint32(values.length), ...withPadding(encodeNumbers(type, values))];
}

function encodeNumbers(type: NumberType, values: ArrayLike<number>): Buffer {
  const array = new ARRAY_TYPES[type](values.length);
  array.set(values);
  return swapBytes(Buffer.from(array.buffer), type);
}

function list(tag: number, items: Buffer[][]): Buffer[] {
  return [uint32(items.length > 0 ? tag : 0), uint32(items.length), ...items.flat()];
}

function encodeType(type: FixedType): Buffer {
  return uint32(CLASSIC_TYPES.indexOf(type) + 1);
}

function encodeText(text: string): Buffer[] {
  const bytes = Buffer.from(text);
  return [uint32(bytes.length), ...withPadding(bytes)];
}

function withPadding(bytes: Buffer): Buffer[] {
  return [bytes, Buffer.alloc(padded(bytes.length) - bytes.length)];
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
