// Storms without a date that are the same all over the network, as probes and design storms are.
import { highest } from '../../base/numbers.js';
import { NO_NODE } from '../../network/node-table.js';
import type { RainWeights } from '../../rain/place/weights.js';
import type { Ledger } from './ledger.js';
import type { FlowNetwork } from './network.js';
import { Router, type RouterOptions } from './router.js';

/** By the topology's index of each node. */
export interface FlowResult {
  /** The highest water level as a share of the depth at which the node floods. */
  fullness: Float32Array;
  /** All that rose onto its street. */
  spilledM3: Float32Array;
  ledger: Pick<Ledger, 'volumesM3' | 'peakFlowsM3PerS' | 'balanceError'>;
  unsettledShare: number;
}

/** Each storm has an intensity per minute. Tides and inflows stand at their means. */
export function simulate(
  network: FlowNetwork,
  stormsMmPerH: number[][],
  options: RouterOptions = {},
): FlowResult[] {
  return simulatorFor(network, options)(stormsMmPerH);
}

/** For several runs, which then share their memory. */
export function simulatorFor(
  network: FlowNetwork,
  options: RouterOptions,
): (stormsMmPerH: number[][]) => FlowResult[] {
  const { rows } = network.arrays;
  const rowCount = highest(rows) + 1;
  const everywhere: RainWeights = {
    offsets: new Int32Array(rowCount + 1).map((_, row) => row),
    columns: new Int32Array(rowCount),
    weights: new Float64Array(rowCount).fill(1),
  };
  const router = new Router(network, everywhere, 1, { ...options, isSteady: true });
  const { solver } = router;
  const { lanes, vectors } = solver.loops;
  const resultOf = (lane: number): FlowResult => {
    const [fullness, spilledM3] = [new Float32Array(rowCount), new Float32Array(rowCount)];
    rows.forEach((row, node) => {
      if (row === NO_NODE) return;
      fullness[row] =
        vectors.highestDepths[lanes * node + lane] / network.arrays.streetDepthsM[node];
      spilledM3[row] = vectors.spilledVolumes[lanes * node + lane];
    });
    const { volumesM3, peakFlowsM3PerS, balanceError } = solver.ledgers[lane];
    return {
      fullness,
      spilledM3,
      ledger: { volumesM3, peakFlowsM3PerS, balanceError },
      unsettledShare: solver.unsettledShare,
    };
  };
  return (stormsMmPerH) =>
    router.inBatches(
      stormsMmPerH.map((rainMmPerH) => ({ rainMmPerH })),
      { startMs: 0, stepS: 60 },
      (batch, advanceTo) => {
        advanceTo(highest(batch.map(({ rainMmPerH }) => rainMmPerH.length)));
        return batch.map((_, lane) => resultOf(lane));
      },
    );
}
