// Finds the files that hold a run's levels, and tells of those that it passes over.
import { basename, join } from 'node:path';
import { InputError, quoted, someOf } from '../base/errors.js';
import { findName } from '../base/lists.js';
import { findFile, isSameFile, namesIn } from '../base/paths.js';
import type { Warn } from '../base/warnings.js';
import { withSeries } from '../formats/series/open.js';
import {
  isInMetresOrFeet,
  isLevelName,
  isLevelSeries,
  isNamedAsRain,
  isRainName,
} from '../formats/series/quantities.js';
import type { Series } from '../formats/series/types.js';
import { findMemberTables, isTableFile } from '../rain/read/files.js';
import type { NowcastOptions } from './run.js';

export interface InputOptions extends NowcastOptions {
  /** The files that a FEWS run file lists, with rain, levels or both. */
  exported?: string[];
}

export interface LevelFiles {
  paths: string[];
  /** Known by their content alone, so they may have been exported for something else. */
  areUnasked: boolean;
  /** The files that are not to be read as rain. */
  withoutRain: string[];
}

interface Content {
  path: string;
  hasLevels: boolean;
  hasOnlyLevels: boolean;
  /** Why it may hold levels that are not known as such. */
  doubt?: string;
}

const NO_INPUT = /^[.~]|diag|run_?(info|file)|state|\.bin$/i;
const TABLE_ENDING = /\.(csv|tsv|xlsx?|tim|bc)$/i;

/** `<T0>_levels.csv`, `.nc` and `.xml` in a run's input folder, or `levels_<E>.csv` and so on in a folder of storms. */
export function levelFilesNamed(folder: string, stem: string): string[] {
  return ['csv', 'nc', 'xml'].flatMap((ending) => findFile(folder, `${stem}.${ending}`) ?? []);
}

/** Those given, or else `<T0>_levels`, or else any with a series of levels: among the rain, the exports and what has T0 in its name. */
export async function findRunLevels(
  folder: string,
  { t0, levels, rain = [], exported = [], variable }: InputOptions,
  warn: Warn,
): Promise<LevelFiles> {
  const given = levels === undefined ? undefined : [levels].flat();
  if (given && rain.length > 0) return { paths: given, areUnasked: false, withoutRain: [] };

  const named = levelFilesNamed(folder, `${t0}_levels`);
  const members = new Set(findMemberTables(folder, t0));
  const listed = [...rain, ...exported];
  const others = namesIn(folder)
    .filter((name) => name.includes(t0) && !NO_INPUT.test(name))
    .map((name) => join(folder, name))
    .filter((path) => !members.has(path) && !isAmong(path, [...listed, ...named]));
  const contents: Content[] = [];
  for (const path of new Set([...listed, ...others])) {
    if (!isTableFile(path)) contents.push(await contentOf(path, variable));
    else if (others.includes(path) && mayBeLevelTable(basename(path)))
      contents.push({ path, hasLevels: false, hasOnlyLevels: false, doubt: 'is not read' });
  }
  const withoutRain = contents.filter((own) => own.hasOnlyLevels).map(({ path }) => path);
  if (given) return { paths: given, areUnasked: false, withoutRain };

  for (const { path, hasLevels, doubt } of contents) {
    if (isAmong(path, named)) continue;
    const about = { code: 'levelsUnused', place: path };
    if (hasLevels && named.length > 0)
      warn(`${path}: its levels are not used, since ${basename(named[0])} goes first`, about);
    else if (doubt !== undefined)
      warn(
        `${path}: ${doubt}. If it holds levels at the outfalls, name it ${t0}_levels, or give it by --levels or the property levels`,
        about,
      );
  }
  const found = contents.filter(({ hasLevels }) => hasLevels).map(({ path }) => path);
  return { paths: named.length > 0 ? named : found, areUnasked: named.length === 0, withoutRain };
}

function isAmong(path: string, paths: string[]): boolean {
  return paths.some((other) => isSameFile(path, other));
}

function mayBeLevelTable(name: string): boolean {
  return isLevelName(name) || (TABLE_ENDING.test(name) && !isRainName(name));
}

async function contentOf(path: string, rainVariable?: string): Promise<Content> {
  const isChosenRain = ({ name }: Series): boolean =>
    rainVariable !== undefined && findName([name, name.split('/')[0]], rainVariable) !== undefined;
  const describe = ([all]: Series[][]): Content => {
    const rest = all.filter((series) => !isChosenRain(series));
    const levels = rest.filter(isLevelSeries);
    const unknown = rest.filter(
      (series) =>
        !levels.includes(series) &&
        !isNamedAsRain(series) &&
        (isInMetresOrFeet(series) || (levels.length === 0 && isLevelName(basename(path)))),
    );
    return {
      path,
      hasLevels: levels.length > 0,
      hasOnlyLevels: all.length > 0 && levels.length === all.length,
      doubt:
        unknown.length > 0
          ? `passed over ${someOf(unknown.map(({ name }) => name))}, not known as rain or as a level at stations`
          : undefined,
    };
  };
  try {
    return await withSeries([path], describe);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // If it is the rain, its reader stops the run.
    return {
      path,
      hasLevels: false,
      hasOnlyLevels: false,
      doubt: `cannot be read (${quoted(error.code)})`,
    };
  }
}
