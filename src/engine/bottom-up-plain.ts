// The reference: the method's equations as they are written, one member at a time.
import { routeReservoir } from '../hydraulics/reservoir.js';
import { mixRain } from '../rainfall/rain-weights.js';
import { trailingMean } from '../rainfall/resample.js';
import { boxCox } from '../statistics/box-cox.js';
import { logistic } from '../statistics/logistic.js';
import { type BottomUpPlan, STORM_PREDICTORS, type StormPredictors } from './bottom-up.js';
import type { Kernel, MemberResult } from './kernel.js';
import { NO_NODE } from './node-table.js';
import { outfallCurves } from './outfall-rain.js';
import type { RoutingPlan } from './routing-plan.js';

export function plainBottomUp(plan: BottomUpPlan): Kernel {
  return (members) =>
    members.map((rainMmPerH) => score(plan, bottomUpPredictors(plan, rainMmPerH)));
}

/** The predictors at the first step where each node's flow peaks, in routing order. */
export function bottomUpPredictors(
  plan: BottomUpPlan,
  rainMmPerH: Float64Array,
): StormPredictors & { step: Uint16Array } {
  const { routing, outfallAreas } = plan;
  const curves = outfallCurves(outfallAreas);
  const areaRain = outfallAreas.windowSteps.map((window, area) => {
    const series = new Float64Array(routing.stepCount);
    mixRain(outfallAreas.rainWeights, area, rainMmPerH, routing.columnCount, series);
    return trailingMean(series, window);
  });

  const { length } = plan.order;
  const [NS, PS, OT] = STORM_PREDICTORS.map(() => new Float64Array(length));
  const steps = new Uint16Array(length);
  const flow = new Float64Array(routing.stepCount);
  routeRunoff(routing, rainMmPerH, (node, runoff) => {
    routeReservoir(runoff, routing.pipeDecay[node], flow);
    const step = firstPeak(flow);
    const area = outfallAreas.areaOf[node];
    steps[node] = step;
    NS[node] = runoff[step] * plan.saturationPerRunoff[node];
    PS[node] = flow[step] / plan.capacityM3PerS[node];
    OT[node] = curves[area](areaRain[area][step]);
  });
  return { NS, PS, OT, step: steps };
}

/** Shows `visit` each node's own runoff plus all that upstream, in m³/s. */
function routeRunoff(
  plan: RoutingPlan,
  rainMmPerH: Float64Array,
  visit: (node: number, runoff: Float64Array) => void,
): void {
  const { stepCount, columnCount, downstream, rainWeights, runoffGain, surfaceDecay } = plan;
  const newSeries = (): Float64Array => new Float64Array(stepCount);
  const [intensity, delayed] = [newSeries(), newSeries()];
  const arriving = new Map<number, Float64Array>();
  const spare: Float64Array[] = [];

  for (let node = 0; node < downstream.length; node++) {
    const runoff = arriving.get(node) ?? spare.pop()?.fill(0) ?? newSeries();
    arriving.delete(node);
    mixRain(rainWeights, node, rainMmPerH, columnCount, intensity);
    routeReservoir(intensity, surfaceDecay[node], delayed);
    addScaled(runoff, delayed, runoffGain[node]);
    visit(node, runoff);

    const joined = arriving.get(downstream[node]);
    if (joined) addScaled(joined, runoff, 1);
    if (joined || downstream[node] === NO_NODE) spare.push(runoff);
    else arriving.set(downstream[node], runoff);
  }
}

function score(
  { order, fixedLogits, terms }: BottomUpPlan,
  predictors: StormPredictors & { step: Uint16Array },
): MemberResult {
  const probability = new Float32Array(order.length);
  const floodStep = new Uint16Array(order.length);
  const used = STORM_PREDICTORS.map((name) => ({
    ...terms[name],
    values: predictors[name],
  })).filter((term) => term.coefficient !== 0);
  order.forEach((row, node) => {
    let logit = fixedLogits[node];
    for (const { coefficient, values, lambda } of used)
      logit += coefficient * boxCox(values[node], lambda);
    // A node that gets no water cannot flood, whatever the regression makes of a zero.
    const isDry = predictors.PS[node] === 0 && !Number.isNaN(fixedLogits[node]);
    probability[row] = isDry ? 0 : logistic(logit);
    floodStep[row] = predictors.step[node];
  });
  return { probability, floodStep };
}

function addScaled(target: Float64Array, source: Float64Array, weight: number): void {
  for (let step = 0; step < target.length; step++) target[step] += weight * source[step];
}

function firstPeak(series: Float64Array): number {
  let peak = 0;
  for (let step = 1; step < series.length; step++) if (series[step] > series[peak]) peak = step;
  return peak;
}
