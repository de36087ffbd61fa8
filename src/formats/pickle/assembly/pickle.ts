// Reads a pickle as data, and works on whole columns of its values at a time.
import { Bytes, Doubles, Ints, unset } from '../../../base/assembly/arrays';
import { copyItems, itemAt, Kind, kindOf, NOTHING, sizeOf, source } from './tape';
import { contentLength, contentStart, numberOf, spells, Type, typeOf } from './values';

export { marks, memo, mostItems, root, scan, scanPosition, stack } from './scan';
export { source, sourceLength, stateOf, tape, tapeCapacity } from './tape';
export { contentLength, contentStart, numberOf, typeOf } from './values';

/** The column worked on, which most functions replace with their result. */
export let column = unset<Ints>();
export let numbers = unset<Doubles>();
export let letters = unset<Bytes>();

/** An object's first two items are its maker and arguments. */
function firstEntry(container: i32): i32 {
  return kindOf(container) == Kind.Object ? 2 : 0;
}

export function takeItems(container: i32): i32 {
  return copyItems(container, column);
}

/** Every other entry of a dict: its keys from 0, its values from 1. */
export function takeAlternate(dict: i32, offset: i32): i32 {
  const size = copyItems(dict, column);
  let count = 0;
  for (let i = firstEntry(dict); i + 1 < size; i += 2) column[count++] = column[i + offset];
  return count;
}

/** Of each dict, the value under the key in `letters`. */
export function pickValues(count: i32, keyLength: i32): void {
  const entries = changetype<Ints>(numbers);
  // Dicts mostly share their key objects and their order, so the last match is tried first.
  let lastKey = NOTHING;
  let lastIndex = 0;
  for (let row = 0; row < count; row++) {
    const dict = column[row];
    if (lastKey != NOTHING && itemAt(dict, lastIndex) == lastKey) {
      column[row] = itemAt(dict, lastIndex + 1);
      continue;
    }
    column[row] = NOTHING;
    if (dict >= 0) continue;
    const size = copyItems(dict, entries);
    for (let i = firstEntry(dict); i + 1 < size && column[row] == NOTHING; i += 2) {
      if (entries[i] < 0 || !spells(entries[i], letters, keyLength)) continue;
      column[row] = entries[i + 1];
      lastKey = entries[i];
      lastIndex = i;
    }
  }
}

/** Of each list an item, or of each dict a key or value. */
export function pickItems(count: i32, index: i32): void {
  for (let row = 0; row < count; row++) {
    const container = column[row];
    const isPlain = container < 0 && (kindOf(container) != Kind.Object || sizeOf(container) > 2);
    column[row] = isPlain ? itemAt(container, firstEntry(container) + index) : NOTHING;
  }
}

/** Returns how many values were neither a number nor nothing. */
export function toNumbers(count: i32): i32 {
  let unusual = 0;
  for (let row = 0; row < count; row++) {
    numbers[row] = numberOf(column[row]);
    if (isNaN(numbers[row]) && typeOf(column[row]) != Type.Nothing) unusual++;
  }
  return unusual;
}

/** The texts, each closed by a zero; other values are left empty. Returns -1 past `capacity`. */
export function toTexts(count: i32, capacity: i32): i32 {
  let at = 0;
  for (let row = 0; row < count; row++) {
    const length = typeOf(column[row]) == Type.Text ? contentLength(column[row]) : 0;
    if (length >= capacity - at) return -1;
    const content = source.from(contentStart(column[row]));
    for (let i = 0; i < length; i++) letters[at++] = content[i];
    letters[at++] = 0;
  }
  return at;
}
