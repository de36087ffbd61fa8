import { clamp, mean, sum, sumOf } from '../base/numbers.js';
import type { Warn } from '../base/warnings.js';
import type { Model } from '../model/model.js';
import { FLOODED, UNKNOWN } from '../network/flood-record.js';
import { logistic, logLoss } from '../statistics/logistic.js';
import type { RecordedStorm } from './events/read.js';
import { type Evaluation, scoreStorms } from './scoring.js';

const FOLD_COUNT = 4;

/** Fewer storms are mostly nested design storms. One left out then lies beyond the others, and misleads the tuning. */
export const LEAST_STORMS_TO_TUNE = 10;

/** A logit that is wrong by more than this counts as this much, so that a few odd nodes do not decide. */
const MOST_LOGIT = 9;

/** Per storm, the logit of each node, from a fit that did not see that storm. By row; NaN for no prediction. */
export type HeldOutLogits = Float32Array[];

export interface Fitted {
  model: Model;
  heldOut: HeldOutLogits;
  /** The same for the model as it was built, where the fit has compared itself with that. */
  uncalibrated?: HeldOutLogits;
}

/** Splits whole storms into folds that each have large and small ones. Gives their positions. */
export function foldsOf(storms: RecordedStorm[]): { training: number[]; testing: number[] }[] {
  const floods = storms.map(
    ({ record }) => record.flooded.filter((state) => state === FLOODED).length,
  );
  const ranked = [...storms.keys()].sort((a, b) => floods[b] - floods[a]);
  const count = storms.length < LEAST_STORMS_TO_TUNE ? storms.length : FOLD_COUNT;
  return Array.from({ length: storms.length > 1 ? count : 0 }, (_, fold) => ({
    training: ranked.filter((_, rank) => rank % count !== fold),
    testing: ranked.filter((_, rank) => rank % count === fold),
  }));
}

/** Whether `trial` forecasts the held-out storms better than `standing`, by more than a standard error. */
export function isClearlyBetter(
  trial: HeldOutLogits,
  standing: HeldOutLogits,
  storms: RecordedStorm[],
): boolean {
  const gains = storms.map((storm, i) => lossOf(standing[i], storm) - lossOf(trial[i], storm));
  const meanGain = mean(gains);
  const variance = sumOf(gains, (gain) => (gain - meanGain) ** 2) / (gains.length - 1);
  return meanGain > Math.sqrt(variance / gains.length);
}

function lossOf(logits: Float32Array, { record: { flooded } }: RecordedStorm): number {
  let loss = 0;
  for (let row = 0; row < logits.length; row++) {
    if (flooded[row] === UNKNOWN || Number.isNaN(logits[row])) continue;
    loss += logLoss(clamp(logits[row], -MOST_LOGIT, MOST_LOGIT), flooded[row]);
  }
  return loss;
}

export function totalLoss(logits: HeldOutLogits, storms: RecordedStorm[]): number {
  return sum(storms.map((storm, i) => lossOf(logits[i], storm)));
}

export function scoreLogits(logits: HeldOutLogits, storms: RecordedStorm[]): Evaluation {
  return scoreStorms(
    storms,
    logits.map((own) => own.map(logistic)),
  );
}

/** By pooled F1, which is what a user is shown. */
export function isWorse(
  trial: HeldOutLogits,
  standing: HeldOutLogits,
  storms: RecordedStorm[],
): boolean {
  const [f1, standingF1] = [trial, standing].map((logits) => scoreLogits(logits, storms).pooled.f1);
  return f1 !== null && standingF1 !== null && f1 < standingF1;
}

export function warnOfNoGain(warn: Warn): void {
  warn(
    "On storms that it left out, the fit did no better than the uncalibrated model, so that model's probabilities are kept; add more storms, of other shapes",
    { code: 'noGain' },
  );
}
