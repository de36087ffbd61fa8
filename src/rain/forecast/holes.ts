// When a radar drops out of a composite, the latest frame has a hole where the storm may be.
import { withThousands } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import type { Feed } from '../radar/feed.js';
import { analyse } from './analysis.js';
import { movedOn, type Picture } from './motion.js';

/** Specks of clutter come and go, and the analysis bridges them. */
const LEAST_HOLE_KM2 = 400;

/** Fills the latest picture, in place, with the rain of the older ones moved along. */
export function mendHoles(pictures: Picture[], { source, window }: Feed, warn: Warn): void {
  const [{ values }, ...older] = pictures;
  const holes: number[] = [];
  for (let at = 0; at < values.length; at++)
    if (Number.isNaN(values[at]) && older.some((picture) => picture.values[at] >= 0))
      holes.push(at);
  const areaKm2 = Math.round(holes.length * window.cellKm ** 2);
  if (areaKm2 < LEAST_HOLE_KM2) return;

  const { motion } = analyse(pictures, window.cellKm);
  const fills = [...older.map((picture) => movedOn(picture, motion, picture.ageMin)), ...older];
  for (const at of holes) values[at] = fills.find((fill) => fill.values[at] >= 0)!.values[at];
  warn(
    `${source}: its latest frame has lost ${withThousands(areaKm2)} km², which are filled from the frames before`,
    { code: 'radarHole', place: source },
  );
}
