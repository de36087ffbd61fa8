// Arithmetic on four members at once, under short names so that the equations stay readable.

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

export function isOver(a: v128, b: v128): v128 {
  return f32x4.gt(a, b);
}

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function positive(a: v128): v128 {
  return f32x4.pmax(a, f32x4.splat(0));
}

/** In each lane, `a` where the mask is set and `b` where it is not. */
export function choose(mask: v128, a: v128, b: v128): v128 {
  return v128.bitselect(a, b, mask);
}

/** `a` where the mask is set, and 0 elsewhere. */
export function where(mask: v128, a: v128): v128 {
  return v128.and(mask, a);
}

/** x^(2/3) = x·r, where r = x^(−1/3) comes from the exponent's bits and two of Newton's steps. */
export function twoThirdsPower(x: v128): v128 {
  const third = i32x4.trunc_sat_f32x4_s(mul(f32x4.convert_i32x4_s(x), all(1.0 / 3)));
  let r = i32x4.sub(i32x4.splat(0x54a2fa8c), third);
  for (let i = 0; i < 2; i++)
    r = mul(r, sub(all(4.0 / 3), mul(mul(mul(x, r), mul(r, r)), all(1.0 / 3))));
  return mul(x, r);
}
