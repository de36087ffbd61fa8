import { highest, interpolate, lowest } from '../base/numbers.js';

/** The shape of a cross-section. Its levels are relative to the shift of the place that uses it. */
export type Profile = { id: string } & (
  | { shape: 'circle'; diameterM: number }
  | { shape: 'rectangle'; widthM: number; heightM: number; isClosed: boolean }
  /** Widths by level. What lies between the flow width and the total width only stores water. */
  | {
      shape: 'table';
      levelsM: number[];
      flowWidthsM: number[];
      totalWidthsM: number[];
      isClosed: boolean;
    }
  /** A surveyed bed line, open at the top. */
  | { shape: 'survey'; offsetsM: number[]; levelsM: number[]; banks?: Banks }
);

/** Where a survey's main channel ends on either side, and how rough the ground beyond is. */
export interface Banks {
  /** Positions in the survey's lists. A bank between two points, as at 2.5, does not divide the flow. */
  points: [left: number, right: number];
  /** Manning's n over that of the main channel. */
  roughnessRatios: [left: number, right: number];
}

interface WetSection {
  flowAreaM2: number;
  totalAreaM2: number;
  /** For a survey with banks, that of the undivided section which conveys as much. */
  perimeterM: number;
}

export function bottomLevelM(profile: Profile): number {
  return 'levelsM' in profile ? lowest(profile.levelsM) : 0;
}

export function heightM(profile: Profile): number {
  if (profile.shape === 'circle') return profile.diameterM;
  if (profile.shape === 'rectangle') return profile.heightM;
  return highest(profile.levelsM) - lowest(profile.levelsM);
}

export function isClosed(profile: Profile): boolean {
  return profile.shape === 'circle' || (profile.shape !== 'survey' && profile.isClosed);
}

/** The wet part of a profile at a depth; running full by default. */
export function wetSection(profile: Profile, depthM = Infinity): WetSection {
  const isFull = depthM >= heightM(profile);
  const depth = Math.max(0, isFull ? heightM(profile) : depthM);
  const level = bottomLevelM(profile) + depth;
  switch (profile.shape) {
    case 'circle': {
      const { diameterM } = profile;
      const angle = 2 * Math.acos(1 - (2 * depth) / diameterM);
      const areaM2 = (diameterM ** 2 / 8) * (angle - Math.sin(angle));
      return { flowAreaM2: areaM2, totalAreaM2: areaM2, perimeterM: (angle * diameterM) / 2 };
    }
    case 'rectangle': {
      const { widthM } = profile;
      const lidM = isFull && profile.isClosed ? widthM : 0;
      const areaM2 = widthM * depth;
      return { flowAreaM2: areaM2, totalAreaM2: areaM2, perimeterM: widthM + 2 * depth + lidM };
    }
    case 'table': {
      const { levelsM, flowWidthsM, totalWidthsM } = profile;
      const flow = wetTable(levelsM, flowWidthsM, isFull ? Infinity : level);
      const lidM = isFull && profile.isClosed ? flowWidthsM[flowWidthsM.length - 1] : 0;
      return {
        flowAreaM2: flow.areaM2,
        totalAreaM2: wetTable(levelsM, totalWidthsM, level).areaM2,
        perimeterM: flow.perimeterM + lidM,
      };
    }
    case 'survey':
      return profile.banks
        ? wetDividedSurvey(profile.offsetsM, profile.levelsM, profile.banks, level)
        : wetSurvey(profile.offsetsM, profile.levelsM, level);
  }
}

/** A stack of symmetric trapezoids. */
function wetTable(
  levelsM: number[],
  widthsM: number[],
  waterLevelM: number,
): { areaM2: number; perimeterM: number } {
  let areaM2 = 0;
  let perimeterM = widthsM[0];
  for (let i = 1; i < levelsM.length && levelsM[i - 1] < waterLevelM; i++) {
    const isSubmerged = levelsM[i] <= waterLevelM;
    const topWidthM = isSubmerged ? widthsM[i] : interpolate(levelsM, widthsM, waterLevelM);
    const riseM = Math.min(levelsM[i], waterLevelM) - levelsM[i - 1];
    areaM2 += (riseM * (widthsM[i - 1] + topWidthM)) / 2;
    perimeterM += 2 * Math.hypot(riseM, (topWidthM - widthsM[i - 1]) / 2);
  }
  return { areaM2, perimeterM };
}

/** Each segment counts for its wet share. Water above an end point stands against a smooth wall. */
function wetSurvey(offsetsM: number[], levelsM: number[], waterLevelM: number): WetSection {
  let areaM2 = 0;
  let perimeterM = 0;
  for (let i = 1; i < offsetsM.length; i++) {
    const deepM = waterLevelM - Math.min(levelsM[i - 1], levelsM[i]);
    const shallowM = waterLevelM - Math.max(levelsM[i - 1], levelsM[i]);
    if (deepM <= 0) continue;
    const wetShare = shallowM >= 0 ? 1 : deepM / (deepM - shallowM);
    const widthM = offsetsM[i] - offsetsM[i - 1];
    areaM2 += (wetShare * widthM * (deepM + Math.max(shallowM, 0))) / 2;
    perimeterM += wetShare * Math.hypot(widthM, deepM - shallowM);
  }
  return { flowAreaM2: Math.abs(areaM2), totalAreaM2: Math.abs(areaM2), perimeterM };
}

/** The divided channel method: Manning's A·R^(2/3)/n is summed over the parts between banks and dry ridges. */
function wetDividedSurvey(
  offsetsM: number[],
  levelsM: number[],
  { points: [left, right], roughnessRatios }: Banks,
  waterLevelM: number,
): WetSection {
  let [areaM2, conveyance, start] = [0, 0, 0];
  for (let end = 1; end < levelsM.length; end++) {
    const isDivide = end === left || end === right || levelsM[end] >= waterLevelM;
    if (!isDivide && end < levelsM.length - 1) continue;
    const [offsets, levels] = [offsetsM, levelsM].map((all) => all.slice(start, end + 1));
    const { flowAreaM2: A, perimeterM: P } = wetSurvey(offsets, levels, waterLevelM);
    // As in SWMM, a part has the roughness of its last stretch.
    const ratio = end > right ? roughnessRatios[1] : end - 1 < left ? roughnessRatios[0] : 1;
    if (A > 0) conveyance += (A * (A / P) ** (2 / 3)) / ratio;
    areaM2 += A;
    start = end;
  }
  const perimeterM = areaM2 > 0 ? areaM2 / (conveyance / areaM2) ** 1.5 : 0;
  return { flowAreaM2: areaM2, totalAreaM2: areaM2, perimeterM };
}
