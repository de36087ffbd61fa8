import type { BoxCoxTerm, Kernel, Peaks } from './kernel.js';
import { NO_NODE } from './node-table.js';
import type { RoutingPlan } from './routing-plan.js';
import { addresses, instantiate } from './wasm.js';

const LANES = 2;

/** Nodes scored at a time: few enough to stay in the first-level cache. */
const SCORE_BLOCK = 1024;

/** The host's side of the WebAssembly kernel in `assembly/`. */
export function createSimdKernel(plan: RoutingPlan): Kernel {
  const { stepCount, columnCount, downstream, rainWeights } = plan;
  const nodeCount = downstream.length;
  const { isLeaf, isTributary, isRoot, stackDepth } = stackMoves(downstream);
  const { functions, arrays } = instantiate({
    isLeaf,
    isTributary,
    isRoot,
    runoffGain: plan.runoffGain,
    surfaceDecay: plan.surfaceDecay,
    pipeDecay: plan.pipeDecay,
    ...rainWeights,
    rain: [Float64Array, LANES * columnCount * stepCount],
    scratch: [Float64Array, LANES * (stackDepth + 2) * stepCount],
    peakFlows: [Float64Array, LANES * nodeCount],
    peakRunoffs: [Float64Array, LANES * nodeCount],
    peakSteps: [Uint16Array, LANES * nodeCount],
    logits: [Float64Array, SCORE_BLOCK],
    predictor: [Float64Array, SCORE_BLOCK],
  });

  function route(rainMmPerH: Float64Array[]): Peaks[] {
    const { rain, peakFlows, peakRunoffs, peakSteps } = arrays;
    rainMmPerH.forEach((member, lane) => {
      for (let i = 0; i < member.length; i++) rain[LANES * i + lane] = member[i];
    });
    functions.routePair(
      nodeCount,
      stepCount,
      ...addresses(arrays.isLeaf, arrays.isTributary, arrays.isRoot),
      ...addresses(arrays.runoffGain, arrays.surfaceDecay, arrays.pipeDecay),
      ...addresses(arrays.offsets, arrays.columns, arrays.weights, rain),
      ...addresses(arrays.scratch, peakFlows, peakRunoffs, peakSteps),
    );
    return rainMmPerH.map((_, lane) => {
      const [start, end] = [lane * nodeCount, (lane + 1) * nodeCount];
      return {
        step: peakSteps.subarray(start, end),
        flowM3PerS: peakFlows.subarray(start, end),
        runoffM3PerS: peakRunoffs.subarray(start, end),
      };
    });
  }

  function score(offsets: Float64Array, terms: BoxCoxTerm[], probabilities: Float64Array): void {
    const { logits, predictor } = arrays;
    for (let start = 0; start < offsets.length; start += SCORE_BLOCK) {
      const end = Math.min(start + SCORE_BLOCK, offsets.length);
      const evenCount = end - start + ((end - start) % 2);
      logits.set(offsets.subarray(start, end));
      for (const { values, coefficient, lambda } of terms) {
        predictor.set(values.subarray(start, end));
        functions.addBoxCoxTerm(
          logits.byteOffset,
          predictor.byteOffset,
          evenCount,
          coefficient,
          lambda,
        );
      }
      functions.applyLogistic(logits.byteOffset, evenCount);
      probabilities.set(logits.subarray(0, end - start), start);
    }
  }

  return { lanes: LANES, route, score };
}

/** What each node does to the stack of hydrographs: a leaf pushes, a tributary or a root pops. */
export function stackMoves(downstream: Int32Array): {
  isLeaf: Uint8Array;
  isTributary: Uint8Array;
  isRoot: Uint8Array;
  stackDepth: number;
} {
  const isLeaf = new Uint8Array(downstream.length).fill(1);
  const isTributary = new Uint8Array(downstream.length);
  const isRoot = new Uint8Array(downstream.length);
  let depth = 0;
  let stackDepth = 0;
  for (let node = 0; node < downstream.length; node++) {
    const next = downstream[node];
    if (next === NO_NODE) isRoot[node] = 1;
    else if (isLeaf[next]) isLeaf[next] = 0;
    else isTributary[node] = 1;
    depth += isLeaf[node];
    stackDepth = Math.max(stackDepth, depth);
    depth -= isTributary[node] + isRoot[node];
  }
  return { isLeaf, isTributary, isRoot, stackDepth };
}
