// A pipe or channel as the constants and the table that the solver uses.
import { clamp } from '../../base/numbers.js';
import { GRAVITY_M_PER_S2 as G } from '../../hydraulics/constants.js';
import { chezy, type Friction } from '../../hydraulics/friction.js';
import { heightM, type Profile, wetSection } from '../../hydraulics/profile.js';
import type { FlowDirection } from '../../hydraulics/structure.js';
import { Shape, SHAPE_ROWS } from './layout.js';

export interface Pipe {
  profile: Profile;
  friction: Friction;
  lengthM: number;
  invertsM: [from: number, to: number];
  barrelCount: number;
  minorLoss: number;
  direction: FlowDirection;
  flowLimitM3PerS: number;
}

/** A shorter pipe would couple its nodes more tightly than single precision can follow. */
const LEAST_LENGTH_M = 1;

/** K in Q = K·√S, by Chézy. */
function conveyanceM3PerS({ profile, friction }: Pipe, depthM: number): number {
  const { flowAreaM2, perimeterM } = wetSection(profile, depthM);
  const R = flowAreaM2 / perimeterM;
  return flowAreaM2 > 0 ? flowAreaM2 * chezy(friction, R, depthM) * Math.sqrt(R) : 0;
}

/** The shapes of a network's pipes, each once. */
export class Shapes {
  readonly rows: number[] = [];
  private readonly firstRows = new Map<string, number>();
  private readonly known = new Map<Profile, Map<string, number>>();

  firstRowOf(pipe: Pipe): number {
    const { profile, friction } = pipe;
    const [key, own] = [
      friction.law + friction.value,
      this.known.get(profile) ?? new Map<string, number>(),
    ];
    if (!own.has(key)) this.known.set(profile, own.set(key, this.add(tableOf(pipe))));
    return own.get(key)!;
  }

  private add(table: number[]): number {
    const key = table.map((value) => Math.round(500 * value)).join();
    if (!this.firstRows.has(key)) {
      this.firstRows.set(key, this.rows.length / Shape.Size);
      this.rows.push(...table);
    }
    return this.firstRows.get(key)!;
  }
}

/** A pipe carries most just before it is full. That hump is cut off, so that more depth never passes less. */
function tableOf(pipe: Pipe): number[] {
  const fullM = heightM(pipe.profile);
  const sharesOf = (valueAt: (depthM: number) => number): number[] => {
    let reached = 0;
    return Array.from({ length: SHAPE_ROWS + 2 }, (_, row) => {
      const share = valueAt((fullM * row) / SHAPE_ROWS) / valueAt(fullM) || 0;
      return (reached = clamp(share, reached, 1));
    });
  };
  const k = sharesOf((depthM) => conveyanceM3PerS(pipe, Math.min(depthM, fullM)));
  const a = sharesOf((depthM) => wetSection(pipe.profile, depthM).flowAreaM2);
  return k.slice(1).flatMap((_, row) => [k[row], k[row + 1] - k[row], a[row], a[row + 1] - a[row]]);
}

/** In the order of `Conduit`. `floorsM` are those of its nodes. */
export function conduitConstants(pipe: Pipe, floorsM: [number, number]): number[] {
  const { profile, barrelCount, invertsM, direction, flowLimitM3PerS } = pipe;
  const [fullM, lengthM] = [heightM(profile), Math.max(pipe.lengthM, LEAST_LENGTH_M)];
  const areaM2 = barrelCount * wetSection(profile).flowAreaM2;
  const fallM = invertsM[0] - invertsM[1];

  // Critical and normal depth both grow about as √Q, so each is matched where the pipe is 2/3 full.
  const depthM = (2 / 3) * fullM;
  const wetM2 = wetSection(profile, depthM).flowAreaM2;
  const widthM = (wetSection(profile, 1.01 * depthM).flowAreaM2 - wetM2) / (0.01 * depthM);
  const criticalM3PerS = wetM2 * Math.sqrt((G * wetM2) / widthM);
  const exit = (ownFallM: number): number => {
    const normalM3PerS =
      conveyanceM3PerS(pipe, depthM) * Math.sqrt(Math.max(ownFallM, 0) / lengthM);
    return depthM / Math.sqrt(barrelCount * Math.max(criticalM3PerS, normalM3PerS)) || 0;
  };

  return [
    invertsM[0] - floorsM[0],
    invertsM[1] - floorsM[1],
    fallM,
    fullM,
    lengthM / (G * areaM2),
    lengthM / (barrelCount * conveyanceM3PerS(pipe, fullM)) ** 2,
    pipe.minorLoss / (2 * G * areaM2 ** 2),

    exit(fallM),
    exit(-fallM),
    ['both', 'forward'].includes(direction) ? flowLimitM3PerS : 0,
    ['both', 'backward'].includes(direction) ? flowLimitM3PerS : 0,
  ];
}
