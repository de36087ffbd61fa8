import { instantiate } from '../../base/wasm.js';
import type { RainWeights } from '../../rain/place/weights.js';
import { Conduit } from './layout.js';
import { type Loops, vectorCounts } from './loops.js';
import type { FlowNetwork } from './network.js';

/** The members that share a vector, and so a time step. */
export const LANES = 4;

/** The host's side of `assembly/flow.ts`. */
export function simdLoops(network: FlowNetwork, weights: RainWeights, columnCount: number): Loops {
  const counts = vectorCounts(network, columnCount);
  const { depths: nodeCount, flows: linkCount } = counts;
  const vectors = Object.entries({ ...counts, layerBottoms: nodeCount, layerTops: nodeCount }).map(
    ([name, count]) => [name, [Float32Array, LANES * count] as const] as const,
  );
  const constants = Object.entries(network.arrays).filter(
    ([name]) => !['rows', 'floorsM', 'initialDepthsM'].includes(name),
  );
  const { call, arrays } = instantiate('flow', {
    ...(Object.fromEntries([...constants, ...vectors]) as object),
    nodeCount,
    linkCount,
    conduitCount: network.arrays.conduits.length / Conduit.Size,
    rainOffsets: weights.offsets,
    rainColumns: weights.columns,
    rainWeights: new Float32Array(weights.weights),
    inflows: [Float32Array, nodeCount],
    isActive: [Uint8Array, nodeCount],
    isUnsettled: [Uint8Array, nodeCount],
    isLinkActive: [Uint8Array, linkCount],
    activeNodes: [Int32Array, nodeCount],
    activeLinks: [Int32Array, linkCount],
    unsettledNodes: [Int32Array, nodeCount],
  });
  const { fill, runOff, beginStep, iterate, endStep } = call;
  return {
    ...{ fill, runOff, beginStep, iterate, endStep },
    lanes: LANES,
    // V8 reads a copy's keys faster than those of an object that was built key by key.
    vectors: { ...arrays } as unknown as Loops['vectors'],
    inflows: arrays.inflows,
    isActive: arrays.isActive,
  };
}
