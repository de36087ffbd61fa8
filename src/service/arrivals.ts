// Which T0s have rain, and whether that rain has changed.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { Faults, messageOf } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { highest } from '../base/numbers.js';
import { formatT0, MS_PER_HOUR, MS_PER_MINUTE, parseT0 } from '../formats/text/dates.js';
import { readBytes } from '../formats/text/files.js';
import { asHex } from '../nowcast/output/provenance.js';
import { type FeedFile, feedFiles } from '../rain/radar/feed-files.js';
import { frameTimesMs, t0MsOfFrame } from '../rain/radar/frames.js';
import { isRadarFile } from '../rain/radar/recognize.js';
import { t0OfRainFile } from '../rain/read/files.js';
import type { WatchSettings } from './settings.js';

/** All that has come for one T0. */
export interface Delivery {
  t0: string;
  paths: string[];
  /** Changes with the content of its files, and not when they are only sent again. */
  signature: string;
  /** When the last of them changed, by the clock. */
  changedMs: number;
}

interface Seen {
  size: number;
  ctimeMs: number;
  changedMs: number;
  t0s: string[];
  signature: string;
}

/** A T0 further ahead of the clock is a mistake, which would make the real ones look too late. */
const MOST_AHEAD_MIN = 10;

export class Arrivals {
  readonly paths: string[];
  private seen = new Map<string, Seen>();

  constructor(
    root: string,
    private readonly settings: WatchSettings,
    private readonly warn: (message: string) => void,
  ) {
    this.paths = [settings.radar ?? join(root, 'input')].flat();
  }

  /** Those after `afterMs`, and within the retention of the newest; the oldest first. */
  async after(afterMs: number): Promise<Delivery[]> {
    const { radar, keepHours } = this.settings;
    const lastMs = this.settings.isReplay ? Infinity : Date.now() + MOST_AHEAD_MIN * MS_PER_MINUTE;
    const all = feedFiles(this.paths).filter(
      ({ path, stampMs = 0 }) =>
        radar !== undefined || (stampMs > 0 && dirname(path) === this.paths[0]),
    );
    const newestMs = all.find(({ stampMs = Infinity }) => stampMs <= lastMs)?.stampMs ?? -Infinity;
    const fromMs = Math.max(afterMs, newestMs - keepHours * MS_PER_HOUR);
    const seen = new Map<string, Seen>();
    for (const file of all) {
      const own = await this.look(file);
      if (own) seen.set(file.path, own);
      // A name may be in local time, or give the start of a file's frames.
      const isOld = (file.stampMs ?? Infinity) <= fromMs;
      if (isOld && !own?.t0s.some((t0) => parseT0(t0) > fromMs)) break;
    }
    this.seen = seen;

    const parts = [...seen]
      .flatMap(([path, own]) => own.t0s.map((t0) => ({ ...own, path, t0 })))
      .filter(({ path, t0 }) => {
        if (parseT0(t0) <= lastMs) return true;
        this.warn(`${path}: is dated ahead of the clock, and waits for its time. Is it in UTC?`);
        return false;
      });
    const deliveries = [...groupBy(parts, ({ t0 }) => t0)]
      .filter(
        ([, files]) =>
          radar !== undefined || files.some(({ path }) => t0OfRainFile(basename(path))),
      )
      .map(([t0, files]) => ({
        t0,
        paths: files.map(({ path }) => path),
        signature: asHex(crc32([...new Set(files.map((file) => file.signature))].sort().join())),
        changedMs: highest(files.map((file) => file.changedMs)),
      }))
      .sort((a, b) => Number(a.t0) - Number(b.t0));
    const oldestMs = Math.max(
      afterMs,
      highest(deliveries.map(({ t0 }) => parseT0(t0))) - keepHours * MS_PER_HOUR,
    );
    return deliveries.filter(({ t0 }) => parseT0(t0) > oldestMs);
  }

  /** A file is read only when it is new or has changed. */
  private async look({ path, stampMs }: FeedFile): Promise<Seen | undefined> {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    const { size, ctimeMs } = stats;
    const known = this.seen.get(path);
    if (known?.size === size && known.ctimeMs === ctimeMs) return known;
    const t0s =
      this.settings.radar === undefined ? [formatT0(stampMs!)] : await this.framesIn(path);
    // A file of many frames grows, which changes none of its earlier ones.
    const signature = t0s.length === 1 ? (new Faults().attempt(() => checksumOf(path)) ?? '') : '';
    return { size, ctimeMs, t0s, signature, changedMs: Math.min(ctimeMs, Date.now()) };
  }

  /** None for a file that cannot be read, which may yet be finished. */
  private async framesIn(path: string): Promise<string[]> {
    if (!isRadarFile(path)) return [];
    try {
      return (await frameTimesMs(path, this.settings)).map(t0MsOfFrame).map(formatT0);
    } catch (error) {
      this.warn(`Cannot be read, or not yet: ${messageOf(error)}`);
      return [];
    }
  }
}

function checksumOf(path: string): string {
  const content = asHex(crc32(readBytes(path)));
  return `${basename(path)} ${content}`;
}
