import { mean } from '../base/numbers.js';

/** (x^λ − 1)/λ, which tends to ln x as λ tends to 0. */
export function boxCox(x: number, lambda: number): number {
  if (lambda === 0.5) return 2 * (Math.sqrt(x) - 1);
  return lambda === 0 ? Math.log(x) : Math.expm1(lambda * Math.log(x)) / lambda;
}

const LAMBDA_RANGE = [-5, 5];
const LAMBDA_TOLERANCE = 1e-9;

/** The λ under which the positive `values` are most likely normal; 1 if they do not vary. */
export function fitBoxCoxLambda(values: ArrayLike<number>): number {
  const logs = Float64Array.from(values, Math.log).filter(Number.isFinite);
  if (logs.every((log) => log === logs[0])) return 1;

  // Over values divided by their geometric mean, the Jacobian term of the likelihood is zero, and
  // what remains is to find the least variance.
  const meanLog = mean(logs);
  const scaled = logs.map((log) => Math.exp(log - meanLog));
  const varianceAt = (lambda: number): number => variance(scaled.map((x) => boxCox(x, lambda)));
  return minimize(varianceAt, LAMBDA_RANGE[0], LAMBDA_RANGE[1], LAMBDA_TOLERANCE);
}

function variance(values: Float64Array): number {
  const centre = mean(values);
  return values.reduce((total, value) => total + (value - centre) ** 2, 0) / values.length;
}

/** Golden-section search. */
function minimize(f: (x: number) => number, low: number, high: number, tolerance: number): number {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [left, right] = [high - ratio * (high - low), low + ratio * (high - low)];
  let [atLeft, atRight] = [f(left), f(right)];
  while (high - low > tolerance) {
    if (atLeft < atRight) {
      [high, right, atRight] = [right, left, atLeft];
      left = high - ratio * (high - low);
      atLeft = f(left);
    } else {
      [low, left, atLeft] = [left, right, atRight];
      right = low + ratio * (high - low);
      atRight = f(right);
    }
  }
  return (low + high) / 2;
}
