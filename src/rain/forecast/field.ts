// Values on a grid, row by row, and the plain operations on them.
import { clamp } from '../../base/numbers.js';

export interface Field {
  width: number;
  height: number;
  values: Float32Array;
}

export function fieldOf(
  { width, height }: Omit<Field, 'values'>,
  valueOf: (x: number, y: number, at: number) => number,
): Field {
  const values = new Float32Array(width * height);
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++, at++) values[at] = valueOf(x, y, at);
  return { width, height, values };
}

/** Bilinear between the cells' centres, which lie at whole numbers. Beyond the edge, the edge holds. */
export function valueAt({ width, height, values }: Field, x: number, y: number): number {
  const across = clamp(x, 0, width - 1);
  const down = clamp(y, 0, height - 1);
  const column = Math.floor(across);
  const row = Math.floor(down);
  const at = row * width + column;
  const right = across > column ? 1 : 0;
  const below = down > row ? width : 0;
  const upper = values[at] + (across - column) * (values[at + right] - values[at]);
  const lower =
    values[at + below] + (across - column) * (values[at + below + right] - values[at + below]);
  return upper + (down - row) * (lower - upper);
}

/** The mean of the known cells in each square block; NaN where there is none. */
export function coarsened({ width, height, values }: Field, factor: number): Field {
  const shape = { width: Math.ceil(width / factor), height: Math.ceil(height / factor) };
  return fieldOf(shape, (column, row) => {
    let total = 0;
    let count = 0;
    for (let y = factor * row; y < Math.min(factor * (row + 1), height); y++) {
      for (let x = factor * column; x < Math.min(factor * (column + 1), width); x++) {
        if (Number.isNaN(values[y * width + x])) continue;
        total += values[y * width + x];
        count++;
      }
    }
    return total / count;
  });
}

/** Where a cell's centre lies on the grid that is coarser by `factor`. */
export function onCoarser(position: number, factor: number): number {
  return (position + 0.5) / factor - 0.5;
}

/** Each NaN takes the mean of the smallest neighbourhood that has values. */
export function filled(field: Field): Field {
  if (!field.values.includes(NaN)) return field;
  if (field.values.length === 1) return fieldOf(field, () => 0);
  const coarse = filled(coarsened(field, 2));
  return fieldOf(field, (x, y, at) =>
    Number.isNaN(field.values[at])
      ? valueAt(coarse, onCoarser(x, 2), onCoarser(y, 2))
      : field.values[at],
  );
}

/** A bell-shaped mean with a standard deviation of `sigma` cells: an exponential one, run both ways twice. */
export function smoothed({ width, height, values }: Field, sigma: number): Field {
  const result = values.slice();
  // Each of the four runs adds a variance of keep/(1 − keep)².
  const keep = 1 + (2 - 2 * Math.sqrt(sigma ** 2 + 1)) / sigma ** 2;
  const run = (first: number, stride: number, count: number): void => {
    let mean = result[first];
    for (let i = 0, at = first; i < count; i++, at += stride)
      result[at] = mean += (1 - keep) * (result[at] - mean);
  };
  for (let round = 0; round < 2; round++) {
    for (let y = 0; y < height; y++) {
      run(y * width, 1, width);
      run((y + 1) * width - 1, -1, width);
    }
    for (let x = 0; x < width; x++) {
      run(x, width, height);
      run((height - 1) * width + x, -width, height);
    }
  }
  return { width, height, values: result };
}

/** In cells, to the nearest for which `isTarget` holds, by straight and diagonal steps. */
export function distancesTo(field: Field, isTarget: (value: number) => boolean): Field {
  const { width, height } = field;
  const distances = fieldOf(field, (_x, _y, at) =>
    isTarget(field.values[at]) ? 0 : width + height,
  );
  const { values } = distances;
  for (let sweep = 0; sweep < 2; sweep++) {
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at++) {
        let least = values[at];
        if (x > 0) least = Math.min(least, values[at - 1] + 1);
        if (y > 0) least = Math.min(least, values[at - width] + 1);
        if (y > 0 && x > 0) least = Math.min(least, values[at - width - 1] + Math.SQRT2);
        if (y > 0 && x + 1 < width) least = Math.min(least, values[at - width + 1] + Math.SQRT2);
        values[at] = least;
      }
    }
    // The second sweep comes from the opposite corner.
    values.reverse();
  }
  return distances;
}
