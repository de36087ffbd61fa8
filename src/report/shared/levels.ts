import { LEVEL_CURVES, type Levels } from './data.js';

export type LevelCourse = Record<(typeof LEVEL_CURVES)[number], number[]> & {
  floorM: number;
  streetM: number;
};

/** A node's levels in metres at each lead time, if the page has them. */
export function levelCourse(levels: Levels, node: number): LevelCourse | undefined {
  const position = levels.nodes.indexOf(node);
  if (position < 0) return undefined;
  const leadCount = levels.risesCm.length / (levels.nodes.length * LEVEL_CURVES.length);
  const floorM = levels.floorM[position];
  const [p10, p50, p90] = LEVEL_CURVES.map((_, k) => {
    const start = (position * LEVEL_CURVES.length + k) * leadCount;
    let depthCm = 0;
    return Array.from(
      levels.risesCm.subarray(start, start + leadCount),
      (riseCm) => floorM + (depthCm += riseCm) / 100,
    );
  });
  return { p10, p50, p90, floorM, streetM: levels.streetM[position] };
}
