// Rules that operate a structure while the water moves.
import type { Forcing } from '../hydraulics/forcing.js';

/** Something that a rule can read, in SI units. */
export interface Gauge {
  of:
    | 'levelM' // At a node
    | 'inflowM3PerS'
    | 'flowM3PerS' // In a link
    | 'depthM'
    | 'setting'
    | 'openS'
    | 'closedS'
    | 'timeS' // Since 1970
    | 'dayStartS'
    | 'clockS'
    | 'weekday' // From 1 for Sunday
    | 'month'
    | 'dayOfYear';
  id?: string;
  /** Taken off the reading, as a node's floor is to give its depth. */
  zero?: number;
}

export interface Condition {
  gauge: Gauge;
  is: '<' | '<=' | '=' | '<>' | '>=' | '>';
  than: number | Gauge;
}

/** A fixed value, one that follows time or a gauge, or one that steers a gauge towards a goal. */
export type Target =
  | number
  | { forcing: Forcing }
  | { gauge: Gauge; xs: number[]; ys: number[] }
  | { gauge: Gauge; goal: number; gain: number; integralS: number; derivativeS: number };

/**
 * What a rule may change. A setting is from 0 for shut to 1 for open, and multiplies the flow of a
 * pump or regulator, the opening of an orifice, or the height that is left above a weir's crest.
 */
export const KNOBS = ['setting', 'crestLevelM', 'gateLevelM', 'capacityM3PerS'] as const;
export type Knob = (typeof KNOBS)[number];

/** Of a link's controls that give one knob a target, the first counts. Without any, the knob stays. */
export interface Control {
  /** The name of the source's rule. */
  rule: string;
  /** By default, each structure of the link, or else its pipe. */
  structureId?: string;
  /** Each of these must hold, by any one of its conditions. */
  when: Condition[][];
  sets: Knob;
  to?: Target;
  otherwise?: Target;
  /** The most that the knob moves in a second. */
  ratePerS?: number;
}
