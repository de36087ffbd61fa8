import { leastBy } from '../base/numbers.js';
import type { PooledFit } from '../model/defaults.js';
import { boxCox } from '../statistics/box-cox.js';
import { fitLogistic } from '../statistics/logistic-fit.js';

/** At 0 and below, the probability falls to 0 with the rain. */
const LAMBDAS = [-1, -0.75, -0.5, -0.25, 0];

export interface PooledCases {
  /** Each load over its node's threshold. */
  ratios: number[];
  /** Each node's own slope. */
  slopes: number[];
  outcomes: number[];
}

/** One logistic regression over all nodes and storms, with the most likely of some Box-Cox lambdas. */
export function fitPooled({ ratios, slopes, outcomes }: PooledCases): PooledFit {
  const ones = ratios.map(() => 1);
  const fits = LAMBDAS.map((lambda) => {
    const predictor = ratios.map((ratio, i) => slopes[i] * boxCox(ratio, lambda));
    const {
      coefficients: [intercept, slope],
      logLikelihood,
    } = fitLogistic([ones, predictor], outcomes, [1, 0.1]);
    return { fit: { intercept, slope, lambda }, logLikelihood };
  });
  return leastBy(fits, ({ logLikelihood }) => -logLikelihood)!.fit;
}
