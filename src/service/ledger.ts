// What the watcher must know after a restart. It is replaced whole, so a kill leaves the old or the new.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { asJson, writeAtomically } from '../base/atomic.js';
import { inputError } from '../base/errors.js';
import { formatIso } from '../formats/text/dates.js';
import { readJson } from '../formats/text/files.js';
import type { RunSummary } from '../nowcast/output/summary.js';
import type { Alert } from './options.js';

const FORMAT_NAME = 'draincast-watch';
const FORMAT_VERSION = 1;

/** An alert that has been raised and not cleared. */
export interface Standing {
  /** Its last message. */
  alert: Alert;
  /** The first T0 of the runs in a row in which it was well below its rules, and of the good ones among them. */
  calmSince?: string;
  surelyCalmSince?: string;
}

export interface Ledger {
  /** The signature of the delivery with which each recent T0 ran, well or not. */
  done: Record<string, string>;
  /** When a watcher first started in this folder, from which a feed that never delivers counts as lost. */
  started: string;
  /** The oldest T0 that it has run. Results from before it are someone else's. */
  firstT0?: string;
  /** Of the latest run that gave a forecast. */
  latest?: RunSummary;
  /** Of a run that failed, if none has succeeded for that T0 or a later one. */
  failure?: { t0: string; message: string };
  standing: Standing[];
  /** Those that the webhook has yet to accept, the oldest first. */
  outbox: Alert[];
  runCounts: Record<RunSummary['status'] | 'failed', number>;
  lastRunS?: number;
}

export function stateFolder(root: string): string {
  return join(root, 'state');
}

export function readLedger(root: string): Ledger {
  const path = join(stateFolder(root), 'watch.json');
  if (!existsSync(path))
    return {
      started: formatIso(Date.now()),
      done: {},
      standing: [],
      outbox: [],
      runCounts: { good: 0, degraded: 0, failed: 0 },
    };
  const stored = (readJson(path) ?? {}) as Ledger & { format?: string; formatVersion: number };
  if (stored.formatVersion > FORMAT_VERSION)
    throw inputError(path).newerFormat('comes from a later release; upgrade draincast');
  const isSound =
    stored.format === FORMAT_NAME &&
    stored.done &&
    Date.parse(stored.started) > 0 &&
    stored.runCounts &&
    [stored.standing, stored.outbox].every(Array.isArray);
  if (isSound) return stored;
  throw inputError(path).damaged(
    'is damaged; remove it to start afresh, which forgets the alerts that stand',
  );
}

export function writeLedger(root: string, ledger: Ledger): void {
  const stored = { ...ledger, format: FORMAT_NAME, formatVersion: FORMAT_VERSION };
  writeAtomically([[join(stateFolder(root), 'watch.json'), asJson(stored)]]);
}
