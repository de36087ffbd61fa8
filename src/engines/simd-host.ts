// What the hosts of the SIMD kernels share: the arrays of `assembly/rain.ts` and `assembly/stack.ts`.
import type { WasmInstance } from '../base/wasm.js';
import { type RoutingGrid, stackMoves } from '../network/routing-order.js';
import type { RainWeights } from '../rain/place/weights.js';
import { type MemberInput, MEMBERS_PER_CALL as LANES } from './engine.js';

/** Nodes routed and then scored at a time: few enough to stay in the first-level cache. */
export const BLOCK_SIZE = 128;

type Empty = readonly [Float64ArrayConstructor, number];

export function vectors(count: number): Empty {
  return [Float64Array, LANES * count];
}

export function rainArrays(
  {
    stepCount,
    columnCount,
    downstream,
    rainWeights,
  }: RoutingGrid & { downstream: Int32Array; rainWeights: RainWeights },
  areaWeights: RainWeights,
): { member: Empty } {
  const { moves, depth } = stackMoves(downstream);
  const arrays = {
    stepCount,
    columnCount,
    rain: vectors(columnCount * stepCount),
    member: [Float64Array, columnCount * stepCount] as const,
    zeros: vectors(stepCount),
    stack: vectors((depth + 1) * stepCount),
    stackMoves: moves,
    nodeRainOffsets: rainWeights.offsets,
    nodeRainColumns: rainWeights.columns,
    nodeRainWeights: rainWeights.weights,
    areaRainOffsets: areaWeights.offsets,
    areaRainColumns: areaWeights.columns,
    areaRainWeights: areaWeights.weights,
  };
  return arrays;
}

export function loadMembers(
  { call, arrays }: WasmInstance<{ member: Float64Array }>,
  members: MemberInput[],
  columnCount: number,
): void {
  members.forEach(({ rainMmPerH }, lane) => {
    arrays.member.set(rainMmPerH);
    call.loadMember(lane, rainMmPerH.length / columnCount);
  });
}

/** A copy of one member's part of a result array. */
export function laneOf(results: Float32Array, lane: number): Float32Array<ArrayBuffer>;
export function laneOf(results: Uint16Array, lane: number): Uint16Array<ArrayBuffer>;
export function laneOf(
  results: Float32Array | Uint16Array,
  lane: number,
): Float32Array | Uint16Array {
  const length = results.length / LANES;
  return results.slice(lane * length, (lane + 1) * length);
}
