import { GRAVITY_M_PER_S2 as G, VISCOSITY_M2_PER_S } from './constants.js';
import { chezy, colebrookWhiteVelocityMPerS, type Friction, swameeJainFactor } from './friction.js';
import { heightM, type Profile, wetSection } from './profile.js';

/** Uniform flow in a pipe running full, or a channel to the top of its banks. */
export interface FullBoreFlow {
  areaM2: number;
  perimeterM: number;
  hydraulicDiameterM: number;
  velocityMPerS: number;
  capacityM3PerS: number;
  reynoldsNumber: number;
  /** Darcy's. */
  frictionFactor: number;
}

export function fullBoreFlow(profile: Profile, friction: Friction, gradient: number): FullBoreFlow {
  const { flowAreaM2: areaM2, perimeterM } = wetSection(profile);
  const D = (4 * areaM2) / perimeterM;
  const C = chezy(friction, D / 4, heightM(profile));
  const isColebrook = friction.law === 'WhiteColebrook';

  const velocityMPerS = isColebrook
    ? colebrookWhiteVelocityMPerS(D, gradient, friction.value)
    : C * Math.sqrt((D / 4) * gradient);
  const reynoldsNumber = (velocityMPerS * D) / VISCOSITY_M2_PER_S;
  return {
    areaM2,
    perimeterM,
    hydraulicDiameterM: D,
    velocityMPerS,
    capacityM3PerS: velocityMPerS * areaM2,
    reynoldsNumber,
    frictionFactor: isColebrook
      ? swameeJainFactor(D, friction.value, reynoldsNumber)
      : (8 * G) / C ** 2,
  };
}

/** Darcy-Weisbach. */
export function headLossM(flow: FullBoreFlow, lengthM: number): number {
  const { frictionFactor, hydraulicDiameterM, velocityMPerS } = flow;
  return (frictionFactor * (lengthM / hydraulicDiameterM) * velocityMPerS ** 2) / (2 * G);
}
