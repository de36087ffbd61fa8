// From a radar feed to what its members start from: the frames, corrected by gauges, and their analysis.
import { Faults, inputError, InputError, withThousands } from '../../base/errors.js';
import { MOST_FORECAST_VALUES } from '../../base/limits.js';
import { leastBy } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import type { GridWindow, RadarFrame } from '../../formats/radar/types.js';
import type { Grid } from '../../formats/series/types.js';
import { formatIso, formatT0, MS_PER_MINUTE } from '../../formats/text/dates.js';
import { MOST_MM_PER_H } from '../ensemble.js';
import type { TimeSteps } from '../period.js';
import type { RainPoints } from '../place/assignment.js';
import { type Placement, placeSeries } from '../place/series.js';
import { BIAS_PERIOD_MS, biasFactor, cellsOfSites, type GaugeOptions } from '../radar/bias.js';
import { capOf } from '../radar/cap.js';
import { type Feed, MOTION_SPAN_MS, readFeed } from '../radar/feed.js';
import { cellIn, type RadarWindow, wholeWindow, windowAround } from '../radar/window.js';
import { DEFAULT_MOST_MISSING } from '../read/missing.js';
import { type RainFormatOptions, readRain } from '../read/read.js';
import { analyse, type Analysis } from './analysis.js';
import { mendHoles } from './holes.js';
import { drawMembers } from './members.js';
import type { Picture } from './motion.js';

export interface EnsembleOptions extends GaugeOptions {
  /** How many to make, 20 by default. For rain that is given, how many to expect. */
  members?: number;
  /** How far ahead: 60 by default, and at most 120. */
  leadMin?: number;
  /** The same seed gives the same members. */
  seed?: number;
  /** Add the forecast that the feed brings itself, as one more member. */
  feedMember?: boolean;
  /** @internal A fault in the gauges does not stop the run. */
  isUnattended?: boolean;
}

export interface OutlookRequest extends EnsembleOptions, RainFormatOptions {
  radar: string[];
  t0Ms: number;
  fromMs: number;
  /** Without them, the forecast is for the radar's whole grid. */
  points?: RainPoints;
}

export interface Outlook extends Required<Pick<EnsembleOptions, 'members' | 'leadMin' | 'seed'>> {
  feed: Feed;
  analysis: Analysis;
  /** The network's cells, as the radar names them, and as cells of the window. */
  placement?: Placement & { cells: number[] };
  /** Per cell of the window: whether none of the last frames had data there. */
  isUnseen: Uint8Array;
  biasFactor: number;
  mostMmPerH: number;
}

const RANGES = { members: [1, 200], leadMin: [1, 120], seed: [0, 2 ** 31] };
/** A shower changes beyond recognition between frames that lie further apart. */
const LONGEST_USEFUL_STEP_MS = 15 * MS_PER_MINUTE;
const LONGEST_STEP_MS = 60 * MS_PER_MINUTE;
const MOST_GAP_MIN = 30;
const LEAST_CELLS_ACROSS = 8;

