import { statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { inputError, someOf } from '../../base/errors.js';
import { namesIn } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { isRainName } from '../../formats/series/quantities.js';
import { parseStamp } from '../../formats/text/dates.js';
import { isRadarFile } from '../radar/recognize.js';

const MEMBER_TABLE = /^(\d{12})_ens.+\.(csv|bui)$/i;
const MEMBER_WORKBOOK = /^(\d{12})_ens.+\.xlsx$/i;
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
  // Last, since a workbook often lies beside the CSV file that was saved from it.
  const workbooks = filesNamed(folder, MEMBER_WORKBOOK, t0);
  if (workbooks.length > 0) return workbooks;

  const times = namesIn(folder).flatMap((name) => t0OfRainFile(name) ?? []);
  const others = [...new Set(times)]
    .filter((time) => time !== t0)
    .sort()
    .reverse();
  throw inputError(folder).missingRain(
    `no rain for ${t0}; expected files such as ${t0}_ens1.csv or ${t0}_rain.nc` +
      (others.length > 0 ? `. There is rain for ${someOf(others)}` : ''),
  );
}

/** Undefined for a name that is not that of a T0's rain. */
export function t0OfRainFile(name: string): string | undefined {
  const t0 =
    MEMBER_TABLE.exec(name)?.[1] ?? (isOther(name) ? undefined : SERIES_FILE.exec(name)?.[1]);
  return Number.isNaN(parseStamp(t0 ?? '')) ? undefined : t0;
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

/** Runs of digits compare by value: 2 comes before 10. */
export function compareMemberIds(a: string, b: string): number {
  const key = (id: string): string =>
    id.replace(/\d+/g, (digits) => digits.padStart(20, '0')) + `\0${id}`;
  return key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0;
}
