// Arithmetic on lists of numbers.

export type Floats = Float32Array | Float64Array;

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function sumOf<T>(items: readonly T[], valueOf: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

/** NaN if there are none. */
export function mean(values: ArrayLike<number> & Iterable<number>): number {
  return sum(values) / values.length;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** Unlike `Math.min(...values)`, safe for any number of values. */
export function lowest(values: Iterable<number>): number {
  let result = Infinity;
  for (const value of values) if (value < result) result = value;
  return result;
}

export function highest(values: Iterable<number>): number {
  let result = -Infinity;
  for (const value of values) if (value > result) result = value;
  return result;
}

/** The upper of the two middle values in an even count; undefined if there are none. */
export function median(values: readonly number[]): number | undefined {
  return values.toSorted((a, b) => a - b).at(values.length >> 1);
}

/** The first item with the least `measure`; undefined if there are none. */
export function leastBy<T>(items: Iterable<T>, measure: (item: T) => number): T | undefined {
  let best: T | undefined;
  let least = Infinity;
  for (const item of items) {
    const value = measure(item);
    if (best === undefined || value < least) [best, least] = [item, value];
  }
  return best;
}

/** Linear interpolation in a table with ascending `xs`, holding the end values beyond it. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const after = xs.findIndex((value) => value > x);
  if (after === 0) return ys[0];
  if (after < 0) return ys[xs.length - 1];
  const share = (x - xs[after - 1]) / (xs[after] - xs[after - 1]);
  return ys[after - 1] + share * (ys[after] - ys[after - 1]);
}

export function isAscending(values: readonly number[]): boolean {
  return values.every((value, i) => i === 0 || !(value < values[i - 1]));
}

/** Copies a table of `rowCount` rows into `target` with its columns as rows. */
export function transposeInto(target: Floats, source: Floats, rowCount: number): void {
  const columnCount = source.length / rowCount;
  for (let row = 0; row < rowCount; row++) {
    for (let column = 0; column < columnCount; column++)
      target[column * rowCount + row] = source[row * columnCount + column];
  }
}

/** Bit for bit. */
export function areSame(a?: Floats, b?: Floats): boolean {
  if (!a || !b || a === b) return a === b;
  const [one, other] = [a, b].map(
    (own) => new Uint8Array(own.buffer, own.byteOffset, own.byteLength),
  );
  return Buffer.compare(one, other) === 0;
}
