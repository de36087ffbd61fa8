// The long-running process around a watcher.
import { once } from 'node:events';
import { existsSync, type FSWatcher, watch as watchFolder } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { makeFolder } from '../base/atomic.js';
import { inputError, messageOf } from '../base/errors.js';
import { withClaim } from '../base/lock.js';
import { keepingWorkers, workerFor } from '../base/worker-thread.js';
import { hasModel, noModelError } from '../model/store/load.js';
import { checkSources } from '../nowcast/t0.js';
import { checkEnsembleOptions } from '../rain/forecast/outlook.js';
import { stateFolder } from './ledger.js';
import type { WatchOptions } from './options.js';
import { settingsFrom, type WatchSettings } from './settings.js';
import { QUIET_MS, Watcher } from './watcher.js';

/** A network disk tells of no changes, so the folder is also looked at this often. */
const POLL_MS = 2000;
/** With `once`, an alert that the webhook does not accept in this time waits for the next call. */
const LONGEST_RETRYING_MS = 4000;

/** Runs a nowcast whenever rain or radar arrives, until `signal` stops it; or with `once`, for what is waiting. */
export async function watch(root: string, options: WatchOptions = {}): Promise<void> {
  const settings = await settingsFrom(options);
  checkSources(settings);
  if (settings.radar !== undefined) checkEnsembleOptions(settings);

  if (!hasModel(root)) throw noModelError(root);
  const lost = [settings.radar ?? [], settings.levels ?? [], settings.gauges ?? []]
    .flat()
    .find((path) => !existsSync(path));
  if (lost !== undefined) throw inputError(lost).noFile('no such file or folder');
  if (settings.radar === undefined) makeFolder(join(root, 'input'));
  makeFolder(stateFolder(root));

  await withClaim(join(stateFolder(root), 'watch.lock'), async (renew) => {
    const watcher = new Watcher(root, settings);
    await watcher.start();
    if (settings.once) return keepingWorkers(() => catchUp(watcher, settings, renew));
    const server = settings.port === undefined ? undefined : await startServer(root, settings);
    try {
      await keepingWorkers(() => follow(watcher, settings, renew));
    } finally {
      await server?.terminate();
    }
  });
}

async function catchUp(
  watcher: Watcher,
  { signal }: WatchSettings,
  renew: () => void,
): Promise<void> {
  for (let waitMs = 0; waitMs < Infinity && !signal?.aborted; waitMs = await watcher.step()) {
    renew();
    await watcher.deliver();
    await pause(waitMs, signal);
  }
  watcher.checkFeed();
  const endMs = Date.now() + LONGEST_RETRYING_MS;
  for (let waitMs = 0; Date.now() + waitMs < endMs; waitMs = await watcher.deliver())
    await pause(waitMs, signal);
}

async function follow(
  watcher: Watcher,
  { signal }: WatchSettings,
  renew: () => void,
): Promise<void> {
  let change = new AbortController();
  const wake = (): void => change.abort();
  signal?.addEventListener('abort', wake);
  const folders = watcher.arrivals.paths.flatMap((path) => listenTo(path, wake));
  try {
    while (!signal?.aborted) {
      change = new AbortController();
      let waitMs = POLL_MS;
      // A full disk or a lost folder may pass, and the lost feed must be told meanwhile.
      const attempt = async (work: () => void | Promise<number>): Promise<void> => {
        try {
          waitMs = Math.min(waitMs, (await work()) ?? POLL_MS);
        } catch (error) {
          watcher.warnOnce(messageOf(error));
        }
      };
      await attempt(renew);
      await attempt(() => watcher.step());
      if (waitMs > QUIET_MS) await attempt(() => watcher.checkFeed());
      await attempt(() => watcher.deliver());
      await pause(waitMs, change.signal);
    }
  } finally {
    signal?.removeEventListener('abort', wake);
    for (const folder of folders) folder.close();
  }
}

function listenTo(path: string, onChange: () => void): FSWatcher[] {
  try {
    return [watchFolder(path, onChange).on('error', () => {})];
  } catch {
    return [];
  }
}

export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return delay(ms, undefined, { signal }).catch(() => {});
}

async function startServer(root: string, { host, port, onEvent }: WatchSettings): Promise<Worker> {
  const worker = workerFor('server-worker', { root, host, port });
  const [bound] = (await once(worker, 'message').catch((error) => {
    throw inputError().badOption(`Cannot serve on ${host}, port ${port}: ${messageOf(error)}`);
  })) as [number];
  onEvent?.({
    kind: 'serving',
    url: `http://${host.includes(':') ? `[${host}]` : host}:${bound}/`,
  });
  return worker;
}
