import type { Floats } from '../base/numbers.js';

/** One member's results, by row of the node table. */
export interface MemberResult {
  /** NaN where there is no prediction. */
  probability: Float32Array<ArrayBuffer>;
  /** When the node floods, if it does: in minutes from the forecast's origin. */
  floodMinute: Uint16Array<ArrayBuffer>;
  /** The probability of having flooded by each lead time, `[lead * rows + row]`, if it was asked for. */
  course?: Float32Array<ArrayBuffer>;
}

export interface MemberInput {
  /** `[column * steps + step]` in routing steps. It may stop short of the plan's last step. */
  rainMmPerH: Floats;
  /** For the adaptive method: what its reservoirs hold at the start. They are empty by default. */
  start?: Reservoirs;
}

/** The outflows of the adaptive method's two reservoirs, by row of the node table. */
export interface Reservoirs {
  burstMmPerH: Float64Array;
  fillingMmPerH: Float64Array;
}

export interface Kernel {
  /** Forecasts one or two members. */
  forecast(members: MemberInput[]): MemberResult[];
  /** The adaptive method's sums over the members so far. */
  totals?(): Float64Array;
}

export const MEMBERS_PER_CALL = 2;

/** WebAssembly across members, or the plain reference that it is tested against. */
export type KernelName = 'simd' | 'plain';
