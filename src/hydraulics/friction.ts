import { GRAVITY_M_PER_S2 as G, VISCOSITY_M2_PER_S as NU } from './constants.js';

export const FRICTION_LAWS = [
  'Chezy',
  'Manning',
  'Strickler',
  'WhiteColebrook',
  'StricklerNikuradse',
  'wallLawNikuradse',
  'deBosBijkerk',
] as const;

export interface Friction {
  law: (typeof FRICTION_LAWS)[number];
  /** Chezy m^½/s, Manning s/m^⅓, Strickler m^⅓/s, de Bos-Bijkerk 1/s; the others, metres. */
  value: number;
}

const VON_KARMAN = 0.41;

/** The logarithmic laws turn negative when the roughness outgrows the section. */
const LEAST_CHEZY = 1;

/** Chézy's C, in m^½/s, for rough turbulent flow. */
export function chezy({ law, value }: Friction, hydraulicRadiusM: number, depthM: number): number {
  const R = hydraulicRadiusM;
  switch (law) {
    case 'Chezy':
      return value;
    case 'Manning':
      return R ** (1 / 6) / value;
    case 'Strickler':
      return value * R ** (1 / 6);
    case 'WhiteColebrook':
      return Math.max(18 * Math.log10((12 * R) / value), LEAST_CHEZY);
    case 'StricklerNikuradse':
      return 25 * (R / value) ** (1 / 6);
    case 'wallLawNikuradse': {
      const z0 = Math.min(value / 30, 0.3 * R);
      return Math.max((Math.sqrt(G) / VON_KARMAN) * Math.log(R / (Math.E * z0)), LEAST_CHEZY);
    }
    case 'deBosBijkerk':
      return value * depthM ** (1 / 3) * R ** (1 / 6);
  }
}

/** Colebrook-White solved for the velocity: diameter D and roughness k in metres, gradient S. */
export function colebrookWhiteVelocityMPerS(D: number, S: number, k: number): number {
  const root = Math.sqrt(2 * G * D * S);
  const velocity = -2 * root * Math.log10(k / (3.7 * D) + (2.51 * NU) / (D * root));
  return Math.max(velocity, LEAST_CHEZY * Math.sqrt((D / 4) * S));
}

/** Darcy's friction factor by Swamee and Jain; 64/Re in laminar flow. */
export function swameeJainFactor(D: number, k: number, reynoldsNumber: number): number {
  if (reynoldsNumber < 2000) return 64 / reynoldsNumber;
  return 0.25 / Math.log10(k / (3.7 * D) + 5.74 / reynoldsNumber ** 0.9) ** 2;
}
