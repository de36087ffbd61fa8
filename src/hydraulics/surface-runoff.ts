/** Horton's infiltration capacity. A soil with another law also has the curve that is most like it. */
export interface Infiltration {
  maxMmPerH: number;
  minMmPerH: number;
  decayPerH: number;
  /** The most that the soil holds. */
  mostMm?: number;
  /** The dry time in which it gets back 98% of its capacity. */
  dryingH?: number;
  /** `suctionMm` is the suction at the wetting front times the soil's moisture deficit. */
  greenAmpt?: { conductivityMmPerH: number; suctionMm: number };
  /** The S of the curve number method. */
  retentionMm?: number;
}

/** What a surface does to the rain on it. */
export interface RunoffLosses {
  depressionStorageMm: number;
  /** The time constant of its overland flow, as a linear reservoir. */
  delayMin: number;
  /** It follows Manning's law instead, and has that delay in rain of MATCHING_RAIN_MM_PER_H. */
  isSheetFlow?: boolean;
  infiltration?: Infiltration;
}

export const MATCHING_RAIN_MM_PER_H = 30;

/** The share of a cloudburst, 30 mm in an hour, that does not soak in or stay behind. */
export function runoffShare({ depressionStorageMm, infiltration }: RunoffLosses): number {
  const { maxMmPerH = 0, minMmPerH = 0, decayPerH = 0 } = infiltration ?? {};
  const meanDecay = decayPerH > 0 ? -Math.expm1(-decayPerH) / decayPerH : 1;
  const lostMm = depressionStorageMm + minMmPerH + (maxMmPerH - minMmPerH) * meanDecay;
  return Math.max(0, 1 - lostMm / MATCHING_RAIN_MM_PER_H);
}
