import { clamp } from '../base/numbers.js';

/** The share of a linear reservoir's outflow that is left after one step. */
export function reservoirDecay(timeConstantS: number, stepS: number): number {
  return Math.exp(-stepS / timeConstantS);
}

/** A linear reservoir that starts empty: y[i] = a·y[i−1] + (1−a)·x[i−1], with a the decay. */
export function routeReservoir(inflow: Float64Array, decay: number, outflow: Float64Array): void {
  outflow[0] = 0;
  for (let i = 1; i < inflow.length; i++) {
    outflow[i] = decay * outflow[i - 1] + (1 - decay) * inflow[i - 1];
  }
}

/** The Wallingford model's rain term, for 73 mm/h. */
const RAIN_TERM = (0.5 * (1 + 73)) ** -0.39;

/** The time constant of overland flow in the Wallingford model, within its range of validity. */
export function wallingfordTimeConstantS(areaM2: number, slope: number): number {
  const S = slope > 0.002 ? slope : 0.002;
  const A = clamp(areaM2, 1000, 10_000);
  return 3600 * 0.117 * S ** -0.13 * A ** 0.24 * RAIN_TERM;
}
