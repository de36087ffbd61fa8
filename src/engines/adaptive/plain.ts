// The reference: the adaptive method as it is written in docs/method.md, one member at a time.
import type { Floats } from '../../base/numbers.js';
import { reservoirDecay } from '../../hydraulics/reservoir.js';
import { accumulateDownstream } from '../../network/routing-order.js';
import { mixRain } from '../../rain/place/weights.js';
import { boxCox } from '../../statistics/box-cox.js';
import { logistic } from '../../statistics/logistic.js';
import type { Kernel, MemberInput, MemberResult } from '../engine.js';
import type { AdaptivePlan, LoadShape, RainPlan } from './plan.js';
import { INTERVAL_ERRORS, NEAR_PEAK, SCALE, TOTALS } from './totals.js';

/** Shows `visit` each node's rain: mostly the mean over its upstream area, partly that over its outfall's. */
export function visitNodeRain(
  plan: RainPlan,
  areaShare: number,
  rainMmPerH: Floats,
  visit: (node: number, series: Float64Array) => void,
): void {
  const { stepCount, columnCount, areaOf, upstreamWeight } = plan;
  const [areaRain, series] = [new Float64Array(stepCount), new Float64Array(stepCount)];
  const ownRain = (node: number, own: Float64Array): void => {
    mixRain(plan.rainWeights, node, rainMmPerH, columnCount, own);
    for (let step = 0; step < stepCount; step++) own[step] *= plan.ownWeight[node];
  };
  accumulateDownstream(plan.downstream, stepCount, ownRain, (node, total) => {
    if (areaOf[node] !== areaOf[node - 1])
      mixRain(plan.areaRainWeights, areaOf[node], rainMmPerH, columnCount, areaRain);
    for (let step = 0; step < stepCount; step++) {
      series[step] =
        ((1 - areaShare) * total[step]) / upstreamWeight[node] + areaShare * areaRain[step];
    }
    visit(node, series);
  });
}

/** The highest load, in mm/h, that a rain series gives at a response time. */
export function peakLoadMmPerH(
  series: ArrayLike<number>,
  stepS: number,
  responseTimeMin: number,
  { spread, burstShare }: LoadShape,
): number {
  const a = reservoirDecay((60 * responseTimeMin) / spread, stepS);
  const b = reservoirDecay(60 * responseTimeMin * spread, stepS);
  const [burstGain, fillingGain] = [(1 - a) * burstShare, (1 - b) * (1 - burstShare)];
  let [burst, filling, peak] = [0, 0, 0];
  for (let step = 0; step < series.length; step++) {
    burst = a * burst + burstGain * series[step];
    filling = b * filling + fillingGain * series[step];
    if (burst + filling > peak) peak = burst + filling;
  }
  return peak;
}

export function plainAdaptive(plan: AdaptivePlan): Kernel {
  const { order, leadSteps } = plan;
  const totals = new Float64Array((TOTALS.length + leadSteps.length) * order.length);
  return {
    forecast: (members) => members.map((member) => forecastMember(plan, member, totals)),
    totals: () => totals,
  };
}

function forecastMember(
  plan: AdaptivePlan,
  { rainMmPerH, start }: MemberInput,
  totals: Float64Array,
): MemberResult {
  const { order, stepCount, pastSteps, leadSteps } = plan;
  const { burstShare, areaShare, lambda } = plan.coefficients;
  const probability = new Float32Array(order.length);
  const floodMinute = new Uint16Array(order.length);
  const course = plan.keepsMemberCourses
    ? new Float32Array(order.length * leadSteps.length).fill(NaN)
    : undefined;
  // At each time from the start: the highest load since T0, and the burst's part of the load.
  const [peaks, bursts] = [new Float64Array(stepCount + 1), new Float64Array(stepCount + 1)];

  visitNodeRain(plan, areaShare, rainMmPerH, (node, series) => {
    const [a, b] = [plan.burstDecay[node], plan.fillingDecay[node]];
    const row = order[node];
    bursts[0] = burstShare * (start?.burstMmPerH[row] ?? 0);
    let filling = (1 - burstShare) * (start?.fillingMmPerH[row] ?? 0);
    peaks[0] = bursts[0] + filling;
    for (let time = 1; time <= stepCount; time++) {
      bursts[time] = a * bursts[time - 1] + (1 - a) * burstShare * series[time - 1];
      filling = b * filling + (1 - b) * (1 - burstShare) * series[time - 1];
      peaks[time] = Math.max(bursts[time] + filling, time > pastSteps ? peaks[time - 1] : 0);
    }

    const [peak, threshold] = [peaks[stepCount], plan.thresholdMmPerH[node]];
    if (Number.isNaN(threshold)) return void (probability[row] = NaN);
    const probabilityAt = (load: number, errors = 0): number =>
      load > 0
        ? logistic(
            plan.slope[node] *
              (boxCox(load / threshold, lambda) + errors * plan.thresholdError[node]),
          )
        : 0;
    const timeReaching = (load: number): number =>
      peaks.findIndex((value, time) => time >= pastSteps && value >= load);

    const target = Math.min(threshold, NEAR_PEAK * peak);
    const time = timeReaching(target);
    const early = time > pastSteps ? (peaks[time] - target) / (peaks[time] - peaks[time - 1]) : 0;
    probability[row] = probabilityAt(peak);
    floodMinute[row] = Math.round(((time - early - pastSteps) * plan.stepS) / 60);

    const byLead = Array.from(leadSteps, (lead) =>
      probabilityAt(peaks[Math.min(pastSteps + lead, stepCount)]),
    );
    if (course) byLead.forEach((value, lead) => (course[lead * order.length + row] = value));
    const values = [
      probabilityAt(peak, -INTERVAL_ERRORS),
      probabilityAt(peak, INTERVAL_ERRORS),
      peak,
      bursts[timeReaching(peak)],
      Number(peak > plan.seenLoadMmPerH[node]),
      ...byLead,
    ];
    values.forEach((value, i) => (totals[node * values.length + i] += Math.round(value * SCALE)));
  });
  return { probability, floodMinute, course };
}
