// The frames of a radar feed up to T0, on one window of its grid.
import { counted, Faults, inputError, InputError, quoted, someOf } from '../../base/errors.js';
import { areSame, highest, leastBy, lowest, sumOf } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import type { RadarFrame } from '../../formats/radar/types.js';
import type { Grid } from '../../formats/series/types.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import { coarsened, type Field } from '../forecast/field.js';
import type { RadarOptions } from '../read/radar.js';
import type { SeriesChoice } from '../read/series.js';
import { capOf, capRain } from './cap.js';
import { type FeedFile, feedFiles } from './feed-files.js';
import { withRadarFrames } from './frames.js';
import { isRadarFile } from './recognize.js';
import type { RadarWindow } from './window.js';

export interface FeedRequest extends RadarOptions, SeriesChoice {
  /** Files and folders. */
  radar: string[];
  t0Ms: number;
  /** How far back frames are wanted, besides those that the motion needs. */
  fromMs: number;
  windowOf: (frame: RadarFrame) => Promise<RadarWindow>;
  /** Also read the forecast that came with the latest frame. */
  wantsForecast?: boolean;
}

export interface FeedFrame extends Field {
  timeMs: number;
  /** The file, which may be an archive. */
  file: string;
}

export interface Feed {
  /** For messages. */
  source: string;
  /** The radar's own. */
  grid: Grid;
  window: RadarWindow;
  stepMs: number;
  /** In mm/h, capped. The observed ones come newest first, a whole number of steps apart. */
  observed: FeedFrame[];
  forecast: FeedFrame[];
}

/** An older picture tells too little of the rain now. */
const OLDEST_FRAME_MS = 30 * MS_PER_MINUTE;
/** Motion is found from three frames that span this long, and from none that is over two hours old. */
export const MOTION_SPAN_MS = 10 * MS_PER_MINUTE;
const MOST_MOTION_SPAN_MS = 120 * MS_PER_MINUTE;
/** Where the names of the files lead to no frame, this many are opened whatever their names. */
const MOST_FILES_UNCHOSEN = 300;
const USUAL_STEP_MS = 5 * MS_PER_MINUTE;

/** The frames of one quantity on one grid. */
interface Product extends Pick<Feed, 'grid' | 'window' | 'observed' | 'forecast'> {
  name: string;
  periodS?: number;
}

/** It opens no file whose name is after T0, and decodes no observed frame that is. */
export async function readFeed(request: FeedRequest, warn: Warn): Promise<Feed> {
  const { radar, t0Ms } = request;
  const source = radar.length > 1 ? `${radar[0]} and others` : radar[0];
  const files = feedFiles(radar);
  const reader = new FeedReader(request, warn);
  await reader.read(files.filter(({ stampMs = t0Ms }) => stampMs <= t0Ms));
  // The names may be in local time.
  if (!reader.isUpToDate && files.length <= MOST_FILES_UNCHOSEN)
    await reader.read(files.filter(({ stampMs = t0Ms }) => stampMs > t0Ms));

  const [product, ...others] = reader.products.sort(
    (a, b) => b.observed.length - a.observed.length || (a.periodS ?? 0) - (b.periodS ?? 0),
  );
  if (!product || !reader.isUpToDate) throw reader.whyNoFrame(source);
  if (others.length > 0)
    warn(
      `${source}: holds several products; ${quoted(product.name)} is used, and not ${someOf(others.map(({ name }) => name))}`,
      {
        code: 'unusedVariables',
        place: source,
      },
    );
  const feed = { ...product, source, ...onSteps(product) };
  capFrames(feed, request, warn);
  return feed;
}

/** The time of the newest observed frame, rounded up to the minute. */
export async function latestFrameMs(
  radar: string[],
  options: RadarOptions & SeriesChoice,
): Promise<number> {
  let latestMs = -Infinity;
  const faults = new Faults();
  for (const { path, stampMs, isFound } of feedFiles(radar)) {
    if (isFound && !isRadarFile(path)) continue;
    const timesMs = await withRadarFrames(
      [path],
      { ...options, wantsForecast: () => false },
      (frames) => frames.map(({ timeMs }) => timeMs),
    ).catch((error) => faults.absorb(error));
    latestMs = highest([latestMs, ...(timesMs ?? [])]);
    if (stampMs !== undefined && timesMs?.length) break;
  }
  if (latestMs > -Infinity) return MS_PER_MINUTE * Math.ceil(latestMs / MS_PER_MINUTE);
  faults.throwIfAny();
  throw inputError(radar[0]).missingRain('holds no radar frames');
}

class FeedReader {
  readonly products: Product[] = [];
  private readonly faults = new Faults();
  /** Of all the frames that were seen, wanted or not. */
  private readonly timesMs: number[] = [];

  constructor(
    private readonly request: FeedRequest,
    private readonly warn: Warn,
  ) {}

  get isUpToDate(): boolean {
    return this.products.some(({ observed, periodS = 0 }) =>
      observed.some(
        ({ timeMs }) => this.request.t0Ms - timeMs <= Math.max(OLDEST_FRAME_MS, 1000 * periodS),
      ),
    );
  }

