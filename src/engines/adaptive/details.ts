import {
  type Details,
  type JobResult,
  type NodeColumn,
  numberColumn,
  PROBABILITY_DECIMALS,
} from '../engine.js';
import type { AdaptiveModel, AdaptivePlan } from './plan.js';
import { SCALE, TOTALS } from './totals.js';

/** What the adaptive method also says of a node. */
export interface AdaptiveDetails {
  /** The 95% interval of `mean`, from the uncertainty of the fit. */
  low: number;
  high: number;
  /** The members' mean peak load, and the load at which the node is as likely to flood as not. */
  loadMmPerH: number;
  thresholdMmPerH: number;
  /** The time over which the node adds up its rain. */
  responseTimeMin: number;
  /** The larger part of the peak load. */
  driver: 'burst' | 'filling';
  /** The share of the members whose load is above any that calibration saw here. */
  outsideCalibration: number;
}

export const DRIVERS = ['', 'burst', 'filling'];

/** The ensemble's means of the kernel's totals; NaN where there is no prediction. */
export function adaptiveDetails(
  model: AdaptiveModel,
  { order, leadSteps, thresholdMmPerH }: AdaptivePlan,
  { totals, members }: JobResult,
): Details {
  const width = TOTALS.length + leadSteps.length;
  const means = Array.from({ length: width }, () => new Float32Array(order.length));
  for (let place = 0; place < order.length; place++) {
    const scale = Number.isNaN(thresholdMmPerH[place]) ? NaN : 1 / (SCALE * members.length);
    for (let i = 0; i < width; i++) means[i][order[place]] = totals![place * width + i] * scale;
  }
  const [low, high, load, burst, outside, ...course] = means;
  if (!model.isCalibrated) outside.fill(NaN);

  const wherePredicted = (values: Float64Array): Float64Array =>
    values.map((value, row) => (Number.isNaN(low[row]) ? NaN : value));
  const drivers = new Uint8Array(order.length).map((_, row) =>
    load[row] > 0 ? 1 + Number(burst[row] < load[row] / 2) : 0,
  );
  const columns: Record<keyof AdaptiveDetails, NodeColumn> = {
    low: numberColumn('low', low, PROBABILITY_DECIMALS),
    high: numberColumn('high', high, PROBABILITY_DECIMALS),
    loadMmPerH: numberColumn('load_mm_h', load, 2),
    thresholdMmPerH: numberColumn('threshold_mm_h', wherePredicted(model.thresholdMmPerH), 2),
    responseTimeMin: numberColumn('response_time_min', wherePredicted(model.responseTimeMin), 1),
    driver: { name: 'driver', texts: DRIVERS, codes: drivers },
    outsideCalibration: numberColumn('outside_calibration', outside, 3),
  };
  return { columns, course };
}
