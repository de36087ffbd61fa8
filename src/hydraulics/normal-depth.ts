import { highest, lowest } from '../base/numbers.js';
import { type Profile, wetSection } from './profile.js';

export type Survey = Profile & { shape: 'survey' };

const BISECTIONS = 60;

/** Manning: Q = A·R^⅔·√S / n, over the section as a whole. */
export function manningDischargeM3PerS(
  profile: Profile,
  depthM: number,
  n: number,
  slope: number,
): number {
  const { flowAreaM2: A, perimeterM: P } = wetSection(profile, depthM);
  return A > 0 ? (A * (A / P) ** (2 / 3) * Math.sqrt(slope)) / n : 0;
}

/** The part of a survey between the highest points on either side of its deepest, and the depth at which it spills. */
export function betweenBanks(survey: Survey): { channel: Survey; bankfullDepthM: number } {
  const { levelsM, offsetsM } = survey;
  const deepest = levelsM.indexOf(lowest(levelsM));
  const [leftM, rightM] = [highest(levelsM.slice(0, deepest + 1)), highest(levelsM.slice(deepest))];
  const [first, end] = [levelsM.lastIndexOf(leftM, deepest), levelsM.indexOf(rightM, deepest) + 1];
  return {
    channel: {
      ...survey,
      offsetsM: offsetsM.slice(first, end),
      levelsM: levelsM.slice(first, end),
    },
    bankfullDepthM: Math.min(leftM, rightM) - levelsM[deepest],
  };
}

/** The depths at which a survey's shape changes, up to `mostDepthM`, ascending. */
export function breakDepthsM({ levelsM }: Survey, mostDepthM: number): number[] {
  const bottomM = lowest(levelsM);
  return [...new Set(levelsM.map((levelM) => Math.min(levelM - bottomM, mostDepthM)))].sort(
    (a, b) => a - b,
  );
}

/**
 * The least depth at which a discharge is reached; undefined if it is at none of `depthsM`. Where a
 * flat floodplain gets wet the discharge falls for a while, so the search goes up from the bed.
 */
export function normalDepthM(
  dischargeAt: (depthM: number) => number,
  depthsM: number[],
  wantedM3PerS: number,
): number | undefined {
  const above = depthsM.findIndex((depthM) => dischargeAt(depthM) >= wantedM3PerS);
  if (above < 0) return undefined;
  let [low, high] = [depthsM[above - 1] ?? 0, depthsM[above]];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (dischargeAt(middle) < wantedM3PerS) low = middle;
    else high = middle;
  }
  return high;
}
