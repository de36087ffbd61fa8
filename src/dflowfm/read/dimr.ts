import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Faults, InputError, inputError, quoted } from '../../base/errors.js';
import { findFile } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { childrenNamed, childText, parseXml, type XmlElement } from '../../formats/markup/xml.js';
import { readText } from '../../formats/text/files.js';

/** What a `dimr_config.xml` couples. */
export interface Coupling {
  mduPath: string;
  /** The rainfall-runoff model's list of files. */
  fnmPath?: string;
  lateralByCatchment: Map<string, string>;
  rtcFolder?: string;
  steerings: Steering[];
  /** The libraries of the components that are neither flow, runoff nor control. */
  otherLibraries: string[];
  /** What feeds each input of the other programs, as in `observations/name/water_level`. */
  sourceByInput: Map<string, string>;
}

/** A setting of a structure that another program gives. */
export interface Steering {
  structureId: string;
  /** As in the structure file, in small letters. */
  key: string;
  /** That program's name for it. */
  output: string;
}

const STRUCTURE_SETTING =
  /^(?:pumps|weirs|orifices|gates|generalstructures|culverts|longculverts)\/(.+)\/(\w+)$/i;

const LIBRARIES = { flow: /dflowfm/i, runoff: /^(lib)?rr/i, control: /fbc|rtc/i };

/** A coupler's item in its plainest form. Comments match too, so that an item in one is passed over. */
const PLAIN_ITEM =
  /<!--|-->|<item>\s*<sourceName>([^<&\n]*)<\/sourceName>\s*<targetName>([^<&\n]*)<\/targetName>\s*<\/item>/g;

export function readDimr(path: string): Coupling {
  const lateralByCatchment = new Map<string, string>();
  const steerings: Steering[] = [];
  const sourceByInput = new Map<string, string>();
  const couple = (sourceName = '', targetName = ''): void => {
    const source = /^catchments\/(.+)\/water_discharge$/.exec(sourceName.trim());
    const target = /^laterals\/(.+)\/water_discharge$/.exec(targetName.trim());
    if (source && target) return void lateralByCatchment.set(source[1], target[1]);
    const setting = STRUCTURE_SETTING.exec(targetName.trim());
    if (!setting) return void sourceByInput.set(targetName.trim(), sourceName.trim());
    const key = setting[2].replaceAll('_', '').toLowerCase();
    steerings.push({ structureId: setting[1], key, output: sourceName.trim() });
  };
  // A city has an item per manhole, which would take the XML parser half a second. Only their line breaks stay.
  let isInComment = false;
  const rest = readText(path).replace(PLAIN_ITEM, (match, source?: string, target?: string) => {
    if (source === undefined) isInComment = match === '<!--';
    if (source === undefined || isInComment) return match;
    couple(source, target);
    return match.replace(/.+/g, '');
  });
  const root = parseXml(rest, path);

  const inputOf = (library: RegExp): string | undefined => {
    const components = childrenNamed(root, 'component').filter((component) =>
      library.test(childText(component, 'library') ?? ''),
    );
    if (components.length > 1) {
      throw inputError(path).wrongFormat(
        'couples several models of one kind; build from one .mdu instead',
      );
    }
    return components.map((component) => inputFile(path, component)).at(0);
  };

  const faults = new Faults();
  const mduPath = faults.attempt(() => inputOf(LIBRARIES.flow));
  const fnmPath = faults.attempt(() => inputOf(LIBRARIES.runoff));
  faults.throwIfAny();
  if (mduPath === undefined)
    throw inputError(path).missingData('no <component> has the library dflowfm');

  for (const item of childrenNamed(root, 'coupler').flatMap((c) => childrenNamed(c, 'item')))
    couple(childText(item, 'sourceName'), childText(item, 'targetName'));
  const rtc = childrenNamed(root, 'component').find((component) =>
    LIBRARIES.control.test(childText(component, 'library') ?? ''),
  );
  const rtcFile =
    rtc && findFile(dirname(path), `${childText(rtc, 'workingDir') || '.'}/rtcToolsConfig.xml`);
  const rtcFolder = rtcFile && dirname(rtcFile);
  const otherLibraries = childrenNamed(root, 'component')
    .map((component) => childText(component, 'library') ?? '')
    .filter((library) => !Object.values(LIBRARIES).some((known) => known.test(library)));
  return {
    mduPath,
    fnmPath,
    lateralByCatchment,
    rtcFolder,
    steerings,
    sourceByInput,
    otherLibraries,
  };
}

function inputFile(dimrPath: string, component: XmlElement): string {
  const reference = `${childText(component, 'workingDir') || '.'}/${childText(component, 'inputFile') ?? ''}`;
  const path = findFile(dirname(dimrPath), reference);
  if (path !== undefined) return path;
  const name = quoted(component.attributes.name ?? '');
  throw inputError(dimrPath).noFile(
    `component ${name} names ${quoted(reference)}, which is not there`,
  );
}

/**
 * The coupling that an MDU is part of, since its runoff areas are known only through that: the
 * DIMR file beside or above it, or else a rainfall-runoff model in `../rr`.
 */
export function findCoupling(mduPath: string, warn: Warn): Coupling {
  const folder = dirname(mduPath);
  for (const candidate of [folder, join(folder, '..')].flatMap(dimrFilesIn)) {
    try {
      const coupling = readDimr(candidate);
      if (resolve(coupling.mduPath) === resolve(mduPath)) return coupling;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`Any runoff model that ${candidate} couples may be missed: ${error.faults.join('; ')}`, {
        code: 'runoffModelUnread',
        place: candidate,
      });
    }
  }
  return {
    mduPath,
    fnmPath: findFile(folder, '../rr/sobek_3b.fnm'),
    lateralByCatchment: new Map(),
    steerings: [],
    otherLibraries: [],
    sourceByInput: new Map(),
  };
}

export function dimrFilesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => /dimr.*\.xml$/i.test(name));
    return names.map((name) => join(folder, name));
  } catch {
    return [];
  }
}
