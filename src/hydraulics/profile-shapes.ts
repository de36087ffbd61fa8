// Profiles as tables of widths.
import type { Profile } from './profile.js';

const CURVE_POINTS = 16;

export function table(
  id: string,
  levelsM: number[],
  widthsM: number[],
  isClosed: boolean,
): Profile {
  return { id, shape: 'table', levelsM, flowWidthsM: widthsM, totalWidthsM: widthsM, isClosed };
}

/** More densely at the bottom and the top, where the width changes fastest. */
export function sampled(
  id: string,
  bottomM: number,
  topM: number,
  isClosed: boolean,
  widthAt: (levelM: number) => number,
): Profile {
  const levelsM = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, i) => bottomM + ((topM - bottomM) * (1 - Math.cos((Math.PI * i) / CURVE_POINTS))) / 2,
  );
  return table(id, levelsM, levelsM.map(widthAt), isClosed);
}

/** Two half ellipses that meet at the widest point. */
export function oval(id: string, heightM: number, widthM: number, widestShare: number): Profile {
  const widestM = widestShare * heightM;
  return sampled(id, 0, heightM, true, (z) => {
    const reach = (z - widestM) / (z < widestM ? widestM : heightM - widestM);
    return widthM * Math.sqrt(Math.max(0, 1 - reach ** 2));
  });
}
