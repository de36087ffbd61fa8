// Which files of a feed to open. A feed may hold months, so their names decide where they can.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { inputError } from '../../base/errors.js';
import { isFolder } from '../../base/paths.js';
import { parseStamp } from '../../formats/text/dates.js';

export interface FeedFile {
  path: string;
  /** The time in its name. */
  stampMs?: number;
  /** It was found in a folder, and not named by the user. */
  isFound: boolean;
}

/** yyyymmddHHMM with or without separators, or DWD's yymmddHHMM. */
const STAMP =
  /(?<!\d)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)[-_T.]?(\d\d)[-_:]?(\d\d)(?:[-_:]?\d\d)?(?!\d)/;
const SHORT_STAMP = /(?<!\d)\d{10}(?!\d)/;
/** Hidden files, and those that a download has not finished. */
const UNFINISHED = /(^|[\\/])\.|\.(tmp|part|partial|crdownload|filepart)$|~$/i;

/** Those without a time in their names first, and then the newest. Folders are searched to any depth. */
export function feedFiles(paths: string[]): FeedFile[] {
  const files = paths.flatMap((path): FeedFile[] => {
    if (!existsSync(path)) throw inputError(path).noFile('no such file or folder');
    if (!isFolder(path)) return [{ path, stampMs: stampIn(basename(path)), isFound: false }];
    return readdirSync(path, { recursive: true, encoding: 'utf8' })
      .filter((name) => !UNFINISHED.test(name))
      .map((name) => ({ path: join(path, name), stampMs: stampIn(basename(name)), isFound: true }));
  });
  const age = ({ stampMs = Number.MAX_SAFE_INTEGER }: FeedFile): number => -stampMs;
  return files.sort((a, b) => age(a) - age(b) || (a.path < b.path ? -1 : 1));
}

export function stampIn(name: string): number | undefined {
  const digits = STAMP.exec(name)?.slice(1).join('') ?? `20${SHORT_STAMP.exec(name)?.[0]}`;
  const timeMs = /^\d{12}$/.test(digits) ? parseStamp(digits) : NaN;
  return Number.isNaN(timeMs) ? undefined : timeMs;
}
