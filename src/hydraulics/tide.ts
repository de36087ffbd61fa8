// The harmonic method: the tide is Σ f·A·cos(V + u − G). V is a constituent's equilibrium argument,
// in Schureman's convention, and f and u correct for the 18.6-year cycle of the moon's node.
import { sumOf } from '../base/numbers.js';

/** An astronomic component, with its Greenwich phase lag. */
export interface Constituent {
  name: string;
  amplitudeM: number;
  phaseDeg: number;
}

const RAD_PER_DEG = Math.PI / 180;
const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const CENTURY_H = 36_525 * 24;
const J2000_MS = Date.UTC(2000, 0, 1, 12);

/** Each in degrees at noon on 1 January 2000, and in degrees per century. */
const ANGLES = [
  [0, 15 * CENTURY_H], // T, the hour angle of the mean sun
  [218.3165, 481_267.8813], // s, the moon's mean longitude
  [280.4665, 36_000.7698], // h, the sun's
  [83.3532, 4069.0137], // p, that of the moon's perigee
  [282.9373, 1.7195], // p1, that of the sun's
  [90, 0], // A quarter turn
];
const PERIGEE = ANGLES[3];
const NODE = [125.0445, -1934.1363];

/** f as a series in cos kN from k = 0, and u in degrees as one in sin kN from k = 1. */
const NODAL_SERIES = {
  MM: { f: [1, -0.13, 0.0013], u: [] },
  MF: { f: [1.0429, 0.4135, -0.004], u: [-23.74, 2.68, -0.38] },
  O1: { f: [1.0089, 0.1871, -0.0147, 0.0014], u: [10.8, -1.34, 0.19] },
  K1: { f: [1.006, 0.115, -0.0088, 0.0006], u: [-8.86, 0.68, -0.07] },
  J1: { f: [1.0129, 0.1676, -0.017, 0.0016], u: [-12.94, 1.34, -0.19] },
  OO1: { f: [1.1027, 0.6504, 0.0317, -0.0014], u: [-36.68, 4.02, -0.57] },
  M2: { f: [1.0004, -0.0373, 0.0002], u: [-2.14] },
  K2: { f: [1.0241, 0.2863, 0.0083, -0.0015], u: [-17.74, 0.68, -0.04] },
};
type Nodal = keyof typeof NODAL_SERIES | 'L2';

/** V as multiples of ANGLES, and whose nodal correction it shares. The sun's tides have none. */
const BASIC: Record<string, [multiples: number[], nodal?: Nodal]> = {
  SA: [[0, 0, 1, 0, 0, 0]],
  SSA: [[0, 0, 2, 0, 0, 0]],
  MM: [[0, 1, 0, -1, 0, 0], 'MM'],
  MSF: [[0, 2, -2, 0, 0, 0], 'MM'],
  MF: [[0, 2, 0, 0, 0, 0], 'MF'],
  '2Q1': [[1, -4, 1, 2, 0, 1], 'O1'],
  SIGMA1: [[1, -4, 3, 0, 0, 1], 'O1'],
  Q1: [[1, -3, 1, 1, 0, 1], 'O1'],
  RHO1: [[1, -3, 3, -1, 0, 1], 'O1'],
  O1: [[1, -2, 1, 0, 0, 1], 'O1'],
  P1: [[1, 0, -1, 0, 0, 1]],
  S1: [[1, 0, 0, 0, 0, 0]],
  K1: [[1, 0, 1, 0, 0, -1], 'K1'],
  J1: [[1, 1, 1, -1, 0, -1], 'J1'],
  OO1: [[1, 2, 1, 0, 0, -1], 'OO1'],
  EPSILON2: [[2, -5, 4, 1, 0, 0], 'M2'],
  '2N2': [[2, -4, 2, 2, 0, 0], 'M2'],
  MU2: [[2, -4, 4, 0, 0, 0], 'M2'],
  N2: [[2, -3, 2, 1, 0, 0], 'M2'],
  NU2: [[2, -3, 4, -1, 0, 0], 'M2'],
  M2: [[2, -2, 2, 0, 0, 0], 'M2'],
  LAMBDA2: [[2, -1, 0, 1, 0, 2], 'M2'],
  L2: [[2, -1, 2, -1, 0, 2], 'L2'],
  T2: [[2, 0, -1, 0, 1, 0]],
  S2: [[2, 0, 0, 0, 0, 0]],
  R2: [[2, 0, 1, 0, -1, 2]],
  K2: [[2, 0, 2, 0, 0, 0], 'K2'],
};

