// From what the solver found at a node to its probability of flooding.
import { clamp, type Floats } from '../../base/numbers.js';
import { boxCox } from '../../statistics/box-cox.js';
import type { Term } from '../published/plan.js';
import type { Loops } from './loops.js';

/** Each is shifted a little off zero, since Box-Cox takes only positive numbers. */
export const PREDICTORS = [
  'volumeM3',
  'freeboardM',
  'nearStreetMin',
  'riseMPerMin',
  'adaptiveOdds',
] as const;
export type Predictor = (typeof PREDICTORS)[number];

/** logit p = intercept + the node's offset + Σ coefficient · BoxCox(predictor, lambda). */
export interface FloodRegression {
  intercept: number;
  terms: Record<Predictor, Term>;
}

/** By row of the node table. */
export interface HydraulicNodes {
  logitOffset: Float64Array;
  /** The standard error of the node's logit. */
  logitError: Float64Array;
  /** Multiplies the solver's flood volume. */
  volumeFactor: Float64Array;
}

/** More water than this makes a flood no surer, and would leave a calibration no say. */
const SURE_FLOOD_M3 = 25;

/** Beyond these odds, either way, the adaptive method is no surer. */
const MOST_ODDS = 3000;

export function boundedOdds(probability: number): number {
  return clamp(probability / (1 - probability), 1 / MOST_ODDS, MOST_ODDS);
}

/** Fills `predictors`, in the order of PREDICTORS, from the record of one member at one node. */
export function readPredictors(
  { spilledVolumes, highestDepths, nearDurations, fastestRises }: Loops['vectors'],
  at: number,
  streetDepthM: number,
  predictors: Floats,
): void {
  predictors[0] = Math.min(spilledVolumes[at], SURE_FLOOD_M3) + 0.1;
  predictors[1] = Math.max(streetDepthM - highestDepths[at], 0) + 0.02;
  predictors[2] = nearDurations[at] / 60 + 0.5;
  predictors[3] = 60 * fastestRises[at] + 0.01;
}

/** Gives the logit without a node's offset. */
export function scorerOf({
  intercept,
  terms,
}: FloodRegression): (predictors: ArrayLike<number>) => number {
  const ordered = PREDICTORS.map((name) => terms[name]);
  return (predictors) => {
    let logit = intercept;
    for (let k = 0; k < ordered.length; k++) {
      const { coefficient, lambda } = ordered[k];
      if (coefficient !== 0) logit += coefficient * boxCox(predictors[k], lambda);
    }
    return logit;
  };
}
