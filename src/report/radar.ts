import { MS_PER_MINUTE } from '../formats/text/dates.js';
import type { RadarPicture } from '../rain/forecast/on-network.js';
import type { Radar } from './shared/data.js';
import { compassPoint } from './shared/geometry.js';
import { NO_RADAR, RAIN } from './shared/scales.js';

const ARROW_H = 0.25;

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
    motion: motionOf(motions.at(motions.length >> 1)),
  };
}

function motionOf(middle?: RadarPicture['motions'][number]): Radar['motion'] {
  if (!middle) return undefined;
  const { eastKmPerH, northKmPerH } = middle;
  return {
    towards: compassPoint(eastKmPerH, northKmPerH),
    kmPerH: Math.hypot(eastKmPerH, northKmPerH),
  };
}
