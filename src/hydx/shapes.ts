// The geometry of HydX's profiles.
import { lowest, sumOf } from '../base/numbers.js';
import type { Profile } from '../hydraulics/profile.js';
import { chordM, oval, sampleLevels, tableProfile } from '../hydraulics/shapes.js';

/** Where the mouth profile of RIONED's example is widest, as a share of its height. */
const MOUTH_WIDEST_SHARE = 0.2;
const SAME_WIDTH_M = 1e-6;

type Shape = (id: string, widthM: number, heightM: number, isClosed: boolean) => Profile;

/** The shapes that a width and a height define, each with its usual height over its width. */
const SHAPES: Record<string, [Shape, heightShare: number]> = {
  RHK: [
    (id, widthM, heightM, isClosed) => ({ id, shape: 'rectangle', widthM, heightM, isClosed }),
    1,
  ],
  EIV: [(id, w, h) => sampled(id, h, true, (z) => w * eggWidthShare(z / h)), 1.5],
  EIG: [(id, w, h) => sampled(id, h, true, (z) => w * eggWidthShare(1 - z / h)), 1.5],
  OVA: [(id, w, h) => oval(id, h, (Math.PI / 4) * w * h, 0.5), 1],
  MVR: [(id, w, h) => oval(id, h, (Math.PI / 4) * w * h, MOUTH_WIDEST_SHARE), 0.63],
  HEU: [(id, w, h) => sampled(id, h, true, (z) => archWidthM(w, h, h - z)), 1],
  UVR: [(id, w, h, isClosed) => sampled(id, h, isClosed, (z) => archWidthM(w, h, z)), 1],
};

export const SIZED_SHAPES = new Map(Object.entries(SHAPES));

function sampled(
  id: string,
  heightM: number,
  isClosed: boolean,
  widthAt: (levelM: number) => number,
): Profile {
  const levelsM = sampleLevels(0, heightM);
  return tableProfile(id, levelsM, levelsM.map(widthAt), isClosed);
}

/** The standard egg is 3r high: an invert of radius r/2, sides of 3r, and a crown of r. */
function eggWidthShare(heightShare: number): number {
  const z = 3 * heightShare;
  if (z < 0.2) return chordM(1, z) / 2;
  return z < 2 ? chordM(6, z + 1) / 2 - 2 : chordM(2, z - 1) / 2;
}

/** Straight walls that end in a half circle, at a distance from that end. */
function archWidthM(widthM: number, heightM: number, fromEndM: number): number {
  return widthM * chordM(1, Math.min(0.5, fromEndM / Math.min(widthM, 2 * heightM)));
}

/** A closed outline, whose last point is its first, as widths by level. */
export function outlineProfile(id: string, ysM: number[], zsM: number[]): Profile {
  const edges = ysM.slice(1).map((y1, i) => ({ y0: ysM[i], z0: zsM[i], y1, z1: zsM[i + 1] }));
  const marksM = [...new Set(zsM)].sort((a, b) => a - b);
  const [levelsM, widthsM]: number[][] = [[], []];
  for (let i = 1; i < marksM.length; i++) {
    // Of the edges that span a band, those that rise bound it on one side and the others opposite.
    const sides = edges.filter(({ z0, z1 }) => z0 < marksM[i] !== z1 < marksM[i]);
    for (const zM of [marksM[i - 1], marksM[i]]) {
      const widthM = Math.abs(
        sumOf(sides, ({ y0, z0, y1, z1 }) => {
          return Math.sign(z1 - z0) * (y0 + ((y1 - y0) * (zM - z0)) / (z1 - z0));
        }),
      );
      // A level stands twice only at a ledge.
      if (levelsM.at(-1) === zM && Math.abs(widthM - widthsM.at(-1)!) < SAME_WIDTH_M) continue;
      levelsM.push(zM);
      widthsM.push(widthM);
    }
  }
  return tableProfile(id, fromZero(levelsM), widthsM, true);
}

export function fromZero(levelsM: number[]): number[] {
  const bottomM = lowest(levelsM);
  return levelsM.map((levelM) => levelM - bottomM);
}
