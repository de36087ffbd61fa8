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
  /** Where it has several, or also watches its delivery side. The last one that is on counts. */
  stages?: PumpStage[];
  /** The share of the capacity that it gives, by the head that it lifts or by its suction level. */
  curve?: { by: 'head' | 'level'; xsM: number[]; shares: number[] };
  /** A rule's setting is its speed, which scales its flow, and by its square its head. */
  hasVariableSpeed?: boolean;
  /** Until a level or a rule starts it. */
  isOff?: boolean;
}

export interface PumpStage {
  capacityM3PerS: number;
  startLevelM?: number;
  stopLevelM?: number;
  /** It starts when the delivery side falls below the first, and stops above the second. */
  deliveryLevelsM?: [start: number, stop: number];
}

/** Water passes over a crest and, where there is a gate, under it. */
export interface Weir extends Placed {
  type: 'weir' | 'universalWeir' | 'orifice' | 'generalStructure';
  crestLevelM: number;
  crestWidthM: number;
  gateLevelM?: number;
  dischargeCoefficient: number;
  /** The jet springs clear of a thin plate. Otherwise the crest is broad. */
  isSharp?: boolean;
  /** The height of its opening, where that has no top to `gateLevelM`. */
  heightM?: number;
  /** The share of its width that is a V, and so grows with the depth up to its height. */
  notchShare?: number;
  /** Doors leave this much of the crest's width open above `gateLevelM`. */
  gapWidthM?: number;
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
  /** A slide that leaves this height open above the invert, and its loss coefficient. */
  valve?: { openingM: number; loss: number };
}

/** A vortex valve or other device with a rating curve. */
export interface Regulator extends Placed {
  type: 'regulator';
  sillLevelM: number;
  headsM: number[];
  flowsM3PerS: number[];
  /** Its curve is by the depth over its sill, whatever the level behind it. */
  isByDepth?: boolean;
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
  if (isWeir(structure)) return weirFlowM3PerS(structure, headM, 0);
  if (isCulvert(structure)) return culvertDischargeM3PerS(structure, headM);
  if (structure.type === 'regulator')
    return interpolate(structure.headsM, structure.flowsM3PerS, headM);
  return structure.capacityM3PerS;
}

/** The flow over a crest and under its gate, for the depths over the crest before and behind it. */
export function weirFlowM3PerS(
  weir: Weir,
  headM: number,
  tailM: number,
  openingM = Math.max(0, (weir.gateLevelM ?? Infinity) - weir.crestLevelM),
): number {
  const { crestWidthM, gapWidthM = 0, notchShare = 0, heightM = openingM } = weir;
  const widthM = crestWidthM * (1 - notchShare * Math.max(0, 1 - headM / heightM || 0));
  const perMetre = weir.isSharp ? sharpCrestFlowM2PerS : broadCrestFlowM2PerS;
  const idealM3PerS =
    (widthM - gapWidthM) * perMetre(headM, tailM, openingM) +
    (gapWidthM && gapWidthM * perMetre(headM, tailM, Infinity));
  // A sharp weir's coefficient is stored as that of the broad one which passes as much.
  const scale = weir.isSharp && weir.type !== 'orifice' ? (2 / 3) ** 1.5 : 1;
  return Math.min(
    scale * weir.dischargeCoefficient * idealM3PerS,
    weir.flowLimitM3PerS ?? Infinity,
  );
}

/** Bernoulli up to the crest. The depth there is critical, 2/3 of the head, unless the tail water or a gate sets it. */
function broadCrestFlowM2PerS(headM: number, tailM: number, openingM: number): number {
  const jetM = Math.min(Math.max((2 / 3) * headM, tailM), openingM);
  return jetM * Math.sqrt(2 * G * (headM - Math.max(jetM, tailM)));
}

/** Torricelli through the wet part of the opening, with the head over its middle or over the tail water. */
function sharpCrestFlowM2PerS(headM: number, tailM: number, openingM: number): number {
  const wetM = Math.min(headM, openingM);
  return wetM * Math.sqrt(2 * G * (headM - Math.max(wetM / 2, tailM)));
}

/** A pump with this capacity passes whatever reaches it. */
export const IDEAL_PUMP_M3_PER_S = 1000;

/** What a pump's curve leaves of its capacity. */
export function pumpShare({ curve }: Pump, suctionLevelM: number, deliveryLevelM: number): number {
  if (!curve) return 1;
  const x = curve.by === 'head' ? deliveryLevelM - suctionLevelM : suctionLevelM;
  return interpolate(curve.xsM, curve.shares, x);
}

function culvertDischargeM3PerS(culvert: Culvert, headM: number): number {
  const { flowAreaM2, perimeterM } = wetSection(culvert.profile);
  const R = flowAreaM2 / perimeterM;
  const C = chezy(culvert.friction, R, heightM(culvert.profile));
  const frictionLoss = (2 * G * culvert.lengthM) / (C ** 2 * R);
  // No opening passes more than an ideal orifice.
  const loss = Math.max(1, culvert.inletLoss + frictionLoss + culvert.outletLoss);
  const freeM3PerS = flowAreaM2 * Math.sqrt((2 * G * headM) / loss);
  const valve = valveOf(culvert);
  return valve ? Math.min(freeM3PerS, dischargeM3PerS(valve, headM)) : freeM3PerS;
}

/** A culvert's valve as the orifice that has the same opening and loss. */
export function valveOf({
  id,
  chainageM,
  direction,
  profile,
  invertFromM,
  valve,
}: Culvert): Weir | undefined {
  if (!valve || valve.openingM >= heightM(profile)) return undefined;
  return {
    ...{ id, chainageM, direction },
    type: 'orifice',
    isSharp: true,
    crestLevelM: invertFromM,
    gateLevelM: invertFromM + valve.openingM,
    crestWidthM: wetSection(profile, valve.openingM).flowAreaM2 / valve.openingM || 0,
    dischargeCoefficient: 1 / Math.sqrt(Math.max(valve.loss, 1)),
  };
}

/** The invert of a bridge whose profile is shifted by `shiftM`. */
export function shiftedInvertM(profile: Profile, shiftM: number): number {
  return shiftM + bottomLevelM(profile);
}
