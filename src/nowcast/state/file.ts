// The warm state on disk; see docs/model-format.md.
import type { Reservoirs } from '../../engines/kernel.js';
import type { RainEnsemble } from '../../rain/ensemble.js';

export const FORMAT_NAME = 'draincast-state';
export const FORMAT_VERSION = 1;

export interface StoredReservoirs {
  nodeIds: string[];
  byMember: Reservoirs[];
}

/** What one run leaves for the next. */
export interface WarmState {
  /** Its T0. */
  timeMs: number;
  /** Up to here its rain was observed. What follows may yet be replaced. */
  settledMs: number;
  memberIds: string[];
  /** A checksum of which rain column fell on which node. */
  placement: string;
  /** An adaptive model's, at the settled time, per member. */
  reservoirs?: StoredReservoirs;
  /** The steps, within a period, of the rain that the reservoirs do not hold. There may be none. */
  rain(fromMs: number, toMs: number): RainEnsemble | undefined;
}
