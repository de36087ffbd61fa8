// Statistics over the members, for four nodes at once.
import { Doubles, unset, Vectors } from '../../base/assembly/arrays';

export let memberCount = 0;
/** Vectors per block of nodes. */
export let blockSize = 0;

// A block per member.
export let probabilities = unset<Vectors>();
export let floodMinutes = unset<Vectors>();

export let shares = unset<Doubles>();
export let shareCount = 0;
export let sorted = unset<Vectors>();

/** A block each: the mean, the standard deviation, the median minute, then a quantile per share. */
export let statistics = unset<Vectors>();

export function summarizeBlock(): void {
  const count = f32x4.splat(f32(memberCount));
  for (let i = 0; i < blockSize; i++) {
    let total = f32x4.splat(0);
    for (let member = 0; member < memberCount; member++) {
      const probability = probabilities[member * blockSize + i];
      total = f32x4.add(total, probability);
      insert(probability, member);
    }
    // Rounding must not take the mean outside the members' range.
    const mean = f32x4.pmin(
      f32x4.pmax(f32x4.div(total, count), sorted[0]),
      sorted[memberCount - 1],
    );
    let squares = f32x4.splat(0);
    for (let member = 0; member < memberCount; member++) {
      const deviation = f32x4.sub(sorted[member], mean);
      squares = f32x4.add(squares, f32x4.mul(deviation, deviation));
    }
    statistics[i] = mean;
    statistics[blockSize + i] = f32x4.sqrt(f32x4.div(squares, count));
    statistics[2 * blockSize + i] = medianMinute(i, total);
    for (let k = 0; k < shareCount; k++) statistics[(3 + k) * blockSize + i] = quantile(shares[k]);
  }
}

/**
 * The first of the members' minutes by which half of their probability has come. A mean could fall
 * between an early and a late storm, when no member has any rain.
 */
function medianMinute(i: i32, total: v128): v128 {
  // A hair under half, so that rounding does not decide a tie.
  const half = f32x4.mul(total, f32x4.splat(0.49999));
  let median = f32x4.splat(Infinity);
  for (let member = 0; member < memberCount; member++) {
    const minute = floodMinutes[member * blockSize + i];
    const isCandidate = v128.and(f32x4.lt(minute, median), f32x4.gt(total, f32x4.splat(0)));
    if (!v128.any_true(isCandidate)) continue;
    let byThen = f32x4.splat(0);
    for (let other = i; other < memberCount * blockSize; other += blockSize)
      byThen = f32x4.add(
        byThen,
        v128.and(probabilities[other], f32x4.le(floodMinutes[other], minute)),
      );
    median = v128.bitselect(minute, median, v128.and(isCandidate, f32x4.ge(byThen, half)));
  }
  return v128.bitselect(median, f32x4.splat(NaN), f32x4.gt(total, f32x4.splat(0)));
}

/** Insertion sort without branches, so that each lane sorts its own node. */
function insert(value: v128, count: i32): void {
  let larger = value;
  for (let place = 0; place < count; place++) {
    const other = sorted[place];
    sorted[place] = f32x4.pmin(other, larger);
    larger = f32x4.pmax(other, larger);
  }
  sorted[count] = larger;
}

/** Interpolated linearly between the sorted members. */
function quantile(share: f64): v128 {
  const position = share * f64(memberCount - 1);
  const below = i32(position);
  const rise = f32x4.sub(sorted[min(below + 1, memberCount - 1)], sorted[below]);
  return f32x4.add(sorted[below], f32x4.mul(rise, f32x4.splat(f32(position - f64(below)))));
}
