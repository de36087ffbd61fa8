// The warm state as a file, for a program that drives `predict` itself.
import { writeAtomically } from '../../base/atomic.js';
import { within } from '../../rain/period.js';
import type { WarmState } from './file.js';
import { readState } from './read.js';
import { writeState } from './write.js';

export function saveState(path: string, state: WarmState): void {
  writeAtomically([[path, (write) => writeState(write, state)]]);
}

/** It holds all that it needs, so that the file may be replaced. */
export function loadState(path: string): WarmState {
  const state = readState(path);
  const rain = state.rain(-Infinity, Infinity);
  return { ...state, rain: (fromMs, toMs) => rain && within(rain, fromMs, toMs) };
}
