// Keeps two processes from changing one folder at the same time.
import {
  closeSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { inputError } from './errors.js';

const LOCK_NAME = '.draincast.lock';
const POLL_MS = 20;

/** No one holds a lock this long. It frees one whose owner cannot be asked, as on another machine. */
const LONGEST_HOLD_MS = 60_000;

/** A long job renews its claim more often than this. */
const LONGEST_CLAIM_MS = 600_000;

const held = new Set<string>();

/** This process, in a form that can be part of a file's name. */
export function ownerName(): string {
  return `${hostname().replace(/[^a-z\d]/gi, '')}-${process.pid}`;
}

/** Whether a file's owner has ended, or has not touched it for so long that it must have. */
export function isAbandoned(path: string, owner: string, mostAgeMs: number): boolean {
  const changedMs = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  if (changedMs === undefined) return false;
  const [host, pid] = owner.split('-');
  return (
    Date.now() - changedMs > mostAgeMs ||
    (host === ownerName().split('-')[0] && !isRunning(Number(pid)))
  );
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Waits until the folder is free, and holds it during `work`. The folder must exist. */
export function withLock<T>(folder: string, work: () => T): T {
  const path = resolve(folder, LOCK_NAME);
  if (held.has(path)) return work();
  while (!take(path)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  held.add(path);
  try {
    return work();
  } finally {
    held.delete(path);
    rmSync(path, { force: true });
  }
}

/** Holds `path` for a long job, which calls `renew` as it goes. A second job is refused, and does not wait. */
export async function withClaim<T>(
  given: string,
  job: (renew: () => void) => Promise<T>,
): Promise<T> {
  const path = resolve(given);
  // In a container, a process may have the very number of the one that was killed.
  if (!held.has(path) && [ownerName(), ''].includes(ownerOf(path))) rmSync(path, { force: true });
  if (!take(path, LONGEST_CLAIM_MS) && !take(path, LONGEST_CLAIM_MS))
    throw inputError(given).changedMeanwhile(
      `the process ${ownerOf(path)} is at work in this folder; stop it first`,
    );
  held.add(path);
  try {
    return await job(() => utimesSync(path, new Date(), new Date()));
  } finally {
    held.delete(path);
    rmSync(path, { force: true });
  }
}

function take(path: string, mostAgeMs = LONGEST_HOLD_MS): boolean {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'wx');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    if (isAbandoned(path, ownerOf(path), mostAgeMs)) rmSync(path, { force: true });
    return false;
  }
  try {
    writeSync(descriptor, ownerName());
    return true;
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

/** Empty if the lock has just been freed, or just been taken. */
function ownerOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
