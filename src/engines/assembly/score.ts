import { Vectors } from '../../base/assembly/arrays';
import { expm1, log } from './math';

/** The least normal double stands in for 0, whose logarithm is infinite. */
const LEAST_PREDICTOR: f64 = 2.2250738585072014e-308;

/** logits[i] += coefficient·(x[i]^λ − 1)/λ. It overwrites x. */
export function addBoxCoxTerm(
  logits: Vectors,
  x: Vectors,
  count: i32,
  coefficient: f64,
  lambda: f64,
): void {
  if (coefficient == 0) return;
  // (x^λ − 1)/λ is ln x to the last digit at this λ, so 0 needs no case of its own.
  const power = lambda == 0 ? 1e-30 : lambda;

  // Two short loops let the processor overlap more iterations than one long one.
  for (let i = 0; i < count; i++) {
    const predictor = f64x2.pmax(x[i], f64x2.splat(LEAST_PREDICTOR));
    x[i] = f64x2.mul(f64x2.splat(power), inline.always(log(predictor)));
  }
  const scale = f64x2.splat(coefficient / power);
  for (let i = 0; i < count; i++) {
    logits[i] = f64x2.add(logits[i], f64x2.mul(scale, inline.always(expm1(x[i]))));
  }
}

/** Turns logits into probabilities, in place: 1/(1 + e^−z). */
export function applyLogistic(logits: Vectors, count: i32): void {
  for (let i = 0; i < count; i++) {
    const odds = inline.always(expm1(f64x2.neg(logits[i])));
    logits[i] = f64x2.div(f64x2.splat(1), f64x2.add(f64x2.splat(2), odds));
  }
}
