import { Bytes, Doubles, Ints, unset } from '../../../base/assembly/arrays';

/** All texts, each closed by a zero byte, and where each starts. */
export let texts = unset<Bytes>();
export let textStarts = unset<Ints>();

/** Per piece of a row: its first text, and its kind: a number of decimals, TEXT or ROW_TEXT. */
export let firstTexts = unset<Ints>();
export let kinds = unset<Ints>();

/** Per piece, a block of rows: the numbers to print, or which of its texts. */
export let cells = unset<Doubles>();
export let blockRows = 0;
export let output = unset<Bytes>();

const TEXT = -1;
const ROW_TEXT = -2;
const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;

/** Numbers of this size or more print as missing. */
const LARGEST: f64 = 1e18;

let printed = 0;

export function printedBytes(): i32 {
  return printed;
}

export function indexTexts(count: i32): void {
  let at = 0;
  for (let text = 0; text < count; text++) {
    while (texts[at] != 0) at++;
    textStarts[text + 1] = ++at;
  }
}

/** Prints rows of one block until `end` or until `enoughBytes`, and returns the next row. */
export function printRows(start: i32, end: i32, pieceCount: i32, enoughBytes: i32): i32 {
  let at = 0;
  let row = start;
  for (; row < end && at < enoughBytes; row++) {
    const rowCells = cells.from(row % blockRows);
    for (let piece = 0; piece < pieceCount; piece++) {
      const kind = kinds[piece];
      const value = rowCells[piece * blockRows];
      if (kind == TEXT) at = printText(at, firstTexts[piece] + i32(value));
      else if (kind == ROW_TEXT) at = printText(at, firstTexts[piece] + row);
      else if (abs(value) < LARGEST) at = printNumber(at, value, kind);
      else at = printText(at, firstTexts[piece]);
    }
  }
  printed = at;
  return row;
}

/** Copies 16 bytes at a time; the host leaves room for the overshoot. */
function printText(at: i32, text: i32): i32 {
  const source = changetype<usize>(texts.from(textStarts[text]));
  const target = changetype<usize>(output.from(at));
  const length = textStarts[text + 1] - textStarts[text] - 1;
  for (let done = 0; done < length; done += 16) v128.store(target + done, v128.load(source + done));
  return at + length;
}

/** With at most `places` decimals, and no trailing zeros. */
function printNumber(start: i32, value: f64, places: i32): i32 {
  let scale: u32 = 1;
  for (let place = 0; place < places; place++) scale *= 10;
  let whole = u64(abs(value));
  let fraction = u32((abs(value) - f64(whole)) * f64(scale) + 0.5);
  if (fraction == scale) {
    whole++;
    fraction = 0;
  }

  const out = output;
  let at = start;
  if (value < 0 && (whole > 0 || fraction > 0)) out[at++] = MINUS;
  const first = at++;
  for (let rest = whole; rest >= 10; rest /= 10) at++;
  for (let digit = at - 1; digit >= first; digit--, whole /= 10) out[digit] = ZERO + u8(whole % 10);
  if (fraction == 0) return at;

  out[at] = POINT;
  for (let place = places; place > 0; place--, fraction /= 10)
    out[at + place] = ZERO + u8(fraction % 10);
  at += places;
  while (out[at] == ZERO) at--;
  return at + 1;
}
