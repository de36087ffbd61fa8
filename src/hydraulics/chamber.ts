import { interpolate } from '../base/numbers.js';

/** A manhole, one of its compartments, or a basin. */
export interface Chamber {
  id: string;
  /** Shared by the compartments of one manhole. */
  manholeId?: string;
  /** From the floor up to the street. */
  levelsM: number[];
  areasM2: number[];
  interpolation: 'linear' | 'block';
  /**
   * For a junction of SWMM: its area is only the least that the water in its pipes has, at any
   * level or only below their crowns.
   */
  isLeastArea?: 'always' | 'belowCrowns';
  /** The area over which water ponds above the street. At 0, it runs off and is lost. */
  streetAreaM2?: number;
  /** The head above the street that the lid holds. */
  surchargeM?: number;
  /** A bolted lid: water cannot reach the street. */
  isSealed?: boolean;
  /** The source lacks its floor, street level or area, which was filled in. */
  isAssumed?: boolean;
}

export function floorLevelM(chamber: Chamber): number {
  return chamber.levelsM[0];
}

export function lidLevelM(chamber: Chamber): number {
  return chamber.levelsM[chamber.levelsM.length - 1];
}

/** The water held below a level; up to the street by default. */
export function chamberVolumeM3(chamber: Chamber, waterLevelM = Infinity): number {
  const { levelsM, areasM2, interpolation } = chamber;
  let volumeM3 = 0;
  for (let i = 1; i < levelsM.length && levelsM[i - 1] < waterLevelM; i++) {
    const topM = Math.min(levelsM[i], waterLevelM);
    const topAreaM2 = topM === levelsM[i] ? areasM2[i] : interpolate(levelsM, areasM2, topM);
    const meanAreaM2 =
      interpolation === 'block' ? areasM2[i - 1] : (areasM2[i - 1] + topAreaM2) / 2;
    volumeM3 += meanAreaM2 * (topM - levelsM[i - 1]);
  }
  return volumeM3;
}

/** Over which water ponds where the source does not say. */
export const TYPICAL_STREET_AREA_M2 = 100;

export const TYPICAL_DEPTH_M = 2;
