import { clamp } from '../../base/numbers.js';
import {
  isPredicted,
  type NodeStatus,
  type NodeTable,
  statusCode,
} from '../../network/node-table.js';
import type { RoutingGrid } from '../../network/routing-order.js';
import type { RainFrame } from '../../rain/ensemble.js';
import type { Engine, EngineModel } from '../engine.js';
import { leadStepsOver } from '../timing.js';
import { plainPublished } from './plain.js';
import {
  planPublished,
  predictorNames,
  type PublishedMethod,
  type PublishedModel,
  type PublishedPlan,
  runOutSteps,
} from './plan.js';
import { simdBottomUp } from './simd.js';

type Model = PublishedModel & EngineModel & { conventions: string };

export const publishedEngine: Engine<Model, PublishedPlan> = {
  columns: { categories: ['category', 'int'] },
  usesReturnPeriods: true,

  numbersOf({ method, coefficients: { intercept, categoryOffsets, terms } }) {
    const own = predictorNames(method).map((name) => terms?.[name]);
    const slopes = own.flatMap((term) => [term?.coefficient, term?.lambda]);
    return [intercept, categoryOffsets, slopes].flat();
  },

  plan(model, rain, weights, { t0Ms, course }) {
    const table = withPublishedStatuses(model.table, model.method);
    const grid = publishedGrid(model, rain);
    const pastS = clamp((t0Ms - rain.startMs) / 1000, 0, rain.stepCount * rain.stepS);
    const t0Step = Math.floor(pastS / grid.stepS);
    const leadSteps = leadStepsOver(grid.stepCount - t0Step, course).map((n) => t0Step + n);
    const plan = planPublished({ ...model, table }, weights, grid, leadSteps);
    return { plan, table, originMs: rain.startMs, rainDelayS: 0 };
  },

  kernel: (plan, name) =>
    name === 'simd' && plan.method === 'bottom-up' ? simdBottomUp(plan) : plainPublished(plan),
};

/** The rain's period in the model's steps, and then time for the last of it to run out. */
export function publishedGrid(
  {
    table,
    routingStepS: stepS,
    conventions,
  }: Pick<Model, 'table' | 'routingStepS' | 'conventions'>,
  rain: RainFrame,
): RoutingGrid {
  const runOut = conventions === 'hybridurb' ? 0 : runOutSteps(table, stepS);
  return {
    stepS,
    stepCount: Math.ceil((rain.stepCount * rain.stepS) / stepS) + runOut,
    columnCount: rain.columns.length,
  };
}

/** The table without the nodes at which a published method's predictors are undefined. */
export function withPublishedStatuses(table: NodeTable, method: PublishedMethod): NodeTable {
  const status = table.status.slice();
  for (let row = 0; row < status.length; row++) {
    const reason = isPredicted(table, row)
      ? missingPredictor(table, row, method === 'bottom-up')
      : undefined;
    if (reason) status[row] = statusCode(reason);
  }
  return { ...table, status };
}

function missingPredictor(
  table: NodeTable,
  row: number,
  needsPipes: boolean,
): NodeStatus | undefined {
  if (!(table.upstreamAreaM2[row] > 0)) return 'no-runoff';
  if (!needsPipes) return undefined;
  if (!(table.capacityM3PerS[row] > 0 && table.concentrationTimeMin[row] > 0)) return 'no-capacity';
  return table.depthM[row] > 0 && table.depthM[row] < Infinity ? undefined : 'no-depth';
}
