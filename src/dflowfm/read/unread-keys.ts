// The keys that no reader asked for, less those that are known to have no bearing on a flood.
import { basename } from 'node:path';
import { someOf } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import type { Fields } from '../../formats/deltares/fields.js';

/** Matches whole words in any letter case, with `*` for any letters. */
export function anyOf(words: string): RegExp {
  return new RegExp(`^(${words.trim().split(/\s+/).join('|').replaceAll('*', '.*')})$`, 'i');
}

/**
 * By section: labels, counts of lists, settings of the editor or the solver, and values that count
 * only under a switch or in a form that was read.
 */
const IDLE_KEYS = new Map(
  Object.entries({
    general: 'fileVersion fileType frictionValuesFile',
    global: 'leveeTransitionHeight unit quantity angle*',
    // A template's sizes only tell the editor how it made the table.
    definition: `name branchId thalweg isShared template width height archHeight r r? a a1 slope bottomWidth
      maximumFlowWidth singleValuedZ conveyance sectionCount frictionPositions frictionType* frictionValue*
      main mainWidth fp2Width levee*Level leveeFlowArea sd_crest sd_baseLevel groundLayer`,
    crosssection: 'id name x y locationType',
    branch: 'numLocations numLevels levels timeSeriesId unit',
    storagenode: `name nodeType compartmentShape compartmentStorageType x y bedLevel area streetLevel
      streetStorageArea numLevels levels storageArea interpolate angle*`,
    structure: `name numCoordinates ?Coordinates numStructures useVelocityHeight subType crestLength
      *stream?Width *stream?Level gateOpeningHorizontalDirection gateHeight formFactor
      limitFlow??? useLimitFlow??? controlSide st*Level*Side head reductionFactor valveOpeningHeight
      numLossCoeff relOpening lossCoeff groundFriction* shift`,
    boundary: 'name isOnOutletCompartment return*Time openBoundaryTolerance bndWidth1D bndBlDepth',
    lateral: 'name type numCoordinates applyTransport',
    sourcesink: 'name numCoordinates zSource zSink area *Delta',
  }).map(([section, keys]) => [section, anyOf(keys.replaceAll('?', '\\w'))]),
);

export class UnreadKeys {
  /** A reader may come back to a section, so those with keys left are looked at again in the end. */
  private readonly pending: Fields[] = [];
  private readonly keysByPlace = new Map<string, Set<string>>();

  watch(fields: Fields): void {
    if (!fields.is('Forcing') && keysLeftIn(fields).length > 0) this.pending.push(fields);
  }

  add(path: string, section: string, keys: string[]): void {
    const place = `[${section}] of ${basename(path)}`;
    for (const key of keys)
      this.keysByPlace.set(place, (this.keysByPlace.get(place) ?? new Set<string>()).add(key));
  }

  report(warn: Warn): void {
    for (const fields of this.pending)
      this.add(fields.path, fields.section.name, keysLeftIn(fields));
    const lists = [...this.keysByPlace].map(([place, keys]) => `${someOf([...keys])} in ${place}`);
    if (lists.length > 0)
      warn(`These keys were not read, so check whether they matter: ${lists.join('; ')}`, {
        code: 'unreadSections',
        ids: [...this.keysByPlace.values()].flatMap((keys) => [...keys]),
      });
  }
}

function keysLeftIn(fields: Fields): string[] {
  const idle = IDLE_KEYS.get(fields.section.name.toLowerCase());
  return fields.unreadKeys().filter((key) => !idle?.test(key));
}
