// Fourier transforms of a complex field, in place and four columns at a time. Both sides are powers of two.
// A spectrum is transposed, and has its waves in bit-reversed order, which saves sorting them.
import { Singles, unset, Vectors } from '../../../base/assembly/arrays';

/** The cosine and sine of −2π·i/turnCount, for half a turn. */
export let cosines = unset<Singles>();
export let sines = unset<Singles>();
export let turnCount = 0;
/** As large as one part of a field. */
export let spare = unset<Vectors>();

export function toSpectrum(real: Vectors, imaginary: Vectors, width: i32, height: i32): void {
  for (let span = height / 2; span >= 1; span >>= 1) split(real, imaginary, width, height, span);
  transpose(real, width, height);
  transpose(imaginary, width, height);
  for (let span = width / 2; span >= 1; span >>= 1) split(real, imaginary, height, width, span);
}

/** The field comes back times the number of its cells. */
export function toField(real: Vectors, imaginary: Vectors, width: i32, height: i32): void {
  for (let span = 1; span < width; span <<= 1) merge(real, imaginary, height, width, span);
  transpose(real, height, width);
  transpose(imaginary, height, width);
  for (let span = 1; span < height; span <<= 1) merge(real, imaginary, width, height, span);
}

/** One stage of decimation in frequency: rows a and b, `span` apart, become a + b and (a − b)·w. */
function split(real: Vectors, imaginary: Vectors, width: i32, height: i32, span: i32): void {
  const perRow = width / 4;
  for (let row = 0; row < height; row++) {
    if (row & span) continue;
    const turn = (row & (span - 1)) * (turnCount / (2 * span));
    const cosine = f32x4.splat(cosines[turn]);
    const sine = f32x4.splat(sines[turn]);
    for (let a = row * perRow, b = a + span * perRow, end = a + perRow; a < end; a++, b++) {
      const re = f32x4.sub(real[a], real[b]);
      const im = f32x4.sub(imaginary[a], imaginary[b]);
      real[a] = f32x4.add(real[a], real[b]);
      imaginary[a] = f32x4.add(imaginary[a], imaginary[b]);
      real[b] = f32x4.sub(f32x4.mul(re, cosine), f32x4.mul(im, sine));
      imaginary[b] = f32x4.add(f32x4.mul(re, sine), f32x4.mul(im, cosine));
    }
  }
}

/** Undoes `split`, but for a factor of 2: a and b become a + b/w and a − b/w. */
function merge(real: Vectors, imaginary: Vectors, width: i32, height: i32, span: i32): void {
  const perRow = width / 4;
  for (let row = 0; row < height; row++) {
    if (row & span) continue;
    const turn = (row & (span - 1)) * (turnCount / (2 * span));
    const cosine = f32x4.splat(cosines[turn]);
    const sine = f32x4.splat(sines[turn]);
    for (let a = row * perRow, b = a + span * perRow, end = a + perRow; a < end; a++, b++) {
      const re = f32x4.add(f32x4.mul(real[b], cosine), f32x4.mul(imaginary[b], sine));
      const im = f32x4.sub(f32x4.mul(imaginary[b], cosine), f32x4.mul(real[b], sine));
      real[b] = f32x4.sub(real[a], re);
      imaginary[b] = f32x4.sub(imaginary[a], im);
      real[a] = f32x4.add(real[a], re);
      imaginary[a] = f32x4.add(imaginary[a], im);
    }
  }
}

/** In blocks of four by four. */
function transpose(values: Vectors, width: i32, height: i32): void {
  const perRow = width / 4;
  const perColumn = height / 4;
  for (let down = 0; down < perColumn; down++) {
    for (let across = 0; across < perRow; across++) {
      const from = values.from(4 * down * perRow + across);
      const to = spare.from(4 * across * perColumn + down);
      const upperLeft = f32x4.shuffle(from[0], from[perRow], 0, 4, 1, 5);
      const upperRight = f32x4.shuffle(from[0], from[perRow], 2, 6, 3, 7);
      const lowerLeft = f32x4.shuffle(from[2 * perRow], from[3 * perRow], 0, 4, 1, 5);
      const lowerRight = f32x4.shuffle(from[2 * perRow], from[3 * perRow], 2, 6, 3, 7);
      to[0] = f32x4.shuffle(upperLeft, lowerLeft, 0, 1, 4, 5);
      to[perColumn] = f32x4.shuffle(upperLeft, lowerLeft, 2, 3, 6, 7);
      to[2 * perColumn] = f32x4.shuffle(upperRight, lowerRight, 0, 1, 4, 5);
      to[3 * perColumn] = f32x4.shuffle(upperRight, lowerRight, 2, 3, 6, 7);
    }
  }
  memory.copy(changetype<usize>(values), changetype<usize>(spare), 4 * usize(width * height));
}
