// Forecasts members: routes them, and scores each node at every lead time.
import type { Floats } from '../../base/numbers.js';
import { NO_NODE } from '../../network/node-table.js';
import { logistic } from '../../statistics/logistic.js';
import { adaptiveEngine } from '../adaptive/engine.js';
import { INTERVAL_ERRORS, SCALE, TOTALS } from '../adaptive/totals.js';
import {
  type Kernel,
  type KernelName,
  type MemberInput,
  type MemberResult,
  MEMBERS_PER_CALL,
} from '../engine.js';
import { NodeKind } from './layout.js';
import { streetDepthM } from './network.js';
import type { HydraulicPlan } from './plan.js';
import { boundedOdds, PREDICTORS, readPredictors, scorerOf } from './regression.js';
import { Router } from './router.js';
import type { Solver } from './solver.js';

/** A member's arrays, by row of the node table unless they say otherwise. */
export type HydraulicArrays = Record<
  'volumeM3' | 'peakLevelM' | 'durationMin',
  Float32Array<ArrayBuffer>
> & {
  /** As in `Ledger`. */
  outletVolumesM3: Float32Array<ArrayBuffer>;
  outletPeaksM3PerS: Float32Array<ArrayBuffer>;
  /** The water balance's error, and the share of unsettled steps. */
  checks: Float32Array<ArrayBuffer>;
  /** Where they were asked for: `[lead * rows + row]`, and `[row * predictors + k]`. */
  levelsM?: Float32Array<ArrayBuffer>;
  predictors?: Float32Array<ArrayBuffer>;
};

/** Rain of this intensity is followed for this long, also past the end of the forecast. */
const HEAVY_MM_PER_H = 2;
const RUN_OUT_MIN = 30;

/** Before the last lead time, a node with more room than this is not scored: it is as good as safe. */
const SAFE_FREEBOARD_M = 1;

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

class MemberScore {
  private readonly rowCount: number;
  private readonly course: Float32Array<ArrayBuffer>;
  private readonly levelsM?: Float32Array<ArrayBuffer>;
  private readonly predictors = new Float64Array(PREDICTORS.length).fill(1);
  private readonly score: ReturnType<typeof scorerOf>;

  constructor(
    private readonly plan: HydraulicPlan,
    private readonly solver: Solver,
    private readonly lane: number,
    private readonly load: MemberResult,
  ) {
    this.rowCount = plan.order.length;
    this.course = new Float32Array(this.rowCount * plan.leadSteps.length);
    if (plan.keepsMemberCourses) this.levelsM = this.course.slice();
    this.score = scorerOf(plan.regression);
  }

  scoreLead(lead: number): void {
    const { arrays } = this.plan.flow;
    const { lanes, vectors } = this.solver.loops;
    const usesOdds = this.load.course !== undefined;
    for (let node = 0; node < arrays.rows.length; node++) {
      const row = arrays.rows[node];
      if (row === NO_NODE) continue;
      const [at, place] = [lanes * node + this.lane, lead * this.rowCount + row];
      if (this.levelsM) this.levelsM[place] = arrays.floorsM[node] + vectors.depths[at];
      if (usesOdds || streetDepthM(arrays, node) - vectors.highestDepths[at] < SAFE_FREEBOARD_M)
        this.course[place] = logistic(this.logitAt(node, row, this.load.course?.[place] ?? 0));
    }
  }

  /** Also adds the member to the sums of `adaptive/totals.ts`. */
  finish(totals: Float64Array): MemberResult {
    const { plan, solver, rowCount, course, lane } = this;
    const { rows, floorsM, kinds } = plan.flow.arrays;
    const { lanes, vectors } = solver.loops;
    const column = (): Float32Array<ArrayBuffer> => new Float32Array(rowCount).fill(NaN);
    const ledger = solver.ledgers[lane];
    const arrays: HydraulicArrays = {
      ...{ volumeM3: column(), peakLevelM: column(), durationMin: column() },
      outletVolumesM3: new Float32Array(ledger.volumesM3),
      outletPeaksM3PerS: new Float32Array(ledger.peakFlowsM3PerS),
      checks: Float32Array.of(ledger.balanceError, solver.unsettledShare),
      ...(this.levelsM && { levelsM: this.levelsM }),
      ...(plan.keepsPredictors && { predictors: new Float32Array(rowCount * PREDICTORS.length) }),
    };
    const [probability, floodMinute] = [column(), new Uint16Array(rowCount)];
    const logits = column();
    rows.forEach((row, node) => {
      if (
        row === NO_NODE ||
        ((kinds[node] as NodeKind) === NodeKind.Outfall && !plan.isPredicted[row])
      )
        return;
      const at = lanes * node + lane;
      arrays.volumeM3[row] = vectors.spilledVolumes[at] * plan.volumeFactor[row];
      arrays.peakLevelM[row] =
        floorsM[node] + Math.max(vectors.highestDepths[at], vectors.depths[at]);
      arrays.durationMin[row] = vectors.floodDurations[at] / 60;
      if (!plan.isPredicted[row]) return;
      logits[row] = this.logitAt(node, row, this.load.probability[row]);
      probability[row] = logistic(logits[row]);
      floodMinute[row] = Math.round(vectors.floodStarts[at] / 60);
      if (logits[row] > -Infinity) arrays.predictors?.set(this.predictors, row * PREDICTORS.length);
    });

    const leadCount = plan.leadSteps.length;
    plan.order.forEach((row, place) => {
      const first = place * (TOTALS.length + leadCount);
      const spread = INTERVAL_ERRORS * plan.logitError[row];
      totals[first + TOTALS.indexOf('low')] +=
        Math.round(SCALE * logistic(logits[row] - spread)) || 0;
      totals[first + TOTALS.indexOf('high')] +=
        Math.round(SCALE * logistic(logits[row] + spread)) || 0;
      // By each lead time: never falling, never above the end result, and ending at it.
      let reached = 0;
      for (let lead = 0; lead < leadCount; lead++) {
        reached = Math.max(reached, lead + 1 < leadCount ? course[lead * rowCount + row] : 1);
        const value = (course[lead * rowCount + row] = Math.min(reached, probability[row]));
        totals[first + TOTALS.length + lead] += Math.round(SCALE * value) || 0;
      }
    });
    return {
      probability,
      floodMinute,
      arrays,
      course: plan.keepsMemberCourses ? course : undefined,
    };
  }

  /** A node that stays dry cannot flood, whatever the regression makes of it. */
  private logitAt(node: number, row: number, adaptiveProbability: number): number {
    const { lanes, vectors } = this.solver.loops;
    const at = lanes * node + this.lane;
    if (!(vectors.highestDepths[at] > 0 || vectors.spilledVolumes[at] > 0)) return -Infinity;
    readPredictors(vectors, at, streetDepthM(this.plan.flow.arrays, node), this.predictors);
    this.predictors[PREDICTORS.length - 1] = boundedOdds(adaptiveProbability);
    return this.score(this.predictors) + this.plan.logitOffset[row];
  }
}
