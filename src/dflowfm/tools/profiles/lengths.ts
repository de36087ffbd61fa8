import { inputError, quoted } from '../../../base/errors.js';
import { sumOf } from '../../../base/numbers.js';
import type { PlacedLocation } from './branches.js';
import type { ControlVolume } from './control-volume.js';

/**
 * The length of channel that a location stands for, where its file gives none: halfway to its
 * neighbours on the branch, and at an end as far as its cells reach.
 */
export function lengthOf(volume: ControlVolume, all: PlacedLocation[], path: string): number {
  const { location } = volume;
  if (location.lengthM !== undefined) return location.lengthM;
  const alongBranch = all
    .filter(({ branchId }) => branchId === location.branchId)
    .sort((a, b) => a.chainageM - b.chainageM);
  const place = alongBranch.indexOf(location);
  const neighbours = [alongBranch[place - 1], alongBranch[place + 1]].filter(Boolean);
  const betweenM = sumOf(neighbours, (other) => Math.abs(other.chainageM - location.chainageM) / 2);
  if (!(betweenM > 0))
    throw inputError(path).missingData(
      `give the length of channel that ${quoted(location.id)} stands for`,
    );
  return betweenM + (neighbours.length === 1 ? volume.reachAwayFromM(neighbours[0]) : 0);
}
