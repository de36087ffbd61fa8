// The inner loops of `../members.ts`. A field here is the rain's score, which moves with the rain.
import { Ints, Singles, unset, Vectors } from '../../../base/assembly/arrays';
import { toField, toSpectrum } from './fourier';

export { cosines, sines, spare, turnCount } from './fourier';

export let width = 0;
export let height = 0;
/** A complex field or spectrum to work on. */
export let real = unset<Vectors>();
export let imaginary = unset<Vectors>();

/** Per wave: the share that outlasts a step, and the standard deviation of what takes its place. */
export let persistence = unset<Vectors>();
export let renewal = unset<Vectors>();
/** Spectra, each a real part and then an imaginary one: what is left of the radar's, and the noise of each group. */
export let remains = unset<Vectors>();
export let noises = unset<Vectors>();
/** The field of `remains`. */
export let expected = unset<Vectors>();
/** Per cell: how strong the noise is there, and how far off the radar's coverage is, in cells. */
export let liveliness = unset<Vectors>();
export let gaps = unset<Singles>();
/** The fields of a group's four members. */
export let fields = unset<Singles>();

/** The scores are counted in bins, and each bin has an intensity. */
export let binCount = 0;
export let leastScore: f32 = 0;
export let binsPerScore: f32 = 0;
export let meanScore: f32 = 0;
export let counts = unset<Ints>();
export let mmPerHOfBin = unset<Singles>();

/** The cells to draw, with where in the field the rain of each has come from. */
export let viewVectorCount = 0;
export let sourceX = unset<Vectors>();
export let sourceY = unset<Vectors>();
export let mmPerH = unset<Vectors>();
/** How far beyond the coverage its edge still tells something, in cells. */
export let edgeReach: f32 = 0;
export let mostMmPerH: f32 = 0;

export function transform(): void {
  toSpectrum(real, imaginary, width, height);
}

/** One step of decay. */
export function decay(): void {
  const count = (width * height) / 4;
  for (let at = 0; at < count; at++) {
    real[at] = remains[at] = f32x4.mul(remains[at], persistence[at]);
    imaginary[at] = remains[count + at] = f32x4.mul(remains[count + at], persistence[at]);
  }
  toField(real, imaginary, width, height);
  for (let at = 0; at < count; at++) expected[at] = real[at];
}

/** One step of a group's noise. Its two parts, added and taken away, make four members. */
export function grow(group: i32, seed: i32): void {
  const count = (width * height) / 4;
  const noise = noises.from(2 * count * group);
  let counter = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(seed));
  for (let at = 0; at < count; at++) {
    const bits = scrambled(counter);
    counter = i32x4.add(counter, i32x4.splat(4));
    real[at] = noise[at] = renewed(noise[at], at, bits);
    imaginary[at] = noise[count + at] = renewed(noise[count + at], at, i32x4.shl(bits, 16));
  }
  toField(real, imaginary, width, height);
  const members = changetype<Vectors>(fields);
  for (let at = 0; at < count; at++) {
    const first = f32x4.mul(real[at], liveliness[at]);
    const second = f32x4.mul(imaginary[at], liveliness[at]);
    members[at] = f32x4.add(expected[at], first);
    members[count + at] = f32x4.sub(expected[at], first);
    members[2 * count + at] = f32x4.add(expected[at], second);
    members[3 * count + at] = f32x4.sub(expected[at], second);
  }
}

function scrambled(counter: v128): v128 {
  let bits = i32x4.mul(counter, i32x4.splat(0x9e3779b9));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(0x85ebca6b));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

/** The draws are uniform, with a variance of 1. Summed over many waves they give a normal field. */
function renewed(wave: v128, at: i32, bits: v128): v128 {
  const draw = f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(Mathf.sqrt(3) / 2147483648));
  return f32x4.add(f32x4.mul(wave, persistence[at]), f32x4.mul(draw, renewal[at]));
}

