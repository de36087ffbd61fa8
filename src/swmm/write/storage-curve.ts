import { interpolate, sumOf } from '../../base/numbers.js';
import { type Chamber, floorLevelM, lidLevelM } from '../../hydraulics/chamber.js';

/** A curve cannot jump, so a step in area is spread over this height on either side. */
const HALF_STEP_M = 1e-4;

interface AreaCurve {
  levelsM: number[];
  areasM2: number[];
}

/** The plan area of all chambers from `invertM` to `lidM`, to be interpolated linearly. */
export function areaCurve(chambers: Chamber[], invertM: number, lidM: number): AreaCurve {
  const knotsM = [...new Set([invertM, lidM, ...chambers.flatMap(({ levelsM }) => levelsM)])].sort(
    (a, b) => a - b,
  );
  const curve: AreaCurve = { levelsM: [], areasM2: [] };
  const add = (levelM: number, areaM2: number): void => {
    curve.levelsM.push(levelM);
    curve.areasM2.push(areaM2);
  };
  knotsM.forEach((levelM, i) => {
    const [belowM2, aboveM2] = [false, true].map((isAbove) =>
      sumOf(chambers, (chamber) => areaBesideM2(chamber, levelM, isAbove)),
    );
    if (i === 0) add(levelM, aboveM2);
    else if (i === knotsM.length - 1 || Math.abs(aboveM2 - belowM2) < 1e-9) add(levelM, belowM2);
    else {
      const halfM = Math.min(
        HALF_STEP_M,
        (levelM - knotsM[i - 1]) / 3,
        (knotsM[i + 1] - levelM) / 3,
      );
      add(levelM - halfM, belowM2);
      add(levelM + halfM, aboveM2);
    }
  });
  return curve;
}

/** Just above or just below a level. */
function areaBesideM2(chamber: Chamber, levelM: number, isAbove: boolean): number {
  const { levelsM, areasM2, interpolation } = chamber;
  const isPassed = (knotM: number): boolean => (isAbove ? knotM <= levelM : knotM < levelM);
  if (!isPassed(floorLevelM(chamber)) || isPassed(lidLevelM(chamber))) return 0;
  const i = levelsM.findLastIndex(isPassed);
  if (interpolation === 'block') return areasM2[i];
  return interpolate(levelsM.slice(i, i + 2), areasM2.slice(i, i + 2), levelM);
}
