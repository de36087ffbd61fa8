import { instantiate } from '../../base/wasm.js';
import { type Kernel, MEMBERS_PER_CALL as LANES } from '../engine.js';
import { BLOCK_SIZE, laneOf, loadMembers, rainArrays, vectors } from '../simd-host.js';
import type { AdaptivePlan } from './plan.js';
import { INTERVAL_ERRORS, NEAR_PEAK, SCALE, TOTALS } from './totals.js';

/** The host's side of `assembly/adaptive.ts`. */
export function simdAdaptive(plan: AdaptivePlan): Kernel {
  const { order, stepCount, leadSteps, keepsMemberCourses } = plan;
  const { burstShare, areaShare, lambda } = plan.coefficients;
  const nodeCount = order.length;
  const leadCount = leadSteps.length;
  const instance = instantiate('adaptive', {
    ...rainArrays(plan, plan.areaRainWeights),
    stepMin: plan.stepS / 60,
    pastSteps: plan.pastSteps,
    burstShare,
    areaShare,
    lambda,
    scale: SCALE,
    intervalErrors: INTERVAL_ERRORS,
    nearPeak: NEAR_PEAK,
    leadCount,
    leadSteps,
    keepsMemberCourses: Number(keepsMemberCourses),
    nodeCount,
    order,
    ownWeight: plan.ownWeight,
    upstreamWeight: plan.upstreamWeight,
    areaOf: plan.areaOf,
    burstDecay: plan.burstDecay,
    fillingDecay: plan.fillingDecay,
    thresholdMmPerH: plan.thresholdMmPerH,
    slope: plan.slope,
    thresholdError: plan.thresholdError,
    seenLoadMmPerH: plan.seenLoadMmPerH,
    startBursts: vectors(nodeCount),
    startFillings: vectors(nodeCount),
    areaRain: vectors(stepCount),
    peaks: vectors(stepCount + 1),
    bursts: vectors(stepCount + 1),
    blockSize: BLOCK_SIZE,
    ratios: vectors(BLOCK_SIZE + leadCount + 1),
    logits: vectors(3 * BLOCK_SIZE + leadCount + 1),
    isWet: vectors(BLOCK_SIZE),
    totals: [Float64Array, (TOTALS.length + leadCount) * nodeCount],
    probabilities: [Float32Array, LANES * nodeCount],
    floodMinutes: [Uint16Array, LANES * nodeCount],
    courses: [Float32Array, keepsMemberCourses ? LANES * nodeCount * leadCount : 0],
  });

  const { call, arrays } = instance;
  // The kernel passes over the nodes without a prediction.
  arrays.courses.fill(NaN);
  return {
    forecast: (members) => {
      loadMembers(instance, members, plan.columnCount);
      const isWarm = members.some(({ start }) => start);
      for (let lane = 0; isWarm && lane < members.length; lane++) {
        const { start } = members[lane];
        order.forEach((row, node) => {
          arrays.startBursts[LANES * node + lane] = burstShare * (start?.burstMmPerH[row] ?? 0);
          arrays.startFillings[LANES * node + lane] =
            (1 - burstShare) * (start?.fillingMmPerH[row] ?? 0);
        });
      }
      call.forecast(members.length, Number(isWarm));
      return members.map((_, lane) => ({
        probability: laneOf(arrays.probabilities, lane),
        floodMinute: laneOf(arrays.floodMinutes, lane),
        course: keepsMemberCourses ? laneOf(arrays.courses, lane) : undefined,
      }));
    },
    totals: () => arrays.totals,
  };
}
