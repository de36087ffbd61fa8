// The time that `--t0 latest` means for a radar feed.
import { basename } from 'node:path';
import { counted, Faults, inputError, someOf } from '../../base/errors.js';
import { highest } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { formatIso } from '../../formats/text/dates.js';
import type { RadarOptions } from '../read/radar.js';
import type { SeriesChoice } from '../read/series.js';
import { type FeedFile, feedFiles } from './feed-files.js';
import { frameTimesMs, t0MsOfFrame } from './frames.js';
import { isRadarFile } from './recognize.js';

/** The time of the newest observed frame, rounded up to the minute. */
export async function latestFrameMs(
  radar: string[],
  options: RadarOptions & SeriesChoice,
  warn?: Warn,
): Promise<number> {
  let latestMs = -Infinity;
  const faults = new Faults();
  const files = feedFiles(radar);
  for (const file of files) {
    if (file.isFound && !isRadarFile(file.path)) continue;
    const timesMs = await frameTimesMs(file.path, options).catch((error) => faults.absorb(error));
    latestMs = highest([latestMs, ...(timesMs ?? [])]);
    if (file.stampMs === undefined || !timesMs?.length) continue;
    const newer = files.filter(
      ({ path, stampMs = 0 }) => stampMs > file.stampMs! && isNamedLike(file, path),
    );
    if (newer.length > 0)
      warn?.(
        `${radar[0]}: the forecast is of ${formatIso(latestMs)}, since ${counted(newer.length, 'newer file')} gave no frame: ${someOf(newer.map(({ path }) => basename(path)))}`,
        { code: 'radarLate', place: radar[0] },
      );
    break;
  }
  if (latestMs > -Infinity) return t0MsOfFrame(latestMs);
  faults.throwIfAny();
  throw inputError(radar[0]).missingRain('holds no radar frames');
}

function isNamedLike(file: FeedFile, path: string): boolean {
  const [own, other] = [file.path, path].map((name) => basename(name).replace(/\d/g, '0'));
  return own === other;
}
