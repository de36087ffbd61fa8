// The flow in a pipe or channel, as docs/method.md derives it.
import { clamp } from '../../../base/numbers.js';
import {
  Conduit,
  LEAST_FRICTION_SHARE,
  LEAST_HEAD_GAIN,
  SHALLOW_ROWS,
  Shape,
  SHAPE_ROWS,
} from '../layout.js';

/** The flow in the drawn direction, and its derivatives by the first level and by minus the second. */
export type Linearized = [flowM3PerS: number, fromGain: number, toGain: number];

/**
 * Solves I·(Q − Q₀)/Δt + R·Q·|Q| = Δh for Q. `own` are the conduit's constants and `shape` its table.
 * `guessM3PerS` is the flow of the iteration before, and `oldM3PerS` that of the step before.
 */
export function conduitFlow(
  own: Float32Array,
  shape: Float32Array,
  [fromDepthM, toDepthM]: [number, number],
  { guessM3PerS, oldM3PerS, stepS }: Record<'guessM3PerS' | 'oldM3PerS' | 'stepS', number>,
): Linearized {
  const fullM = own[Conduit.HeightM];
  const fromM = Math.max(fromDepthM - own[Conduit.OffsetFrom], 0);
  const toM = Math.max(toDepthM - own[Conduit.OffsetTo], 0);
  const inertia = own[Conduit.Inertia] / stepS / clamp((fromM + toM) / 2 / fullM, 0.01, 1);

  // From here on, all is seen in the direction in which the water moves.
  const isForward = own[Conduit.FallM] + fromM - toM + inertia * oldM3PerS >= 0;
  const sign = isForward ? 1 : -1;
  const [upM, nodeDownM] = isForward ? [fromM, toM] : [toM, fromM];
  if (upM === 0) return [0, 0, 0];
  const fallM = sign * own[Conduit.FallM];
  const guess = Math.max(sign * guessM3PerS, 1e-6);

  // Over a lower level, the water leaves at critical or normal depth, c·√Q: here by its tangent.
  const exitM = Math.min(
    own[isForward ? Conduit.ExitForward : Conduit.ExitBackward] * Math.sqrt(guess),
    fullM,
  );
  const fallsFreely = exitM > nodeDownM;
  const exitSlope = fallsFreely && exitM < fullM ? exitM / (2 * guess) : 0;
  const downM = Math.max(nodeDownM, exitM);
  const headM = fallM + upM - downM;

  // The upstream depth sets the conveyance, so that no pipe drains a dry node.
  const position = Math.min(upM / fullM, 1) * SHAPE_ROWS;
  const row = shape.subarray(Shape.Size * Math.floor(position));
  const conveyance = Math.max(
    row[Shape.Conveyance] + row[Shape.ConveyanceRise] * (position % 1),
    1e-9,
  );
  const area = Math.max(row[Shape.Area] + row[Shape.AreaRise] * (position % 1), 1e-3);
  const friction = own[Conduit.Friction] / conveyance ** 2;

  // A backwater deepens the lower end, so the flow stays normal until that has drowned most of the fall.
  const overMeanDepth =
    (2 * Math.min(upM, fullM)) / (Math.min(upM, fullM) + Math.min(downM, fullM));
  const leastShare = Math.max(overMeanDepth ** 3, LEAST_FRICTION_SHARE);
  const fallShare = fallM > 0 ? headM / fallM : 1;
  const isNormal = fallShare < 1 && fallShare > leastShare;
  const resistance =
    Math.min(Math.max(fallShare, leastShare), 1) * friction + own[Conduit.MinorLoss] / area ** 2;

  const driveM = Math.max(headM + exitSlope * guess + inertia * sign * oldM3PerS, 0);
  const linear = inertia + exitSlope;
  const flow = (2 * driveM) / (linear + Math.sqrt(linear ** 2 + 4 * resistance * driveM));
  const limit = own[isForward ? Conduit.LimitForward : Conduit.LimitBackward];
  if (flow > limit) return [sign * limit, 0, 0];

  // The chord to a smaller guess keeps Newton's method from swinging about a square root.
  const slope = linear + resistance * (flow + Math.min(guess, flow));
  const byHead = isNormal ? Math.max(1 - (friction * flow ** 2) / fallM, LEAST_HEAD_GAIN) : 1;
  const byDepth =
    (2 * resistance * flow ** 2 * row[Shape.ConveyanceRise] * SHAPE_ROWS) / (fullM * conveyance);
  // With at least the chord to a dry pipe, no iteration takes more from a shallow one than there is.
  const upGain = Math.max((byHead + byDepth) / slope, position < SHALLOW_ROWS ? flow / upM : 0);
  const downGain = fallsFreely ? 0 : byHead / slope;
  return isForward ? [flow, upGain, downGain] : [-flow, downGain, upGain];
}
