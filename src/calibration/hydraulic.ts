// Corrects the hydraulic method by flood records: over the whole network, and node by node.
import { clamp, leastBy } from '../base/numbers.js';
import type { Warn } from '../base/warnings.js';
import type { FlowNetwork } from '../engines/hydraulic/network.js';
import {
  boundedOdds,
  type FloodRegression,
  PREDICTORS,
  scorerOf,
} from '../engines/hydraulic/regression.js';
import { asHydraulic, USUAL_LOGIT_ERROR } from '../model/defaults.js';
import type { Model, ModelBase } from '../model/model.js';
import { DRY, UNKNOWN } from '../network/flood-record.js';
import { runStorms, type StormOptions } from '../nowcast/storms.js';
import { fitLogistic } from '../statistics/logistic-fit.js';
import { logistic } from '../statistics/logistic.js';
import { calibrateAdaptiveIfBetter } from './adaptive.js';
import {
  type Fitted,
  foldsOf,
  type HeldOutLogits,
  isWorse,
  totalLoss,
  warnOfNoGain,
} from './cross-validation.js';
import type { RecordedStorm } from './events/read.js';
import { fitVolumeFactors } from './volume-factors.js';

/** One way to correct. A node's offset has a normal prior with the spread `offsetSpread`. */
interface Recipe {
  refitsAll: boolean;
  offsetSpread: number;
}

/** The first corrects nothing, and is what the others must beat. */
const RECIPES: Recipe[] = [
  { refitsAll: false, offsetSpread: 0 },
  { refitsAll: false, offsetSpread: USUAL_LOGIT_ERROR },
  { refitsAll: false, offsetSpread: 2.5 },
  { refitsAll: true, offsetSpread: USUAL_LOGIT_ERROR },
  { refitsAll: true, offsetSpread: 2.5 },
];

/** Cases that both methods put beyond this logit, and rightly, carry no weight. */
const MOST_INFORMATIVE_LOGIT = 7;

/** Per storm and row: the default regression's logit, and the adaptive method's. */
interface Cases {
  own: Float32Array;
  adaptive: Float32Array;
  flooded: Int8Array;
}

/** logit = intercept + ownSlope · own + adaptiveSlope · adaptive + the node's offset. */
interface Fit {
  weights: number[];
  offsets: Float64Array;
  errors: Float64Array;
}

export async function calibrateHydraulic(
  base: ModelBase & { flow?: FlowNetwork },
  storms: RecordedStorm[],
  options: StormOptions,
  warn: Warn,
): Promise<Fitted> {
  const adaptive = await calibrateAdaptiveIfBetter(base, storms, options, () => {});
  const start = asHydraulic(adaptive.model, base.flow!);
  const results = await runStorms(start, storms, { ...options, keepsPredictors: true }, warn);
  const { regression } = start.coefficients;
  const scorer = scorerOf(regression);
  const cases = storms.map(({ record: { flooded } }, storm): Cases => {
    const { probability, predictors } = results[storm];
    const at = (row: number): Float32Array => predictors!.subarray(row * PREDICTORS.length);
    return {
      own: probability.map((p, row) =>
        Number.isNaN(p) ? NaN : at(row)[0] > 0 ? scorer(at(row)) : -Infinity,
      ),
      // From fits that left the storm out, or the regression would trust them too much.
      adaptive: probability.map((_, row) =>
        Math.log(boundedOdds(logistic(adaptive.heldOut.at(storm)?.[row] ?? 0))),
      ),
      flooded,
    };
  });

  const trials = RECIPES.map((recipe) => {
    const logits: HeldOutLogits = [];
    for (const { training, testing } of foldsOf(storms)) {
      const fit = fitCases(
        training.map((i) => cases[i]),
        recipe,
      );
      for (const i of testing) logits[i] = logitsOf(cases[i], fit);
    }
    return { recipe, logits };
  });
  const best =
    storms.length === 1
      ? trials[1]
      : leastBy(
          trials.filter(({ logits }) => !isWorse(logits, trials[0].logits, storms)),
          ({ logits }) => totalLoss(logits, storms),
        )!;
  if (best === trials[0]) warnOfNoGain(warn);

  const { weights, offsets, errors } = fitCases(cases, best.recipe);
  const model: Model = {
    ...start,
    coefficients: { ...start.coefficients, regression: weighted(regression, weights) },
    logitOffset: offsets,
    logitError: errors,
    volumeFactor: fitVolumeFactors(
      storms,
      results.map(({ water }) => water!.volumeM3),
    ),
  };
  return { model, heldOut: best.logits, uncalibrated: cases.map(({ own }) => own) };
}

