// The reference: the published methods' equations as they are written, one member at a time.
import type { Floats } from '../../base/numbers.js';
import { routeReservoir } from '../../hydraulics/reservoir.js';
import { NO_NODE } from '../../network/node-table.js';
import { accumulateDownstream } from '../../network/routing-order.js';
import { hasRain, mixRain } from '../../rain/place/weights.js';
import { trailingMean } from '../../rain/resample.js';
import { boxCox } from '../../statistics/box-cox.js';
import { logistic } from '../../statistics/logistic.js';
import type { Kernel, MemberResult } from '../engine.js';
import { type PublishedPlan, STORM_PREDICTORS } from './plan.js';
import { returnPeriodPredictor } from './return-periods.js';

/** Per node in routing order, at the first step where it peaks. */
interface StormPredictors {
  /** In the order of STORM_PREDICTORS. The last is the outfall's return period in both methods. */
  columns: Float64Array[];
  step: Uint16Array;
  isWet: Uint8Array;
}

/** Is shown a node, the series at whose peak it is scored, and its predictors at any step. */
type Visit = (node: number, signal: Float64Array, predictorsAt: (step: number) => number[]) => void;

export function plainPublished(plan: PublishedPlan): Kernel {
  return {
    forecast: (members) => members.map(({ rainMmPerH }) => forecastMember(plan, rainMmPerH)),
  };
}

export function stormPredictors(plan: PublishedPlan, rainMmPerH: Floats): StormPredictors {
  const columns = STORM_PREDICTORS[plan.method].map(() => new Float64Array(plan.order.length));
  const step = new Uint16Array(plan.order.length);
  const isWet = new Uint8Array(plan.order.length);
  visitNodes(plan, rainMmPerH, (node, signal, predictorsAt) => {
    step[node] = firstPeak(signal);
    predictorsAt(step[node]).forEach((value, i) => (columns[i][node] = value));
    isWet[node] = Number(signal[step[node]] > 0);
  });
  return { columns, step, isWet };
}

function visitNodes(plan: PublishedPlan, rainMmPerH: Floats, visit: Visit): void {
  const { stepCount, columnCount, areaOf, areaWindowSteps } = plan;
  const returnPeriod = returnPeriodPredictor(plan);
  const areaReturnPeriods = Array.from(areaWindowSteps, (window, area) => {
    const series = new Float64Array(stepCount);
    mixRain(plan.areaRainWeights, area, rainMmPerH, columnCount, series);
    return trailingMean(series, window).map((intensity) => returnPeriod(window, intensity));
  });
  (plan.method === 'bottom-up' ? bottomUp : topDown)(plan, rainMmPerH, (node, signal, ownAt) =>
    visit(node, signal, (step) => [...ownAt(step), areaReturnPeriods[areaOf[node]][step]]),
  );
}

/** Node and pipe saturation, where the flow peaks. */
function bottomUp(plan: PublishedPlan, rainMmPerH: Floats, visit: Visit): void {
  const [intensity, flow] = [new Float64Array(plan.stepCount), new Float64Array(plan.stepCount)];
  const ownRunoff = (node: number, runoff: Float64Array): void => {
    mixRain(plan.rainWeights, node, rainMmPerH, plan.columnCount, intensity);
    routeReservoir(intensity, plan.surfaceDecay[node], runoff);
    for (let i = 0; i < runoff.length; i++) runoff[i] *= plan.runoffGain[node];
  };
  accumulateDownstream(plan.downstream, plan.stepCount, ownRunoff, (node, runoff) => {
    routeReservoir(runoff, plan.pipeDecay[node], flow);
    visit(node, flow, (step) => {
      const NS = runoff[step] * plan.saturationPerRunoff[node];
      const PS = flow[step] / plan.capacityM3PerS[node];
      return [NS, PS];
    });
  });
}

/** The return periods of the mean upstream rain, in one step and over the concentration time, where the latter peaks. */
function topDown(plan: PublishedPlan, rainMmPerH: Floats, visit: Visit): void {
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
    visit(node, means, (step) => {
      const IT = returnPeriod(1, total[step] / count);
      const UST = returnPeriod(windowSteps[node], means[step] / count);
      return [IT, UST];
    });
  });
}

function forecastMember(plan: PublishedPlan, rainMmPerH: Floats): MemberResult {
  const { order, stepS, fixedLogits, leadSteps } = plan;
  const terms = STORM_PREDICTORS[plan.method].map((name) => plan.terms[name]);
  const probability = new Float32Array(order.length);
  const floodMinute = new Uint16Array(order.length);
  const course = new Float32Array(order.length * leadSteps.length);

  visitNodes(plan, rainMmPerH, (node, signal, predictorsAt) => {
    const probabilityAt = (step: number): number => {
      if (Number.isNaN(fixedLogits[node])) return NaN;
      // A node that gets no water cannot flood, whatever the regression makes of a zero.
      if (!(signal[step] > 0)) return 0;
      let logit = fixedLogits[node];
      predictorsAt(step).forEach((value, i) => {
        const { coefficient, lambda } = terms[i];
        if (coefficient !== 0) logit += coefficient * boxCox(value, lambda);
      });
      return logistic(logit);
    };
    const [row, peak] = [order[node], firstPeak(signal)];
    probability[row] = probabilityAt(peak);
    floodMinute[row] = Math.round((peak * stepS) / 60);

    // By each lead time: the same at the peak so far, never falling, and never above the end result.
    let [step, peakSoFar, scored, reached] = [0, 0, -1, 0];
    leadSteps.forEach((leadStep, lead) => {
      for (; step <= leadStep; step++) if (signal[step] > signal[peakSoFar]) peakSoFar = step;
      if (peakSoFar > scored) reached = Math.max(reached, probabilityAt((scored = peakSoFar)));
      course[lead * order.length + row] = Math.min(reached, probability[row]);
    });
  });
  return { probability, floodMinute, course: leadSteps.length > 0 ? course : undefined };
}

function firstPeak(series: Float64Array): number {
  let peak = 0;
  for (let step = 1; step < series.length; step++) if (series[step] > series[peak]) peak = step;
  return peak;
}
