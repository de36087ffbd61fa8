import { instantiate } from '../../base/wasm.js';
import { boxCox } from '../../statistics/box-cox.js';
import { type Kernel, MEMBERS_PER_CALL as LANES } from '../engine.js';
import { BLOCK_SIZE, laneOf, loadMembers, rainArrays, vectors } from '../simd-host.js';
import type { PublishedPlan } from './plan.js';
import { returnPeriodPredictor } from './return-periods.js';

/** The host's side of `assembly/bottom-up.ts`. */
export function simdBottomUp(plan: PublishedPlan): Kernel {
  const { order, stepCount, areaWindowSteps, leadSteps } = plan;
  const { NS, PS, OT } = plan.terms;
  const nodeCount = order.length;
  const areaCount = areaWindowSteps.length;
  const leadCount = leadSteps.length;
  const block = vectors(BLOCK_SIZE + leadCount);
  const returnPeriod = returnPeriodPredictor(plan);
  const outfallTerm = (area: number, intensityMmPerH: number): number =>
    OT.coefficient * boxCox(returnPeriod(areaWindowSteps[area], intensityMmPerH), OT.lambda);

  const instance = instantiate(
    'bottom-up',
    {
      ...rainArrays(plan, plan.areaRainWeights),
      stepMin: plan.stepS / 60,
      nodeCount,
      order,
      runoffGain: plan.runoffGain,
      surfaceDecay: plan.surfaceDecay,
      pipeDecay: plan.pipeDecay,
      fixedLogits: plan.fixedLogits,
      saturationPerRunoff: plan.saturationPerRunoff,
      capacityM3PerS: plan.capacityM3PerS,
      areaOf: plan.areaOf,
      areaCount,
      windowSteps: areaWindowSteps,
      areaRain: vectors(areaCount * stepCount),
      outfallTerms: vectors(areaCount * stepCount),
      terms: Float64Array.of(NS.coefficient, NS.lambda, PS.coefficient, PS.lambda),
      blockSize: BLOCK_SIZE,
      leadCount,
      leadSteps,
      peakOfLead: [Int32Array, leadCount],
      peakSteps: block,
      peakFlows: block,
      peakRunoffs: block,
      logits: block,
      predictor: block,
      probabilities: [Float32Array, LANES * nodeCount],
      floodMinutes: [Uint16Array, LANES * nodeCount],
      courses: [Float32Array, LANES * nodeCount * leadCount],
    },
    { outfallTerm },
  );

  const { call, arrays } = instance;
  return {
    forecast: (members) => {
      loadMembers(instance, members, plan.columnCount);
      call.forecast();
      return members.map((_, lane) => ({
        probability: laneOf(arrays.probabilities, lane),
        floodMinute: laneOf(arrays.floodMinutes, lane),
        course: leadCount > 0 ? laneOf(arrays.courses, lane) : undefined,
      }));
    },
  };
}
