// Our own rain ensemble: for a nowcast, or as a file.
import { refuseToOverwrite, writeAtomically } from '../base/atomic.js';
import { clamp } from '../base/numbers.js';
import { type Warned, Warnings } from '../base/warnings.js';
import { wholeOf } from '../formats/radar/grid.js';
import { formatT0, MS_PER_MINUTE, parseT0 } from '../formats/text/dates.js';
import type { Model } from '../model/model.js';
import { loadModel } from '../model/store/load.js';
import { type RadarRain, rainFromRadar } from '../rain/forecast/on-network.js';
import { type EnsembleOptions, membersOf, readOutlook } from '../rain/forecast/outlook.js';
import { MOTION_SPAN_MS } from '../rain/radar/feed.js';
import { latestFrameMs } from '../rain/radar/latest.js';
import type { RainFormatOptions } from '../rain/read/read.js';
import { writeEnsemble } from '../rain/write/ensemble-file.js';
import type { NowcastOptions } from './run.js';
import type { WarmStart } from './state/folder.js';

export interface ForecastRainOptions extends EnsembleOptions, RainFormatOptions {
  /** Radar files, or folders of them. */
  radar: string[];
  /** `yyyymmddHHMM` in UTC, or `latest` for the newest frame. */
  t0: string;
  /** The netCDF file to write. */
  out: string;
  /** A run folder. The ensemble then covers only the 200 km or more around its network. */
  around?: string;
  threads?: number;
}

export interface ForecastRainResult extends Warned {
  t0: string;
  files: string[];
  memberCount: number;
  stepCount: number;
}

/** Without a warm state, this much past rain fills the sewer. */
const SPIN_UP_MS = 120 * MS_PER_MINUTE;
const LONGEST_CATCH_UP_MS = 360 * MS_PER_MINUTE;

/** Makes a rain ensemble from the radar frames up to T0, and writes it as netCDF. */
export async function forecastRain(options: ForecastRainOptions): Promise<ForecastRainResult> {
  const { radar, out, around } = options;
  const warnings = new Warnings();
  const t0Ms =
    options.t0 === 'latest'
      ? await latestFrameMs(radar, options, warnings.warn)
      : parseT0(options.t0);
  const points = around === undefined ? undefined : loadModel(around);
  const outlook = await readOutlook({ ...options, t0Ms, fromMs: t0Ms, points }, warnings.warn);
  const { stepMs, window, observed } = outlook.feed;
  refuseToOverwrite(out, [
    ...radar,
    ...observed.map(({ file }) => file),
    ...[options.gauges ?? []].flat(),
  ]);
  const steps = {
    startMs: t0Ms,
    stepS: stepMs / 1000,
    stepCount: Math.ceil((outlook.leadMin * MS_PER_MINUTE) / stepMs),
  };
  const members = await membersOf(outlook, wholeOf(window.grid), steps, options.threads);
  const attributes = {
    seed: outlook.seed,
    bias_factor: outlook.biasFactor,
    warnings: warnings.result.warnings.join('\n') || undefined,
  };
  writeAtomically(
    [[out, (write) => writeEnsemble(write, window.grid, steps, members, attributes)]],
    { isDurable: false },
  );
  return {
    t0: formatT0(t0Ms),
    files: [out],
    memberCount: members.length,
    stepCount: steps.stepCount,
    ...warnings.result,
  };
}

/** The frames since the warm state, if `startAt` finds one, and our ensemble after them. */
export async function radarRainFor(
  model: Model,
  options: NowcastOptions,
  startAt: (rainStartMs: number) => WarmStart | undefined,
): Promise<RadarRain & { warmStart?: WarmStart }> {
  const t0Ms = parseT0(options.t0);
  const warmStart = startAt(t0Ms - SPIN_UP_MS);
  const sinceMs = warmStart?.state?.settledMs ?? t0Ms - SPIN_UP_MS;
  const fromMs = clamp(sinceMs, t0Ms - LONGEST_CATCH_UP_MS, t0Ms - MOTION_SPAN_MS);
  const request = { ...options, radar: [options.radar!].flat(), t0Ms, fromMs, points: model };
  return { ...(await rainFromRadar(request)), warmStart };
}
