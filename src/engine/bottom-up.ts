import type { RainWeights } from '../rainfall/rain-weights.js';
import { boxCox } from '../statistics/box-cox.js';
import type { RainClimate } from '../statistics/return-period.js';
import type { Kernel, Peaks } from './kernel.js';
import { isPredicted, type NodeTable } from './node-table.js';
import { type OutfallAreas, outfallReturnPeriods, planOutfallAreas } from './outfall-rain.js';
import { inOrder } from './routing-order.js';
import { planRouting, type RoutingGrid, type RoutingPlan } from './routing-plan.js';

/** Node saturation, pipe saturation and the outfall's return period. */
export const STORM_PREDICTORS = ['NS', 'PS', 'OT'] as const;
export type StormPredictors = Record<(typeof STORM_PREDICTORS)[number], Float64Array>;

/** Node saturation is the depth of runoff over this period, whatever the time step. */
const SATURATION_PERIOD_S = 300;

export interface Term {
  coefficient: number;
  lambda: number;
}

/** `flooded ~ Cat + NS + PS + OT + d`, where d is the chamber's depth. */
export interface BottomUpCoefficients {
  intercept: number;
  /** By susceptibility category, from 0. */
  categoryOffsets: number[];
  terms: Record<keyof StormPredictors | 'd', Term>;
}

/** All that is needed to find the predictors. Arrays are in routing order. */
export interface BottomUpPlan {
  routing: RoutingPlan;
  outfallAreas: OutfallAreas;
  upstreamAreaM2: Float64Array;
  capacityM3PerS: Float64Array;
}

export function planBottomUp(
  table: NodeTable,
  rainByRow: RainWeights,
  grid: RoutingGrid,
  climate: RainClimate,
): BottomUpPlan {
  return {
    routing: planRouting(table, rainByRow, grid),
    outfallAreas: planOutfallAreas(table, rainByRow, grid, climate),
    upstreamAreaM2: inOrder(table.upstreamAreaM2, table.order),
    capacityM3PerS: inOrder(table.capacityM3PerS, table.order),
  };
}

/** The part of the logit that no storm changes, in routing order; NaN where there is no prediction. */
export function fixedLogits(
  table: NodeTable,
  { intercept, categoryOffsets, terms: { d } }: BottomUpCoefficients,
  categories?: Int32Array,
): Float64Array {
  return Float64Array.from(table.order, (row) => {
    if (!isPredicted(table, row)) return NaN;
    const depthTerm = d.coefficient * boxCox(table.depthM[row], d.lambda);
    return intercept + categoryOffsets[categories?.[row] ?? 0] + depthTerm;
  });
}

/** Routes members and yields the predictors of each. The next member's overwrite them. */
export function* stormPredictors(
  plan: BottomUpPlan,
  kernel: Kernel,
  rainByMember: Iterable<Float64Array>,
): Generator<{ peaks: Peaks; predictors: StormPredictors }> {
  const newColumn = (): Float64Array => new Float64Array(plan.upstreamAreaM2.length);
  const predictors = { NS: newColumn(), PS: newColumn(), OT: newColumn() };
  for (const batch of inBatches(rainByMember, kernel.lanes)) {
    for (const [lane, peaks] of kernel.route(batch).entries()) {
      fillPredictors(plan, batch[lane], peaks, predictors);
      yield { peaks, predictors };
    }
  }
}

function fillPredictors(
  { routing: { stepCount }, outfallAreas, upstreamAreaM2, capacityM3PerS }: BottomUpPlan,
  rainMmPerH: Float64Array,
  { step, flowM3PerS, runoffM3PerS }: Peaks,
  { NS, PS, OT }: StormPredictors,
): void {
  const { areaOf } = outfallAreas;
  const years = outfallReturnPeriods(outfallAreas, rainMmPerH, stepCount);
  for (let node = 0; node < step.length; node++) {
    NS[node] = (1000 * runoffM3PerS[node] * SATURATION_PERIOD_S) / upstreamAreaM2[node];
    PS[node] = flowM3PerS[node] / capacityM3PerS[node];
    OT[node] = years[areaOf[node] * stepCount + step[node]];
  }
}

function* inBatches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
