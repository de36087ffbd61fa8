import type { Observation } from './types.js';

const LONGEST_NAME = 255;

/** What keeps D-Flow FM from using an observation, in any of the formats. */
export function faultOf(observation: Observation): string | undefined {
  const { name } = observation;
  if (name.trim() === '') return 'it needs a name';
  if (name.length > LONGEST_NAME) return `shorten its name to ${LONGEST_NAME} characters`;
  if ('branchId' in observation) {
    if (observation.branchId.trim() === '') return 'it needs a branchId';
    return Number.isFinite(observation.chainageM) ? undefined : 'its chainage must be a number';
  }
  if ('line' in observation && observation.line.length < 2)
    return 'a cross-section needs at least 2 points';
  const coordinates =
    'line' in observation ? observation.line.flat() : [observation.x, observation.y];
  return coordinates.every(Number.isFinite) ? undefined : 'its coordinates must be numbers';
}
