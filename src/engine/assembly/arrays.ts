// Elements of arrays that the host has laid out in this module's memory.

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

/** A double, in both lanes. */
export function splatAt(array: usize, index: i32): v128 {
  return v128.load64_splat(array + (usize(index) << 3));
}

/** Stores the two lanes in two arrays of `count` doubles that follow each other. */
export function storeLanes(arrays: usize, count: i32, index: i32, value: v128): void {
  store<f64>(arrays + (usize(index) << 3), f64x2.extract_lane(value, 0));
  store<f64>(arrays + (usize(count + index) << 3), f64x2.extract_lane(value, 1));
}
