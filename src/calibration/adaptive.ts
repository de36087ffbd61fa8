import type { Progress, Warn } from '../base/warnings.js';
import { yardstick } from '../engines/adaptive/response.js';
import {
  DEFAULT_SHAPE,
  hasProbes,
  type PooledFit,
  toNodes,
  uncalibrated,
  withPooledFit,
} from '../model/defaults.js';
import type { Model, ModelBase } from '../model/model.js';
import { UNKNOWN } from '../network/flood-record.js';
import { isPredicted } from '../network/node-table.js';
import { runStorms, type StormOptions } from '../nowcast/storms.js';
import {
  type Fitted,
  foldsOf,
  type HeldOutLogits,
  isClearlyBetter,
  isWorse,
  LEAST_STORMS_TO_TUNE,
  warnOfNoGain,
} from './cross-validation.js';
import type { RecordedStorm } from './events/read.js';
import { fitNodes, type FitSettings, type NodeFit, startingPriors } from './node-fit.js';
import { fitPooled, type PooledCases } from './pooled-fit.js';
import { StormLoads } from './storm-loads.js';

const STEEPNESS = 40;
const OTHER_STEEPNESSES = [80, 20];
const OTHER_SPREADS = [3.5, 1];

/** Rounds in which the priors are learnt from all the nodes together (empirical Bayes). */
const PRIOR_ROUNDS = 2;

const STAGE_COUNT = 5;

const UNCORRECTED: PooledFit = { intercept: 0, slope: 1, lambda: 0 };

/** With fewer floods than this near their thresholds, a correction would be noise. */
const LEAST_FLOODS_TO_CORRECT = 50;

/** Cases beyond this logit carry no weight in the correction. */
const MOST_INFORMATIVE_LOGIT = 8;

/** Loads are worked out at rungs, and those of a nowcast exactly. This covers the difference. */
const SEEN_LOAD_MARGIN = 1.02;

interface Trial {
  loads: StormLoads;
  settings: FitSettings;
  logits: HeldOutLogits;
  slopes: Float64Array[];
}

export function calibrateAdaptive(
  base: ModelBase,
  storms: RecordedStorm[],
  progress: Progress,
  warn: Warn,
): { model: Model; heldOut: HeldOutLogits } {
  const all = [...storms.keys()];

  progress('Routing the storms', 0, STAGE_COUNT);
  const loads = new StormLoads(base, storms, DEFAULT_SHAPE);
  let priors = startingPriors(base, loads);
  const learnsTimes = priors.rungShifts.length > 1;
  const canTune = learnsTimes && storms.length >= LEAST_STORMS_TO_TUNE;
  if (!learnsTimes)
    warn(
      'The storms have one shape, so they fix thresholds but not response times; add a short burst and a long soak',
      { code: 'stormsAlike' },
    );
  for (let round = 0; round < PRIOR_ROUNDS; round++) {
    const { spread } = fitNodes(base, storms, loads, all, { priors, steepness: STEEPNESS });
    // A few storms say too little about how response times are spread.
    priors = canTune ? spread : { ...spread, rungs: priors.rungs };
  }

  progress('Cross-validating', 1, STAGE_COUNT);
  let best = crossValidate(base, storms, loads, { priors, steepness: STEEPNESS });
  // Each setting moves to the first of its other values that does clearly better.
  const tune = (
    task: string,
    done: number,
    values: number[],
    run: (value: number) => Trial,
  ): void => {
    for (const [i, value] of values.entries()) {
      progress(task, done + i / values.length, STAGE_COUNT);
      const trial = run(value);
      if (isClearlyBetter(trial.logits, best.logits, storms)) return void (best = trial);
    }
  };
  if (canTune) {
    tune('Trying other reservoirs', 2, OTHER_SPREADS, (spread) =>
      crossValidate(
        base,
        storms,
        new StormLoads(base, storms, { ...DEFAULT_SHAPE, spread }),
        best.settings,
      ),
    );
    // The correction's slope tells whether the forecasts are too timid or too bold.
    const [bolder, softer] = OTHER_STEEPNESSES;
    const steepness = fitCorrection(best, storms).slope > 1 ? bolder : softer;
    tune('Trying another steepness', 3, [steepness], () =>
      crossValidate(base, storms, best.loads, { priors, steepness }),
    );
  }

  progress('Fitting all storms', 4, STAGE_COUNT);
  const { shape } = best.loads;
  const correction = canTune ? fitCorrection(best, storms) : UNCORRECTED;
  const fit = fitNodes(base, storms, best.loads, all, best.settings);
  const model: Model = {
    ...base,
    ...withPooledFit({ ...toNodes(fit, shape), slope: fit.slope }, correction),
    thresholdError: fit.thresholdError,
    seenLoadMmPerH: seenLoadsMmPerH(base, storms, best.loads, fit),
    method: 'adaptive',
    coefficients: { ...shape, lambda: correction.lambda },
  };
  return { model, heldOut: best.logits };
}