export async function readOutlook(request: OutlookRequest, warn: Warn): Promise<Outlook> {
  const { t0Ms, points, gauges, members = 20, leadMin = 60, seed = 1 } = request;
  checkEnsembleOptions(request);
  if (request.radar.length === 0) throw inputError().badOption('No radar files were given');
  if (gauges !== undefined && request.gaugeSites === undefined && !points)
    throw inputError().badOption('--gauges needs --gauge-sites, or a network to stand on');
  const placements = new Map<Grid, Placement>();
  const windowOf = async ({ path, quantity: name, grid }: RadarFrame): Promise<RadarWindow> => {
    if (Math.min(grid.x.length, grid.y.length) < LEAST_CELLS_ACROSS)
      throw inputError(path).missingData(
        `its grid is too small to show motion; it needs ${LEAST_CELLS_ACROSS} cells each way`,
      );
    if (!points) return wholeWindow(path, grid);
    const context = {
      points,
      hasZones: false,
      mostMissing: request.maxMissing ?? DEFAULT_MOST_MISSING,
      warn,
    };
    placements.set(grid, await placeSeries({ path, name, places: grid }, context));
    return windowAround(grid, placements.get(grid)!.places, leadMin);
  };
  const fromMs = Math.min(request.fromMs, gauges === undefined ? t0Ms : t0Ms - BIAS_PERIOD_MS);
  const feed = await readFeed(
    { ...request, fromMs, windowOf, wantsForecast: request.feedMember },
    warn,
  );
  if (feed.stepMs > LONGEST_STEP_MS)
    throw inputError(feed.source).missingRain(
      `its frames lie ${feed.stepMs / MS_PER_MINUTE} min apart, from which no shower can be forecast; use a product of 15 min or less`,
    );
  if (request.feedMember && feed.forecast.length === 0)
    throw inputError(feed.source).missingRain('has no forecast frames; leave out --feed-member');

  const own = placements.get(feed.grid);
  const placement = own && {
    ...own,
    cells: own.places.map((place) => cellIn(feed.window, feed.grid, place)),
  };
  const factor = await correctBias(feed, request, placement?.cells, warn).catch((error) => {
    if (!(request.isUnattended && error instanceof InputError)) throw error;
    warn(`The radar is not corrected: ${error.message}`, { code: 'biasUnknown' });
    return 1;
  });
  const pictures = picturesOf(feed);
  mendHoles(pictures, feed, warn);
  warnOfFrames(feed, pictures, t0Ms, warn);

  return {
    ...{ feed, placement, members, leadMin, seed, biasFactor: factor },
    analysis: analyse(pictures, feed.window.cellKm),
    isUnseen: Uint8Array.from(pictures[0].values, (_, at) =>
      Number(pictures.every(({ values }) => Number.isNaN(values[at]))),
    ),
    mostMmPerH: Math.min(capOf(request) * Math.max(factor, 1), MOST_MM_PER_H),
  };
}

export function checkEnsembleOptions(options: EnsembleOptions & RainFormatOptions): void {
  const faults = new Faults();
  for (const [key, [least, most]] of Object.entries(RANGES)) {
    const value = options[key as keyof typeof RANGES] ?? least;
    const flag = key === 'leadMin' ? 'lead-min' : key;
    if (!(Number.isInteger(value) && value >= least && value <= most))
      faults
        .at()
        .badOption(
          `--${flag} is ${value}, and must be a whole number from ${least} to ${withThousands(most)}`,
        );
  }
  const { gauges, gaugeSites, gaugeUnits, timeZone, stamp, values, tipMm } = options;
  const ofGauges = {
    'gauge-sites': gaugeSites,
    'gauge-units': gaugeUnits,
    'time-zone': timeZone,
    stamp,
    values,
    'tip-mm': tipMm,
  };
  for (const [flag, value] of Object.entries(ofGauges))
    if (value !== undefined && gauges === undefined)
      faults.at().badOption(`with --radar, --${flag} is for --gauges`);
  faults.throwIfAny();
}

async function correctBias(
  feed: Feed,
  request: OutlookRequest,
  networkCells: number[] = [],
  warn: Warn,
): Promise<number> {
  const { gauges: path, gaugeSites, t0Ms } = request;
  if (path === undefined) return 1;
  const { gaugeUnits: units, timeZone, stamp, values, tipMm } = request;
  const gauges = await readRain([path], {
    t0: formatT0(t0Ms),
    units,
    timeZone,
    stamp,
    values,
    tipMm,
    keepsMissing: true,
  });
  for (const finding of gauges.warningDetails ?? []) warn(finding.message, finding);
  const sites =
    gaugeSites === undefined
      ? undefined
      : await cellsOfSites(gaugeSites, gauges.columns, feed, warn);
  if (!sites)
    warn(
      `${path}: the gauges are taken to stand on the network; --gauge-sites gives their places`,
      { code: 'assumedPositions', place: path },
    );
  const cellsOf = (name: string): number[] =>
    sites ? (sites.get(name.toLowerCase()) ?? []) : networkCells;
  const factor = biasFactor(feed, gauges, cellsOf, path, warn);
  for (const frame of [...feed.observed, ...feed.forecast])
    frame.values = frame.values.map((mmPerH) => Math.min(factor * mmPerH, MOST_MM_PER_H));
  return factor;
}

