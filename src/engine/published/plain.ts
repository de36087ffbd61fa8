// The reference: the published methods' equations as they are written, one member at a time.
import { routeReservoir } from '../../hydraulics/reservoir.js';
import { hasRain, mixRain } from '../../rainfall/rain-weights.js';
import { trailingMean } from '../../rainfall/resample.js';
import { boxCox } from '../../statistics/box-cox.js';
import { logistic } from '../../statistics/logistic.js';
import type { Kernel, MemberResult } from '../kernel.js';
import { NO_NODE } from '../node-table.js';
import { accumulateDownstream } from '../routing-order.js';
import { type PublishedPlan, STORM_PREDICTORS } from './plan.js';
import { returnPeriodPredictor } from './return-periods.js';

/** Per node in routing order, at the first step where it peaks. */
export interface StormPredictors {
  /** In the order of STORM_PREDICTORS. The last is the outfall's return period in both methods. */
  columns: Float64Array[];
  step: Uint16Array;
  isWet: Uint8Array;
}

export function plainPublished(plan: PublishedPlan): Kernel {
  return { forecast: (members) => members.map((rain) => score(plan, stormPredictors(plan, rain))) };
}

export function stormPredictors(plan: PublishedPlan, rainMmPerH: Float64Array): StormPredictors {
  const { order, stepCount, columnCount, areaOf, areaWindowSteps } = plan;
  const predictors: StormPredictors = {
    columns: STORM_PREDICTORS[plan.method].map(() => new Float64Array(order.length)),
    step: new Uint16Array(order.length),
    isWet: new Uint8Array(order.length),
  };
  (plan.method === 'bottom-up' ? bottomUp : topDown)(plan, rainMmPerH, predictors);

  const returnPeriod = returnPeriodPredictor(plan);
  const areaRain = Array.from(areaWindowSteps, (window, area) => {
    const series = new Float64Array(stepCount);
    mixRain(plan.areaRainWeights, area, rainMmPerH, columnCount, series);
    return trailingMean(series, window);
  });
  areaOf.forEach((area, node) => {
    predictors.columns[2][node] = returnPeriod(
      areaWindowSteps[area],
      areaRain[area][predictors.step[node]],
    );
  });
  return predictors;
}

/** Node and pipe saturation, where the flow peaks. */
function bottomUp(
  plan: PublishedPlan,
  rainMmPerH: Float64Array,
  { columns: [NS, PS], step, isWet }: StormPredictors,
): void {
  const [intensity, flow] = [new Float64Array(plan.stepCount), new Float64Array(plan.stepCount)];
  const ownRunoff = (node: number, runoff: Float64Array): void => {
    mixRain(plan.rainWeights, node, rainMmPerH, plan.columnCount, intensity);
    routeReservoir(intensity, plan.surfaceDecay[node], runoff);
    for (let i = 0; i < runoff.length; i++) runoff[i] *= plan.runoffGain[node];
  };
  accumulateDownstream(plan.downstream, plan.stepCount, ownRunoff, (node, runoff) => {
    routeReservoir(runoff, plan.pipeDecay[node], flow);
    step[node] = firstPeak(flow);
    NS[node] = runoff[step[node]] * plan.saturationPerRunoff[node];
    PS[node] = flow[step[node]] / plan.capacityM3PerS[node];
    isWet[node] = Number(PS[node] > 0);
  });
}

/** The return periods of the mean upstream rain, in one step and over the concentration time, where the latter peaks. */
function topDown(
  plan: PublishedPlan,
  rainMmPerH: Float64Array,
  { columns: [IT, UST], step, isWet }: StormPredictors,
): void {
  const { downstream, rainWeights, windowSteps } = plan;
  const returnPeriod = returnPeriodPredictor(plan);
  const rainyNodes = new Float64Array(downstream.length);
  const ownRain = (node: number, series: Float64Array): void =>
    mixRain(rainWeights, node, rainMmPerH, plan.columnCount, series);
  accumulateDownstream(downstream, plan.stepCount, ownRain, (node, total) => {
    rainyNodes[node] += Number(hasRain(rainWeights, node));
    if (downstream[node] !== NO_NODE) rainyNodes[downstream[node]] += rainyNodes[node];
    const count = rainyNodes[node] || 1;
    const means = trailingMean(total, windowSteps[node]);
    step[node] = firstPeak(means);
    IT[node] = returnPeriod(1, total[step[node]] / count);
    UST[node] = returnPeriod(windowSteps[node], means[step[node]] / count);
    isWet[node] = Number(means[step[node]] > 0);
  });
}

function score(
  { method, order, stepS, fixedLogits, terms }: PublishedPlan,
  { columns, step, isWet }: StormPredictors,
): MemberResult {
  const probability = new Float32Array(order.length);
  const floodMinute = new Uint16Array(order.length);
  const used = STORM_PREDICTORS[method]
    .map((name, i) => ({ ...terms[name], values: columns[i] }))
    .filter((term) => term.coefficient !== 0);
  order.forEach((row, node) => {
    let logit = fixedLogits[node];
    for (const { coefficient, values, lambda } of used)
      logit += coefficient * boxCox(values[node], lambda);
    // A node that gets no water cannot flood, whatever the regression makes of a zero.
    probability[row] = isWet[node] || Number.isNaN(fixedLogits[node]) ? logistic(logit) : 0;
    floodMinute[row] = Math.round((step[node] * stepS) / 60);
  });
  return { probability, floodMinute };
}

function firstPeak(series: Float64Array): number {
  let peak = 0;
  for (let step = 1; step < series.length; step++) if (series[step] > series[peak]) peak = step;
  return peak;
}