function crossValidate(
  base: ModelBase,
  storms: RecordedStorm[],
  loads: StormLoads,
  settings: FitSettings,
): Trial {
  const { order } = base.table;
  const trial: Trial = { loads, settings, logits: [], slopes: [] };
  for (const { training, testing } of foldsOf(storms)) {
    const { rung, level, slope } = fitNodes(base, storms, loads, training, settings);
    for (const storm of testing) {
      const logits = new Float32Array(order.length).fill(NaN);
      order.forEach((row, place) => {
        if (isPredicted(base.table, row))
          logits[row] = slope[row] * (loads.level(storm, place, rung[row]) - level[row]);
      });
      trial.logits[storm] = logits;
      trial.slopes[storm] = slope;
    }
  }
  return trial;
}

/** Regresses the outcomes on the held-out forecasts, which takes out any bias or overconfidence. */
function fitCorrection({ logits, slopes }: Trial, storms: RecordedStorm[]): PooledFit {
  const cases: PooledCases = { ratios: [], slopes: [], outcomes: [] };
  storms.forEach(({ record: { flooded } }, storm) =>
    logits[storm].forEach((logit, row) => {
      if (flooded[row] === UNKNOWN || !(Math.abs(logit) < MOST_INFORMATIVE_LOGIT)) return;
      cases.ratios.push(Math.exp(logit / slopes[storm][row]));
      cases.slopes.push(slopes[storm][row]);
      cases.outcomes.push(flooded[row]);
    }),
  );
  const floods = cases.outcomes.filter(Boolean).length;
  if (Math.min(floods, cases.outcomes.length - floods) < LEAST_FLOODS_TO_CORRECT)
    return UNCORRECTED;
  const correction = fitPooled(cases);
  return correction.slope > 0.2 ? correction : UNCORRECTED;
}

/** A node without any record has seen nothing. */
function seenLoadsMmPerH(
  { table: { order } }: ModelBase,
  storms: RecordedStorm[],
  loads: StormLoads,
  { rung }: NodeFit,
): Float64Array {
  const logYardstick = yardstick(loads.shape);
  const seen = new Float64Array(order.length);
  order.forEach((row, place) => {
    let highest = -Infinity;
    storms.forEach(({ record }, storm) => {
      if (record.flooded[row] !== UNKNOWN)
        highest = Math.max(highest, loads.level(storm, place, rung[row]));
    });
    seen[row] = SEEN_LOAD_MARGIN * Math.exp(highest + logYardstick(rung[row]));
  });
  return seen;
}

/** Where the pipes alone forecast the left-out storms better than the fit does, their thresholds stay. */
export async function calibrateAdaptiveIfBetter(
  base: ModelBase,
  storms: RecordedStorm[],
  options: StormOptions,
  warn: Warn,
): Promise<Fitted> {
  const fitted = calibrateAdaptive(base, storms, options.onProgress ?? (() => {}), warn);
  const model = uncalibrated(base);
  const results = await runStorms(model, storms, options, warn);
  const logits = results.map(({ probability }) => probability.map((p) => Math.log(p / (1 - p))));
  if (!hasProbes(base) || fitted.heldOut.length === 0 || !isWorse(fitted.heldOut, logits, storms))
    return { ...fitted, uncalibrated: logits };
  warnOfNoGain(warn);
  return {
    model: { ...model, seenLoadMmPerH: fitted.model.seenLoadMmPerH },
    heldOut: logits,
    uncalibrated: logits,
  };
}
