import { inputError } from '../../base/errors.js';
import { unpack } from '../../formats/archives/unpack.js';
import type { RadarFormatOptions, RadarFrame } from '../../formats/radar/types.js';
import { MS_PER_MINUTE } from '../../formats/text/dates.js';
import type { SeriesChoice } from '../read/series.js';
import { type Defer, openFrames } from './open.js';
import { asRain, isReflectivity } from './rates.js';

export interface FrameOptions extends RadarFormatOptions, SeriesChoice {
  /**
   * Whether a file's forecast frames are wanted; by default they are. Without them, a forecast's
   * archive is unpacked only as far as its observed frame, which for DWD's RV is a twentieth.
   */
  wantsForecast?: (path: string) => boolean;
}

/**
 * Lends the frames of radar files and netCDF grids to `use`, by time. Of frames for one time, the
 * observed one comes first, and then the newest forecast.
 */
export async function withRadarFrames<T>(
  paths: string[],
  options: FrameOptions,
  use: (frames: RadarFrame[]) => T | Promise<T>,
): Promise<T> {
  const { zr } = options;
  if (zr && !(zr.length === 2 && zr.every((value) => value > 0 && value < Infinity)))
    throw inputError().badOption(`The Z-R relation takes two numbers above 0, not ${zr.join()}`);
  const cleanUps: (() => void)[] = [];
  try {
    const byFile: RadarFrame[][] = [];
    for (const path of paths)
      byFile.push(await framesIn(path, options, (step) => cleanUps.push(step)));
    const frames = byFile.flat();
    if (zr && frames.length > 0 && !frames.some(({ units }) => isReflectivity(units)))
      throw inputError(paths[0]).badOption('holds rain, not reflectivity; leave out --zr');
    const issued = ({ issuedMs, timeMs }: RadarFrame): number => issuedMs ?? timeMs;
    return await use(frames.sort((a, b) => a.timeMs - b.timeMs || issued(b) - issued(a)));
  } finally {
    for (const cleanUp of cleanUps.reverse()) cleanUp();
  }
}

/** Of one file's frames, without its forecast. */
export function frameTimesMs(path: string, options: FrameOptions): Promise<number[]> {
  return withRadarFrames([path], { ...options, wantsForecast: () => false }, (frames) =>
    frames.map(({ timeMs }) => timeMs),
  );
}

/** A T0 is a whole minute, and no frame after it is used. */
export function t0MsOfFrame(timeMs: number): number {
  return MS_PER_MINUTE * Math.ceil(timeMs / MS_PER_MINUTE);
}

async function framesIn(path: string, options: FrameOptions, defer: Defer): Promise<RadarFrame[]> {
  const wantsForecast = options.wantsForecast?.(path) ?? true;
  const frames: RadarFrame[] = [];
  let isKnown = false;
  for await (const file of unpack(path)) {
    const stored = await openFrames(file, options, defer);
    if (!stored) continue;
    isKnown = true;
    const wanted = stored.filter(({ issuedMs }) => wantsForecast || issuedMs === undefined);
    if (wanted.length === 0 && frames.length === 1 && frames[0].timeMs === stored[0]?.issuedMs)
      break;
    for (const frame of wanted) frames.push(asRain(frame, options));
  }
  if (isKnown) return frames;
  throw inputError(path).wrongFormat(
    'holds no radar composite; those read are KNMI and ODIM HDF5, RADOLAN, GRIB2, GeoTIFF and netCDF',
  );
}
