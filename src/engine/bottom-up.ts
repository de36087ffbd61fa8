import type { RainWeights } from '../rainfall/rain-weights.js';
import { boxCox } from '../statistics/box-cox.js';
import type { RainClimate } from '../statistics/return-period.js';
import { isPredicted, type NodeTable } from './node-table.js';
import { type OutfallAreas, planOutfallAreas } from './outfall-rain.js';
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

export interface BottomUpModel {
  table: NodeTable;
  returnPeriods: RainClimate;
  coefficients: BottomUpCoefficients;
  categories?: Int32Array;
}

/** All that a kernel needs, as plain data that can go to a worker. Arrays are in routing order. */
export interface BottomUpPlan {
  order: Int32Array;
  routing: RoutingPlan;
  outfallAreas: OutfallAreas;
  /** NS in mm per m³/s of runoff. */
  saturationPerRunoff: Float64Array;
  capacityM3PerS: Float64Array;
  /** The part of the logit that no storm changes; NaN where there is no prediction. */
  fixedLogits: Float64Array;
  terms: BottomUpCoefficients['terms'];
}

export function planBottomUp(
  model: BottomUpModel,
  rainByRow: RainWeights,
  grid: RoutingGrid,
): BottomUpPlan {
  const { table, categories } = model;
  const { intercept, categoryOffsets, terms } = model.coefficients;
  const { order } = table;
  const saturationPerRunoff = new Float64Array(order.length).fill(1);
  const capacityM3PerS = new Float64Array(order.length).fill(1);
  const fixedLogits = new Float64Array(order.length).fill(NaN);
  for (let place = 0; place < order.length; place++) {
    const row = order[place];
    if (!isPredicted(table, row)) continue;
    saturationPerRunoff[place] = (1000 * SATURATION_PERIOD_S) / table.upstreamAreaM2[row];
    capacityM3PerS[place] = table.capacityM3PerS[row];
    const depthTerm = terms.d.coefficient * boxCox(table.depthM[row], terms.d.lambda);
    fixedLogits[place] = intercept + categoryOffsets[categories?.[row] ?? 0] + depthTerm;
  }
  return {
    order,
    routing: planRouting(table, rainByRow, grid),
    outfallAreas: planOutfallAreas(table, rainByRow, grid, model.returnPeriods),
    saturationPerRunoff,
    capacityM3PerS,
    fixedLogits,
    terms,
  };
}