  async read(files: FeedFile[]): Promise<void> {
    let hasForecast = false;
    for (const { path, stampMs, isFound } of files) {
      if (isFound && !isRadarFile(path)) continue;
      const wantsForecast = (): boolean => Boolean(this.request.wantsForecast) && !hasForecast;
      try {
        await withRadarFrames([path], { ...this.request, wantsForecast }, async (frames) => {
          for (const frame of frames.toReversed()) await this.take(frame, path);
          hasForecast ||=
            frames.some(({ issuedMs }) => issuedMs) && frames.some(({ issuedMs }) => !issuedMs);
        });
      } catch (error) {
        // One bad delivery must not stop the forecast, but a wrong option or a grid off the network must.
        const isBadFile =
          error instanceof InputError &&
          /^(noFile|emptyFile|cutShort|damaged|wrongFormat)$/.test(error.code);
        if (!isFound || !isBadFile) throw error;
        this.faults.absorb(error);
        this.warn(`Passed over a radar file: ${error.message}`, {
          code: 'radarUnreadable',
          place: path,
        });
      }
      // The first file before the period may be an archive that reaches into it, so it was read too.
      if (stampMs !== undefined && stampMs <= this.request.t0Ms && !this.isWanted(stampMs)) return;
    }
  }

  whyNoFrame(source: string): InputError {
    const { t0Ms } = this.request;
    const nearestMs = leastBy(this.timesMs, (timeMs) => Math.abs(timeMs - t0Ms));
    if (nearestMs === undefined) this.faults.throwIfAny();
    const nearest = nearestMs === undefined ? '' : `; the nearest is of ${formatIso(nearestMs)}`;
    return inputError(source).missingRain(
      `has no frame with data in the ${OLDEST_FRAME_MS / MS_PER_MINUTE} minutes up to ${formatIso(t0Ms)}${nearest}. --t0 latest takes the newest`,
    );
  }

  private isWanted(timeMs: number): boolean {
    const { t0Ms, fromMs } = this.request;
    const hasMotion = this.products.some(
      ({ observed }) =>
        observed.length >= 3 && observed[0].timeMs - observed.at(-1)!.timeMs >= MOTION_SPAN_MS,
    );
    return timeMs > fromMs || (!hasMotion && timeMs >= t0Ms - MOST_MOTION_SPAN_MS);
  }

  private async take(frame: RadarFrame, file: string): Promise<void> {
    const { timeMs, issuedMs } = frame;
    if (issuedMs === undefined) this.timesMs.push(timeMs);
    if ((issuedMs ?? timeMs) > this.request.t0Ms || !this.isWanted(timeMs)) return;
    const product = await this.productOf(frame);
    const frames = issuedMs === undefined ? product.observed : product.forecast;
    if (frames.some((own) => own.timeMs === timeMs)) return;
    const { read, factor } = product.window;
    const fine = { width: read.columnCount, height: read.rowCount, values: frame.readMmPerH(read) };
    // A radar that is down still delivers, with no data.
    if (fine.values.every(Number.isNaN)) return;
    frames.push({ ...(factor > 1 ? coarsened(fine, factor) : fine), timeMs, file });
    frames.sort((a, b) => b.timeMs - a.timeMs);
  }

  private async productOf(frame: RadarFrame): Promise<Product> {
    const { format, quantity, periodS, grid } = frame;
    const period = periodS === undefined ? '' : ` over ${periodS / 60} min`;
    const name = `${format} ${quantity}${period}, ${grid.y.length} × ${grid.x.length}`;
    const known = this.products.find(
      (own) => own.name === name && areSame(own.grid.x, grid.x) && areSame(own.grid.y, grid.y),
    );
    if (known) return known;
    const window = await this.request.windowOf(frame);
    this.products.push({ name, periodS, grid, window, observed: [], forecast: [] });
    return this.products.at(-1)!;
  }
}

/** A depth has its period as the step, so that sums do not overlap. Stamps may be off by some seconds. */
function onSteps({ observed, periodS }: Product): Pick<Feed, 'stepMs' | 'observed'> {
  const gapsMs = observed.slice(1).map(({ timeMs }, i) => observed[i].timeMs - timeMs);
  const gapMs = MS_PER_MINUTE * Math.max(1, Math.round(lowest(gapsMs) / MS_PER_MINUTE));
  const stepMs = periodS ? 1000 * periodS : gapsMs.length > 0 ? gapMs : USUAL_STEP_MS;
  const latestMs = observed[0].timeMs;
  const byStep = new Map<number, FeedFrame>();
  for (const frame of observed) {
    const timeMs = latestMs - stepMs * Math.round((latestMs - frame.timeMs) / stepMs);
    if (Math.abs(timeMs - frame.timeMs) <= MS_PER_MINUTE)
      byStep.set(timeMs, byStep.get(timeMs) ?? { ...frame, timeMs });
  }
  return { stepMs, observed: [...byStep.values()] };
}

function capFrames({ source, observed, forecast }: Feed, options: RadarOptions, warn: Warn): void {
  const capMmPerH = capOf(options);
  const count = sumOf([...observed, ...forecast], ({ values }) => capRain(values, capMmPerH));
  if (count > 0)
    warn(
      `${source}: capped ${counted(count, 'value')} at ${capMmPerH} mm/h, as hail or clutter. --cap-mm-per-h sets the cap`,
      {
        code: 'rainCapped',
        place: source,
        count,
      },
    );
}
