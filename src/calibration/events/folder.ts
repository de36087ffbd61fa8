import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { counted, Faults, InputError, quoted, someOf, type Warn } from '../../base/errors.js';
import { lowest } from '../../base/numbers.js';
import { isFolder } from '../../base/paths.js';
import { unreadable } from '../../formats/text/files.js';
import { compareMemberIds } from '../../rain/read/files.js';
import { parseRecordName } from './record-names.js';

export interface RainFile {
  event: string;
  path: string;
}

interface EventFiles {
  event: string;
  rainPath: string;
  recordPath: string;
}

const RAIN_FILE = /^rainfall_(.+)\.(csv|bui|nc|xml)$/i;
/** As deep as `floodrecords/<E>/dflowfm/output/`. */
const MOST_SUBFOLDERS = 4;

/** The files `rainfall_<E>.csv`, `.bui`, `.nc` or `.xml` in a folder or its `rainfall/`, with C2 before C10. */
export function findRainFiles(folder: string): RainFile[] {
  const subfolders = namesIn(folder)
    .filter((name) => name.toLowerCase() === 'rainfall')
    .map((name) => join(folder, name))
    .filter(isFolder);

  const faults = new Faults();
  const files = new Map<string, RainFile>();
  for (const parent of [folder, ...subfolders]) {
    for (const name of namesIn(parent)) {
      const event = RAIN_FILE.exec(name)?.[1];
      if (event === undefined) continue;
      const path = join(parent, name);
      const other = files.get(event.toLowerCase());
      if (other)
        faults.add(`${path}: storm ${quoted(event)} is also in ${other.path}; keep one of the two`);
      else files.set(event.toLowerCase(), { event, path });
    }
  }
  if (files.size === 0)
    faults.add(`${folder}: no storms; expected files such as rainfall/rainfall_C1.csv`);
  faults.throwIfAny();
  return [...files].sort(([a], [b]) => compareMemberIds(a, b)).map(([, file]) => file);
}

/** Pairs each storm of an events folder with its flood record. */
export function findEvents(folder: string, warn: Warn): EventFiles[] {
  const storms = findRainFiles(folder);
  const keys = storms.map(({ event }) => event.toLowerCase());
  const records = filesBelow(folder, MOST_SUBFOLDERS).flatMap((parts) => {
    const name = parseRecordName(parts, keys);
    return name ? [{ ...name, path: join(...parts) }] : [];
  });

  const faults = new Faults();
  const unrecorded: string[] = [];
  const events = storms.flatMap(({ event, path }, i) => {
    const own = records.filter((record) => record.event === keys[i]);
    const bestRank = lowest(own.map(({ rank }) => rank));
    const best = own.filter(({ rank }) => rank === bestRank).map((record) => record.path);
    if (best.length === 0) unrecorded.push(event);
    if (best.length > 1) {
      faults.add(
        `${folder}: storm ${quoted(event)} has ${best.length} flood records, ${someOf(best)}; ` +
          'keep one, or merge the partitions of a parallel run',
      );
    }
    return best.map((record) => ({ event, rainPath: path, recordPath: join(folder, record) }));
  });
  faults.throwIfAny();

  const strays = records.filter(({ event }) => event === undefined).map(({ path }) => path);
  if (events.length === 0) {
    const [{ event }] = storms;
    throw new InputError(
      `${folder}: no storm has a flood record; expected files such as ` +
        `floodrecords/floodrecords_${event}.csv, ${event}_map.nc or ${event}.rpt` +
        (strays.length > 0 ? `. No storm goes with ${someOf(strays)}` : ''),
    );
  }
  if (unrecorded.length > 0)
    warn(
      `${folder}: left out ${counted(unrecorded.length, 'storm')} without a flood record: ${someOf(unrecorded)}`,
    );
  if (strays.length > 0)
    warn(
      `${folder}: left out ${counted(strays.length, 'flood record')} without a storm: ${someOf(strays)}`,
    );
  return events;
}

/** Each as the parts of its path below `folder`. */
function filesBelow(folder: string, depth: number): string[][] {
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    if (!isFolder(path)) return [[name]];
    return depth > 0 ? filesBelow(path, depth - 1).map((parts) => [name, ...parts]) : [];
  });
}

/** Without hidden files, and the lock files of spreadsheets. */
function namesIn(folder: string): string[] {
  if (!isFolder(folder))
    throw new InputError(
      `${folder}: ${existsSync(folder) ? 'this is a file, and a folder is needed' : 'no such folder'}`,
    );
  try {
    return readdirSync(folder)
      .filter((name) => !/^(\.|~\$)/.test(name))
      .sort(compareMemberIds);
  } catch (error) {
    throw unreadable(folder, error);
  }
}
