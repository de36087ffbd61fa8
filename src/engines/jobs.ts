import { InputError } from '../base/errors.js';
import { formatIso } from '../formats/text/dates.js';
import type { Model, ModelBase } from '../model/model.js';
import { type NodeTable, withPublishedStatuses } from '../network/node-table.js';
import type { RoutingGrid } from '../network/routing-order.js';
import type { RainFrame } from '../rain/ensemble.js';
import { endOf } from '../rain/period.js';
import type { RainWeights } from '../rain/place/weights.js';
import { type AdaptiveNodes, planAdaptive, planRain } from './adaptive/plan.js';
import type { Job } from './job.js';
import type { KernelName } from './kernel.js';
import { planPublished, runOutSteps } from './published/plan.js';

interface JobOptions {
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
  weights: RainWeights;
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
  const pastS = Math.max(0, (t0Ms - rain.startMs) / 1000);
  const leadStepsOver = (steps: number): Int32Array => {
    const stride = Math.max(1, Math.ceil(steps / (MOST_LEAD_TIMES - 1)));
    return new Int32Array(course ? Math.ceil(steps / stride) + 1 : 0).map((_, i) => i * stride);
  };
  const inMinutes = (steps: Int32Array): number[] => Array.from(steps, (n) => (n * stepS) / 60);

  if (model.method !== 'adaptive') {
    const table = withPublishedStatuses(model.table, model.method);
    const grid = publishedGrid(model, rain);
    const t0Step = Math.floor(Math.min(pastS, durationS) / stepS);
    const leadSteps = leadStepsOver(grid.stepCount - t0Step).map((steps) => t0Step + steps);
    const plan = planPublished({ ...model, table }, weights, grid, leadSteps);
    return {
      job: { ...common, plan, rainDelayS: 0 },
      table,
      weights,
      originMs: rain.startMs,
      leadTimesMin: inMinutes(leadSteps),
    };
  }

  checkReachesT0(rain, t0Ms);
  // The routing steps are laid so that one starts at T0.
  const pastSteps = Math.ceil(pastS / stepS);
  const rainDelayS = pastSteps * stepS - pastS;
  const stepCount = Math.ceil((rainDelayS + durationS) / stepS);
  const leadSteps = leadStepsOver(stepCount - pastSteps);

  const { table, coefficients } = model;
  const rainPlan = planRain(table, weights, { stepS, stepCount, columnCount: rain.columns.length });
  const plan = planAdaptive(table, { coefficients, nodes: model as AdaptiveNodes }, rainPlan, {
    pastSteps,
    leadSteps,
    keepsMemberCourses: course === 'members',
  });
  return {
    job: { ...common, plan, rainDelayS },
    table,
    weights,
    originMs: rain.startMs + 1000 * pastS,
    leadTimesMin: inMinutes(leadSteps),
  };
}

export function checkReachesT0(rain: RainFrame, t0Ms: number): void {
  if (t0Ms <= endOf(rain)) return;
  throw new InputError(
    `The rain ends at ${formatIso(endOf(rain))}, before T0 (${formatIso(t0Ms)}), so it forecasts nothing; ` +
      'check the dates and their time zone',
  );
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
