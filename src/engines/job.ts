import { inputError } from '../base/errors.js';
import type { RainFrame } from '../rain/ensemble.js';
import type { RainWeights } from '../rain/place/weights.js';
import { resampleColumns } from '../rain/resample.js';
import {
  type Asked,
  type EngineModel,
  type JobResult,
  type KernelName,
  type MemberInput,
  type MemberResult,
  MEMBERS_PER_CALL,
  type Plan,
  type Planned,
} from './engine.js';
import { engineOf } from './methods.js';

/** A forecast to compute for any members. It is plain data, so that it can go to a worker. */
export interface Job {
  kernel: KernelName;
  plan: Plan;
  rainStepS: number;
  rainDelayS: number;
}

/** Times of flooding are minutes in 16 bits. */
const MOST_DAYS = 45;

export function planJob(
  model: EngineModel,
  rain: RainFrame,
  weights: RainWeights,
  { t0Ms = rain.startMs, kernel = 'simd', warn = () => {}, ...options }: Partial<Asked>,
): Planned & { job: Job } {
  if (rain.stepCount * rain.stepS > MOST_DAYS * 86_400)
    throw inputError().overLimit(
      `The rain spans over ${MOST_DAYS} days, which is the limit; split it into storms`,
    );
  const planned = engineOf(model).plan(model, rain, weights, { ...options, t0Ms, warn });
  const { plan, rainDelayS } = planned;
  return { ...planned, job: { kernel, plan, rainStepS: rain.stepS, rainDelayS } };
}

/** The members' rain is in its own steps, not yet in the plan's. */
export function runJob(job: Job, inputs: MemberInput[]): JobResult {
  const { plan, rainStepS, rainDelayS } = job;
  const { membersPerCall = MEMBERS_PER_CALL } = engineOf(plan);
  const kernel = engineOf(plan).kernel(plan, job.kernel);
  const members: MemberResult[] = [];
  for (let first = 0; first < inputs.length; first += membersPerCall) {
    const batch = inputs.slice(first, first + membersPerCall).map(({ rainMmPerH, start }) => ({
      rainMmPerH: resampleColumns(rainMmPerH, plan.columnCount, rainStepS, plan.stepS, rainDelayS),
      start,
    }));
    members.push(...kernel.forecast(batch));
  }
  return { members, totals: kernel.totals?.() };
}
