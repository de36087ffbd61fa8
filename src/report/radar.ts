import { MS_PER_MINUTE } from '../formats/text/dates.js';
import type { RadarPicture } from '../rain/forecast/on-network.js';
import type { Radar } from './shared/data.js';
import { NO_RADAR, RAIN } from './shared/scales.js';
import { compassPoint } from './shared/words.js';

const ARROW_H = 0.25;
/** Slower rain has no direction worth naming. */
const LEAST_KM_PER_H = 5;

export function radarOf(
  { width, values, cellKm, motions, timeMs }: RadarPicture,
  t0Ms: number,
): Radar {
  const cellsIn = (kmPerH: number): number => Number(((kmPerH * ARROW_H) / cellKm).toFixed(1));
  return {
    cellsAcross: width,
    cellKm,
    classes: Uint8Array.from(values, (mmPerH) =>
      Number.isNaN(mmPerH)
        ? NO_RADAR
        : RAIN.findLastIndex(({ fromMmPerH }) => mmPerH >= fromMmPerH) + 1,
    ),
    arrows: motions.map(({ x, y, eastKmPerH, northKmPerH }) => [
      x,
      y,
      cellsIn(eastKmPerH),
      cellsIn(-northKmPerH),
    ]),
    minute: (timeMs - t0Ms) / MS_PER_MINUTE,
    motion: describeMotion(motions.at(motions.length >> 1)),
  };
}

function describeMotion(middle?: RadarPicture['motions'][number]): string {
  if (!middle) return 'No motion can be seen.';
  const kmPerH = Math.hypot(middle.eastKmPerH, middle.northKmPerH);
  return kmPerH < LEAST_KM_PER_H
    ? 'The rain hardly moves.'
    : `The rain moves ${compassPoint(middle.eastKmPerH, middle.northKmPerH)} at ${5 * Math.round(kmPerH / 5)} km/h.`;
}
