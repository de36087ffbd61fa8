import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Faults, InputError, quoted, type Warn } from '../formats/errors.js';
import { findFile } from '../formats/files.js';
import { childrenNamed, childText, readXml, type XmlElement } from '../formats/xml.js';

/** What a `dimr_config.xml` couples. */
export interface Coupling {
  mduPath: string;
  /** The rainfall-runoff model's list of files. */
  fnmPath?: string;
  lateralByCatchment: Map<string, string>;
}

export function readDimr(path: string): Coupling {
  const root = readXml(path);
  const inputOf = (library: RegExp): string | undefined => {
    const components = childrenNamed(root, 'component').filter((component) =>
      library.test(childText(component, 'library') ?? ''),
    );
    if (components.length > 1) {
      throw new InputError(
        `${path}: couples several models of one kind; build from one .mdu instead`,
      );
    }
    return components.map((component) => inputFile(path, component)).at(0);
  };

  const faults = new Faults();
  const mduPath = faults.attempt(() => inputOf(/dflowfm/i));
  const fnmPath = faults.attempt(() => inputOf(/^(lib)?rr/i));
  faults.throwIfAny();
  if (mduPath === undefined)
    throw new InputError(`${path}: no <component> has the library dflowfm`);

  const lateralByCatchment = new Map<string, string>();
  for (const item of childrenNamed(root, 'coupler').flatMap((c) => childrenNamed(c, 'item'))) {
    const source = /^catchments\/(.+)\/water_discharge$/.exec(childText(item, 'sourceName') ?? '');
    const target = /^laterals\/(.+)\/water_discharge$/.exec(childText(item, 'targetName') ?? '');
    if (source && target) lateralByCatchment.set(source[1], target[1]);
  }
  return { mduPath, fnmPath, lateralByCatchment };
}

function inputFile(dimrPath: string, component: XmlElement): string {
  const reference = `${childText(component, 'workingDir') || '.'}/${childText(component, 'inputFile') ?? ''}`;
  const path = findFile(dirname(dimrPath), reference);
  if (path !== undefined) return path;
  const name = quoted(component.attributes.name ?? '');
  throw new InputError(
    `${dimrPath}: component ${name} names ${quoted(reference)}, which is not there`,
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
      warn(`Any runoff model that ${candidate} couples may be missed: ${error.faults.join('; ')}`);
    }
  }
  return {
    mduPath,
    fnmPath: findFile(folder, '../rr/sobek_3b.fnm'),
    lateralByCatchment: new Map(),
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
