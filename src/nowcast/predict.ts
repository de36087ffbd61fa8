import { planBottomUp } from '../engine/bottom-up.js';
import type { Job } from '../engine/job.js';
import type { KernelName } from '../engine/kernel.js';
import { type RoutingGrid, runOutSteps } from '../engine/routing-plan.js';
import { runOnThreads } from '../engine/threads.js';
import { InputError } from '../formats/errors.js';
import { checkEnsemble, type RainEnsemble, type RainFrame } from '../rainfall/ensemble.js';
import { readRainMapping } from '../rainfall/mapping-csv.js';
import { Forecast } from './forecast.js';
import type { Model } from './model.js';
import { assignRain } from './rain-assignment.js';

export interface PredictOptions {
  /** A file of polygons, each with the `rg_id` of its rain column. */
  zones?: string;
  /** A CSV file of `node_id,rg_id` rows. */
  mapping?: string;
  /** Pass over mapping rows for nodes that the model lacks, instead of refusing them. */
  ignoreUnknownNodes?: boolean;
  /** By default, as many as the size of the job repays. */
  threads?: number;
  /** @internal */
  kernel?: KernelName;
}

/** Steps are counted in 16 bits. */
const MOST_ROUTING_STEPS = 65_535;

const UNCALIBRATED =
  'The model is uncalibrated: it runs on default coefficients, and its probabilities are only a rough guide';

/** Routes every member over the network and gives each node a probability of flooding. */
export async function predict(
  model: Model,
  rain: RainEnsemble,
  options: PredictOptions = {},
): Promise<Forecast> {
  checkEnsemble(rain);
  return predictChecked(model, rain, options);
}

/** The same, for rain that a reader has checked already. */
export async function predictChecked(
  model: Model,
  rain: RainEnsemble,
  options: PredictOptions = {},
): Promise<Forecast> {
  const { threads, kernel = 'simd' } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new InputError(`threads must be a whole number of 1 or more, not ${threads}`);
  }

  const warnings = model.isCalibrated ? [] : [UNCALIBRATED];
  const mapping = options.mapping === undefined ? undefined : readRainMapping(options.mapping);
  const weights = await assignRain(model, rain.columns, { ...options, mapping }, (message) =>
    warnings.push(message),
  );
  const job: Job = {
    kernel,
    plan: planBottomUp(model, weights, routingGrid(model, rain)),
    rainStepS: rain.stepS,
    routingStepS: model.routingStepS,
  };
  const results = await runOnThreads(
    job,
    rain.members.map((member) => member.intensityMmPerH),
    threads,
  );
  return new Forecast(
    model,
    rain.members.map(({ id }) => id),
    results,
    rain.startMs,
    warnings,
  );
}

/** The rain's period in the model's steps, and then time for the last of it to run out. */
export function routingGrid(
  { table, routingStepS: stepS, conventions }: Model,
  rain: RainFrame,
): RoutingGrid {
  const runOut = conventions === 'hybridurb' ? 0 : runOutSteps(table, stepS);
  const stepCount = Math.ceil((rain.stepCount * rain.stepS) / stepS) + runOut;
  if (stepCount > MOST_ROUTING_STEPS) {
    throw new InputError(
      `The rain spans ${stepCount} routing steps of ${stepS / 60} min, over the limit of ${MOST_ROUTING_STEPS}`,
    );
  }
  return { stepS, stepCount, columnCount: rain.columns.length };
}
