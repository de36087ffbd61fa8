// A minute of rain on the surfaces. `../plain/runoff.ts` is its reference.
import { Singles } from '../../../base/assembly/arrays';
import { EVAPORATION_MM_PER_MIN, Patch, Soil } from '../layout';
import {
  add,
  all,
  choose,
  div,
  isOver,
  least,
  most,
  mul,
  positive,
  sub,
  twoThirdsPower,
  where,
} from './lanes';
import {
  nodeCount,
  patches,
  patchStarts,
  rain,
  rainColumns,
  rainOffsets,
  rainWeights,
  runoffs,
  soakeds,
  waters,
  wayGains,
  wayStarts,
  wayTargets,
  worns,
} from './memory';

/** Less than this, in mm, is dry. It keeps a recession out of the slow range of subnormal numbers. */
const TRACE_MM: f32 = 1e-6;

export function runOff(): void {
  for (let node = 0; node < nodeCount; node++) {
    let rainMm = all(0);
    for (let i = rainOffsets[node]; i < rainOffsets[node + 1]; i++)
      rainMm = add(rainMm, mul(rain[rainColumns[i]], all(rainWeights[i])));
    let runoffM3 = all(0);
    for (let patch = patchStarts[node]; patch < patchStarts[node + 1]; patch++) {
      const runoffMm = inline.always(runOffPatch(patch, rainMm));
      for (let way = wayStarts[patch]; way < wayStarts[patch + 1]; way++) {
        const passed = mul(runoffMm, all(wayGains[way]));
        const target = wayTargets[way];
        if (target < 0) runoffM3 = add(runoffM3, passed);
        else waters[target] = add(waters[target], passed);
      }
    }
    runoffs[node] = mul(runoffM3, all(1.0 / 60));
  }
}

function runOffPatch(patch: i32, rainMm: v128): v128 {
  const own = patches.from(Patch.Size * patch);
  const one = all(1);
  const half = all(0.5);
  let wetMm = add(waters[patch], rainMm);
  if (own[Patch.Soil] != <f32>Soil.Sealed)
    wetMm = sub(wetMm, inline.always(soak(patch, own, wetMm, rainMm)));
  const evaporatedMm = v128.andnot(all(<f32>EVAPORATION_MM_PER_MIN), isOver(rainMm, all(0)));

  const depressionMm = all(own[Patch.DepressionMm]);
  const mobileMm = positive(sub(wetMm, depressionMm));
  let runoffMm = all(0);
  if (v128.any_true(isOver(mobileMm, all(TRACE_MM)))) {
    const earlierMm = least(positive(sub(waters[patch], depressionMm)), mobileMm);
    const addedMm = sub(mobileMm, earlierMm);
    let rate = all(own[Patch.DrainRate]);
    if (own[Patch.IsSheetFlow] != 0) {
      const undrainedMm = most(add(earlierMm, mul(addedMm, half)), all(TRACE_MM));
      const drained = add(one, mul(mul(rate, half), inline.always(twoThirdsPower(undrainedMm))));
      rate = mul(rate, inline.always(twoThirdsPower(div(undrainedMm, drained))));
    }
    const halfway = add(one, mul(rate, half));
    runoffMm = sub(
      mobileMm,
      div(add(earlierMm, mul(addedMm, halfway)), add(one, mul(rate, halfway))),
    );
  }
  waters[patch] = positive(sub(sub(wetMm, runoffMm), evaporatedMm));
  return runoffMm;
}

/** Gives what the soil takes. */
function soak(patch: i32, own: Singles, wetMm: v128, rainMm: v128): v128 {
  const soakedMm = soakeds[patch];
  const leastMm = all(own[Patch.Least]);
  let capacityMm: v128;
  if (own[Patch.Soil] == <f32>Soil.Horton) {
    capacityMm = most(
      sub(all(own[Patch.First]), mul(all(own[Patch.Decay]), worns[patch])),
      leastMm,
    );
  } else if (own[Patch.Soil] == <f32>Soil.CurveNumber) {
    const room = sub(all(1), div(soakedMm, all(own[Patch.MostMm])));
    capacityMm = mul(rainMm, mul(room, room));
  } else {
    const half = sub(soakedMm, mul(leastMm, all(0.5)));
    const pull = mul(add(leastMm, leastMm), add(soakedMm, all(own[Patch.First])));
    capacityMm = sub(f32x4.sqrt(add(mul(half, half), pull)), half);
  }
  const takenMm = positive(least(least(capacityMm, wetMm), sub(all(own[Patch.MostMm]), soakedMm)));
  const kept = choose(isOver(wetMm, all(0)), all(1), all(1 - own[Patch.Drying]));
  const wearMm = mul(takenMm, sub(all(1), div(leastMm, most(capacityMm, all(1e-9)))));
  soakeds[patch] = withoutTrace(mul(kept, add(soakedMm, takenMm)));
  worns[patch] = withoutTrace(mul(kept, add(worns[patch], wearMm)));
  return takenMm;
}

function withoutTrace(depthMm: v128): v128 {
  return where(isOver(depthMm, all(TRACE_MM)), depthMm);
}
