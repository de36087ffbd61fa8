// The radar's rain and our ensemble after it, as the rain of a nowcast.
import { highest, lowest, mean } from '../../base/numbers.js';
import { type Warn, Warnings } from '../../base/warnings.js';
import { MS_PER_MINUTE } from '../../formats/text/dates.js';
import type { Point } from '../../network/types.js';
import type { RainEnsemble } from '../ensemble.js';
import type { RainPoints } from '../place/assignment.js';
import { stepsKm } from '../radar/window.js';
import { DEFAULT_MOST_MISSING, hasMissing, withoutMissing } from '../read/missing.js';
import { type Field, fieldOf, valueAt } from './field.js';
import { motionAt } from './motion.js';
import { membersOf, type Outlook, type OutlookRequest, readOutlook } from './outlook.js';

/** The radar with the network in its middle, for the map. Its rows run from north to south, and its columns from west to east. */
export interface RadarPicture extends Field {
  timeMs: number;
  cellKm: number;
  /** At a lattice of places, row by row; none if the motion is unknown. */
  motions: { x: number; y: number; eastKmPerH: number; northKmPerH: number }[];
}

export interface RadarRain {
  rain: RainEnsemble;
  /** The radar files that were used. */
  files: string[];
  picture: RadarPicture;
}

/** The picture reaches as far as most rain travels in an hour. */
const PICTURE_REACH_KM = 64;
const ARROWS_ACROSS = 5;
/** A gap in the coverage that is no wider than this is bridged well enough. */
const LEAST_GAP_KM = 5;
const LEAST_VIEW_KM = 10;

export async function rainFromRadar(
  request: OutlookRequest & { points: RainPoints; threads?: number },
): Promise<RadarRain> {
  const warnings = new Warnings();
  const { warn } = warnings;
  const { t0Ms, maxMissing: mostMissing = DEFAULT_MOST_MISSING } = request;
  const outlook = await readOutlook(request, warn);
  const { feed, leadMin } = outlook;
  const { cells, columns, mapping } = outlook.placement!;
  const { source, stepMs } = feed;
  const width = feed.window.grid.x.length;
  const [xs, ys] = [
    cells.map((cell) => cell % width),
    cells.map((cell) => Math.floor(cell / width)),
  ];
  const [firstColumn, firstRow] = [lowest(xs), lowest(ys)];
  const view = {
    firstRow,
    firstColumn,
    rowCount: highest(ys) - firstRow + 1,
    columnCount: highest(xs) - firstColumn + 1,
  };

  const latestMs = feed.observed[0].timeMs;
  const past = feed.observed.filter(({ timeMs }) => timeMs > request.fromMs || timeMs === latestMs);
  const pastCount = (latestMs - past.at(-1)!.timeMs) / stepMs + 1;
  const futureCount = Math.ceil((t0Ms + leadMin * MS_PER_MINUTE - latestMs) / stepMs);
  const stepCount = pastCount + futureCount;
  const observed = new Float32Array(cells.length * stepCount).fill(NaN);
  for (const { timeMs, values } of past)
    cells.forEach(
      (cell, i) =>
        (observed[i * stepCount + pastCount - 1 - (latestMs - timeMs) / stepMs] = values[cell]),
    );

  const future = { startMs: latestMs, stepS: stepMs / 1000, stepCount: futureCount };
  const members = (await membersOf(outlook, view, future, request.threads)).map(
    (values, member) => {
      const intensityMmPerH = observed.slice();
      cells.forEach((_, i) => {
        const at = (ys[i] - firstRow) * view.columnCount + xs[i] - firstColumn;
        for (let step = 0; step < futureCount; step++)
          intensityMmPerH[i * stepCount + pastCount + step] =
            values[step * view.rowCount * view.columnCount + at];
      });
      return { id: member < outlook.members ? String(member + 1) : 'feed', intensityMmPerH };
    },
  );

  const centre: Point = [Math.round(mean(xs)), Math.round(mean(ys))];
  warnOfEdge(outlook, centre, warn);
  const all = {
    ...future,
    startMs: latestMs - pastCount * stepMs,
    stepCount,
    columns,
    members,
    mapping,
    observedUntilMs: latestMs,
  };
  const rain = hasMissing(all)
    ? withoutMissing(all, { source, usedColumns: [...columns.keys()], mostMissing, t0Ms }, warn)
    : all;
  return {
    rain: { ...rain, ...warnings.result },
    files: [...new Set([...feed.observed, ...feed.forecast].map(({ file }) => file))],
    picture: pictureOf(outlook, centre),
  };
}

/** Follows the rain over the network back to where it is now. */
function warnOfEdge({ feed, analysis, leadMin }: Outlook, centre: Point, warn: Warn): void {
  const { width, height, gaps, motion, cellKm } = analysis;
  const isUnseen = (x: number, y: number): boolean => {
    const beyond = Math.max(0, -x, -y, x - width + 1, y - height + 1);
    return cellKm * (beyond + valueAt({ width, height, values: gaps }, x, y)) > LEAST_GAP_KM;
  };
  const tell = (text: string, minute: number): void =>
    warn(`${feed.source}: ${text}`, { code: 'radarEdge', place: feed.source, minute });

  let [x, y] = centre;
  for (let minute = 0; minute < leadMin; minute++) {
    if (isUnseen(x, y))
      return tell(
        `after ${minute} min the rain comes from beyond the radar's picture, and is a guess`,
        minute,
      );
    const [across, down] = motionAt(motion, x, y);
    [x, y] = [x - across, y - down];
  }
  // So close to the edge, a storm arrives before its motion can be told.
  const reach = (LEAST_VIEW_KM + LEAST_GAP_KM) / cellKm;
  const angles = Array.from({ length: 8 }, (_, i) => (i * Math.PI) / 4);
  if (
    angles.some((angle) =>
      isUnseen(centre[0] + reach * Math.cos(angle), centre[1] + reach * Math.sin(angle)),
    )
  )
    tell(
      `the radar's picture ends within ${LEAST_VIEW_KM} km of the network, so rain from that side is not foreseen`,
      0,
    );
}

function pictureOf({ feed, analysis }: Outlook, [centreX, centreY]: Point): RadarPicture {
  const { cellKm, grid } = feed.window;
  const { width, height, values, timeMs } = feed.observed[0];
  const [eastKm, northKm] = stepsKm(grid);
  const reach = Math.ceil(PICTURE_REACH_KM / cellKm);
  const cellAt = (x: number, y: number): Point => [
    centreX + Math.sign(eastKm) * (x - reach),
    centreY - Math.sign(northKm) * (y - reach),
  ];
  const field = fieldOf({ width: 2 * reach + 1, height: 2 * reach + 1 }, (x, y) => {
    const [column, row] = cellAt(x, y);
    return column >= 0 && column < width && row >= 0 && row < height
      ? values[row * width + column]
      : NaN;
  });
  const spots = Array.from(
    { length: ARROWS_ACROSS },
    (_, i) => (2 * reach * (i + 0.5)) / ARROWS_ACROSS,
  );
  const motions = spots.flatMap((y) =>
    spots.map((x) => {
      const [across, down] = motionAt(analysis.motion, ...cellAt(x, y));
      return { x, y, eastKmPerH: 60 * across * eastKm, northKmPerH: 60 * down * northKm };
    }),
  );
  const isKnown = analysis.hasMotion && values.some((mmPerH) => mmPerH > 0);
  return { ...field, timeMs, cellKm, motions: isKnown ? motions : [] };
}
