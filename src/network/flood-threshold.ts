import { InputError, type Warn } from '../base/errors.js';
import type { FloodThreshold } from './flood-record.js';

export type Limit = keyof FloodThreshold;

/** For each limit that a file cannot apply, the cause and the way out. */
type Obstacles = Partial<Record<Limit, string>>;

const FLAGS: Record<Limit, string> = { minDepthM: '--min-depth', minVolumeM3: '--min-volume' };

/** Keeps 2.1 m of water at a street of 2.0 m from counting as over 0.1 m. */
const ROUNDING = 1e-6;

export function isOver(value: number, limit: number): boolean {
  return value > limit + ROUNDING;
}

function limitsSet(threshold: FloodThreshold): Limit[] {
  return (Object.keys(FLAGS) as Limit[]).filter((limit) => threshold[limit] !== undefined);
}

export function checkThreshold(threshold: FloodThreshold): void {
  const faults = limitsSet(threshold)
    .filter((limit) => !(Number.isFinite(threshold[limit]) && threshold[limit]! >= 0))
    .map((limit) => `${FLAGS[limit]} is ${threshold[limit]}; expected a number of 0 or more`);
  if (faults.length > 0) throw new InputError(faults);
}

/**
 * The limits that a file can apply. One that it cannot is a warning if another limit or the file's
 * own `labels` can decide instead, and else an error.
 */
export function usableLimits(
  path: string,
  threshold: FloodThreshold,
  obstacles: Obstacles,
  warn: Warn,
  labels?: string,
): Limit[] {
  const usable = limitsSet(threshold).filter((limit) => !obstacles[limit]);
  const messages = limitsSet(threshold)
    .filter((limit) => obstacles[limit])
    .map((limit) => `${path}: ${FLAGS[limit]} cannot be applied, because ${obstacles[limit]}`);
  const decider = usable.length > 0 ? FLAGS[usable[0]] : labels;
  if (messages.length > 0 && !decider) throw new InputError(messages);
  for (const message of messages) warn(`${message}; ${decider} alone decides`);
  return usable;
}
