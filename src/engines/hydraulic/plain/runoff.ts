// What a minute of rain does on one surface.
import { clamp } from '../../../base/numbers.js';
import { EVAPORATION_MM_PER_MIN, Patch, Soil } from '../layout.js';

/** In mm, as PATCH_VECTORS. */
export interface PatchWater {
  waterMm: number;
  soakedMm: number;
  wornMm: number;
}

/** Changes `patch`, and gives the runoff in mm. `own` are its constants. */
export function runOffPatch(own: Float32Array, patch: PatchWater, rainMm: number): number {
  const wetMm = patch.waterMm + rainMm;
  const capacityMm = capacityOf(own, patch, rainMm);
  const takenMm = Math.max(Math.min(capacityMm, wetMm, own[Patch.MostMm] - patch.soakedMm), 0);
  const kept = wetMm > 0 ? 1 : 1 - own[Patch.Drying];
  patch.soakedMm = kept * (patch.soakedMm + takenMm);
  // Horton's clock runs only as fast as the soil gets water.
  patch.wornMm =
    kept * (patch.wornMm + takenMm * (1 - own[Patch.Least] / Math.max(capacityMm, 1e-9)));

  const mobileMm = Math.max(wetMm - takenMm - own[Patch.DepressionMm], 0);
  const earlierMm = clamp(patch.waterMm - own[Patch.DepressionMm], 0, mobileMm);
  const addedMm = mobileMm - earlierMm;
  let rate = own[Patch.DrainRate];
  if (own[Patch.IsSheetFlow]) {
    // q ∝ d^(5/3), with the depth taken halfway through the minute.
    const undrainedMm = earlierMm + addedMm / 2;
    rate *= (undrainedMm / (1 + (rate * undrainedMm ** (2 / 3)) / 2)) ** (2 / 3);
  }
  // A linear reservoir at that rate, with e^x taken to its second order.
  const leftMm = (earlierMm + addedMm * (1 + rate / 2)) / (1 + rate + rate ** 2 / 2);
  const runoffMm = mobileMm - leftMm;
  patch.waterMm = Math.max(
    wetMm - takenMm - runoffMm - (rainMm > 0 ? 0 : EVAPORATION_MM_PER_MIN),
    0,
  );
  return runoffMm;
}

function capacityOf(own: Float32Array, { soakedMm, wornMm }: PatchWater, rainMm: number): number {
  const least = own[Patch.Least];
  const soil: Soil = own[Patch.Soil];
  if (soil === Soil.Horton) return Math.max(own[Patch.First] - own[Patch.Decay] * wornMm, least);
  if (soil === Soil.CurveNumber) return rainMm * (1 - soakedMm / own[Patch.MostMm]) ** 2;
  if (soil === Soil.Sealed) return 0;
  // Green-Ampt, f = K·(1 + ψ / F), with F taken halfway through the minute.
  const half = soakedMm - least / 2;
  return Math.sqrt(half ** 2 + 2 * least * (soakedMm + own[Patch.First])) - half;
}
