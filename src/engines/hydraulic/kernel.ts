// Forecasts members: routes them, and scores each node at every lead time.
import type { Floats } from '../../base/numbers.js';
import { adaptiveEngine } from '../adaptive/engine.js';
import { TOTALS } from '../adaptive/totals.js';
import {
  type Kernel,
  type KernelName,
  type MemberInput,
  type MemberResult,
  MEMBERS_PER_CALL,
} from '../engine.js';
import type { HydraulicPlan } from './plan.js';
import { Router } from './router.js';
import { MemberScore } from './score.js';

/** Rain of this intensity is followed for this long, also past the end of the forecast. */
const HEAVY_MM_PER_H = 2;
const RUN_OUT_MIN = 30;

export function hydraulicKernel(plan: HydraulicPlan, name: KernelName): Kernel {
  const adaptive = adaptiveEngine.kernel(plan.adaptive, name);
  const router = new Router(plan.flow, plan.weights, plan.columnCount, { ...plan, kernel: name });
  const { solver } = router;
  const {
    leadSteps,
    order,
    adaptive: { pastSteps },
  } = plan;
  const width = TOTALS.length + leadSteps.length;
  const totals = new Float64Array(width * order.length);

  const minuteOf = (step: number): number => (step * plan.stepS) / 60;

  const forecast = (members: MemberInput[]): MemberResult[] => {
    const loads = members.flatMap((_, i) =>
      i % MEMBERS_PER_CALL === 0 ? adaptive.forecast(members.slice(i, i + MEMBERS_PER_CALL)) : [],
    );
    const routed = members.map(({ rainMmPerH, start }, i) => ({
      rainMmPerH,
      state: start?.sewer,
      load: loads[i],
    }));
    return router.inBatches(routed, plan, (batch, advanceTo) => {
      advanceTo(minuteOf(pastSteps));
      solver.beginRecord();
      const scores = batch.map(({ load }, lane) => new MemberScore(plan, solver, lane, load));
      for (const [lead, steps] of leadSteps.entries()) {
        advanceTo(minuteOf(Math.min(pastSteps + steps, plan.stepCount)));
        for (const score of scores) score.scoreLead(lead);
      }
      const ends = batch.map(({ rainMmPerH }) =>
        Math.max(
          minuteOf(plan.stepCount),
          minuteOf(heavyUntil(rainMmPerH, plan.columnCount)) + RUN_OUT_MIN,
        ),
      );
      const results: MemberResult[] = [];
      for (const lane of [...ends.keys()].sort((a, b) => ends[a] - ends[b])) {
        advanceTo(ends[lane]);
        results[lane] = scores[lane].finish(totals);
      }
      return results;
    });
  };
  return {
    forecast,
    totals: () => {
      const loads = adaptive.totals!();
      for (const column of ['loadMmPerH', 'burstMmPerH', 'outside'] as const)
        for (let at = TOTALS.indexOf(column); at < totals.length; at += width)
          totals[at] = loads[at];
      return totals;
    },
  };
}

/** The step after the last with heavy rain anywhere. */
function heavyUntil(rainMmPerH: Floats, columnCount: number): number {
  const stepCount = rainMmPerH.length / columnCount;
  let until = -Infinity;
  for (let at = 0; at < rainMmPerH.length; at++)
    if (rainMmPerH[at] > HEAVY_MM_PER_H) until = Math.max(until, (at % stepCount) + 1);
  return until;
}
