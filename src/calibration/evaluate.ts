import { someOf } from '../base/errors.js';
import { mean } from '../base/numbers.js';
import { type Warned, Warnings } from '../base/warnings.js';
import type { Method } from '../engines/methods.js';
import { type Model, warnOfLimits } from '../model/model.js';
import { loadModel } from '../model/store/load.js';
import { withMethod } from '../model/with-method.js';
import { FLOODED } from '../network/flood-record.js';
import { type Provenance, provenanceOf } from '../nowcast/output/provenance.js';
import { runStorms, type StormResult } from '../nowcast/storms.js';
import { quantile } from '../statistics/quantile.js';
import { WARNING_PROBABILITY } from '../statistics/scores.js';
import { type EventOptions, readEvents, type RecordedStorm } from './events/read.js';
import { type Evaluation, scoreStorms } from './scoring.js';
import { scoreWater, type WaterScores } from './water-scores.js';

/** The forecast minus the recorded time of flooding, over the hits whose time is recorded. */
interface TimingScores {
  count: number;
  meanErrorMin: number;
  meanAbsoluteErrorMin: number;
  medianAbsoluteErrorMin: number;
}

export interface EvaluationResult extends Evaluation, Provenance, Warned {
  method: Method;
  calibrated: boolean;
  timing: TimingScores | null;
  water: WaterScores | null;
}

export type EvaluateOptions = EventOptions;

/** Hindcasts the storms of an events folder, and scores the result against its flood records. */
export async function evaluate(
  root: string,
  events: string,
  options: EvaluateOptions = {},
): Promise<EvaluationResult> {
  return (await evaluateInFull(root, events, options)).result;
}

/** With what was scored: each storm, and its probabilities by node. */
export async function evaluateInFull(
  root: string,
  events: string,
  options: EvaluateOptions,
): Promise<{
  result: EvaluationResult;
  model: Model;
  storms: RecordedStorm[];
  probabilities: Float32Array[];
}> {
  const warnings = new Warnings();
  const { warn } = warnings;
  const model = await withMethod(root, loadModel(root), options.method, warn);
  warnOfLimits(model, warn);
  const storms = await readEvents(model, root, events, options, warnings);
  const seen = storms
    .map(({ event }) => event)
    .filter((event) => model.calibratedOn?.includes(event));
  if (seen.length > 0)
    warn(
      `The model was calibrated on storms named ${someOf(seen)}; if these are the same, their scores flatter it`,
      { code: 'stormsSeenBefore', ids: seen },
    );
  const results = await runStorms(model, storms, options, warn);
  const inputs = storms.flatMap((storm) => storm.files);
  const result = {
    ...evaluateStorms(model, storms, results),
    ...provenanceOf(root, model, inputs),
    ...warnings.result,
  };
  return { result, model, storms, probabilities: results.map(({ probability }) => probability) };
}

export function evaluateStorms(
  model: Model,
  storms: RecordedStorm[],
  results: StormResult[],
): Omit<EvaluationResult, keyof (Provenance & Warned)> {
  const probabilities = results.map(({ probability }) => probability);
  return {
    method: model.method,
    calibrated: model.isCalibrated,
    ...scoreStorms(storms, probabilities),
    timing: scoreTiming(storms, results),
    water: scoreWater(storms, results),
  };
}

function scoreTiming(storms: RecordedStorm[], results: StormResult[]): TimingScores | null {
  const errorsMin = storms.flatMap(({ record }, i) =>
    [...record.flooded.keys()]
      .filter(
        (row) =>
          record.flooded[row] === FLOODED &&
          record.floodMinute[row] >= 0 &&
          results[i].probability[row] > WARNING_PROBABILITY,
      )
      .map((row) => results[i].floodMinute[row] - record.floodMinute[row]),
  );
  const count = errorsMin.length;
  if (count === 0) return null;
  const sizesMin = Float64Array.from(errorsMin, Math.abs).sort();
  return {
    count,
    meanErrorMin: mean(errorsMin),
    meanAbsoluteErrorMin: mean(sizesMin),
    medianAbsoluteErrorMin: quantile(sizesMin, 0.5),
  };
}
