import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { inputError } from './errors.js';
import { isAbandoned, ownerName, withLock } from './lock.js';
import { isSameFile } from './paths.js';

export type Write = (piece: string | Uint8Array) => void;

/** A file's content, or a function that writes it piece by piece. */
export type Content = string | Uint8Array | ((write: Write) => void);

export type FileToWrite = readonly [path: string, content: Content];

interface WriteOptions {
  /** Durable files also outlast a power cut, at the price of waiting for the disk. */
  isDurable?: boolean;
  /** Runs once the files are in place, before any other process may replace them. */
  tidy?: () => void;
}

interface Draft {
  path: string;
  hidden: string;
}

const HIDDEN_FILE = /^\..+\.([a-z\d]*-\d+)\.[a-z\d]+\.(tmp|old)$/i;
const LONGEST_DRAFT_MS = 86_400_000;

const WRITE_FAILURES: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  EACCES: 'no permission to write there',
  EROFS: 'the disk is read-only',
  EPERM: 'no permission, or another program has it open',
  EBUSY: 'another program has it open',
};

/**
 * Writes every file in full under a hidden name, then renames them in the order given. A reader
 * never sees half a file, a failure leaves all the old files as they were, and the files of two
 * processes do not mix.
 */
export function writeAtomically(
  files: Iterable<FileToWrite>,
  { isDurable = true, tidy }: WriteOptions = {},
): void {
  const drafts: Draft[] = [];
  try {
    for (const [path, content] of files) {
      makeFolder(dirname(path));
      if (!drafts.some((draft) => dirname(draft.path) === dirname(path)))
        removeAbandonedDrafts(dirname(path));
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
        throw new Error(`${path}: this is a folder or a device, and a plain file is needed`);
      const hidden = join(
        dirname(path),
        `.${basename(path).slice(0, 80)}.${ownerName()}.${Math.random().toString(36).slice(2, 8)}`,
      );
      drafts.push({ path, hidden });
      explained(path, () => writeDraft(`${hidden}.tmp`, content, isDurable));
    }
    if (drafts.length === 0) return;
    withLock(dirname(drafts[0].path), () => {
      putInPlace(drafts);
      tidy?.();
    });
  } finally {
    for (const { hidden } of drafts)
      for (const ending of ['tmp', 'old']) rmSync(`${hidden}.${ending}`, { force: true });
  }
}

/** For a file whose name the user chose. */
export function refuseToOverwrite(target: string, sources: string[]): void {
  if (sources.some((source) => isSameFile(source, target)))
    throw inputError(target).wouldOverwrite('this is the source; write to another file');
  if (
    existsSync(target) &&
    existsSync(join(dirname(target), 'model.json')) &&
    basename(dirname(resolve(target))) === 'model'
  )
    throw inputError(target).wouldOverwrite(
      'this is part of a stored model; write to another file',
    );
}

export function makeFolder(folder: string): void {
  try {
    explained(folder, () => mkdirSync(folder, { recursive: true }));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === 'ENOTDIR' || code === 'EEXIST'
      ? inputError(folder).wouldOverwrite('a file stands where this folder should be')
      : error;
  }
}

/** What a process that was killed has left. */
function removeAbandonedDrafts(folder: string): void {
  for (const name of readdirSync(folder)) {
    const owner = name.startsWith('.') ? HIDDEN_FILE.exec(name)?.[1] : undefined;
    if (
      owner &&
      isAbandoned(join(folder, name), owner, name.endsWith('.old') ? Infinity : LONGEST_DRAFT_MS)
    )
      rmSync(join(folder, name), { force: true });
  }
}

function writeDraft(path: string, content: Content, isDurable: boolean): void {
  const descriptor = openSync(path, 'w');
  try {
    const write: Write = (piece) => writeFileSync(descriptor, piece);
    if (typeof content === 'function') content(write);
    else write(content);
    if (isDurable) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Windows refuses to replace a file that a spreadsheet has open. Then those before it are put back. */
function putInPlace(drafts: Draft[]): void {
  const undo: (() => void)[] = [];
  try {
    for (const { path, hidden } of drafts) {
      const restore = keepForUndo(path, `${hidden}.old`);
      explained(path, () => renameSync(`${hidden}.tmp`, path));
      undo.push(restore);
    }
  } catch (error) {
    for (const restore of undo.reverse()) restore();
    throw error;
  }
}

function keepForUndo(path: string, spare: string): () => void {
  try {
    linkSync(path, spare);
    return () => renameSync(spare, path);
  } catch (error) {
    // On a disk without hard links, the new file has to stay.
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? () => rmSync(path) : () => {};
  }
}

function explained(path: string, step: () => void): void {
  try {
    step();
  } catch (cause) {
    const reason = WRITE_FAILURES[(cause as NodeJS.ErrnoException).code ?? ''];
    throw reason ? new Error(`${path}: cannot be written: ${reason}`, { cause }) : cause;
  }
}

/** The content of a JSON file that people may read. */
export function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
