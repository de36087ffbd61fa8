import { Faults } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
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
  const faults = new Faults();
  for (const limit of limitsSet(threshold))
    if (!(Number.isFinite(threshold[limit]) && threshold[limit]! >= 0))
      faults
        .at()
        .badOption(`${FLAGS[limit]} is ${threshold[limit]}; expected a number of 0 or more`);
  faults.throwIfAny();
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
  const decider = usable.length > 0 ? FLAGS[usable[0]] : labels;
  const faults = new Faults();
  for (const limit of limitsSet(threshold))
    if (obstacles[limit])
      faults.at(path).missingData(`${FLAGS[limit]} cannot be applied, because ${obstacles[limit]}`);
  if (!decider) faults.throwIfAny();
  for (const { message } of faults.all)
    warn(`${message}; ${decider} alone decides`, { code: 'thresholdUnused', place: path });
  return usable;
}
