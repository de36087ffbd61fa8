import { counted, InputError, type Warn, Warnings } from '../base/errors.js';
import { planJob } from '../engines/jobs.js';
import type { KernelName } from '../engines/kernel.js';
import { runOnThreads } from '../engines/threads.js';
import { parseT0 } from '../formats/text/dates.js';
import type { Model } from '../model/model.js';
import { checkEnsemble, type RainEnsemble } from '../rain/ensemble.js';
import { assignRain, type RainSources } from '../rain/place/assignment.js';
import { readRainMapping } from '../rain/place/mapping-csv.js';
import { Forecast } from './forecast.js';
import type { WarmState } from './state/file.js';
import { resume } from './state/resume.js';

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
  /** @internal Go on from this state, or from none, and give the next. */
  warmStart?: { state?: WarmState };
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
  const { threads, t0, warmStart } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new InputError(`threads must be a whole number of 1 or more, not ${threads}`);
  }
  const { warn, messages } = new Warnings([...modelWarnings(model), ...(rain.warnings ?? [])]);
  const weights = await assignRain(model, rain.columns, rainSources(rain, options, warn), warn);
  const t0Ms = t0 === undefined ? rain.startMs : parseT0(t0);
  const resumed = warmStart && resume(model, rain, weights, t0Ms, warmStart.state, warn);
  const routed = resumed?.rain ?? rain;
  const planned = planJob(model, routed, weights, { ...options, t0Ms });
  const inputs = routed.members.map(({ intensityMmPerH }, member) => ({
    rainMmPerH: intensityMmPerH,
    start: resumed?.starts?.[member],
  }));
  const result = await runOnThreads(planned.job, inputs, threads);

  const forecast = new Forecast(
    model,
    rain.members.map(({ id }) => id),
    planned,
    result,
    messages,
  );
  forecast.nextState = resumed?.next;
  const outside = forecast.nodesOutsideCalibration;
  if (outside > 0)
    warn(
      `At ${counted(outside, 'node')} the storm lies outside what calibration saw, for half of the members or more`,
    );
  return forecast;
}

function rainSources(rain: RainEnsemble, options: PredictOptions, warn: Warn): RainSources {
  if (!rain.mapping)
    return {
      ...options,
      mapping: options.mapping === undefined ? undefined : readRainMapping(options.mapping),
    };
  if (options.zones !== undefined)
    warn(`${options.zones}: is not used, since the rain says itself where it falls`);
  return { mapping: rain.mapping };
}

export function modelWarnings({ isCalibrated, criticalBurstMmPerH }: Model): string[] {
  if (isCalibrated) return [];
  return [
    criticalBurstMmPerH
      ? 'The model is uncalibrated: it rests on its own hydraulics and default coefficients. Calibrate it on flood records to sharpen it'
      : 'The model is uncalibrated and has no pipe sizes or levels, so it cannot tell its nodes apart. Calibrate it on flood records',
  ];
}
