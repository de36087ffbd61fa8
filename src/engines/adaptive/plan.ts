import { reservoirDecay } from '../../hydraulics/reservoir.js';
import { isPredicted, NO_NODE, type NodeTable } from '../../network/node-table.js';
import { downstreamPlaces, type RoutingGrid } from '../../network/routing-order.js';
import { meanRainByGroup, type RainWeights, RainWeightsBuilder } from '../../rain/place/weights.js';
import type { EngineModel } from '../engine.js';

/**
 * A node's load is its rain through two reservoirs, a quick one for bursts and a slow one for the
 * filling of the system: burstShare·R(τ/spread) + (1 − burstShare)·R(τ·spread).
 */
export interface LoadShape {
  spread: number;
  burstShare: number;
  /** The share of a node's rain that is the mean over its outfall's whole area, for the backwater. */
  areaShare: number;
}

/** logit p = slope · BoxCox(peak load / threshold, lambda). */
export interface AdaptiveCoefficients extends LoadShape {
  lambda: number;
}

/** By row of the node table. */
export interface AdaptiveNodes {
  responseTimeMin: Float64Array;
  thresholdMmPerH: Float64Array;
  slope: Float64Array;
  /** The standard error of the threshold's logarithm. */
  thresholdError: Float64Array;
  /** The highest load under which calibration saw the node; NaN in an uncalibrated model. */
  seenLoadMmPerH: Float64Array;
}

export type AdaptiveModel = EngineModel & AdaptiveNodes & { coefficients: AdaptiveCoefficients };

/** How each node's rain follows from the columns. Arrays are in routing order. */
export interface RainPlan extends RoutingGrid {
  order: Int32Array;
  downstream: Int32Array;
  rainWeights: RainWeights;
  /** The node's own area, and the sum of those upstream, for weighting the rain. */
  ownWeight: Float64Array;
  upstreamWeight: Float64Array;
  areaOf: Int32Array;
  areaRainWeights: RainWeights;
}

export interface AdaptivePlan extends RainPlan {
  method: 'adaptive';
  coefficients: AdaptiveCoefficients;
  burstDecay: Float64Array;
  fillingDecay: Float64Array;
  /** NaN where there is no prediction. */
  thresholdMmPerH: Float64Array;
  slope: Float64Array;
  thresholdError: Float64Array;
  seenLoadMmPerH: Float64Array;
  /** The steps before T0, which only fill the reservoirs. */
  pastSteps: number;
  /** The lead times of the course, in steps from T0. */
  leadSteps: Int32Array;
  keepsMemberCourses: boolean;
}

/** So that a node without runoff upstream still feels the rain that falls on it. */
const LEAST_WEIGHT_M2 = 10;

export function planRain(table: NodeTable, rainByRow: RainWeights, grid: RoutingGrid): RainPlan {
  const { order } = table;
  const downstream = downstreamPlaces(table);
  const rainWeights = new RainWeightsBuilder(order.length);
  const ownWeight = new Float64Array(order.length);
  const upstreamWeight = new Float64Array(order.length);
  for (let place = 0; place < order.length; place++) {
    const row = order[place];
    rainWeights.copy(rainByRow, row);
    rainWeights.endPlace();
    ownWeight[place] =
      (table.runoffAreaM2[row] * table.runoffCoefficient[row] || 0) + LEAST_WEIGHT_M2;
    upstreamWeight[place] += ownWeight[place];
    if (downstream[place] !== NO_NODE) upstreamWeight[downstream[place]] += upstreamWeight[place];
  }

  // In routing order each tree is one run of places, which ends at its root.
  const areaOf = new Int32Array(order.length);
  let areaCount = 0;
  for (let place = 0; place < order.length; place++) {
    areaOf[place] = areaCount;
    if (downstream[place] === NO_NODE) areaCount++;
  }
  const weights = rainWeights.build();
  const areaRainWeights = meanRainByGroup(weights, areaOf, areaCount, grid.columnCount, ownWeight);
  return {
    ...grid,
    order,
    downstream,
    rainWeights: weights,
    ownWeight,
    upstreamWeight,
    areaOf,
    areaRainWeights,
  };
}

export function planAdaptive(
  model: AdaptiveModel,
  rain: RainPlan,
  timing: Pick<AdaptivePlan, 'pastSteps' | 'leadSteps' | 'keepsMemberCourses'>,
): AdaptivePlan {
  const { table, coefficients } = model;
  const { order, stepS } = rain;
  const newColumn = (): Float64Array => new Float64Array(order.length);
  const plan: AdaptivePlan = {
    method: 'adaptive',
    ...rain,
    ...timing,
    coefficients,
    burstDecay: newColumn(),
    fillingDecay: newColumn(),
    thresholdMmPerH: newColumn(),
    slope: newColumn(),
    thresholdError: newColumn(),
    seenLoadMmPerH: newColumn(),
  };
  for (let place = 0; place < order.length; place++) {
    const row = order[place];
    const responseS = 60 * model.responseTimeMin[row];
    plan.burstDecay[place] = reservoirDecay(responseS / coefficients.spread, stepS);
    plan.fillingDecay[place] = reservoirDecay(responseS * coefficients.spread, stepS);
    plan.thresholdMmPerH[place] = isPredicted(table, row) ? model.thresholdMmPerH[row] : NaN;
    plan.slope[place] = model.slope[row];
    plan.thresholdError[place] = model.thresholdError[row];
    plan.seenLoadMmPerH[place] = model.seenLoadMmPerH[row];
  }
  return plan;
}
