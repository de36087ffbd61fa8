import { type AdaptiveNodes, planAdaptive, planRain } from '../engine/adaptive/plan.js';
import type { Job } from '../engine/job.js';
import type { KernelName } from '../engine/kernel.js';
import { type NodeTable, withPublishedStatuses } from '../engine/node-table.js';
import { planPublished, runOutSteps } from '../engine/published/plan.js';
import type { RoutingGrid } from '../engine/routing-order.js';
import { formatIso } from '../formats/dates.js';
import { InputError } from '../formats/errors.js';
import type { RainFrame } from '../rainfall/ensemble.js';
import type { RainWeights } from '../rainfall/rain-weights.js';
import type { Model, ModelBase } from './model.js';

export interface JobOptions {
  /** Rain before this time is the starting state. By default there is none. */
  t0Ms?: number;
  /** Whether to follow the probability over lead time: for the ensemble's mean, or for each member too. */
  course?: 'mean' | 'members';
  kernel?: KernelName;
}

export interface PlannedJob {
  job: Job;
  /** With the statuses that the method gives the nodes. */
  table: NodeTable;
  /** The time from which the results count their minutes. */
  originMs: number;
  leadTimesMin: number[];
}

/** Times of flooding are minutes in 16 bits. */
const MOST_DAYS = 45;

/** A longer horizon gets longer steps between its lead times. */
const MOST_LEAD_TIMES = 73;

export function planJob(
  model: Model,
  rain: RainFrame,
  weights: RainWeights,
  { t0Ms = rain.startMs, course, kernel = 'simd' }: JobOptions,
): PlannedJob {
  const stepS = model.routingStepS;
  const durationS = rain.stepCount * rain.stepS;
  if (durationS > MOST_DAYS * 86_400)
    throw new InputError(
      `The rain spans over ${MOST_DAYS} days, which is the limit; split it into storms`,
    );
  const common = { kernel, rainStepS: rain.stepS };
  if (model.method !== 'adaptive') {
    const table = withPublishedStatuses(model.table, model.method);
    const plan = planPublished({ ...model, table }, weights, publishedGrid(model, rain));
    return {
      job: { ...common, plan, rainDelayS: 0 },
      table,
      originMs: rain.startMs,
      leadTimesMin: [],
    };
  }

  const pastS = Math.max(0, (t0Ms - rain.startMs) / 1000);
  if (pastS > durationS) {
    throw new InputError(
      `The rain ends at ${formatIso(rain.startMs + 1000 * durationS)}, before T0 (${formatIso(t0Ms)}), so it forecasts nothing; ` +
        'check the dates and their time zone',
    );
  }
  // The routing steps are laid so that one starts at T0.
  const pastSteps = Math.ceil(pastS / stepS);
  const rainDelayS = pastSteps * stepS - pastS;
  const stepCount = Math.ceil((rainDelayS + durationS) / stepS);
  const futureSteps = stepCount - pastSteps;
  const stride = Math.max(1, Math.ceil(futureSteps / (MOST_LEAD_TIMES - 1)));
  const leadSteps = Int32Array.from(
    { length: course ? Math.ceil(futureSteps / stride) + 1 : 0 },
    (_, lead) => lead * stride,
  );

  const { table, coefficients } = model;
  const rainPlan = planRain(table, weights, { stepS, stepCount, columnCount: rain.columns.length });
  const plan = planAdaptive(table, { coefficients, nodes: model as AdaptiveNodes }, rainPlan, {
    pastSteps,
    leadSteps,
    keepsMemberCourses: course === 'members',
  });
  const leadTimesMin = Array.from(leadSteps, (steps) => (steps * stepS) / 60);
  return {
    job: { ...common, plan, rainDelayS },
    table,
    originMs: rain.startMs + 1000 * pastS,
    leadTimesMin,
  };
}

/** The rain's period in the model's steps, and then time for the last of it to run out. */
export function publishedGrid(
  { table, routingStepS: stepS, conventions }: ModelBase,
  rain: RainFrame,
): RoutingGrid {
  const runOut = conventions === 'hybridurb' ? 0 : runOutSteps(table, stepS);
  return {
    stepS,
    stepCount: Math.ceil((rain.stepCount * rain.stepS) / stepS) + runOut,
    columnCount: rain.columns.length,
  };
}