/** Shallow-water tides as sums of basic ones, and then the names that Deltares spells its own way. */
const COMPOUND: Record<string, Record<string, number>> = {
  MNS2: { M2: 1, N2: 1, S2: -1 },
  '2MN2': { M2: 2, N2: -1 },
  MSN2: { M2: 1, S2: 1, N2: -1 },
  '2SM2': { S2: 2, M2: -1 },
  MO3: { M2: 1, O1: 1 },
  '2MK3': { M2: 2, K1: -1 },
  M3: { M2: 1.5 },
  MK3: { M2: 1, K1: 1 },
  MN4: { M2: 1, N2: 1 },
  M4: { M2: 2 },
  MS4: { M2: 1, S2: 1 },
  MK4: { M2: 1, K2: 1 },
  S4: { S2: 2 },
  '2MN6': { M2: 2, N2: 1 },
  M6: { M2: 3 },
  '2MS6': { M2: 2, S2: 1 },
  S6: { S2: 3 },
  M8: { M2: 4 },
  '3MS8': { M2: 3, S2: 1 },
  M10: { M2: 5 },
  RO1: { RHO1: 1 },
  LABDA2: { LAMBDA2: 1 },
};

/** Names are in capitals. */
export function isConstituent(name: string): boolean {
  return Object.hasOwn(BASIC, name) || Object.hasOwn(COMPOUND, name);
}

function partsOf(name: string): [basic: string, count: number][] {
  return Object.entries(COMPOUND[name] ?? { [name]: 1 });
}

/** The sum over a constituent's multiples of ANGLES. */
function combined(name: string, valueOf: (angle: number[]) => number): number {
  return sumOf(partsOf(name), ([basic, count]) =>
    BASIC[basic][0].reduce((total, times, i) => total + count * times * valueOf(ANGLES[i]), 0),
  );
}

export function speedDegPerH(name: string): number {
  return combined(name, ([, degPerCentury]) => degPerCentury / CENTURY_H);
}

/** Not reduced to one turn, since M3 takes half of it. */
function angleDeg([startDeg, degPerCentury]: number[], timeMs: number): number {
  return startDeg + (degPerCentury * (timeMs - J2000_MS)) / (CENTURY_H * HOUR_MS);
}

function nodalCorrection(nodal: Nodal | undefined, timeMs: number): { f: number; uDeg: number } {
  if (nodal === undefined) return { f: 1, uDeg: 0 };
  const [N, p] = [NODE, PERIGEE].map((angle) => RAD_PER_DEG * angleDeg(angle, timeMs));
  if (nodal === 'L2') {
    // It also follows the perigee: f·e^(iu) = 1 − Σ a·e^(iθ).
    const [sizes, angles] = [
      [0.2505, 0.1102, 0.0156, 0.037],
      [2 * p, 2 * p - N, 2 * (p - N), N],
    ];
    const [x, y] = [Math.cos, Math.sin].map((wave) =>
      sizes.reduce((total, size, i) => total - size * wave(angles[i]), 0),
    );
    return { f: Math.hypot(1 + x, y), uDeg: Math.atan2(y, 1 + x) / RAD_PER_DEG };
  }
  const { f, u }: { f: number[]; u: number[] } = NODAL_SERIES[nodal];
  return {
    f: f.reduce((total, size, k) => total + size * Math.cos(k * N), 0),
    uDeg: u.reduce((total, size, k) => total + size * Math.sin((k + 1) * N), 0),
  };
}

interface Equilibrium {
  timeMs: number;
  f: number;
  /** V + u at Greenwich. */
  argumentDeg: number;
  degPerH: number;
}

export function equilibriumAt(name: string, timeMs: number): Equilibrium {
  let f = 1;
  let argumentDeg = combined(name, (angle) => angleDeg(angle, timeMs));
  for (const [basic, count] of partsOf(name)) {
    const own = nodalCorrection(BASIC[basic][1], timeMs);
    f *= own.f ** Math.abs(count);
    argumentDeg += count * own.uDeg;
  }
  argumentDeg -= 360 * Math.floor(argumentDeg / 360);
  return { timeMs, f, argumentDeg, degPerH: speedDegPerH(name) };
}

/** f and u hardly change in a day, so those of midnight serve, and a call costs a cosine per constituent. */
const atMidnight = new Map<string, Equilibrium>();

export function tideAt(tide: Constituent[], timeMs: number): number {
  const midnightMs = DAY_MS * Math.floor(timeMs / DAY_MS);
  const hours = (timeMs - midnightMs) / HOUR_MS;
  return sumOf(tide, ({ name, amplitudeM, phaseDeg }) => {
    let own = atMidnight.get(name);
    if (own?.timeMs !== midnightMs) atMidnight.set(name, (own = equilibriumAt(name, midnightMs)));
    const angleRad = RAD_PER_DEG * (own.argumentDeg + own.degPerH * hours - phaseDeg);
    return own.f * amplitudeM * Math.cos(angleRad);
  });
}
