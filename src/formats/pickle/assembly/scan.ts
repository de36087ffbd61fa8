import { Ints, unset } from '../../../base/assembly/arrays';
import { argumentLength, argumentStart, isCounted, Op, unsignedAt } from './opcodes';
import { append, create, hasRoomFor, Kind, setState, sizeOf, source, sourceLength } from './tape';

/** The most items of a container, of the stack and of the marks. The memo has room for twice that. */
export let mostItems = 0;
export let stack = unset<Ints>();
export let marks = unset<Ints>();
export let memo = unset<Ints>();

/** In the order of the host's messages. */
const enum Outcome {
  Done,
  CutShort,
  UnknownInstruction,
  BadReference,
  MissingValue,
  TooLarge,
  Running,
}

let position = 0;
let depth = 0;
let markCount = 0;
let memoLength = 0;

export function scanPosition(): i32 {
  return position;
}

export function root(): i32 {
  return stack[depth - 1];
}

/** Follows the instructions and records the structure on the tape. Nothing is looked up or run. */
export function scan(): Outcome {
  while (position < sourceLength) {
    const start = argumentStart(position);
    const length = argumentLength(position);
    if (start > sourceLength || length > u64(sourceLength - start)) break;
    if (!hasRoomFor(depth) || max(depth, markCount) >= mostItems) return Outcome.TooLarge;
    const outcome = follow(source[position], i32(length));
    if (outcome != Outcome.Running) return outcome;
    position = start + i32(length);
  }
  return Outcome.CutShort;
}

function follow(op: i32, length: i32): Outcome {
  switch (op) {
    case Op.BINGET:
    case Op.LONG_BINGET:
      return recall(unsignedAt(position + 1, length));
    case Op.BINPUT:
    case Op.LONG_BINPUT:
      return remember(unsignedAt(position + 1, length));
    case Op.MEMOIZE:
      return remember(memoLength);
    case Op.MARK:
      marks[markCount++] = depth;
      return Outcome.Running;
    case Op.PROTO:
    case Op.FRAME:
      return Outcome.Running;
    case Op.NONE:
    case Op.NEWTRUE:
    case Op.NEWFALSE:
    case Op.INT:
    case Op.LONG:
    case Op.BININT:
    case Op.BININT1:
    case Op.BININT2:
    case Op.BINFLOAT:
    case Op.GLOBAL:
      return push(position);
    case Op.EMPTY_DICT:
      return push(create(Kind.Dict));
    case Op.EMPTY_LIST:
    case Op.EMPTY_TUPLE:
    case Op.EMPTY_SET:
      return push(create(Kind.List));
    case Op.TUPLE1:
    case Op.TUPLE2:
    case Op.TUPLE3:
      return gather(Kind.List, depth - 1 - (op - Op.TUPLE1));
    case Op.TUPLE:
    case Op.FROZENSET:
      return gather(Kind.List, popMark());
    case Op.REDUCE:
    case Op.NEWOBJ:
      return gather(Kind.Object, depth - 2);
    case Op.NEWOBJ_EX:
      return gather(Kind.Object, --depth - 2);
    case Op.STACK_GLOBAL:
      return gather(Kind.Name, depth - 2);
    case Op.APPEND:
      return extend(depth - 1);
    case Op.SETITEM:
      return extend(depth - 2);
    case Op.APPENDS:
    case Op.ADDITEMS:
    case Op.SETITEMS:
      return extend(popMark());
    case Op.POP:
      return dropFrom(depth - 1);
    case Op.POP_MARK:
      return dropFrom(popMark());
    case Op.BUILD:
      if (depth < 2 || stack[depth - 2] >= 0) return Outcome.MissingValue;
      setState(stack[depth - 2], stack[depth - 1]);
      return dropFrom(depth - 1);
    case Op.STOP:
      return depth > 0 ? Outcome.Done : Outcome.MissingValue;
    default:
      return isCounted(op) ? push(position) : Outcome.UnknownInstruction;
  }
}

function push(handle: i32): Outcome {
  stack[depth++] = handle;
  return Outcome.Running;
}

function popMark(): i32 {
  return markCount > 0 ? marks[--markCount] : -1;
}

function dropFrom(start: i32): Outcome {
  if (start < 0 || start > depth) return Outcome.MissingValue;
  depth = start;
  return Outcome.Running;
}

function recall(index: u64): Outcome {
  return index < u64(memoLength) ? push(memo[i32(index)]) : Outcome.BadReference;
}

function remember(index: u64): Outcome {
  if (depth == 0) return Outcome.BadReference;
  if (index >= u64(2 * mostItems)) return Outcome.TooLarge;
  memo[i32(index)] = stack[depth - 1];
  memoLength = max(memoLength, i32(index) + 1);
  return Outcome.Running;
}

/** Replaces the values from `start` up with a new container of them. */
function gather(kind: Kind, start: i32): Outcome {
  if (start < 0 || start > depth) return Outcome.MissingValue;
  const container = create(kind);
  append(container, stack.from(start), depth - start);
  depth = start;
  return push(container);
}

/** Moves the values from `start` up into the container below them. */
function extend(start: i32): Outcome {
  if (start < 1 || start > depth || stack[start - 1] >= 0) return Outcome.MissingValue;
  if (sizeOf(stack[start - 1]) + depth - start > mostItems) return Outcome.TooLarge;
  append(stack[start - 1], stack.from(start), depth - start);
  return dropFrom(start);
}
