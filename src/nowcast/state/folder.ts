import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { namesIn } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { formatIso, formatT0, MS_PER_MINUTE, parseT0 } from '../../formats/text/dates.js';
import type { WarmState } from './file.js';
import { readState } from './read.js';

const STATE_FILE = /^(\d{12})_state\.nc$/;

/** No sewer remembers longer. */
const OLDEST_STATE_MS = 48 * 60 * MS_PER_MINUTE;

/** Enough to repeat the last runs. */
const KEPT_STATES = 3;

/** The state that a run starts from, if any, and where it leaves its own. */
export interface StateFiles {
  read?: string;
  write?: string;
}

export interface WarmStart {
  files: StateFiles;
  state?: WarmState;
}

/**
 * A run starts from the latest state before its T0, so that repeating it gives the same. Without
 * rain before T0 it also takes the state of T0 itself, which a run over the past has left.
 */
export function startFromFolder(
  folder: string,
  t0: string,
  rainStartMs: number,
  warn: Warn,
): WarmStart {
  const t0Ms = parseT0(t0);
  const oldest = formatT0(t0Ms - OLDEST_STATE_MS);
  const write = statePath(folder, t0);
  const suits = (time: string): boolean =>
    time >= oldest && (time < t0 || (time === t0 && rainStartMs >= t0Ms));
  for (const time of timesIn(folder).filter(suits).reverse()) {
    try {
      return startFromFile({ read: statePath(folder, time), write }, t0Ms, warn);
    } catch (error) {
      // One damaged file must not stop every run for two days.
      if (!(error instanceof InputError) || error.code === 'newerFormat') throw error;
      warn(`Passed over a state: ${error.message}`, {
        code: 'stateUnreadable',
        place: statePath(folder, time),
      });
    }
  }
  return { files: { write } };
}

/** FEWS marks a cold start by an empty file, or by none. */
export function startFromFile({ read, write }: StateFiles, t0Ms: number, warn: Warn): WarmStart {
  if (read === undefined || !statSync(read, { throwIfNoEntry: false })?.size)
    return { files: { write } };
  const state = readState(read);
  if (state.timeMs <= t0Ms && state.timeMs >= t0Ms - OLDEST_STATE_MS)
    return { files: { read, write }, state };
  const finding = state.timeMs > t0Ms ? 'after T0' : 'over two days before T0';
  warn(`${read}: the state is of ${formatIso(state.timeMs)}, ${finding}, so this is a cold start`, {
    code: 'coldStart',
    place: read,
  });
  return { files: { write } };
}

export function removeOldStates(folder: string, t0: string, keptMs = 0): void {
  const old = timesIn(folder).filter((time) => time <= formatT0(parseT0(t0) - keptMs));
  for (const time of old.slice(0, -KEPT_STATES)) rmSync(statePath(folder, time), { force: true });
}

/** Before a run is made again, since they rest on its old rain. */
export function removeStatesFrom(folder: string, t0: string): void {
  for (const time of timesIn(folder))
    if (time >= t0) rmSync(statePath(folder, time), { force: true });
}

function statePath(folder: string, t0: string): string {
  return join(folder, `${t0}_state.nc`);
}

function timesIn(folder: string): string[] {
  return namesIn(folder).flatMap((name) => STATE_FILE.exec(name)?.[1] ?? []);
}
