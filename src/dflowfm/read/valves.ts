import { interpolate } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { GRAVITY_M_PER_S2 as G } from '../../hydraulics/constants.js';
import { chezy } from '../../hydraulics/friction.js';
import { heightM, wetSection } from '../../hydraulics/profile.js';
import type { Culvert } from '../../hydraulics/structure.js';

/** The step over which a profile's width is found from its area. */
const SLICE_M = 1e-4;

/**
 * The kernel takes all of a culvert's losses at the speed in the valve's opening. Ours keeps its
 * own at full bore, so the valve gets the rest, on top of the loss in its table.
 */
export function readValve(fields: Fields, culvert: Culvert, openingM: number): Culvert['valve'] {
  const { profile, friction, lengthM, inletLoss, outletLoss } = culvert;
  const fullM = heightM(profile);
  if (!(openingM > 0 && openingM < fullM)) return undefined;
  const shares = fields.has('relOpening') ? fields.numbers('relOpening') : [0];
  const losses = fields.has('lossCoeff') ? fields.numbers('lossCoeff', shares.length) : [0];
  const lossAt = (radiusM: number, depthM: number): number =>
    inletLoss + outletLoss + (2 * G * lengthM) / (chezy(friction, radiusM, depthM) ** 2 * radiusM);

  const [full, open] = [wetSection(profile), wetSection(profile, openingM)];
  const edgeM = (wetSection(profile, openingM + SLICE_M).flowAreaM2 - open.flowAreaM2) / SLICE_M;
  const loss =
    interpolate(shares, losses, openingM / fullM) +
    lossAt(open.flowAreaM2 / (open.perimeterM + edgeM), openingM) -
    lossAt(full.flowAreaM2 / full.perimeterM, fullM) * (open.flowAreaM2 / full.flowAreaM2) ** 2;
  return { openingM, loss };
}
