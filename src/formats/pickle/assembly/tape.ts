import { Bytes, Ints, unset } from '../../../base/assembly/arrays';

// A pickle's values are handles. One of 0 or more is the place in `source` of a number, a text or
// a name. A negative one is the complement of a container's place on the tape.
//
// A container is [kind, last run, state, size], and a run of its items [previous run, count, ...items].
// A dict's items are its keys and values in turn. An object's are its maker, its arguments, and
// whatever was added to it afterwards. A name's are its module and the name.

export let source = unset<Bytes>();
export let sourceLength = 0;
export let tape = unset<Ints>();
export let tapeCapacity = 0;

export const enum Kind {
  List,
  Dict,
  Object,
  Name,
}

export const NOTHING = i32.MAX_VALUE;

let tapeLength = 0;

export function hasRoomFor(itemCount: i32): bool {
  return itemCount + 6 <= tapeCapacity - tapeLength;
}

export function create(kind: Kind): i32 {
  const at = tapeLength;
  tapeLength += 4;
  tape[at] = kind;
  tape[at + 1] = NOTHING;
  tape[at + 2] = NOTHING;
  tape[at + 3] = 0;
  return ~at;
}

export function append(container: i32, items: Ints, count: i32): void {
  const run = tapeLength;
  tapeLength += 2 + count;
  tape[run] = tape[~container + 1];
  tape[run + 1] = count;
  for (let i = 0; i < count; i++) tape[run + 2 + i] = items[i];
  tape[~container + 1] = run;
  tape[~container + 3] += count;
}

export function kindOf(container: i32): Kind {
  return tape[~container];
}

export function stateOf(container: i32): i32 {
  return tape[~container + 2];
}

export function setState(container: i32, state: i32): void {
  tape[~container + 2] = state;
}

/** 0 for anything but a container. */
export function sizeOf(handle: i32): i32 {
  return handle < 0 ? tape[~handle + 3] : 0;
}

export function itemAt(handle: i32, index: i32): i32 {
  let start = sizeOf(handle);
  if (index >= start) return NOTHING;
  let run = tape[~handle + 1];
  for (start -= tape[run + 1]; start > index; start -= tape[run + 1]) run = tape[run];
  return tape[run + 2 + index - start];
}

/** Copies all of a container's items, and returns their number. */
export function copyItems(container: i32, target: Ints): i32 {
  const size = sizeOf(container);
  let end = size;
  for (let run = tape[~container + 1]; run != NOTHING; run = tape[run]) {
    end -= tape[run + 1];
    for (let i = 0; i < tape[run + 1]; i++) target[end + i] = tape[run + 2 + i];
  }
  return size;
}
