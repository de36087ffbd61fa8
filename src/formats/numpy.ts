import { PythonObject } from './pickle.js';

/**
 * A pickled NumPy scalar as a number or text, and an array as a flat list in row order.
 * Any other value comes back as it is.
 */
export function fromNumpy(value: unknown): unknown {
  if (!(value instanceof PythonObject)) return value;
  const { args, state } = value;
  switch (value.makerName) {
    case 'scalar':
      return decodeItems(args[0], args[1])?.[0] ?? value;
    case '_frombuffer':
      return inRowOrder(decodeItems(args[1], args[0]), args[2], args[3] === 'F') ?? value;
    case '_reconstruct': {
      if (!Array.isArray(state)) return value;
      const [, shape, dtype, isColumnOrder, data] = state as unknown[];
      const items = Array.isArray(data) ? data : decodeItems(dtype, data);
      return inRowOrder(items, shape, Boolean(isColumnOrder)) ?? value;
    }
    default:
      return value;
  }
}

function inRowOrder(
  items: unknown[] | undefined,
  shape: unknown,
  isColumnOrder: boolean,
): unknown[] | undefined {
  if (!items || !isColumnOrder || !Array.isArray(shape) || shape.length !== 2) return items;
  const [rows, columns] = shape as number[];
  return items.map((_, i) => items[(i % columns) * rows + Math.floor(i / columns)]);
}

type ReadItem = (view: DataView, offset: number, isLittleEndian: boolean) => number;

const NUMBER_TYPES = new Map<string, ReadItem>([
  ['f8', (view, offset, little) => view.getFloat64(offset, little)],
  ['f4', (view, offset, little) => view.getFloat32(offset, little)],
  ['i8', (view, offset, little) => Number(view.getBigInt64(offset, little))],
  ['u8', (view, offset, little) => Number(view.getBigUint64(offset, little))],
  ['i4', (view, offset, little) => view.getInt32(offset, little)],
  ['u4', (view, offset, little) => view.getUint32(offset, little)],
  ['i2', (view, offset, little) => view.getInt16(offset, little)],
  ['u2', (view, offset, little) => view.getUint16(offset, little)],
  ['i1', (view, offset) => view.getInt8(offset)],
  ['u1', (view, offset) => view.getUint8(offset)],
  ['b1', (view, offset) => view.getUint8(offset)],
]);

function decodeItems(dtype: unknown, data: unknown): (number | string)[] | undefined {
  const bytes = toBytes(data);
  const code = dtype instanceof PythonObject ? dtype.args[0] : undefined;
  if (!bytes || typeof code !== 'string') return undefined;
  const { state } = dtype as PythonObject;
  const isLittleEndian = !(Array.isArray(state) && state[1] === '>');

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isText = code.startsWith('U');
  const itemBytes = Number(code.slice(1)) * (isText ? 4 : 1);
  const read = isText
    ? (_: DataView, offset: number) => utf32(view, offset, itemBytes, isLittleEndian)
    : NUMBER_TYPES.get(code);
  if (!read || !(itemBytes > 0)) return undefined;

  const items: (number | string)[] = [];
  for (let offset = 0; offset + itemBytes <= bytes.length; offset += itemBytes) {
    items.push(read(view, offset, isLittleEndian));
  }
  return items;
}

function utf32(view: DataView, offset: number, length: number, isLittleEndian: boolean): string {
  let text = '';
  for (let at = offset; at + 4 <= offset + length; at += 4) {
    const point = view.getUint32(at, isLittleEndian);
    if (point > 0 && point <= 0x10ffff) text += String.fromCodePoint(point);
  }
  return text;
}

function toBytes(data: unknown): Buffer | undefined {
  if (Buffer.isBuffer(data)) return data;
  // Protocol 2 has no bytes type, and spells them `_codecs.encode(text, 'latin1')`.
  const text = data instanceof PythonObject && data.makerName === 'encode' ? data.args[0] : data;
  return typeof text === 'string' ? Buffer.from(text, 'latin1') : undefined;
}
