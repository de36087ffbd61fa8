// The results of one member, read from the solver at every lead time and at the end.
import { transposeInto } from '../../base/numbers.js';
import { NO_NODE } from '../../network/node-table.js';
import { logistic } from '../../statistics/logistic.js';
import { INTERVAL_ERRORS, SCALE, TOTALS } from '../adaptive/totals.js';
import type { MemberResult } from '../engine.js';
import { NodeKind } from './layout.js';
import type { HydraulicPlan } from './plan.js';
import { boundedOdds, PREDICTORS, readPredictors, scorerOf } from './regression.js';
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

/** Before the last lead time, a node with more room than this is not scored: it is as good as safe. */
const SAFE_FREEBOARD_M = 1;

export class MemberScore {
  private readonly rowCount: number;
  /** `[row * leads + lead]`, so that a node's course lies together. */
  private readonly course: Float32Array<ArrayBuffer>;
  private readonly levelsM?: Float32Array<ArrayBuffer>;
  private readonly predictors = new Float64Array(PREDICTORS.length).fill(1);
  private readonly scoredRecords: Float64Array;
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
    this.scoredRecords = new Float64Array(plan.flow.arrays.rows.length);
    this.score = scorerOf(plan.regression);
  }

  scoreLead(lead: number): void {
    const { rows, floorsM, streetDepthsM } = this.plan.flow.arrays;
    const { lanes, vectors } = this.solver.loops;
    const { depths, highestDepths, spilledVolumes, nearDurations } = vectors;
    const { lane, rowCount, levelsM, scoredRecords, course } = this;
    const [leadCount, loads] = [this.plan.leadSteps.length, this.load.course];
    for (let node = 0, at = lane; node < rows.length; node++, at += lanes) {
      const row = rows[node];
      if (row === NO_NODE) continue;
      if (levelsM) levelsM[lead * rowCount + row] = floorsM[node] + depths[at];
      if (!loads && streetDepthsM[node] - highestDepths[at] > SAFE_FREEBOARD_M) continue;
      // Once a node's peak has passed, its score stays, and `addTo` carries it on.
      const adaptive = loads ? loads[lead * rowCount + row] : 0;
      const record = highestDepths[at] + spilledVolumes[at] + nearDurations[at] + adaptive;
      if (record === scoredRecords[node]) continue;
      scoredRecords[node] = record;
      course[row * leadCount + lead] = logistic(this.logitAt(node, row, adaptive));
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

    this.addTo(totals, probability, logits);
    const byLead = plan.keepsMemberCourses ? new Float32Array(course.length) : undefined;
    if (byLead) transposeInto(byLead, course, rowCount);
    return { probability, floodMinute, arrays, course: byLead };
  }

  /** By each lead time, the probability never falls, is never above the end result, and ends at it. */
  private addTo(totals: Float64Array, probability: Float32Array, logits: Float32Array): void {
    const {
      course,
      plan: { order, leadSteps, logitError },
    } = this;
    const [low, high] = [TOTALS.indexOf('low'), TOTALS.indexOf('high')];
    for (let place = 0; place < order.length; place++) {
      const row = order[place];
      const first = place * (TOTALS.length + leadSteps.length);
      const spread = INTERVAL_ERRORS * logitError[row];
      totals[first + low] += Math.round(SCALE * logistic(logits[row] - spread)) || 0;
      totals[first + high] += Math.round(SCALE * logistic(logits[row] + spread)) || 0;
      const end = probability[row];
      let reached = 0;
      for (let lead = 0, at = row * leadSteps.length; lead < leadSteps.length; lead++, at++) {
        reached = Math.max(reached, lead + 1 < leadSteps.length ? course[at] : 1);
        course[at] = Math.min(reached, end);
        if (course[at] > 0) totals[first + TOTALS.length + lead] += Math.round(SCALE * course[at]);
      }
    }
  }

  /** A node that stays dry cannot flood, whatever the regression makes of it. */
  private logitAt(node: number, row: number, adaptiveProbability: number): number {
    const { lanes, vectors } = this.solver.loops;
    const at = lanes * node + this.lane;
    if (!(vectors.highestDepths[at] > 0 || vectors.spilledVolumes[at] > 0)) return -Infinity;
    readPredictors(vectors, at, this.plan.flow.arrays.streetDepthsM[node], this.predictors);
    this.predictors[PREDICTORS.length - 1] = boundedOdds(adaptiveProbability);
    return this.score(this.predictors) + this.plan.logitOffset[row];
  }
}
