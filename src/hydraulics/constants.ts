export const GRAVITY_M_PER_S2 = 9.81;
export const VISCOSITY_M2_PER_S = 1e-6;

/** 1 mm/h in m/s. */
export const M_PER_S_PER_MM_PER_H = 1 / 3.6e6;
