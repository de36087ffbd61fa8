import type { Storm } from '../calibration/events/read.js';
import { ensembleStatistics } from '../engines/ensemble-statistics.js';
import { runJob } from '../engines/job.js';
import { planJob } from '../engines/jobs.js';
import type { Model } from '../model/model.js';

export interface StormResult {
  probability: Float32Array;
  floodMinute: ArrayLike<number>;
}

/** An ensemble gives its mean. */
export function forecastStorm(model: Model, { rain, weights }: Storm): StormResult {
  const inputs = rain.members.map(({ intensityMmPerH }) => ({ rainMmPerH: intensityMmPerH }));
  const { members } = runJob(planJob(model, rain, weights, {}).job, inputs);
  if (members.length === 1) return members[0];
  const { mean, floodMinute } = ensembleStatistics(members);
  return { probability: mean, floodMinute };
}
