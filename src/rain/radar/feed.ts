// The frames of a radar feed up to T0, on one window of its grid.
import { counted, Faults, inputError, InputError, quoted, someOf } from '../../base/errors.js';
import { areSame, highest, leastBy, sumOf } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import type { RadarFrame } from '../../formats/radar/types.js';
import type { Grid } from '../../formats/series/types.js';
import { formatIso, MS_PER_HOUR, MS_PER_MINUTE } from '../../formats/text/dates.js';
import { coarsened, type Field } from '../forecast/field.js';
import type { RadarOptions } from '../read/radar.js';
import type { SeriesChoice } from '../read/series.js';
import { capOf, capRain } from './cap.js';
import { type FeedFile, feedFiles } from './feed-files.js';
import { withRadarFrames } from './frames.js';
import { isRadarFile } from './recognize.js';
import { onSteps } from './steps.js';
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
const MOST_ZONE_OFFSET_MS = 14 * MS_PER_HOUR;

/** The frames of one quantity on one grid. */
interface Product extends Pick<Feed, 'grid' | 'window' | 'observed' | 'forecast'> {
  name: string;
  periodS?: number;
}

/** It decodes no observed frame after T0, and opens files named after T0 only if the others are out of date. */
export async function readFeed(request: FeedRequest, warn: Warn): Promise<Feed> {
  const { radar, t0Ms } = request;
  const source = radar.length > 1 ? `${radar[0]} and others` : radar[0];
  const files = feedFiles(radar);
  const reader = new FeedReader(request, warn);
  await reader.read(files.filter(({ stampMs = t0Ms }) => stampMs <= t0Ms));
  // The names may be in local time.
  const untilMs = files.length <= MOST_FILES_UNCHOSEN ? Infinity : t0Ms + MOST_ZONE_OFFSET_MS;
  if (!reader.products.some((product) => isUpToDate(product, t0Ms)))
    await reader.read(files.filter(({ stampMs = t0Ms }) => stampMs > t0Ms && stampMs <= untilMs));

  const product = bestOf(reader.products.filter((own) => isUpToDate(own, t0Ms)));
  if (!product) throw reader.whyNoFrame(source);
  const others = reader.products.filter((own) => own !== product);
  if (others.length > 0)
    warn(
      `${source}: holds several products; ${quoted(product.name)} is used, and not ${someOf(others.map(({ name }) => name))}`,
      {
        code: 'unusedVariables',
        place: source,
      },
    );
  const feed = { ...product, source, ...onSteps(product.observed, product.periodS) };
  capFrames(feed, request, warn);
  return feed;
}

function isUpToDate({ observed, periodS = 0 }: Product, t0Ms: number): boolean {
  return observed.some(({ timeMs }) => t0Ms - timeMs <= Math.max(OLDEST_FRAME_MS, 1000 * periodS));
}

/** Of those that still deliver, the one with the most frames. */
function bestOf(products: Product[]): Product | undefined {
  const newestMs = highest(products.map(({ observed }) => observed[0].timeMs));
  return products
    .filter(({ observed }) => newestMs - observed[0].timeMs <= MOTION_SPAN_MS)
    .sort((a, b) => b.observed.length - a.observed.length || (a.periodS ?? 0) - (b.periodS ?? 0))
    .at(0);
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

  async read(files: FeedFile[]): Promise<void> {
    let hasForecast = false;
    for (const { path, stampMs, isFound } of files) {
      if (isFound && !isRadarFile(path)) continue;
      const wantsForecast = (): boolean => Boolean(this.request.wantsForecast) && !hasForecast;
      let firstMs = -Infinity;
      try {
        await withRadarFrames([path], { ...this.request, wantsForecast }, async (frames) => {
          firstMs = frames.at(0)?.timeMs ?? firstMs;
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
      // Only a frame can end the search, since the names may be in local time.
      const isLast = firstMs > -Infinity && !this.isWanted(Math.max(stampMs ?? Infinity, firstMs));
      if (isLast && stampMs! <= this.request.t0Ms) return;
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
    const hasMotion = this.products.some(({ observed }) => {
      const newer = observed.filter((frame) => frame.timeMs > timeMs);
      return newer.length >= 3 && newer[0].timeMs - newer.at(-1)!.timeMs >= MOTION_SPAN_MS;
    });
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
