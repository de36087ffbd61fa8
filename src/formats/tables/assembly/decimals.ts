import { Bytes, Doubles, unset } from '../../../base/assembly/arrays';

/** One row of a table, from its first delimiter on, and closed by a line feed. */
export let row = unset<Bytes>();
export let values = unset<Doubles>();
export let powersOfTen = unset<Doubles>();

const NEWLINE = 0x0a;
const RETURN = 0x0d;
const COMMA = 0x2c;
const POINT = 0x2e;
const ZERO = 0x30;

/** More digits than these overflow 64 bits, and cannot change a double. */
const MOST_DIGITS: u64 = 1_000_000_000_000_000_000;
const MOST_DECIMALS = 22;

/**
 * Reads a row of exactly `count` plain decimals of at most `most` into `values`, `stride` apart.
 * Up to 15 digits the result is correctly rounded; beyond, it may be off in the 16th.
 */
export function scanDecimals(delimiter: i32, count: i32, most: f64, first: i32, stride: i32): bool {
  const bytes = row;
  let at = 0;
  for (let cell = 0; cell < count; cell++) {
    if (bytes[at++] != delimiter) return false;
    const start = at;
    let digits: u64 = 0;
    for (; isDigit(bytes[at]); at++) {
      if (digits >= MOST_DIGITS) return false;
      digits = 10 * digits + u64(i32(bytes[at]) - ZERO);
    }
    if (at == start) return false;

    let decimals = 0;
    if (bytes[at] != delimiter && (bytes[at] == POINT || bytes[at] == COMMA)) {
      for (at++; isDigit(bytes[at]); at++) {
        if (digits >= MOST_DIGITS) continue;
        digits = 10 * digits + u64(i32(bytes[at]) - ZERO);
        decimals++;
      }
    }
    if (decimals > MOST_DECIMALS) return false;
    const value = f64(digits) / powersOfTen[decimals];
    if (value > most) return false;
    values[first + cell * stride] = value;
  }
  return bytes[at] == NEWLINE || (bytes[at] == RETURN && bytes[at + 1] == NEWLINE);
}

function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}
