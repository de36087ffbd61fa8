import type { CriticalRain } from '../engines/adaptive/critical-rain.js';
import type { AdaptiveCoefficients, AdaptiveNodes } from '../engines/adaptive/plan.js';
import type { PublishedCoefficients, PublishedMethod } from '../engines/published/plan.js';
import type { NodeTable } from '../network/node-table.js';
import type { RainClimate } from '../statistics/return-period.js';

export const DEFAULT_ROUTING_STEP_S = 300;

export const METHODS = ['adaptive', 'bottom-up', 'top-down'] as const;
export type Method = (typeof METHODS)[number];

export interface ModelSettings {
  name: string;
  crs?: string;
  /** Under HybridUrb's, a node takes its last mapping row, has no rain without one, and late rain is cut off. */
  conventions: 'draincast' | 'hybridurb';
  /** Whether it covers part of its source, so that input may name nodes that it lacks. */
  isPartial: boolean;
  routingStepS: number;
  returnPeriods: RainClimate;
  isCalibrated: boolean;
  /** The storms that it was calibrated on, where that is known. */
  calibratedOn?: string[];
}

export type Regression =
  | { method: 'adaptive'; coefficients: AdaptiveCoefficients }
  | { method: PublishedMethod; coefficients: PublishedCoefficients };

/** Columns beside the engine's, a row per node. */
export interface NodeExtras extends Partial<AdaptiveNodes>, Partial<CriticalRain> {
  /** The rain column stored with the model; empty for none. */
  rainZones?: string[];
  /** The published methods' susceptibility category. */
  categories?: Int32Array;
  longitude?: Float64Array;
  latitude?: Float64Array;
  /** NaN where it is unknown, or where water cannot reach a street. */
  streetLevelM?: Float64Array;
}

/** Which stored model it was loaded from, since another process may replace that. */
export interface Stored {
  /** The CRC-32 of its manifest, which names the other files after their content. */
  checksum: number;
  networkPath?: string;
}

/** A model before it has a regression. */
export type ModelBase = ModelSettings & NodeExtras & { table: NodeTable; stored?: Stored };

/**
 * All that a nowcast needs, apart from the rain. A user's program may rely on `name`, `crs`,
 * `method`, `isCalibrated` and `calibratedOn`; the rest is draincast's own.
 */
export type Model = ModelBase & Regression;
