import { columnOf } from '../rainfall/ensemble.js';
import { resample } from '../rainfall/resample.js';
import {
  type BottomUpCoefficients,
  type BottomUpPlan,
  STORM_PREDICTORS,
  stormPredictors,
} from './bottom-up.js';
import type { Kernel, KernelName, Peaks } from './kernel.js';
import { PlainKernel } from './plain-kernel.js';
import type { RoutingPlan } from './routing-plan.js';
import { createSimdKernel } from './simd-kernel.js';

/** A forecast to compute for any members. It is plain data, so that it can go to a worker. */
export interface Job {
  kernel: KernelName;
  plan: BottomUpPlan;
  terms: BottomUpCoefficients['terms'];
  fixedLogits: Float64Array;
  /** The table's routing order. */
  order: Int32Array;
  rainStepS: number;
  routingStepS: number;
}

/** One member's results, by row of the node table. */
export interface MemberResult {
  /** NaN where there is no prediction. */
  probability: Float32Array<ArrayBuffer>;
  /** The routing step at which the node floods, if it does. */
  floodStep: Uint16Array<ArrayBuffer>;
}

export function createKernel(name: KernelName, plan: RoutingPlan): Kernel {
  return name === 'simd' ? createSimdKernel(plan) : new PlainKernel(plan);
}

export function runJob(job: Job, rainByMember: Float64Array[]): MemberResult[] {
  const kernel = createKernel(job.kernel, job.plan.routing);
  const probabilities = new Float64Array(job.order.length);
  const rain = onRoutingGrid(rainByMember, job.rainStepS, job.plan.routing, job.routingStepS);

  const results: MemberResult[] = [];
  for (const { peaks, predictors } of stormPredictors(job.plan, kernel, rain)) {
    const terms = STORM_PREDICTORS.map((name) => ({
      ...job.terms[name],
      values: predictors[name],
    }));
    kernel.score(job.fixedLogits, terms, probabilities);
    results.push(toRows(job, peaks, probabilities));
  }
  return results;
}

/** Yields each member resampled, one at a time so that they are never all held twice. */
export function* onRoutingGrid(
  rainByMember: Float64Array[],
  rainStepS: number,
  { columnCount, stepCount }: RoutingPlan,
  routingStepS: number,
): Generator<Float64Array> {
  for (const source of rainByMember) {
    const target = new Float64Array(columnCount * stepCount);
    for (let column = 0; column < columnCount; column++) {
      const series = columnOf(source, column, source.length / columnCount);
      resample(series, rainStepS, columnOf(target, column, stepCount), routingStepS);
    }
    yield target;
  }
}

function toRows(
  { order, fixedLogits }: Job,
  peaks: Peaks,
  probabilities: Float64Array,
): MemberResult {
  const probability = new Float32Array(order.length);
  const floodStep = new Uint16Array(order.length);
  for (let place = 0; place < order.length; place++) {
    const row = order[place];
    // A node that gets no water cannot flood, whatever the regression makes of a zero.
    if (Number.isNaN(fixedLogits[place])) probability[row] = NaN;
    else if (peaks.flowM3PerS[place] > 0) probability[row] = probabilities[place];
    floodStep[row] = peaks.step[place];
  }
  return { probability, floodStep };
}
