import { M_PER_S_PER_MM_PER_H } from '../../hydraulics/constants.js';
import { reservoirDecay, wallingfordTimeConstantS } from '../../hydraulics/reservoir.js';
import { isPredicted, NO_NODE, type NodeTable } from '../../network/node-table.js';
import { downstreamPlaces, type RoutingGrid } from '../../network/routing-order.js';
import {
  hasRain,
  meanRainByGroup,
  type RainWeights,
  RainWeightsBuilder,
} from '../../rain/place/weights.js';
import { boxCox } from '../../statistics/box-cox.js';
import type { RainClimate } from '../../statistics/return-period.js';

/** The predictors that depend on the storm, by method. Bottom-up also has the chamber's depth, `d`. */
export const STORM_PREDICTORS = {
  'bottom-up': ['NS', 'PS', 'OT'],
  'top-down': ['IT', 'UST', 'DST'],
} as const;
export type PublishedMethod = keyof typeof STORM_PREDICTORS;

export function predictorNames(method: PublishedMethod): string[] {
  return [...STORM_PREDICTORS[method], ...(method === 'bottom-up' ? ['d'] : [])];
}

/** Node saturation is the depth of runoff over this period, whatever the time step. */
const SATURATION_PERIOD_S = 300;

export interface Term {
  coefficient: number;
  lambda: number;
}

/** `flooded ~ Cat + ` the method's predictors. */
export interface PublishedCoefficients {
  intercept: number;
  /** By susceptibility category, from 0. */
  categoryOffsets: number[];
  terms: Record<string, Term>;
}

export interface PublishedModel {
  method: PublishedMethod;
  table: NodeTable;
  returnPeriods: RainClimate;
  coefficients: PublishedCoefficients;
  /** The susceptibility category of each node. */
  categories?: Int32Array;
}

/** All that a kernel needs. Arrays are in routing order. */
export interface PublishedPlan extends RoutingGrid {
  method: PublishedMethod;
  order: Int32Array;
  /** The place of the next node, or NO_NODE. */
  downstream: Int32Array;
  rainWeights: RainWeights;
  /** Runoff in m³/s per mm/h of rain. */
  runoffGain: Float64Array;
  /** The decay per step of the reservoir on the surface, and of that in the pipes upstream. */
  surfaceDecay: Float64Array;
  pipeDecay: Float64Array;
  /** The concentration time. */
  windowSteps: Int32Array;
  /** NS in mm per m³/s of runoff. */
  saturationPerRunoff: Float64Array;
  capacityM3PerS: Float64Array;
  /** The part of the logit that no storm changes; NaN where there is no prediction. */
  fixedLogits: Float64Array;
  terms: PublishedCoefficients['terms'];

  /** Nodes with the same outfall share an area, as do those without one. */
  areaOf: Int32Array;
  /** Per area: the plain mean over its nodes that have rain, and its outfall's concentration time. */
  areaRainWeights: RainWeights;
  areaWindowSteps: Int32Array;
  climate: RainClimate;
  /** The steps at which to give each member's course; none by default. */
  leadSteps: Int32Array;
}

export function planPublished(
  model: PublishedModel,
  rainByRow: RainWeights,
  grid: RoutingGrid,
  leadSteps: Int32Array = new Int32Array(),
): PublishedPlan {
  const { method, table, categories } = model;
  const { intercept, categoryOffsets, terms } = model.coefficients;
  const { order } = table;
  const { stepS } = grid;
  const column = (value: number): Float64Array => new Float64Array(order.length).fill(value);
  const windowOf = (row: number): number =>
    Math.round((60 * table.concentrationTimeMin[row]) / stepS) || 1;
  const columns = {
    runoffGain: column(0),
    surfaceDecay: column(0),
    pipeDecay: column(0),
    windowSteps: new Int32Array(order.length),
    saturationPerRunoff: column(1),
    capacityM3PerS: column(1),
    fixedLogits: column(NaN),
    areaOf: new Int32Array(order.length),
  };

  const builder = new RainWeightsBuilder(order.length);
  const rainyNodes = column(0);
  const areaByOutfall = new Map<number, number>();
  for (let place = 0; place < order.length; place++) {
    const row = order[place];
    builder.copy(rainByRow, row);
    builder.endPlace();
    if (hasRain(rainByRow, row)) rainyNodes[place] = 1;
    if (!areaByOutfall.has(table.outfall[row]))
      areaByOutfall.set(table.outfall[row], areaByOutfall.size);
    columns.areaOf[place] = areaByOutfall.get(table.outfall[row])!;

    const areaM2 = table.runoffAreaM2[row];
    if (areaM2 > 0) {
      columns.runoffGain[place] = table.runoffCoefficient[row] * areaM2 * M_PER_S_PER_MM_PER_H;
      columns.surfaceDecay[place] = reservoirDecay(
        wallingfordTimeConstantS(areaM2, table.surfaceSlope[row]),
        stepS,
      );
    }
    columns.pipeDecay[place] = reservoirDecay(60 * table.concentrationTimeMin[row], stepS) || 0;
    columns.windowSteps[place] = windowOf(row);
    if (!isPredicted(table, row)) continue;

    columns.saturationPerRunoff[place] = (1000 * SATURATION_PERIOD_S) / table.upstreamAreaM2[row];
    columns.capacityM3PerS[place] = table.capacityM3PerS[row];
    const depthTerm =
      method === 'bottom-up' ? terms.d.coefficient * boxCox(table.depthM[row], terms.d.lambda) : 0;
    columns.fixedLogits[place] = intercept + categoryOffsets[categories?.[row] ?? 0] + depthTerm;
  }

  const rainWeights = builder.build();
  return {
    method,
    ...grid,
    ...columns,
    order,
    downstream: downstreamPlaces(table),
    rainWeights,
    terms,
    areaRainWeights: meanRainByGroup(
      rainWeights,
      columns.areaOf,
      areaByOutfall.size,
      grid.columnCount,
      rainyNodes,
    ),
    areaWindowSteps: Int32Array.from(areaByOutfall.keys(), (outfall) =>
      outfall === NO_NODE ? 1 : windowOf(outfall),
    ),
    climate: model.returnPeriods,
    leadSteps,
  };
}

/**
 * The dry steps after which every flow has peaked. Two reservoirs in series peak within the
 * geometric mean of their time constants, and each lags a step.
 */
export function runOutSteps(table: NodeTable, stepS: number): number {
  const slowestSurfaceS = wallingfordTimeConstantS(largest(table.runoffAreaM2), 0);
  return (
    Math.ceil(Math.sqrt(slowestSurfaceS * 60 * largest(table.concentrationTimeMin)) / stepS) + 3
  );
}

function largest(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}