/** The latest frame, and the two that come nearest to half of the motion's span before it and to all of it. */
function picturesOf({ observed }: Feed): Picture[] {
  const all = observed.map((frame) => ({
    ...frame,
    ageMin: (observed[0].timeMs - frame.timeMs) / MS_PER_MINUTE,
  }));
  const chosen = [all[0]];
  for (const share of [0.5, 1]) {
    const older = all.filter(({ ageMin }) => ageMin > chosen.at(-1)!.ageMin);
    const nearest = leastBy(older, ({ ageMin }) =>
      Math.abs(ageMin * MS_PER_MINUTE - share * MOTION_SPAN_MS),
    );
    if (nearest && nearest.ageMin - chosen.at(-1)!.ageMin <= MOST_GAP_MIN) chosen.push(nearest);
  }
  return chosen;
}

function warnOfFrames(
  { source, observed, stepMs }: Feed,
  pictures: Picture[],
  t0Ms: number,
  warn: Warn,
): void {
  const tell = (text: string, about: { code: string }): void =>
    warn(`${source}: ${text}`, { ...about, place: source });
  const lateMin = Math.round((t0Ms - observed[0].timeMs) / MS_PER_MINUTE);
  if (t0Ms - observed[0].timeMs >= stepMs)
    tell(
      `its latest frame is of ${formatIso(observed[0].timeMs)}, ${lateMin} min before T0, so the forecast starts there`,
      { code: 'radarLate' },
    );
  if (pictures.length < 2)
    tell(
      'has no recent frame before its latest, so the motion is unknown and the members drift every way',
      { code: 'motionUnknown' },
    );
  if (stepMs > LONGEST_USEFUL_STEP_MS)
    tell(
      `its frames lie ${stepMs / MS_PER_MINUTE} min apart, which hides the peaks of showers; use a product of 15 min or less`,
      { code: 'radarCoarse' },
    );
  if (!observed[0].values.some((mmPerH) => mmPerH > 0))
    tell('shows no rain, so every member is dry; showers that have yet to form are not foreseen', {
      code: 'drySky',
    });
}

/** The members on some of the window's cells: by member, step, row and column. Where the radar sees nothing, they are NaN. */
export async function membersOf(
  outlook: Outlook,
  view: GridWindow,
  steps: TimeSteps,
  threads?: number,
): Promise<Float32Array[]> {
  const { feed, analysis, members: memberCount, seed, mostMmPerH, isUnseen } = outlook;
  const { startMs, stepS, stepCount } = steps;
  const cells = cellsOf(view, feed.window.grid.x.length);
  if (memberCount * stepCount * cells.length > MOST_FORECAST_VALUES)
    throw inputError(feed.source).overLimit(
      `its forecast would have over ${withThousands(MOST_FORECAST_VALUES)} values; give --around, fewer members or a shorter lead`,
    );
  const firstLeadMin = (startMs + 1000 * stepS - feed.observed[0].timeMs) / MS_PER_MINUTE;
  const job = {
    analysis,
    view,
    firstLeadMin,
    stepMin: stepS / 60,
    stepCount,
    memberCount,
    seed,
    mostMmPerH,
  };
  const all = await drawMembers(job, threads);
  const unseen = cells.map((_, at) => at).filter((at) => isUnseen[cells[at]]);
  for (let first = 0; first < all.length; first += cells.length)
    for (const at of unseen) all[first + at] = NaN;
  const size = stepCount * cells.length;
  const members = Array.from({ length: memberCount }, (_, member) =>
    all.subarray(member * size, (member + 1) * size),
  );
  if (feed.forecast.length === 0) return members;

  const own = new Float32Array(size).fill(NaN);
  for (const { timeMs, values } of feed.forecast) {
    const step = Math.round((timeMs - startMs) / (1000 * stepS)) - 1;
    if (step >= 0 && step < stepCount)
      cells.forEach((cell, at) => (own[step * cells.length + at] = values[cell]));
  }
  return [...members, own];
}

function cellsOf(
  { firstRow, firstColumn, rowCount, columnCount }: GridWindow,
  width: number,
): Int32Array {
  return new Int32Array(rowCount * columnCount).map(
    (_, at) => (firstRow + Math.floor(at / columnCount)) * width + firstColumn + (at % columnCount),
  );
}
