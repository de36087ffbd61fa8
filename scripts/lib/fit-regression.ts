// The hydraulic method's default regression, from the calibration storms of some networks.
import { leastBy } from '../../src/base/numbers.js';
import type { RecordedStorm } from '../../src/calibration/events/read.js';
import { type FloodRegression, PREDICTORS } from '../../src/engines/hydraulic/regression.js';
import { UNKNOWN } from '../../src/network/flood-record.js';
import type { StormResult } from '../../src/nowcast/storms.js';
import { boxCox } from '../../src/statistics/box-cox.js';
import { fitLogistic, type LogisticFit } from '../../src/statistics/logistic-fit.js';

const LAMBDAS = [-1, -0.5, 0, 0.5, 1];

/** The adaptive odds are for calibrated models: without records they only repeat the solver. */
const FITTED = PREDICTORS.filter((name) => name !== 'adaptiveOdds');

export function fitRegression(
  networks: { calibration: RecordedStorm[]; results: StormResult[] }[],
): FloodRegression {
  const columns = FITTED.map((): number[] => []);
  const outcomes: number[] = [];
  for (const { calibration, results } of networks)
    calibration.forEach(({ record }, storm) =>
      record.flooded.forEach((state, row) => {
        const own = results[storm].predictors!.subarray(row * PREDICTORS.length);

        if (state === UNKNOWN || !(own[0] > 0)) return;
        columns.forEach((column, k) => column.push(own[k]));
        outcomes.push(state);
      }),
    );
  const fitAt = (lambdas: number[]): LogisticFit & { lambdas: number[] } => {
    const transformed = columns.map((column, k) =>
      column.map((value) => boxCox(value, lambdas[k])),
    );
    return { ...fitLogistic([outcomes.map(() => 1), ...transformed], outcomes), lambdas };
  };
  // Each λ in turn takes the value under which the records are most likely.
  let best = fitAt(FITTED.map(() => 0));
  for (const k of FITTED.keys())
    best = leastBy(
      LAMBDAS.map((lambda) => fitAt(best.lambdas.with(k, lambda))),
      (fit) => -fit.logLikelihood,
    )!;
  const [intercept, ...slopes] = best.coefficients.map((value) => Number(value.toFixed(4)));
  const terms = PREDICTORS.map((name, k) => [
    name,
    { coefficient: slopes[k] ?? 0, lambda: best.lambdas[k] ?? 0 },
  ]);
  return { intercept, terms: Object.fromEntries(terms) as FloodRegression['terms'] };
}
