import { Bytes } from '../../../base/assembly/arrays';
import {
  argumentLength,
  argumentStart,
  isCounted,
  isText,
  lineLength,
  Op,
  unsignedAt,
} from './opcodes';
import { itemAt, Kind, kindOf, NOTHING, source, stateOf } from './tape';

/** In the order of the host's list. */
export const enum Type {
  List,
  Dict,
  Object,
  Name,
  Nothing,
  Number,
  Text,
  Bytes,
}

export function typeOf(handle: i32): Type {
  if (handle < 0) return kindOf(handle);
  if (handle == NOTHING) return Type.Nothing;
  const op = i32(source[handle]);
  if (op == Op.GLOBAL) return Type.Name;
  if (isText(op) || op == Op.SHORT_BINSTRING || op == Op.BINSTRING) return Type.Text;
  if (isCounted(op) && op != Op.LONG1 && op != Op.LONG4) return Type.Bytes;
  return op == Op.NONE || op == Op.PROTO ? Type.Nothing : Type.Number;
}

/** Where the bytes of a text, a name or a bytes value start in the source. */
export function contentStart(handle: i32): i32 {
  const own = handle < 0 ? itemAt(handle, 1) : handle;
  if (own < 0 || own == NOTHING) return 0;
  return source[own] == Op.GLOBAL ? own + 1 + lineLength(own + 1) : argumentStart(own);
}

export function contentLength(handle: i32): i32 {
  const own = handle < 0 ? itemAt(handle, 1) : handle;
  if (own < 0 || own == NOTHING) return 0;
  return source[own] == Op.GLOBAL ? lineLength(contentStart(own)) - 1 : i32(argumentLength(own));
}

export function spells(handle: i32, word: Bytes, length: i32): bool {
  if (contentLength(handle) != length) return false;
  const content = source.from(contentStart(handle));
  for (let i = 0; i < length; i++) if (content[i] != word[i]) return false;
  return true;
}

/** A Python number, or a NumPy scalar of the usual types. NaN for anything else. */
export function numberOf(handle: i32): f64 {
  if (handle < 0) return kindOf(handle) == Kind.Object ? numpyScalar(handle) : NaN;
  if (handle == NOTHING) return NaN;
  const start = argumentStart(handle);
  const length = i32(argumentLength(handle));
  switch (i32(source[handle])) {
    case Op.BINFLOAT:
      return reinterpret<f64>(bswap(unsignedAt(start, 8)));
    case Op.BININT1:
    case Op.BININT2:
      return f64(unsignedAt(start, length));
    case Op.BININT:
    case Op.LONG1:
      return length == 0 ? 0 : length <= 8 ? signed(unsignedAt(start, length), length) : NaN;
    case Op.NEWTRUE:
      return 1;
    case Op.NEWFALSE:
      return 0;
    default:
      return NaN;
  }
}

function signed(bits: u64, bytes: i32): f64 {
  const unused = i64(64 - 8 * bytes);
  return f64((i64(bits) << unused) >> unused);
}

const SCALAR = changetype<Bytes>(memory.data<u8>([0x73, 0x63, 0x61, 0x6c, 0x61, 0x72]));

/** `scalar(dtype, data)`, where the dtype's code is a letter and a size, as in `f8`. */
function numpyScalar(object: i32): f64 {
  if (!spells(itemAt(object, 0), SCALAR, 6)) return NaN;
  const dtype = itemAt(itemAt(object, 1), 0);
  const code = itemAt(itemAt(dtype, 1), 0);
  if (typeOf(dtype) != Type.Object || typeOf(code) != Type.Text || contentLength(code) != 2)
    return NaN;
  const letter = source[contentStart(code)];
  const size = i32(source[contentStart(code) + 1]) - 0x30;
  const isBigEndian = source[contentStart(itemAt(stateOf(dtype), 1))] == '>'.charCodeAt(0);
  if (size < 1 || size > 8 || isBigEndian) return NaN;

  const bits = bitsOf(itemAt(itemAt(object, 1), 1), size);
  if (letter == 'i'.charCodeAt(0)) return signed(bits, size);
  if (letter == 'u'.charCodeAt(0) || letter == 'b'.charCodeAt(0)) return f64(bits);
  if (letter != 'f'.charCodeAt(0)) return NaN;
  return size == 8 ? reinterpret<f64>(bits) : size == 4 ? reinterpret<f32>(u32(bits)) : NaN;
}

/** Protocol 2 has no bytes type. It spells them `encode(text, 'latin1')`, with the text in UTF-8. */
function bitsOf(data: i32, size: i32): u64 {
  if (data >= 0) return unsignedAt(contentStart(data), size);
  let at = contentStart(itemAt(itemAt(data, 1), 0));
  let bits: u64 = 0;
  for (let i = 0; i < size; i++) {
    let byte = u64(source[at++]);
    if (byte >= 0xc0) byte = ((byte & 3) << 6) | (source[at++] & 0x3f);
    bits |= byte << u64(8 * i);
  }
  return bits;
}
