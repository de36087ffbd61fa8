// Makes a device's law linear for one of Newton's iterations.

import { clamp } from '../../base/numbers.js';
import type { Law } from './devices.js';

export interface Tangent {
  fromM: number;
  toM: number;
  flowM3PerS: number;
  /** In m²/s: how the flow grows with the level before the device, and falls with that behind it. */
  fromGain: number;
  toGain: number;
}

const SLOPE_STEP_M = 0.001;
const BISECTIONS = 12;

/**
 * Newton's method jumps to and fro over a step in a law, such as a pump's start, because it is flat
 * on both sides. After such a jump the tangent is taken on the step itself.
 */
export function nextTangent(
  law: Law,
  memory: Float64Array,
  fromM: number,
  toM: number,
  last?: Tangent,
): Tangent {
  const here = tangentAt(law, memory, fromM, toM);
  if (!last) return here;

  const change = here.flowM3PerS - last.flowM3PerS;
  const explained = ({ fromGain, toGain }: Tangent): number =>
    fromGain * Math.abs(fromM - last.fromM) + toGain * Math.abs(toM - last.toM);
  if (Math.abs(change) <= 2 * Math.max(explained(here), explained(last))) return here;

  const levelsM = (share: number): [number, number] => [
    last.fromM + share * (fromM - last.fromM),
    last.toM + share * (toM - last.toM),
  ];
  let halfway = 0.5;
  for (let i = 0; i < BISECTIONS; i++) {
    const isPast = (law(memory, ...levelsM(halfway)) - last.flowM3PerS) / change > 0.5;
    halfway += (isPast ? -1 : 1) / 2 ** (i + 2);
  }
  return tangentAt(law, memory, ...levelsM(halfway));
}

export function flowOn(tangent: Tangent, fromM: number, toM: number): number {
  const { flowM3PerS, fromGain, toGain } = tangent;
  return flowM3PerS + fromGain * (fromM - tangent.fromM) - toGain * (toM - tangent.toM);
}

function tangentAt(law: Law, memory: Float64Array, fromM: number, toM: number): Tangent {
  const flowM3PerS = law(memory, fromM, toM);
  const fromGain = (law(memory, fromM + SLOPE_STEP_M, toM) - flowM3PerS) / SLOPE_STEP_M;
  const toGain = (flowM3PerS - law(memory, fromM, toM + SLOPE_STEP_M)) / SLOPE_STEP_M;
  return { fromM, toM, flowM3PerS, fromGain: Math.max(fromGain, 0), toGain: Math.max(toGain, 0) };
}

/**
 * A drowned weir's flow is a square root, about which Newton's method swings. As in a pipe, the chord
 * to a smaller flow of the iteration before stops that.
 */
export function steadied(tangent: Tangent, guessM3PerS: number): Tangent {
  const { flowM3PerS, fromGain, toGain } = tangent;
  const share = clamp(guessM3PerS / flowM3PerS || 0, 0, 1);
  const extra = Math.min(fromGain, toGain) * (2 / (1 + share) - 1);
  return { ...tangent, fromGain: fromGain + extra, toGain: toGain + extra };
}
