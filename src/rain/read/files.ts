import { statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { Faults, inputError, quoted, someOf } from '../../base/errors.js';
import { namesIn } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { readBui } from '../../formats/deltares/bui.js';
import { isRainName } from '../../formats/series/quantities.js';
import { reusedMemory } from '../../formats/text/files.js';
import {
  isIntensity,
  joinMembers,
  MOST_MM_PER_H,
  type RainEnsemble,
  type RainSeries,
} from '../ensemble.js';
import { isRadarFile } from '../radar/recognize.js';
import { readRainCsv } from './csv.js';

const MEMBER_TABLE = /^(\d{12})_ens.+\.(csv|bui)$/i;
const SERIES_FILE = /^(?!\.).*?(\d{12})(?:00)?(?!\d).*\.(nc4?|xml)$/i;
const MEMBER_ID = /(?:^|_)ens(?:emble)?[_-]?(\d+|(?!emble)[^_.]+)/i;

/** Files that were copied together differ by no more than this in age. */
const COPYING_MS = 2000;

/** The files in a folder that hold a T0's rain: `<T0>_ens<ID>*.csv`, or else netCDF and XML files, or else radar files, with T0 in their names. */
export function findRainInput(
  folder: string,
  t0: string,
  warn: Warn,
  withoutRain: string[] = [],
): string[] {
  const tables = findMemberTables(folder, t0);
  const series = findSeriesFiles(folder, t0).filter((path) => !withoutRain.includes(path));
  const changedMs = (path: string): number => statSync(path).mtimeMs;
  const newer = series.find(
    (path) => tables.length > 0 && changedMs(path) > changedMs(tables[0]) + COPYING_MS,
  );
  if (newer)
    warn(
      `${newer}: is newer than the CSV files of ${t0}, which are used; give --fews or --rain to use it`,
      { code: 'newerRainUnused', place: newer },
    );
  const paths = tables.length > 0 ? tables : series;
  if (paths.length > 0) return paths;
  const radar = findRadarInput(folder, t0).filter((path) => !withoutRain.includes(path));
  if (radar.length > 0) return radar;

  const times = namesIn(folder).flatMap(
    (name) => (MEMBER_TABLE.exec(name) ?? SERIES_FILE.exec(name))?.[1] ?? [],
  );
  const others = [...new Set(times)]
    .filter((time) => time !== t0)
    .sort()
    .reverse();
  throw inputError(folder).missingRain(
    `no rain for ${t0}; expected files such as ${t0}_ens1.csv or ${t0}_rain.nc` +
      (others.length > 0 ? `. There is rain for ${someOf(others)}` : ''),
  );
}

export function findMemberTables(folder: string, t0: string): string[] {
  return filesNamed(folder, MEMBER_TABLE, t0);
}

export function findSeriesFiles(folder: string, t0: string): string[] {
  return filesNamed(folder, SERIES_FILE, t0).filter((path) => !isOther(basename(path)));
}

function isOther(name: string): boolean {
  return (
    /diag|run_?(info|file)|state/i.test(name) || (/_levels\./i.test(name) && !isRainName(name))
  );
}

/** DWD leaves the century out of its names, and others part the date from the time. */
function findRadarInput(folder: string, t0: string): string[] {
  const named = new RegExp(`^(?!\\.).*${t0.slice(2, 8)}[-_T]?${t0.slice(8)}`);
  return namesIn(folder)
    .filter((name) => named.test(name) && !isOther(name) && !/\.(part|tmp)$/i.test(name))
    .map((name) => join(folder, name))
    .filter(isRadarFile);
}

function filesNamed(folder: string, pattern: RegExp, t0: string): string[] {
  return namesIn(folder).flatMap((name) =>
    pattern.exec(name)?.[1] === t0 ? join(folder, name) : [],
  );
}

export function isTableFile(path: string): boolean {
  return !/\.(nc[34]?|cdf|h5|hdf5?|xml)$/i.test(path);
}

export function isMemberFile(path: string): boolean {
  return MEMBER_ID.test(basename(path));
}

/** What follows `ens` in a file's name, or else the name. */
export function memberIdOf(path: string): string {
  return MEMBER_ID.exec(basename(path))?.[1] ?? basename(path, extname(path));
}

/**
 * Reads CSV or `.bui` files, a member a file, in numeric order of their ids. Without `t0Ms` the
 * date does not matter, so day and month need no telling apart.
 */
export function readRainTables(paths: string[], t0Ms?: number): RainEnsemble {
  const faults = new Faults();
  const pathsById = new Map<string, string>();
  for (const path of paths) {
    const id = memberIdOf(path);
    const other = pathsById.get(id);
    if (other)
      faults.at(path).duplicate(`member ${quoted(id)} is also in ${other}; keep one of the two`);
    else pathsById.set(id, path);
  }

  const memory = reusedMemory();
  const read = (path: string, id: string): RainSeries =>
    extname(path).toLowerCase() === '.bui'
      ? readRainBui(path, id)
      : readRainCsv(path, id, t0Ms, memory);
  const series = [...pathsById]
    .sort(([a], [b]) => compareMemberIds(a, b))
    .flatMap(([id, path]) => faults.attempt(() => read(path, id)) ?? []);
  faults.throwIfAny();
  return joinMembers(series);
}

/** Runs of digits compare by value: 2 comes before 10. */
export function compareMemberIds(a: string, b: string): number {
  const key = (id: string): string =>
    id.replace(/\d+/g, (digits) => digits.padStart(20, '0')) + `\0${id}`;
  return key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0;
}

function readRainBui(path: string, id: string): RainSeries {
  const { stations, stepS, events } = readBui(path);
  if (events.length > 1) {
    throw inputError(path).wrongFormat(
      `holds ${events.length} events; give each a file of its own`,
    );
  }
  const [{ startMs, depthsMm }] = events;
  const wettest = depthsMm.findIndex((row) =>
    row.some((depthMm) => !isIntensity((depthMm * 3600) / stepS)),
  );
  if (wettest >= 0)
    throw inputError(path).badValue(
      `step ${wettest + 1} has over ${MOST_MM_PER_H} mm/h, which is no rain`,
    );
  const intensityMmPerH = Float64Array.from(
    stations.flatMap((_, station) => depthsMm.map((row) => (row[station] * 3600) / stepS)),
  );
  const stepCount = depthsMm.length;
  return { path, id, startMs, stepS, stepCount, columns: stations, intensityMmPerH };
}
