// The warm state on disk; see docs/model-format.md.
import type { MemberState } from '../../engines/engine.js';
import type { Method } from '../../engines/methods.js';
import type { RainEnsemble } from '../../rain/ensemble.js';

export const FORMAT_NAME = 'draincast-state';
export const FORMAT_VERSION = 2;

/** @internal */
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
  /** @internal Up to here its rain was observed. What follows may yet be replaced. */
  settledMs: number;
  /** @internal */
  memberIds: string[];
  /** @internal A checksum of which rain column fell on which node. */
  placement: string;
  /** @internal The engine's own, at the settled time. */
  memory?: StoredMemory;
  /** @internal The steps, within a period, of the rain that the memory does not hold. There may be none. */
  rain(fromMs: number, toMs: number): RainEnsemble | undefined;
}
