import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Faults, inputError, quoted } from '../../base/errors.js';
import { isFolder } from '../../base/paths.js';
import { unreadable } from '../../formats/text/files.js';
import { compareMemberIds } from './files.js';
import { isWorkbook } from './table/open.js';

export interface RainFile {
  event: string;
  path: string;
}

const RAIN_FILE = /^rainfall_(.+)\.(csv|bui|xlsx|nc|xml|h5|hdf5?|grib2|zip|tgz|tar(\.gz|\.bz2)?)$/i;

/** The files `rainfall_<E>.csv`, `.nc`, `.tar` and so on in a folder or its `rainfall/`, with C2 before C10. */
export function findRainFiles(folder: string): RainFile[] {
  const subfolders = visibleNamesIn(folder)
    .filter((name) => name.toLowerCase() === 'rainfall')
    .map((name) => join(folder, name))
    .filter(isFolder);

  const faults = new Faults();
  const files = new Map<string, RainFile>();
  for (const parent of [folder, ...subfolders]) {
    for (const name of visibleNamesIn(parent)) {
      const event = RAIN_FILE.exec(name)?.[1];
      if (event === undefined) continue;
      const path = join(parent, name);
      const other = files.get(event.toLowerCase());
      // A workbook gives way to the CSV file that was saved from it.
      if (other && isWorkbook(path) && !isWorkbook(other.path)) continue;
      if (other && isWorkbook(path) === isWorkbook(other.path))
        faults
          .at(path)
          .duplicate(`storm ${quoted(event)} is also in ${other.path}; keep one of the two`);
      else files.set(event.toLowerCase(), { event, path });
    }
  }
  if (files.size === 0)
    faults.at(folder).missingData('no storms; expected files such as rainfall/rainfall_C1.csv');
  faults.throwIfAny();
  return [...files].sort(([a], [b]) => compareMemberIds(a, b)).map(([, file]) => file);
}

/** Without hidden files, and the lock files of spreadsheets. */
export function visibleNamesIn(folder: string): string[] {
  if (!isFolder(folder))
    throw inputError(folder).noFile(
      existsSync(folder) ? 'this is a file, and a folder is needed' : 'no such folder',
    );
  try {
    return readdirSync(folder)
      .filter((name) => !/^(\.|~\$)/.test(name))
      .sort(compareMemberIds);
  } catch (error) {
    throw unreadable(folder, error);
  }
}
