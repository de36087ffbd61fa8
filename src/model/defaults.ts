import stored from '../../models/default.json' with { type: 'json' };
import type { AdaptiveModel, AdaptiveNodes, LoadShape } from '../engines/adaptive/plan.js';
import {
  type Response,
  responseTimeAt,
  responseToProbes,
  rungOf,
  yardstick,
} from '../engines/adaptive/response.js';
import type { FlowNetwork } from '../engines/hydraulic/network.js';
import type { HydraulicModel } from '../engines/hydraulic/plan.js';
import type { FloodRegression } from '../engines/hydraulic/regression.js';
import { hasAdaptivePart, type Model, type ModelBase } from './model.js';

/** logit p = intercept + slope · BoxCox(load / expected threshold, lambda). */
export interface PooledFit {
  intercept: number;
  slope: number;
  lambda: number;
}

/** For a model that has not been calibrated; fitted by `npm run fit-defaults`. */
export interface Defaults {
  withHydraulics: PooledFit;
  withoutHydraulics: PooledFit;
  hydraulic: FloodRegression;
}

/** Chosen by cross-validation over the calibration storms of Gent and of four simulated networks. */
export const DEFAULT_SHAPE: LoadShape = { spread: 2, burstShare: 0.4, areaShare: 0.3 };

/** What is expected of a node whose pipes are unknown: the mean of Gent's calibrated response times. */
const BARE_RESPONSE_MIN = 69;

/** The standard deviation of the standard logistic distribution. */
const LOGISTIC_DEVIATION = Math.PI / Math.sqrt(3);

export function hasProbes(model: ModelBase): boolean {
  return model.criticalBurstMmPerH !== undefined && model.criticalSoakMmPerH !== undefined;
}

/** What is expected of each node before any flood record is seen. */
export function expectedResponse(model: ModelBase, shape: LoadShape): Response {
  const { criticalBurstMmPerH, criticalSoakMmPerH, table } = model;
  if (criticalBurstMmPerH && criticalSoakMmPerH)
    return responseToProbes({ criticalBurstMmPerH, criticalSoakMmPerH }, shape);
  return {
    rung: new Float64Array(table.ids.length).fill(rungOf(BARE_RESPONSE_MIN)),
    level: new Float64Array(table.ids.length),
  };
}

export function toNodes(
  { rung, level }: Response,
  shape: LoadShape,
): Pick<AdaptiveNodes, 'responseTimeMin' | 'thresholdMmPerH'> {
  const logYardstick = yardstick(shape);
  return {
    responseTimeMin: rung.map(responseTimeAt),
    thresholdMmPerH: level.map((value, row) => Math.exp(value + logYardstick(rung[row]))),
  };
}

/** Folds a pooled regression into the nodes' own thresholds and slopes, which says exactly the same. */
export function withPooledFit<Nodes extends Pick<AdaptiveNodes, 'thresholdMmPerH' | 'slope'>>(
  nodes: Nodes,
  { intercept, slope, lambda }: PooledFit,
): Nodes {
  const factors = nodes.slope.map((own) => {
    const boxCoxAtHalf = -intercept / (slope * own);
    return lambda === 0
      ? Math.exp(boxCoxAtHalf)
      : Math.max(1 + lambda * boxCoxAtHalf, 0.05) ** (1 / lambda);
  });
  return {
    ...nodes,
    thresholdMmPerH: nodes.thresholdMmPerH.map((threshold, row) => threshold * factors[row]),
    slope: nodes.slope.map((own, row) => slope * own * factors[row] ** lambda),
  };
}

/** The adaptive method on its hydraulics, if it has any, and the default coefficients. */
export function uncalibrated(
  base: ModelBase,
  defaults: Defaults = stored,
): ModelBase & AdaptiveModel & { method: 'adaptive' } {
  const fit = hasProbes(base) ? defaults.withHydraulics : defaults.withoutHydraulics;
  const column = (value: number): Float64Array =>
    new Float64Array(base.table.ids.length).fill(value);
  const nodes = withPooledFit(
    { ...toNodes(expectedResponse(base, DEFAULT_SHAPE), DEFAULT_SHAPE), slope: column(1) },
    fit,
  );
  return {
    ...base,
    ...nodes,
    thresholdError: nodes.slope.map((slope) => LOGISTIC_DEVIATION / slope),
    seenLoadMmPerH: column(NaN),
    ...{
      categories: undefined,
      logitOffset: undefined,
      logitError: undefined,
      volumeFactor: undefined,
    },
    isCalibrated: false,
    calibratedOn: undefined,
    method: 'adaptive',
    coefficients: { ...DEFAULT_SHAPE, lambda: fit.lambda },
  };
}

/** How far a node's logit commonly lies from that of the default regression. */
export const USUAL_LOGIT_ERROR = 1;

/** The hydraulic method with its default regression, on top of an adaptive model. */
export function asHydraulic(
  model: Model,
  flow: FlowNetwork,
  defaults: Defaults = stored,
): ModelBase & HydraulicModel & { method: 'hydraulic' } {
  const adaptive = hasAdaptivePart(model)
    ? (model as ModelBase & AdaptiveModel)
    : uncalibrated(model);
  const column = (value: number): Float64Array =>
    new Float64Array(model.table.ids.length).fill(value);
  return {
    ...adaptive,
    // The solver goes by whole minutes.
    routingStepS: 60 * Math.max(Math.round(model.routingStepS / 60), 1),
    isCalibrated: false,
    calibratedOn: undefined,
    method: 'hydraulic',
    coefficients: { ...adaptive.coefficients, regression: defaults.hydraulic },
    flow,
    logitOffset: column(0),
    logitError: column(USUAL_LOGIT_ERROR),
    volumeFactor: column(1),
  };
}
