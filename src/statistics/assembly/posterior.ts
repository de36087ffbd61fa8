// The arithmetic of `../tree-posterior.ts` on its tables, four rows at a time.
import { Numbers, unset, Vectors } from '../../base/assembly/arrays';

export let rowCount = 0;
export let columnCount = 0;
/** Vectors per column. Their spare lanes hold rows that have no chance. */
export let height = 0;
export let tables = unset<Vectors>();

/** Per row j: T[i][j] for each row i. */
export let rowMatrix = unset<Vectors>();
export let rowPrior = unset<Vectors>();
/** 0 for each row, and −∞ for each spare lane. */
export let rowLogMask = unset<Vectors>();

// The GridChain along the columns.
export let decay: f32 = 0;
export let jump: f32 = 0;
export let balance = unset<Numbers<f32>>();
export let gain = unset<Numbers<f32>>();
export let columnPrior = unset<Numbers<f32>>();

// A LogTable, and the Marginals.
export let logValues = unset<Vectors>();
export let logSteps = unset<Vectors>();
export let rowShares = unset<Vectors>();
export let columnShares = unset<Numbers<f32>>();

export let work = unset<Vectors>();
export let mixed = unset<Vectors>();

/** These keep a product of many messages from vanishing. */
const LEAST: f32 = 1e-20;
const LEAST_LOG: f32 = -30;

function tableAt(index: i32): Vectors {
  return tables.from(index * columnCount * height);
}

export function fillWithOnes(index: i32): void {
  const table = tableAt(index);
  for (let at = 0; at < columnCount * height; at++) table[at] = f32x4.splat(1);
}

/** Multiplies a table by the likelihood, and empties the LogTable. */
export function weigh(index: i32): void {
  let most = f32x4.splat(-Infinity);
  for (let part = 0; part < height; part++) {
    let held = rowLogMask[part];
    for (let at = part; at < columnCount * height; at += height) {
      held = f32x4.add(held, logSteps[at]);
      work[at] = f32x4.add(logValues[at], held);
      most = f32x4.pmax(most, work[at]);
      logSteps[at] = f32x4.splat(0);
      logValues[at] = f32x4.splat(0);
    }
  }
  most = f32x4.splat(largestLane(most));
  for (let at = 0; at < columnCount * height; at++)
    work[at] = inline.always(exp(f32x4.pmax(f32x4.sub(work[at], most), f32x4.splat(LEAST_LOG))));
  multiplyScaled(tableAt(index), work);
}

/** Tells a parent the evidence at and above its child. */
export function tellParent(child: i32, message: i32, parent: i32): void {
  passOn(tableAt(child), tableAt(message));
  multiplyScaled(tableAt(parent), tableAt(message));
}

/** Tells a child all the evidence but that which it gave itself. */
export function tellChild(child: i32, message: i32, parent: i32): void {
  const all = tableAt(parent);
  const told = tableAt(message);
  for (let at = 0; at < columnCount * height; at++) work[at] = f32x4.div(all[at], told[at]);
  passOn(work, work);
  multiplyScaled(tableAt(child), work);
}

/** Adds up evidence times prior by row and by column, and returns the total. */
export function marginalize(index: i32): f32 {
  const table = tableAt(index);
  for (let part = 0; part < height; part++) rowShares[part] = f32x4.splat(0);
  let total: f32 = 0;
  for (let column = 0; column < columnCount; column++) {
    let sums = f32x4.splat(0);
    for (let part = 0; part < height; part++) {
      const prior = f32x4.mul(rowPrior[part], f32x4.splat(columnPrior[column]));
      const share = f32x4.mul(table[column * height + part], prior);
      rowShares[part] = f32x4.add(rowShares[part], share);
      sums = f32x4.add(sums, share);
    }
    sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
    columnShares[column] = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
    total += columnShares[column];
  }
  return total;
}

/** target ← T·source, by both chains. */
function passOn(source: Vectors, target: Vectors): void {
  const matrix = rowMatrix;
  const parts = height;
  const rows = rowCount;
  for (let column = 0; column < columnCount; column++) {
    const values = changetype<Numbers<f32>>(source.from(column * parts));
    for (let part = 0; part < parts; part++) {
      let total = f32x4.splat(0);
      for (let row = 0; row < rows; row++)
        total = f32x4.add(total, f32x4.mul(matrix[row * parts + part], f32x4.splat(values[row])));
      mixed[column * parts + part] = total;
    }
  }
  for (let part = 0; part < parts; part++) sweepColumns(mixed.from(part), target.from(part));
}

/** The chain's exponential takes one sweep each way. */
function sweepColumns(source: Vectors, target: Vectors): void {
  const fading = f32x4.splat(decay);
  const stride = height;
  let mean = f32x4.splat(0);
  let sweep = f32x4.splat(0);
  for (let column = 0; column < columnCount; column++) {
    const value = source[column * stride];
    mean = f32x4.add(mean, f32x4.mul(f32x4.splat(columnPrior[column]), value));
    sweep = f32x4.add(f32x4.mul(fading, sweep), f32x4.mul(f32x4.splat(balance[column]), value));
    target[column * stride] = sweep;
  }
  const floor = f32x4.mul(f32x4.splat(jump), mean);
  sweep = f32x4.splat(0);
  for (let column = columnCount - 1; column >= 0; column--) {
    const own = f32x4.mul(f32x4.splat(balance[column]), source[column * stride]);
    const near = f32x4.add(target[column * stride], sweep);
    target[column * stride] = f32x4.add(f32x4.mul(f32x4.splat(gain[column]), near), floor);
    sweep = f32x4.mul(fading, f32x4.add(sweep, own));
  }
}

/** target ← target·factor, scaled to a largest value of 1. */
function multiplyScaled(target: Vectors, factor: Vectors): void {
  const size = columnCount * height;
  let most = f32x4.splat(0);
  for (let at = 0; at < size; at++) {
    target[at] = f32x4.mul(target[at], factor[at]);
    most = f32x4.pmax(most, target[at]);
  }
  const scale = f32x4.splat(1 / largestLane(most));
  for (let at = 0; at < size; at++)
    target[at] = f32x4.add(f32x4.mul(target[at], scale), f32x4.splat(LEAST));
}

function largestLane(values: v128): f32 {
  const halves = f32x4.pmax(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

/** With x = n·ln 2 + r, e^x is 2^n times Taylor's series of e^r. */
function exp(x: v128): v128 {
  const n = f32x4.nearest(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)));
  const r = f32x4.sub(x, f32x4.mul(n, f32x4.splat(Mathf.LN2)));
  let series = f32x4.add(f32x4.mul(r, f32x4.splat(1.0 / 120)), f32x4.splat(1.0 / 24));
  series = f32x4.add(f32x4.mul(r, series), f32x4.splat(1.0 / 6));
  series = f32x4.add(f32x4.mul(r, series), f32x4.splat(1.0 / 2));
  series = f32x4.add(f32x4.mul(r, series), f32x4.splat(1));
  series = f32x4.add(f32x4.mul(r, series), f32x4.splat(1));
  return i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(n), 23));
}
