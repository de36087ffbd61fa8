// Profiles as tables of widths, from the formulas of their shapes.
import { type Profile, wetSection } from './profile.js';

const CURVE_POINTS = 16;

export function tableProfile(
  id: string,
  levelsM: number[],
  widthsM: number[],
  isClosed: boolean,
): Profile {
  return { id, shape: 'table', levelsM, flowWidthsM: widthsM, totalWidthsM: widthsM, isClosed };
}

/** More densely at both ends, where a curved width changes fastest. */
export function sampleLevels(bottomM: number, topM: number): number[] {
  return Array.from(
    { length: CURVE_POINTS + 1 },
    (_, i) => bottomM + ((topM - bottomM) * (1 - Math.cos((Math.PI * i) / CURVE_POINTS))) / 2,
  );
}

/** The width of a circle, at a depth above its lowest point. */
export function chordM(diameterM: number, depthM: number): number {
  return 2 * Math.sqrt(Math.max(0, depthM * (diameterM - depthM)));
}

/** Two half ellipses that meet at `widestShare` of the height. */
export function oval(id: string, heightM: number, areaM2: number, widestShare: number): Profile {
  const levelsM = sampleLevels(0, heightM);
  const widestM = widestShare * heightM;
  const widths = levelsM.map((z) => {
    const reach = (z - widestM) / (z < widestM ? widestM : heightM - widestM);
    return Math.sqrt(Math.max(0, 1 - reach ** 2));
  });
  const scaleM = areaM2 / wetSection(tableProfile(id, levelsM, widths, true)).flowAreaM2;
  return tableProfile(
    id,
    levelsM,
    widths.map((width) => scaleM * width),
    true,
  );
}
