import { inputError } from '../../base/errors.js';
import type { Forcing } from '../../hydraulics/forcing.js';
import { isPredicted } from '../../network/node-table.js';
import type { RainFrame } from '../../rain/ensemble.js';
import { endOf } from '../../rain/period.js';
import type { RainWeights } from '../../rain/place/weights.js';
import { adaptiveEngine } from '../adaptive/engine.js';
import type { AdaptiveCoefficients, AdaptiveModel, AdaptivePlan } from '../adaptive/plan.js';
import type { Asked, Plan, Planned } from '../engine.js';
import { forecastLevels, warnOfShortSeries } from './levels.js';
import type { FlowNetwork } from './network.js';
import type { FloodRegression, HydraulicNodes } from './regression.js';

export type HydraulicCoefficients = AdaptiveCoefficients & { regression: FloodRegression };

/** It has all that an adaptive model has, whose load is one of its results and predictors. */
export type HydraulicModel = AdaptiveModel &
  HydraulicNodes & { coefficients: HydraulicCoefficients; flow: FlowNetwork };

export interface HydraulicPlan extends Plan, HydraulicNodes {
  adaptive: AdaptivePlan;
  flow: FlowNetwork;
  /** By row of the node table. */
  weights: RainWeights;
  isPredicted: Uint8Array;
  regression: FloodRegression;
  startMs: number;
  levels: (Forcing | undefined)[];
  tolerance: number;
  seriousM3: number;
  keepsMemberCourses: boolean;
  keepsPredictors: boolean;
}

export const DEFAULT_SERIOUS_M3 = 25;

export function planHydraulic(
  model: HydraulicModel,
  rain: RainFrame,
  weights: RainWeights,
  asked: Asked,
): Planned<HydraulicPlan> {
  const { flow, table, logitOffset, logitError, volumeFactor } = model;
  const { course, tolerance = 1, seriousM3 = DEFAULT_SERIOUS_M3, keepsPredictors = false } = asked;
  if (!(tolerance >= 0.05 && tolerance <= 10))
    throw inputError().badOption(`The tolerance is from 0.05 to 10, not ${tolerance}`);
  if (!(seriousM3 > 0))
    throw inputError().badOption(`A serious flood is over 0 m³, not ${seriousM3}`);
  const { regression } = model.coefficients;
  const needsOdds = course && regression.terms.adaptiveOdds.coefficient !== 0;
  const planned = adaptiveEngine.plan(model, rain, weights, {
    ...asked,
    course: needsOdds ? 'members' : course && 'mean',
  });
  const { plan: adaptive, originMs, rainDelayS } = planned;
  const { order, stepS, stepCount, columnCount, leadSteps } = adaptive;
  const period = { fromMs: originMs, toMs: endOf(rain) };
  const levels = forecastLevels(flow, asked.levels);
  warnOfShortSeries(flow, levels, asked, period);
  const plan: HydraulicPlan = {
    method: 'hydraulic',
    ...{ order, stepS, stepCount, columnCount, leadSteps, adaptive, flow, weights, regression },
    ...{ logitOffset, logitError, volumeFactor, levels, tolerance, seriousM3, keepsPredictors },
    isPredicted: Uint8Array.from(table.status, (_, row) => Number(isPredicted(table, row))),
    startMs: rain.startMs - 1000 * rainDelayS,
    keepsMemberCourses: course === 'members',
  };
  return { ...planned, plan };
}
