import { M_PER_S_PER_MM_PER_H } from '../hydraulics/constants.js';
import { reservoirDecay, wallingfordTimeConstantS } from '../hydraulics/reservoir.js';
import { type RainWeights, RainWeightsBuilder } from '../rainfall/rain-weights.js';
import { NO_NODE, type NodeTable } from './node-table.js';

/** The network as a kernel routes it. Arrays are by place in the table's routing order. */
export interface RoutingPlan {
  stepCount: number;
  columnCount: number;
  /** The place of the next node, or NO_NODE. */
  downstream: Int32Array;
  /** Runoff in m³/s per mm/h of rain. */
  runoffGain: Float64Array;
  /** The decay per step of the reservoir on the surface, and of that in the pipes upstream. */
  surfaceDecay: Float64Array;
  pipeDecay: Float64Array;
  /** A node's weights sum to 1. */
  rainWeights: RainWeights;
}

export interface RoutingGrid {
  stepS: number;
  stepCount: number;
  columnCount: number;
}

export function planRouting(
  table: NodeTable,
  rainByRow: RainWeights,
  grid: RoutingGrid,
): RoutingPlan {
  const { order } = table;
  const { stepS, stepCount, columnCount } = grid;
  const placeOf = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) placeOf[order[place]] = place;

  const downstream = new Int32Array(order.length);
  const runoffGain = new Float64Array(order.length);
  const surfaceDecay = new Float64Array(order.length);
  const pipeDecay = new Float64Array(order.length);
  const rainWeights = new RainWeightsBuilder(order.length);
  for (let place = 0; place < order.length; place++) {
    const row = order[place];
    const areaM2 = table.runoffAreaM2[row];
    downstream[place] =
      table.downstream[row] === NO_NODE ? NO_NODE : placeOf[table.downstream[row]];
    pipeDecay[place] = reservoirDecay(60 * table.concentrationTimeMin[row], stepS) || 0;
    if (areaM2 > 0) {
      const delayS = wallingfordTimeConstantS(areaM2, table.surfaceSlope[row]);
      runoffGain[place] = table.runoffCoefficient[row] * areaM2 * M_PER_S_PER_MM_PER_H;
      surfaceDecay[place] = reservoirDecay(delayS, stepS);
      rainWeights.copy(rainByRow, row);
    }
    rainWeights.endPlace();
  }
  return {
    stepCount,
    columnCount,
    downstream,
    runoffGain,
    surfaceDecay,
    pipeDecay,
    rainWeights: rainWeights.build(),
  };
}

/**
 * The dry steps after which every flow has peaked. Two reservoirs in series peak within the
 * geometric mean of their time constants, and each lags a step.
 */
export function runOutSteps(table: NodeTable, stepS: number): number {
  const slowestSurfaceS = wallingfordTimeConstantS(largest(table.runoffAreaM2), 0);
  const longestMin = largest(table.concentrationTimeMin);
  return Math.ceil(Math.sqrt(slowestSurfaceS * 60 * longestMin) / stepS) + 3;
}

function largest(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}
