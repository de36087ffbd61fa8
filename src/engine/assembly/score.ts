import { expm1, log } from './math';

/** The least normal double stands in for 0, whose logarithm is infinite. */
const LEAST_PREDICTOR: f64 = 2.2250738585072014e-308;

/** logits[i] += coefficient·(x[i]^λ − 1)/λ, for an even `count` of doubles. */
export function addBoxCoxTerm(
  logits: usize,
  x: usize,
  count: i32,
  coefficient: f64,
  lambda: f64,
): void {
  // (x^λ − 1)/λ is ln x to the last digit at this λ, so 0 needs no case of its own.
  const power = lambda == 0 ? 1e-30 : lambda;
  const powers = f64x2.splat(power);
  const scale = f64x2.splat(coefficient / power);
  const bytes = usize(count) << 3;

  // Two short loops let the processor overlap more iterations than one long one.
  for (let at: usize = 0; at < bytes; at += 16) {
    const predictor = f64x2.pmax(v128.load(x + at), f64x2.splat(LEAST_PREDICTOR));
    v128.store(x + at, f64x2.mul(powers, inline.always(log(predictor))));
  }
  for (let at: usize = 0; at < bytes; at += 16) {
    const term = f64x2.mul(scale, inline.always(expm1(v128.load(x + at))));
    v128.store(logits + at, f64x2.add(v128.load(logits + at), term));
  }
}

/** Turns an even `count` of logits into probabilities, in place: 1/(1 + e^−z). */
export function applyLogistic(logits: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 3; at += 16) {
    const odds = inline.always(expm1(f64x2.neg(v128.load(logits + at))));
    v128.store(logits + at, f64x2.div(f64x2.splat(1), f64x2.add(f64x2.splat(2), odds)));
  }
}
