// Statistics over the members, for four nodes at once.
import { Doubles, unset, Vectors } from '../../formats/assembly/arrays';

export let memberCount = 0;
/** Vectors per block of nodes. */
export let blockSize = 0;

// A block per member.
export let probabilities = unset<Vectors>();
export let floodMinutes = unset<Vectors>();

export let shares = unset<Doubles>();
export let shareCount = 0;
export let sorted = unset<Vectors>();

/** A block each: the mean, the standard deviation, the mean minute, then a quantile per share. */
export let statistics = unset<Vectors>();

export function summarizeBlock(): void {
  const count = f32x4.splat(f32(memberCount));
  for (let i = 0; i < blockSize; i++) {
    let total = f32x4.splat(0);
    let weightedMinutes = f32x4.splat(0);
    for (let member = 0; member < memberCount; member++) {
      const probability = probabilities[member * blockSize + i];
      total = f32x4.add(total, probability);
      weightedMinutes = f32x4.add(
        weightedMinutes,
        f32x4.mul(probability, floodMinutes[member * blockSize + i]),
      );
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
    statistics[2 * blockSize + i] = f32x4.div(weightedMinutes, total);
    for (let k = 0; k < shareCount; k++) statistics[(3 + k) * blockSize + i] = quantile(shares[k]);
  }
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
