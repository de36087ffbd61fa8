// The warm state on disk; see docs/model-format.md.
import type { MemberState } from '../../engines/engine.js';
import type { Method } from '../../engines/methods.js';
import type { RainEnsemble } from '../../rain/ensemble.js';

export const FORMAT_NAME = 'draincast-state';
export const FORMAT_VERSION = 2;

export interface StoredMemory {
  method: Method;
  /** Of the model that the whole part of each member's state fits, if there is such a part. */
  fingerprint?: string;
  nodeIds: string[];
  byMember: MemberState[];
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
  /** The engine's own, at the settled time. */
  memory?: StoredMemory;
  /** The steps, within a period, of the rain that the memory does not hold. There may be none. */
  rain(fromMs: number, toMs: number): RainEnsemble | undefined;
}
