// The time of a run, and the options that need each other.
import { basename, join } from 'node:path';
import { inputError } from '../base/errors.js';
import { namesIn } from '../base/paths.js';
import type { Warn } from '../base/warnings.js';
import { formatIso, formatT0, MS_PER_MINUTE, normalT0, parseT0 } from '../formats/text/dates.js';
import { t0OfRainFile } from '../rain/read/files.js';
import type { NowcastOptions } from './run.js';

const OLDEST_LATEST_MS = 30 * MS_PER_MINUTE;

/** The options with their T0 as `yyyymmddHHMM`, also where they ask for the latest. */
export async function withT0(
  root: string,
  options: NowcastOptions,
  warn?: Warn,
): Promise<NowcastOptions> {
  checkSources(options);
  if (options.t0 !== 'latest') return { ...options, t0: normalT0(options.t0) };
  const t0 = await latestT0(root, options, warn);
  if (Date.now() - parseT0(t0) > OLDEST_LATEST_MS)
    warn?.(
      `The latest rain is of ${formatIso(parseT0(t0))}, over half an hour ago. Has the feed stopped?`,
      { code: 'latestIsOld' },
    );
  return { ...options, t0 };
}

async function latestT0(root: string, options: NowcastOptions, warn?: Warn): Promise<string> {
  if (options.radar !== undefined) {
    const { latestFrameMs } = await import('../rain/radar/latest.js');
    return formatT0(await latestFrameMs([options.radar].flat(), options, warn));
  }
  const folder = join(root, 'input');
  const names = options.rain?.map((path) => basename(path)) ?? namesIn(folder);
  const t0 = names
    .flatMap((name) => t0OfRainFile(name) ?? [])
    .sort()
    .at(-1);
  if (t0 !== undefined) return t0;
  throw inputError(options.rain?.[0] ?? folder).missingRain(
    'no rain has a T0 in its name, as 202406181500_ens1.csv does, so the latest is unknown',
  );
}

export function checkSources({
  radar,
  rain,
  leadMin,
  seed,
  feedMember,
  gauges,
  gaugeSites,
  gaugeUnits,
}: Omit<NowcastOptions, 't0'>): void {
  if (radar !== undefined && rain !== undefined)
    throw inputError().badOption('Give either --radar or --rain, not both');
  const flags = {
    'lead-min': leadMin,
    seed,
    'feed-member': feedMember,
    gauges,
    'gauge-sites': gaugeSites,
    'gauge-units': gaugeUnits,
  };
  const idle = Object.entries(flags).find(([, value]) => value !== undefined);
  if (radar === undefined && idle) throw inputError().badOption(`--${idle[0]} needs --radar`);
}
