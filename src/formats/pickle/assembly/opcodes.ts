import { source } from './tape';

/** The instructions of pickle protocols 1 to 5, named as in Python's pickletools. */
export const enum Op {
  MARK = 0x28,
  EMPTY_TUPLE = 0x29,
  STOP = 0x2e,
  POP = 0x30,
  POP_MARK = 0x31,
  BINBYTES = 0x42,
  SHORT_BINBYTES = 0x43,
  BINFLOAT = 0x47,
  INT = 0x49,
  BININT = 0x4a,
  BININT1 = 0x4b,
  LONG = 0x4c,
  BININT2 = 0x4d,
  NONE = 0x4e,
  REDUCE = 0x52,
  BINSTRING = 0x54,
  SHORT_BINSTRING = 0x55,
  BINUNICODE = 0x58,
  EMPTY_LIST = 0x5d,
  APPEND = 0x61,
  BUILD = 0x62,
  GLOBAL = 0x63,
  APPENDS = 0x65,
  BINGET = 0x68,
  LONG_BINGET = 0x6a,
  BINPUT = 0x71,
  LONG_BINPUT = 0x72,
  SETITEM = 0x73,
  TUPLE = 0x74,
  SETITEMS = 0x75,
  EMPTY_DICT = 0x7d,
  PROTO = 0x80,
  NEWOBJ = 0x81,
  TUPLE1 = 0x85,
  TUPLE2 = 0x86,
  TUPLE3 = 0x87,
  NEWTRUE = 0x88,
  NEWFALSE = 0x89,
  LONG1 = 0x8a,
  LONG4 = 0x8b,
  SHORT_BINUNICODE = 0x8c,
  BINUNICODE8 = 0x8d,
  BINBYTES8 = 0x8e,
  EMPTY_SET = 0x8f,
  ADDITEMS = 0x90,
  FROZENSET = 0x91,
  NEWOBJ_EX = 0x92,
  STACK_GLOBAL = 0x93,
  MEMOIZE = 0x94,
  FRAME = 0x95,
  BYTEARRAY8 = 0x96,
}

/** The bytes of the length in front of an instruction's argument; 0 if it has none. */
function lengthBytes(op: i32): i32 {
  switch (op) {
    case Op.SHORT_BINUNICODE:
    case Op.SHORT_BINBYTES:
    case Op.SHORT_BINSTRING:
    case Op.LONG1:
      return 1;
    case Op.BINUNICODE:
    case Op.BINBYTES:
    case Op.BINSTRING:
    case Op.LONG4:
      return 4;
    case Op.BINUNICODE8:
    case Op.BINBYTES8:
    case Op.BYTEARRAY8:
      return 8;
    default:
      return 0;
  }
}

export function isCounted(op: i32): bool {
  return lengthBytes(op) > 0;
}

export function isText(op: i32): bool {
  return op == Op.SHORT_BINUNICODE || op == Op.BINUNICODE || op == Op.BINUNICODE8;
}

/** Where the argument of the instruction at a place starts. */
export function argumentStart(at: i32): i32 {
  return at + 1 + lengthBytes(source[at]);
}

export function argumentLength(at: i32): u64 {
  const op = i32(source[at]);
  const lengthSize = lengthBytes(op);
  if (lengthSize > 0) return unsignedAt(at + 1, lengthSize);
  switch (op) {
    case Op.PROTO:
    case Op.BININT1:
    case Op.BINGET:
    case Op.BINPUT:
      return 1;
    case Op.BININT2:
      return 2;
    case Op.BININT:
    case Op.LONG_BINGET:
    case Op.LONG_BINPUT:
      return 4;
    case Op.BINFLOAT:
    case Op.FRAME:
      return 8;
    case Op.INT:
    case Op.LONG:
      return lineLength(at + 1);
    case Op.GLOBAL:
      return lineLength(at + 1) + lineLength(at + 1 + lineLength(at + 1));
    default:
      return 0;
  }
}

/** A little-endian integer of 1 to 8 bytes. */
export function unsignedAt(at: i32, bytes: i32): u64 {
  return load<u64>(changetype<usize>(source.from(at))) & (u64.MAX_VALUE >> u64(64 - 8 * bytes));
}

/** With its line feed. The host closes the source with a few, so that the search ends. */
export function lineLength(start: i32): i32 {
  let end = start;
  while (source[end] != 0x0a) end++;
  return end + 1 - start;
}
