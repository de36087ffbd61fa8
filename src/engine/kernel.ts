/** One member's results, by row of the node table. */
export interface MemberResult {
  /** NaN where there is no prediction. */
  probability: Float32Array<ArrayBuffer>;
  /** The routing step at which the node floods, if it does. */
  floodStep: Uint16Array<ArrayBuffer>;
}

/**
 * Forecasts one or two members. Each is `[column * steps + step]` in routing steps, and may stop
 * short of the plan's last step.
 */
export type Kernel = (rainMmPerH: Float64Array[]) => MemberResult[];

export const MEMBERS_PER_CALL = 2;

/** WebAssembly across members, or the plain reference that it is tested against. */
export type KernelName = 'simd' | 'plain';