function binsOf(scores: v128): v128 {
  const bins = f32x4.mul(f32x4.sub(scores, f32x4.splat(leastScore)), f32x4.splat(binsPerScore));
  return wholeWithin(bins, binCount - 1);
}

/** Rounded, and from 0 to `most`. Adding 2²³ leaves a float's whole part in its last bits. */
function wholeWithin(values: v128, most: i32): v128 {
  const within = f32x4.pmin(f32x4.pmax(values, f32x4.splat(0)), f32x4.splat(f32(most)));
  return v128.and(f32x4.add(within, f32x4.splat(8388608)), i32x4.splat(0x7fffff));
}

/** Counts the four members' scores under the radar, in every third cell. */
export function countScores(): void {
  const size = width * height;
  for (let bin = 0; bin < binCount; bin++) counts[bin] = 0;
  for (let at = 0; at < size; at += 3) {
    if (gaps[at] > 0) continue;
    const bins = binsOf(gather(fields, i32x4(at, size + at, 2 * size + at, 3 * size + at)));
    counts[i32x4.extract_lane(bins, 0)] += 1;
    counts[i32x4.extract_lane(bins, 1)] += 1;
    counts[i32x4.extract_lane(bins, 2)] += 1;
    counts[i32x4.extract_lane(bins, 3)] += 1;
  }
}

function gather(values: Singles, at: v128): v128 {
  return f32x4(
    values[i32x4.extract_lane(at, 0)],
    values[i32x4.extract_lane(at, 1)],
    values[i32x4.extract_lane(at, 2)],
    values[i32x4.extract_lane(at, 3)],
  );
}

/**
 * Draws one of the group's members, moved by a drift of its own. What comes from beyond the coverage
 * fades from the edge's rain to that of another place in the field, `elsewhere` cells on.
 */
export function draw(member: i32, driftX: f32, driftY: f32, elsewhere: i32, gain: f32): void {
  const field = fields.from(member * width * height);
  for (let at = 0; at < viewVectorCount; at++) {
    const x = f32x4.sub(sourceX[at], f32x4.splat(driftX));
    const y = f32x4.sub(sourceY[at], f32x4.splat(driftY));
    const column = wholeWithin(x, width - 1);
    const row = wholeWithin(y, height - 1);
    const cell = i32x4.add(i32x4.mul(row, i32x4.splat(width)), column);
    let scores = gather(field, cell);

    const gap = f32x4.add(gather(gaps, cell), f32x4.add(beyond(x, width), beyond(y, height)));
    if (v128.any_true(gap)) {
      const free = i32x4.add(i32x4.mul(whole(y), i32x4.splat(width)), whole(x));
      const other = v128.and(
        i32x4.add(free, i32x4.splat(elsewhere)),
        i32x4.splat(width * height - 1),
      );
      scores = blended(scores, gather(field, other), gap);
    }
    const rain = f32x4.mul(gather(mmPerHOfBin, binsOf(scores)), f32x4.splat(gain));
    mmPerH[at] = f32x4.pmin(rain, f32x4.splat(mostMmPerH));
  }
}

function whole(values: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(values));
}

/** How far a position lies off an axis of `count` cells. */
function beyond(position: v128, count: i32): v128 {
  const over = f32x4.pmax(f32x4.neg(position), f32x4.sub(position, f32x4.splat(f32(count - 1))));
  return f32x4.pmax(f32x4.splat(0), over);
}

/** A mix whose variance is that of its parts. */
function blended(near: v128, far: v128, gap: v128): v128 {
  const mean = f32x4.splat(meanScore);
  const one = f32x4.splat(1);
  const ratio = f32x4.div(gap, f32x4.splat(edgeReach));
  const nearShare = f32x4.div(one, f32x4.add(one, ratio));
  const farShare = f32x4.sqrt(f32x4.sub(one, f32x4.mul(nearShare, nearShare)));
  const fromNear = f32x4.mul(nearShare, f32x4.sub(near, mean));
  return f32x4.add(mean, f32x4.add(fromNear, f32x4.mul(farShare, f32x4.sub(far, mean))));
}
