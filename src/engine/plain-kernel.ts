import { routeReservoir } from '../hydraulics/reservoir.js';
import { mixRain } from '../rainfall/rain-weights.js';
import { boxCox } from '../statistics/box-cox.js';
import { logistic } from '../statistics/logistic.js';
import type { BoxCoxTerm, Kernel, Peaks } from './kernel.js';
import { NO_NODE } from './node-table.js';
import type { RoutingPlan } from './routing-plan.js';

/** The reference: the method's equations as they are written, one member at a time. */
export class PlainKernel implements Kernel {
  readonly lanes = 1;
  private readonly peaks: Peaks;

  constructor(private readonly plan: RoutingPlan) {
    const { length } = plan.downstream;
    this.peaks = {
      step: new Uint16Array(length),
      flowM3PerS: new Float64Array(length),
      runoffM3PerS: new Float64Array(length),
    };
  }

  route([rainMmPerH]: Float64Array[]): Peaks[] {
    const { stepCount, downstream, rainWeights, runoffGain, surfaceDecay, pipeDecay } = this.plan;
    const newSeries = (): Float64Array => new Float64Array(stepCount);
    const [intensity, delayed, flow] = [newSeries(), newSeries(), newSeries()];
    const arriving = new Map<number, Float64Array>();
    const spare: Float64Array[] = [];

    for (let node = 0; node < downstream.length; node++) {
      const runoff = arriving.get(node) ?? spare.pop()?.fill(0) ?? newSeries();
      arriving.delete(node);
      mixRain(rainWeights, node, rainMmPerH, intensity);
      routeReservoir(intensity, surfaceDecay[node], delayed);
      addScaled(runoff, delayed, runoffGain[node]);
      routeReservoir(runoff, pipeDecay[node], flow);

      const step = firstPeak(flow);
      this.peaks.step[node] = step;
      this.peaks.flowM3PerS[node] = flow[step];
      this.peaks.runoffM3PerS[node] = runoff[step];

      const joined = arriving.get(downstream[node]);
      if (joined) addScaled(joined, runoff, 1);
      if (joined || downstream[node] === NO_NODE) spare.push(runoff);
      else arriving.set(downstream[node], runoff);
    }
    return [this.peaks];
  }

  score(offsets: Float64Array, terms: BoxCoxTerm[], probabilities: Float64Array): void {
    for (let node = 0; node < offsets.length; node++) {
      let logit = offsets[node];
      for (const { values, coefficient, lambda } of terms) {
        logit += coefficient * boxCox(values[node], lambda);
      }
      probabilities[node] = logistic(logit);
    }
  }
}

function addScaled(target: Float64Array, source: Float64Array, weight: number): void {
  for (let step = 0; step < target.length; step++) target[step] += weight * source[step];
}

function firstPeak(series: Float64Array): number {
  let peak = 0;
  for (let step = 1; step < series.length; step++) if (series[step] > series[peak]) peak = step;
  return peak;
}
