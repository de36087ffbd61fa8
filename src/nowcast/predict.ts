import type { KernelName } from '../engine/kernel.js';
import { runOnThreads } from '../engine/threads.js';
import { parseT0 } from '../formats/dates.js';
import { counted, InputError, Warnings } from '../formats/errors.js';
import { checkEnsemble, type RainEnsemble } from '../rainfall/ensemble.js';
import { readRainMapping } from '../rainfall/mapping-csv.js';
import { Forecast } from './forecast.js';
import { planJob } from './jobs.js';
import type { Model } from './model.js';
import { assignRain } from './rain-assignment.js';

export interface PredictOptions {
  /** The forecast time, `yyyymmddHHMM` in UTC. Rain before it is the starting state. By default, the rain's start. */
  t0?: string;
  /** A file of polygons, each with the `rg_id` of its rain column. */
  zones?: string;
  /** A CSV file of `node_id,rg_id` rows. */
  mapping?: string;
  /** Pass over mapping rows for nodes that the model lacks, instead of refusing them. */
  ignoreUnknownNodes?: boolean;
  /** Also give the probability by lead time: of the ensemble's mean, or of each member too. */
  course?: 'mean' | 'members';
  /** By default, as many as the size of the job repays. */
  threads?: number;
  /** @internal */
  kernel?: KernelName;
}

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
  const { threads, t0 } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new InputError(`threads must be a whole number of 1 or more, not ${threads}`);
  }
  const { warn, messages } = new Warnings(modelWarnings(model));
  const mapping = options.mapping === undefined ? undefined : readRainMapping(options.mapping);
  const weights = await assignRain(model, rain.columns, { ...options, mapping }, warn);
  const planned = planJob(model, rain, weights, {
    ...options,
    t0Ms: t0 === undefined ? undefined : parseT0(t0),
  });
  const result = await runOnThreads(
    planned.job,
    rain.members.map((member) => member.intensityMmPerH),
    threads,
  );

  const forecast = new Forecast(
    model,
    rain.members.map(({ id }) => id),
    planned,
    result,
    messages,
  );
  const outside = forecast.nodesOutsideCalibration;
  if (outside > 0)
    warn(
      `At ${counted(outside, 'node')} the storm lies outside what calibration saw, for half of the members or more`,
    );
  return forecast;
}

export function modelWarnings({ isCalibrated, criticalBurstMmPerH }: Model): string[] {
  if (isCalibrated) return [];
  return [
    criticalBurstMmPerH
      ? 'The model is uncalibrated: it rests on its own hydraulics and default coefficients. Calibrate it on flood records to sharpen it'
      : 'The model is uncalibrated and has no pipe sizes or levels, so it cannot tell its nodes apart. Calibrate it on flood records',
  ];
}
