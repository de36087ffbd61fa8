// Many storms over one network, shared out between this thread and a helper.
import { availableParallelism } from 'node:os';
import { highest } from '../../base/numbers.js';
import { inSharedMemory, startHelper } from '../../base/worker-thread.js';
import type { FlowNetwork } from './network.js';
import { LANES } from './simd.js';
import { type FlowResult, simulatorFor } from './simulate.js';

/** The share of unsettled steps stands in an array, so that the helper can set it. */
export type SharedResult = Pick<FlowResult, 'fullness' | 'spilledM3'> & {
  unsettledShare: Float32Array;
};

/** Plain data in shared memory, so that it can go to a worker. */
export interface SharedWork {
  network: FlowNetwork;
  tolerance: number;
  batches: { stormsMmPerH: number[][]; results: SharedResult[] }[];
  /** The first batch that no thread has taken. */
  next: Int32Array;
  isDone: Int32Array;
}

type Simulator = ReturnType<typeof simulatorFor>;

/** Below this, the storms are over before a thread has started. */
const LEAST_NODES_FOR_HELPER = 1500;

/** Sets the storms going, and returns a function that helps to finish them. Threads change no result. */
export function startStorms(
  network: FlowNetwork,
  stormsMmPerH: number[][],
  tolerance = 1,
): () => SharedResult[] {
  const nodeCount = highest(network.arrays.rows) + 1;
  const shared = (length: number): Float32Array =>
    new Float32Array(new SharedArrayBuffer(4 * length));
  const results = stormsMmPerH.map(() => ({
    fullness: shared(nodeCount),
    spilledM3: shared(nodeCount),
    unsettledShare: shared(1),
  }));
  const batches = Array.from({ length: Math.ceil(results.length / LANES) }, (_, batch) => ({
    stormsMmPerH: stormsMmPerH.slice(LANES * batch, LANES * (batch + 1)),
    results: results.slice(LANES * batch, LANES * (batch + 1)),
  })).reverse();
  const counters = inSharedMemory({
    next: new Int32Array(1),
    isDone: new Int32Array(batches.length),
  });
  const work: SharedWork = { network, tolerance, batches, ...counters };
  if (nodeCount >= LEAST_NODES_FOR_HELPER && availableParallelism() > 1)
    startHelper('flow-worker', { ...work, network: inSharedMemory(network) });

  return () => {
    const startMs = performance.now();
    const simulator = simulatorFor(network, { tolerance });
    takeBatches(work, simulator);
    // Should the helper have stopped, its last batch is done here after all.
    const patienceMs = 1000 + performance.now() - startMs;
    for (const batch of batches.keys())
      if (Atomics.wait(work.isDone, batch, 0, patienceMs) === 'timed-out')
        runBatch(work, batch, simulator);
    return results;
  };
}

export function takeBatches(
  work: SharedWork,
  simulator = simulatorFor(work.network, { tolerance: work.tolerance }),
): void {
  for (let batch; (batch = Atomics.add(work.next, 0, 1)) < work.batches.length;)
    runBatch(work, batch, simulator);
}

function runBatch({ batches, isDone }: SharedWork, index: number, simulator: Simulator): void {
  const { stormsMmPerH, results } = batches[index];
  simulator(stormsMmPerH).forEach(({ fullness, spilledM3, unsettledShare }, lane) => {
    results[lane].fullness.set(fullness);
    results[lane].spilledM3.set(spilledM3);
    results[lane].unsettledShare[0] = unsettledShare;
  });
  Atomics.store(isDone, index, 1);
  Atomics.notify(isDone, index);
}
