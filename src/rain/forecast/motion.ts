// The motion of the rain, by Lucas and Kanade's least squares, from coarse grids to fine.
import { mean } from '../../base/numbers.js';
import { coarsened, type Field, fieldOf, filled, onCoarser, smoothed, valueAt } from './field.js';

/** A frame, some time before T0. */
export interface Picture extends Field {
  ageMin: number;
}

/** In cells per minute, along the rows and down the columns, for square blocks of cells. */
export interface Motion {
  blockCells: number;
  across: Field;
  down: Field;
}

const BLOCK_KM = 8;
const FINEST_CELL_KM = 2;
const ROUNDS_PER_GRID = 2;
/** A block's motion is fitted over about this distance, and with these weights over three times that and over the whole. */
const [REACH_KM, WIDE_WEIGHT, OVERALL_WEIGHT] = [20, 0.1, 0.02];
/** No shower is faster. The coarsest grid has cells as large as it travels between two frames. */
const MOST_KM_PER_MIN = 2;

/** `pictures` are scores, the latest first. With only one, nothing moves. */
export function findMotion(pictures: Picture[], cellKm: number): Motion {
  const powerOfTwo = (value: number): number => 2 ** Math.max(0, Math.round(Math.log2(value)));
  const blockCells = powerOfTwo(BLOCK_KM / cellKm);
  const still = fieldOf(coarsened(pictures[0], blockCells), () => 0);
  let motion: Motion = { blockCells, across: still, down: still };
  if (pictures.length < 2) return motion;

  const finest = Math.min(powerOfTwo(FINEST_CELL_KM / cellKm), blockCells);
  const gapMin = Math.max(pictures[1].ageMin - pictures[0].ageMin, 4);
  const coarsest = Math.max(finest, powerOfTwo((MOST_KM_PER_MIN * gapMin) / cellKm));
  const levels = [pictures.map((picture) => ({ ...picture, ...coarsened(picture, finest) }))];
  for (let factor = finest; factor < coarsest; factor *= 2)
    levels.unshift(levels[0].map((picture) => ({ ...picture, ...coarsened(picture, 2) })));

  levels.forEach((level, i) => {
    const factor = coarsest / 2 ** i;
    const smooth = level.map((picture) => ({ ...picture, ...smoothedWhereKnown(picture) }));
    for (let round = 0; round < ROUNDS_PER_GRID; round++)
      motion = refined(motion, smooth, factor, Math.max(REACH_KM / cellKm, 3 * factor));
  });
  return motion;
}

function smoothedWhereKnown(field: Field): Field {
  const { values } = smoothed(filled(field), 1);
  // No data stays that, or the edge of the coverage would pass for rain that stands still.
  return fieldOf(field, (_x, _y, at) => (Number.isNaN(field.values[at]) ? NaN : values[at]));
}

/** A field that only moves has ∂z/∂t + v·∇z = 0. Each block takes the v that best fits this around it. */
function refined(motion: Motion, pictures: Picture[], factor: number, reachCells: number): Motion {
  const { blockCells, across } = motion;
  const sums = Array.from({ length: 5 }, () => fieldOf(across, () => 0));
  for (let i = 1; i < pictures.length; i++) {
    addPair(sums, motion, pictures[i], pictures[i - 1], factor);
    // A longer interval tells a slow motion more closely.
    if (i > 1) addPair(sums, motion, pictures[i], pictures[0], factor);
  }
  // Where there is no rain, or only a straight edge, the wider surroundings decide.
  const [xx, xy, yy, xb, yb] = sums.map((field) => {
    const [near, wide] = [1, 3].map((times) => smoothed(field, (times * reachCells) / blockCells));
    const overall = mean(field.values);
    return near.values.map(
      (value, at) => value + WIDE_WEIGHT * wide.values[at] + OVERALL_WEIGHT * overall,
    );
  });
  const least = 1e-4 * (mean(xx) + mean(yy)) + 1e-12;
  const solved = (own: Float32Array, other: Float32Array, otherSquare: Float32Array): Field =>
    fieldOf(across, (_x, _y, at) => {
      const determinant = (xx[at] + least) * (yy[at] + least) - xy[at] ** 2;
      return ((otherSquare[at] + least) * own[at] - xy[at] * other[at]) / determinant;
    });
  return { blockCells, across: solved(xb, yb, yy), down: solved(yb, xb, xx) };
}

/** Adds to the normal equations of each block, after moving the earlier picture by the motion so far. */
function addPair(
  sums: Field[],
  motion: Motion,
  earlier: Picture,
  later: Picture,
  factor: number,
): void {
  const [xx, xy, yy, xb, yb] = sums.map(({ values }) => values);
  const { width, height, values } = later;
  const perBlock = motion.blockCells / factor;
  const reach = (earlier.ageMin - later.ageMin) / factor;
  const moved = movedOn(earlier, motion, earlier.ageMin - later.ageMin, factor).values;
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, at = y * width + 1; x < width - 1; x++, at++) {
      // Per unit of velocity, and from both pictures alike.
      const gx = (reach / 4) * (values[at + 1] - values[at - 1] + moved[at + 1] - moved[at - 1]);
      const gy =
        (reach / 4) *
        (values[at + width] - values[at - width] + moved[at + width] - moved[at - width]);
      const block =
        Math.floor((y + 0.5) / perBlock) * motion.across.width + Math.floor((x + 0.5) / perBlock);
      const b =
        gx * motion.across.values[block] + gy * motion.down.values[block] + moved[at] - values[at];
      if (Number.isNaN(b)) continue;
      xx[block] += gx * gx;
      xy[block] += gx * gy;
      yy[block] += gy * gy;
      xb[block] += gx * b;
      yb[block] += gy * b;
    }
  }
}

/** A field, coarser by `factor`, as it would lie some minutes later. What comes from outside is NaN. */
export function movedOn(field: Field, motion: Motion, minutes: number, factor = 1): Field {
  const perBlock = motion.blockCells / factor;
  return fieldOf(field, (x, y) => {
    const blockX = onCoarser(x, perBlock);
    const blockY = onCoarser(y, perBlock);
    const fromX = x - (minutes / factor) * valueAt(motion.across, blockX, blockY);
    const fromY = y - (minutes / factor) * valueAt(motion.down, blockX, blockY);
    const isInside =
      fromX > -0.5 && fromX < field.width - 0.5 && fromY > -0.5 && fromY < field.height - 0.5;
    return isInside ? valueAt(field, fromX, fromY) : NaN;
  });
}

export function motionAt(
  { blockCells, across, down }: Motion,
  x: number,
  y: number,
): [across: number, down: number] {
  const [blockX, blockY] = [onCoarser(x, blockCells), onCoarser(y, blockCells)];
  return [valueAt(across, blockX, blockY), valueAt(down, blockX, blockY)];
}

/** How far the rain in each block has come, one step later than `travelled`. */
export function travelledFurther(travelled: Motion, motion: Motion, stepMin: number): Motion {
  const { blockCells } = motion;
  const further = (axis: 'across' | 'down'): Field =>
    fieldOf(motion.across, (x, y, at) => {
      const fromX = x - travelled.across.values[at] / blockCells;
      const fromY = y - travelled.down.values[at] / blockCells;
      return travelled[axis].values[at] + stepMin * valueAt(motion[axis], fromX, fromY);
    });
  return { blockCells, across: further('across'), down: further('down') };
}
