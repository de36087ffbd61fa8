// The water that the field files of a model start it with.
import { basename } from 'node:path';
import { Faults } from '../../base/errors.js';
import { interpolate } from '../../base/numbers.js';
import { warnOfFaults } from '../../base/warnings.js';
import { Fields } from '../../formats/deltares/fields.js';
import { readIni } from '../../formats/deltares/ini.js';
import type { Locator } from './locator.js';
import type { ModelFiles } from './model-files.js';
import { FLOOD_EITHER_WAY, type Part } from './omissions.js';

export const INITIAL_WATER: Part = {
  part: 'initial water',
  noun: 'file',
  effect: 'A run without a warm state starts dry, so early flooding may be understated',
};
const OTHER_FIELDS: Part = {
  part: 'fields on the branches',
  noun: 'file',
  effect: FLOOD_EITHER_WAY,
};

export interface Water {
  valueM: number;
  /** Over the node's floor. Otherwise it is a level. */
  isDepth: boolean;
}

export interface InitialFields {
  everywhere?: Water;
  byNode: Map<string, Water>;
}

/** Undefined if some of the water is in a form that is not read. A broken field file stops no build. */
export function readInitialFields(files: ModelFiles, locator: Locator): InitialFields | undefined {
  const faults = new Faults();
  const sectionsOf = (owner: Fields, key: string, ...names: string[]): Fields[] =>
    files
      .referredBy(owner, key)
      .flatMap(
        (path) =>
          faults.attempt(() => Fields.sections(path, readIni(path), faults, ...names)) ?? [],
      );

  const found: InitialFields = { byNode: new Map() };
  let isWhole = true;
  const mdu = files.mdu.reportingTo(faults);
  for (const field of sectionsOf(mdu, 'iniFieldFile', 'Initial', 'Parameter')) {
    const location = field.optionalText('locationType')?.toLowerCase();
    if (location === '2d') continue;
    const kind = /water(level|depth)$/i.exec(field.text('quantity'))?.[1].toLowerCase();
    const isByBranch = field.optionalText('dataFileType')?.toLowerCase() === '1dfield';
    const name = basename(field.optionalText('dataFile') ?? field.path);
    if (kind === undefined) {
      // Bed levels and friction from samples or rasters give way to those of the cross-sections.
      if (isByBranch || location === '1d') files.omissions.add(OTHER_FIELDS, name);
    } else if (isByBranch) {
      const sections = sectionsOf(field, 'dataFile', 'General', 'Global', 'Branch');
      if (sections.length === 0 && faults.count === 0)
        field.fault('dataFile', 'its dataFile is empty, or is no 1dField file');
      for (const section of sections) addSection(found, section, kind === 'depth', locator);
    } else {
      files.omissions.add(INITIAL_WATER, name);
      isWhole = false;
    }
  }
  warnOfFaults(faults, files.warn, 'Initial fields left out');
  return isWhole && faults.count === 0 ? found : undefined;
}

function addSection(
  found: InitialFields,
  fields: Fields,
  isDepth: boolean,
  locator: Locator,
): void {
  if (fields.is('General')) return;
  if (fields.is('Global')) {
    if (fields.has('value')) found.everywhere = { valueM: fields.number('value'), isDepth };
    return;
  }
  const link = locator.branch(fields);
  const chainagesM = fields.has('chainage') ? fields.numbers('chainage') : [0];
  const valuesM = fields.numbers('values', chainagesM.length);
  if (!link) return;
  found.byNode.set(link.from, { valueM: interpolate(chainagesM, valuesM, 0), isDepth });
  found.byNode.set(link.to, { valueM: interpolate(chainagesM, valuesM, link.lengthM), isDepth });
}
