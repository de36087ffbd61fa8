import type { BottomUpCoefficients } from '../engine/bottom-up.js';
import type { NodeTable } from '../engine/node-table.js';
import type { RainClimate } from '../statistics/return-period.js';

export const DEFAULT_ROUTING_STEP_S = 300;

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
  coefficients: BottomUpCoefficients;
}

/** Columns beside the engine's, a row per node. */
export interface NodeExtras {
  /** The rain column stored with the model; empty for none. */
  rainZones?: string[];
  /** The susceptibility category from calibration. */
  categories?: Int32Array;
  longitude?: Float64Array;
  latitude?: Float64Array;
}

/** All that a nowcast needs, apart from the rain. */
export interface Model extends ModelSettings, NodeExtras {
  table: NodeTable;
}