function fitCases(cases: Cases[], { refitsAll, offsetSpread }: Recipe): Fit {
  const { length } = cases[0].own;
  const fit: Fit = {
    weights: refitsAll ? fitWeights(cases) : [0, 1, 0],
    offsets: new Float64Array(length),
    errors: new Float64Array(length).fill(USUAL_LOGIT_ERROR),
  };
  const logits = cases.map((one) => logitsOf(one, fit));
  for (let row = 0; row < length && offsetSpread > 0; row++) {
    // Newton's method on the node's posterior, in short steps, since its tails are flat.
    for (let i = 0, step = 1; i < 30 && Math.abs(step) > 1e-3; i++) {
      let [slope, curvature] = [-fit.offsets[row] / offsetSpread ** 2, offsetSpread ** -2];
      cases.forEach(({ flooded }, storm) => {
        if (flooded[row] === UNKNOWN || !Number.isFinite(logits[storm][row])) return;
        const p = logistic(logits[storm][row] + fit.offsets[row]);
        slope += flooded[row] - p;
        curvature += p * (1 - p);
      });
      step = clamp(slope / curvature, -1, 1);
      fit.offsets[row] += step;
      fit.errors[row] = Math.min(curvature ** -0.5, USUAL_LOGIT_ERROR);
    }
  }
  return fit;
}

/** A slope that comes out negative would make more water less dangerous, so then nothing is refitted. */
function fitWeights(cases: Cases[]): number[] {
  const [owns, adaptives, outcomes]: number[][] = [[], [], []];
  for (const { own, adaptive, flooded } of cases)
    own.forEach((logit, row) => {
      const isPlainlyDry =
        flooded[row] === DRY && Math.max(logit, adaptive[row]) < -MOST_INFORMATIVE_LOGIT;
      if (flooded[row] === UNKNOWN || !Number.isFinite(logit) || isPlainlyDry) return;
      owns.push(logit);
      adaptives.push(adaptive[row]);
      outcomes.push(flooded[row]);
    });
  const weights = fitLogistic(
    [owns.map(() => 1), owns, adaptives],
    outcomes,
    [0.1, 1, 1],
  ).coefficients;
  return weights[1] > 0 && weights[2] >= 0 ? weights : [0, 1, 0];
}

function logitsOf(
  { own, adaptive }: Cases,
  { weights: [intercept, ownSlope, adaptiveSlope], offsets }: Fit,
): Float32Array {
  return own.map(
    (logit, row) => intercept + ownSlope * logit + adaptiveSlope * adaptive[row] + offsets[row],
  );
}

function weighted(
  { intercept, terms }: FloodRegression,
  [shift, ownSlope, adaptiveSlope]: number[],
): FloodRegression {
  const scaled = PREDICTORS.map((name) => [
    name,
    { ...terms[name], coefficient: ownSlope * terms[name].coefficient },
  ]);
  return {
    intercept: shift + ownSlope * intercept,
    terms: {
      ...(Object.fromEntries(scaled) as FloodRegression['terms']),
      adaptiveOdds: { coefficient: adaptiveSlope, lambda: 0 },
    },
  };
}
