import type { HistoryObjectType } from '../../read/output/object-types.js';

/** A quantity that a history file has for each object of a type, at each time. */
export interface HistoryVariable {
  type: HistoryObjectType;
  /** As in the file: `weirgen_s1up`. */
  name: string;
  /** Without the type's prefix: `s1up`. */
  baseName: string;
  standardName?: string;
  longName?: string;
  units?: string;
  /** Present where each object has several values at a time, as in a 3D model. */
  layerCount?: number;
}

export interface HistorySelection {
  /** A name, a base name or a standard name. */
  variable: string;
  /** Needed only where several types have the variable. */
  type?: HistoryObjectType;
  /** By default all, in the file's order. */
  ids?: readonly string[];
  /** The first time to include. Text is in UTC unless it names a zone. */
  from?: Date | string;
  /** The last time to include. */
  to?: Date | string;
  /** For a variable with layers: which one, from 1, in the file's order. */
  layer?: number;
}

export interface HistorySeries {
  variable: HistoryVariable;
  ids: string[];
  /** Since 1970, UTC. */
  timesMs: number[];
  /** Per id, a value for each time; NaN where it is missing. */
  values: Float64Array[];
}

/** One object's series in brief. Missing values are left out; without any other, all are NaN. */
export interface HistorySummary {
  id: string;
  max: number;
  min: number;
  /** Of the output steps, each with the same weight. */
  mean: number;
  /** When the maximum is first reached, since 1970, UTC. */
  timeOfMaxMs: number;
}

/** A writable stream of Node's, in terms that need none of Node's type declarations. */
export interface TextStream {
  writable: boolean;
  write(text: string): boolean;
}
