import type { Warn } from '../base/warnings.js';
import type { CriticalRain } from '../engines/adaptive/critical-rain.js';
import type { EngineColumns, Regression } from '../engines/methods.js';
import type { NodeTable } from '../network/node-table.js';
import type { RainClimate } from '../statistics/return-period.js';
import type { Account } from './account.js';

export const DEFAULT_ROUTING_STEP_S = 300;

export interface ModelSettings {
  name: string;
  crs?: string;
  /** Under HybridUrb's, a node takes its last mapping row, has no rain without one, and late rain is cut off. */
  conventions: 'draincast' | 'hybridurb';
  /** Whether it covers part of its source, so that input may name nodes that it lacks. */
  isPartial: boolean;
  /** Whether its network was stored in format version 1, which has no tides, pump curves or rules. */
  hasOldNetwork?: boolean;
  routingStepS: number;
  returnPeriods: RainClimate;
  isCalibrated: boolean;
  /** The storms that it was calibrated on, where that is known. */
  calibratedOn?: string[];
  /** Of the build that read its source. Format version 1 has none. */
  account?: Account;
}

/** Columns beside the engine's, a row per node. */
export interface NodeExtras extends EngineColumns, Partial<CriticalRain> {
  /** The rain column stored with the model; empty for none. */
  rainZones?: string[];
  /** The street, name or district by which people know each node; empty for none. */
  placeNames?: string[];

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

/** A hydraulic model holds an adaptive one. */
export function hasAdaptivePart(
  model: Model,
): model is Extract<Model, { method: 'adaptive' | 'hydraulic' }> {
  return model.method === 'adaptive' || model.method === 'hydraulic';
}

export function warnOfLimits(model: Model, warn: Warn): void {
  const { method, hasOldNetwork, isCalibrated, criticalBurstMmPerH } = model;
  if (method === 'hydraulic' && hasOldNetwork)
    warn(
      'The model was built before tides, inflows, pump curves and rules were read, so the hydraulic method runs without them; build it again',
      { code: 'oldNetwork' },
    );
  const missingParts = model.account?.missingParts ?? [];
  if (missingParts.length > 0)
    warn(
      `The model leaves out parts of its source: ${missingParts.join(', ')}. "draincast network info" says how that may matter`,
      { code: 'sourceIncomplete', parts: missingParts },
    );
  if (isCalibrated) return;
  const text = criticalBurstMmPerH
    ? 'The model is uncalibrated: it rests on its own hydraulics and default coefficients. Calibrate it on flood records to sharpen it'
    : 'The model is uncalibrated and has no pipe sizes or levels, so it cannot tell its nodes apart. Calibrate it on flood records';
  warn(text, { code: 'uncalibrated' });
}
