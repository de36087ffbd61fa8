import { join } from 'node:path';
import { counted, Faults, inputError, quoted, someOf } from '../../base/errors.js';
import { lowest } from '../../base/numbers.js';
import { isFolder } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { findRainFiles, visibleNamesIn } from '../../rain/read/storm-files.js';
import { parseRecordName } from './record-names.js';

interface EventFiles {
  event: string;
  rainPath: string;
  recordPath: string;
}

/** As deep as `floodrecords/<E>/dflowfm/output/`. */
const MOST_SUBFOLDERS = 4;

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
      faults
        .at(folder)
        .duplicate(
          `storm ${quoted(event)} has ${best.length} flood records, ${someOf(best)}; ` +
            'keep one, or merge the partitions of a parallel run',
        );
    }
    return best.map((record) => ({ event, rainPath: path, recordPath: join(folder, record) }));
  });
  faults.throwIfAny();

  const strays = records.filter(({ event }) => event === undefined).map(({ path }) => path);
  if (events.length === 0) {
    const [{ event }] = storms;
    throw inputError(folder).missingData(
      'no storm has a flood record; expected files such as ' +
        `floodrecords/floodrecords_${event}.csv, ${event}_map.nc or ${event}.rpt` +
        (strays.length > 0 ? `. No storm goes with ${someOf(strays)}` : ''),
    );
  }
  if (unrecorded.length > 0)
    warn(
      `${folder}: left out ${counted(unrecorded.length, 'storm')} without a flood record: ${someOf(unrecorded)}`,
      { code: 'unpairedEvents', ids: unrecorded },
    );
  if (strays.length > 0)
    warn(
      `${folder}: left out ${counted(strays.length, 'flood record')} without a storm: ${someOf(strays)}`,
      { code: 'unpairedEvents', ids: strays },
    );
  return events;
}

/** Each as the parts of its path below `folder`. */
function filesBelow(folder: string, depth: number): string[][] {
  return visibleNamesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    if (!isFolder(path)) return [[name]];
    return depth > 0 ? filesBelow(path, depth - 1).map((parts) => [name, ...parts]) : [];
  });
}
