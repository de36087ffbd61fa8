import { instantiate } from '../formats/wasm.js';
import { boxCox } from '../statistics/box-cox.js';
import type { BottomUpPlan } from './bottom-up.js';
import { type Kernel, MEMBERS_PER_CALL as LANES } from './kernel.js';
import { outfallCurves } from './outfall-rain.js';
import { stackMoves } from './routing-order.js';

/** Nodes routed and then scored at a time: few enough to stay in the first-level cache. */
const BLOCK_SIZE = 128;

/** The host's side of `assembly/bottom-up.ts`. */
export function simdBottomUp(plan: BottomUpPlan): Kernel {
  const { order, routing, outfallAreas: areas } = plan;
  const { stepCount, columnCount } = routing;
  const { NS, PS, OT } = plan.terms;
  const nodeCount = order.length;
  const areaCount = areas.windowSteps.length;
  const { moves, depth } = stackMoves(routing.downstream);
  const series = (count: number) => [Float64Array, LANES * count * stepCount] as const;
  const block = [Float64Array, LANES * BLOCK_SIZE] as const;
  const curves = outfallCurves(areas);

  const { call, arrays } = instantiate(
    'bottom-up',
    {
      stepCount,
      columnCount,
      rain: series(columnCount),
      member: [Float64Array, columnCount * stepCount],
      zeros: series(1),
      stack: series(depth + 1),
      stackMoves: moves,
      nodeCount,
      order,
      runoffGain: routing.runoffGain,
      surfaceDecay: routing.surfaceDecay,
      pipeDecay: routing.pipeDecay,
      nodeRainOffsets: routing.rainWeights.offsets,
      nodeRainColumns: routing.rainWeights.columns,
      nodeRainWeights: routing.rainWeights.weights,
      fixedLogits: plan.fixedLogits,
      saturationPerRunoff: plan.saturationPerRunoff,
      capacityM3PerS: plan.capacityM3PerS,
      areaOf: areas.areaOf,
      areaCount,
      windowSteps: new Int32Array(areas.windowSteps),
      areaRainOffsets: areas.rainWeights.offsets,
      areaRainColumns: areas.rainWeights.columns,
      areaRainWeights: areas.rainWeights.weights,
      areaRain: series(areaCount),
      outfallTerms: series(areaCount),
      terms: Float64Array.of(NS.coefficient, NS.lambda, PS.coefficient, PS.lambda),
      blockSize: BLOCK_SIZE,
      peakSteps: block,
      peakFlows: block,
      peakRunoffs: block,
      logits: block,
      predictor: block,
      probabilities: [Float32Array, LANES * nodeCount],
      floodSteps: [Uint16Array, LANES * nodeCount],
    },
    {
      outfallTerm: (area, intensityMmPerH) =>
        OT.coefficient * boxCox(curves[area](intensityMmPerH), OT.lambda),
    },
  );

  return (members) => {
    members.forEach((rainMmPerH, lane) => {
      arrays.member.set(rainMmPerH);
      call.loadMember(lane, rainMmPerH.length / columnCount);
    });
    call.forecast();
    return members.map((_, lane) => ({
      probability: arrays.probabilities.slice(lane * nodeCount, (lane + 1) * nodeCount),
      floodStep: arrays.floodSteps.slice(lane * nodeCount, (lane + 1) * nodeCount),
    }));
  };
}
