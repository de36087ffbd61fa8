// WebAssembly has no vector exp or log. These take two doubles at a time, to about 1e-13.

const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;

/** Adding 1.5·2^52 rounds a double to a whole number, which then stands in its low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/** Within this, e^x is a normal double. */
const MOST_EXPONENT: f64 = 700;

const ONE_BITS: i64 = reinterpret<i64>(1.0);

/** a·x + b. */
export function mulAdd(a: v128, x: v128, b: f64): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.splat(b));
}

/** e^x − 1, exact also for small x. With x = n·ln 2 + r, e^x is 2^n·e^r. */
export function expm1(x: v128): v128 {
  const held = f64x2.pmin(f64x2.pmax(x, f64x2.splat(-MOST_EXPONENT)), f64x2.splat(MOST_EXPONENT));
  const rounded = mulAdd(held, f64x2.splat(Math.LOG2E), ROUNDER);
  const n = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  let r = f64x2.sub(held, f64x2.mul(n, f64x2.splat(LN2_HIGH)));
  r = f64x2.sub(r, f64x2.mul(n, f64x2.splat(LN2_LOW)));

  // Taylor's series of (e^r − 1)/r, its even and odd terms side by side.
  const r2 = f64x2.mul(r, r);
  let even = mulAdd(f64x2.splat(1.0 / 39916800), r2, 1.0 / 362880);
  even = mulAdd(even, r2, 1.0 / 5040);
  even = mulAdd(even, r2, 1.0 / 120);
  even = mulAdd(even, r2, 1.0 / 6);
  even = mulAdd(even, r2, 1.0);
  let odd = mulAdd(f64x2.splat(1.0 / 3628800), r2, 1.0 / 40320);
  odd = mulAdd(odd, r2, 1.0 / 720);
  odd = mulAdd(odd, r2, 1.0 / 24);
  odd = mulAdd(odd, r2, 1.0 / 2);
  const series = f64x2.add(f64x2.mul(even, r), f64x2.mul(odd, r2));

  const twoToN = i64x2.add(i64x2.shl(rounded, 52), i64x2.splat(ONE_BITS));
  return f64x2.add(f64x2.mul(twoToN, series), f64x2.sub(twoToN, f64x2.splat(1)));
}

/** ln x, for a positive normal x. With x = 2^n·m and m near 1, ln m is 2·artanh((m−1)/(m+1)). */
export function log(x: v128): v128 {
  // The shift moves the exponent's step from m = 1 to m = √½.
  const shift = i64x2.splat(ONE_BITS - reinterpret<i64>(Math.SQRT1_2));
  const biased = i64x2.shr_u(i64x2.add(x, shift), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), i64x2.splat(ONE_BITS));
  const n = f64x2.sub(i64x2.add(biased, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER + 1023));

  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const s2 = f64x2.mul(s, s);
  let series = mulAdd(f64x2.splat(2.0 / 15), s2, 2.0 / 13);
  series = mulAdd(series, s2, 2.0 / 11);
  series = mulAdd(series, s2, 2.0 / 9);
  series = mulAdd(series, s2, 2.0 / 7);
  series = mulAdd(series, s2, 2.0 / 5);
  series = mulAdd(series, s2, 2.0 / 3);
  series = mulAdd(series, s2, 2.0);
  return f64x2.add(f64x2.mul(n, f64x2.splat(Math.LN2)), f64x2.mul(s, series));
}
