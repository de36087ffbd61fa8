import { interpolate } from '../base/numbers.js';
import { GRAVITY_M_PER_S2 as G } from './constants.js';
import { chezy, type Friction } from './friction.js';
import { bottomLevelM, heightM, type Profile, wetSection } from './profile.js';

/** Where water may go, relative to the direction in which the link is drawn. */
export type FlowDirection = 'both' | 'forward' | 'backward' | 'none';

interface Placed {
  id: string;
  /** Structures at the same chainage of a link stand side by side. */
  chainageM: number;
  direction: FlowDirection;
}

export interface Pump extends Placed {
  type: 'pump';
  capacityM3PerS: number;
  /** On the suction side. */
  startLevelM?: number;
  stopLevelM?: number;
}

/** Water passes over a crest and, where there is a gate, under it. */
export interface Weir extends Placed {
  type: 'weir' | 'universalWeir' | 'orifice' | 'generalStructure';
  crestLevelM: number;
  crestWidthM: number;
  gateLevelM?: number;
  dischargeCoefficient: number;
  flowLimitM3PerS?: number;
}

/** A short barrel or opening with entry, exit and friction losses. */
export interface Culvert extends Placed {
  type: 'culvert' | 'bridge';
  profile: Profile;
  friction: Friction;
  lengthM: number;
  invertFromM: number;
  invertToM: number;
  inletLoss: number;
  outletLoss: number;
}

/** A vortex valve or other device with a rating curve. */
export interface Regulator extends Placed {
  type: 'regulator';
  sillLevelM: number;
  headsM: number[];
  flowsM3PerS: number[];
}

export type Structure = Pump | Weir | Culvert | Regulator;

/** In Q = C·B·h^1.5, for critical flow on the crest: 1.705 m^½/s. */
export const CRITICAL_WEIR_COEFFICIENT = (2 / 3) ** 1.5 * Math.sqrt(G);

export function isWeir(structure: Structure): structure is Weir {
  return 'crestLevelM' in structure;
}

export function isCulvert(structure: Structure): structure is Culvert {
  return 'profile' in structure;
}

/** The level that water must reach to pass. */
export function sillLevelM(structure: Structure): number {
  if (isWeir(structure)) return structure.crestLevelM;
  if (isCulvert(structure)) return Math.max(structure.invertFromM, structure.invertToM);
  return structure.type === 'regulator'
    ? structure.sillLevelM
    : (structure.startLevelM ?? -Infinity);
}

/** Free discharge at a head over the crest of a weir, or across a full culvert. */
export function dischargeM3PerS(structure: Structure, headM: number): number {
  if (structure.direction === 'none') return 0;
  if (isWeir(structure)) return weirDischargeM3PerS(structure, headM);
  if (isCulvert(structure)) return culvertDischargeM3PerS(structure, headM);
  if (structure.type === 'regulator')
    return interpolate(structure.headsM, structure.flowsM3PerS, headM);
  return structure.capacityM3PerS;
}

function weirDischargeM3PerS(weir: Weir, headM: number): number {
  const openingM = Math.max(0, (weir.gateLevelM ?? Infinity) - weir.crestLevelM);
  // Flow is critical on the crest, at 2/3 of the head, unless the gate holds it lower.
  const jetDepthM = Math.min((2 / 3) * headM, openingM);
  const velocityMPerS = Math.sqrt(2 * G * (headM - jetDepthM));
  return Math.min(
    weir.dischargeCoefficient * weir.crestWidthM * jetDepthM * velocityMPerS,
    weir.flowLimitM3PerS ?? Infinity,
  );
}

function culvertDischargeM3PerS(culvert: Culvert, headM: number): number {
  const { flowAreaM2, perimeterM } = wetSection(culvert.profile);
  const R = flowAreaM2 / perimeterM;
  const C = chezy(culvert.friction, R, heightM(culvert.profile));
  const frictionLoss = (2 * G * culvert.lengthM) / (C ** 2 * R);
  // No opening passes more than an ideal orifice.
  const loss = Math.max(1, culvert.inletLoss + frictionLoss + culvert.outletLoss);
  return flowAreaM2 * Math.sqrt((2 * G * headM) / loss);
}

/** The invert of a bridge whose profile is shifted by `shiftM`. */
export function shiftedInvertM(profile: Profile, shiftM: number): number {
  return shiftM + bottomLevelM(profile);
}
