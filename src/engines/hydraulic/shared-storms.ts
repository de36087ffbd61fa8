// Many storms over one network, shared out between this thread and a helper.
import { availableParallelism } from 'node:os';
import { inSharedMemory, startHelper } from '../../base/worker-thread.js';
import type { FlowModel } from './flow-model.js';
import { LANES } from './simd.js';
import { type FlowResult, solverFor } from './simulate.js';
import type { Solver } from './solver.js';

interface StormSet {
  stormsMmPerH: number[][];
  stepS: number;
  iterations: number;
}

/** Plain data in shared memory, so that it can go to a worker. */
export interface SharedWork {
  model: FlowModel;
  batches: (StormSet & { results: FlowResult[] })[];
  /** The first batch that no thread has taken. */
  next: Int32Array;
  isDone: Int32Array;
}

/** Below this, the storms are over before a thread has started. */
const LEAST_NODES_FOR_HELPER = 1500;

/** Sets the storms going, and returns a function that helps to finish them. Threads change no result. */
export function startStorms(model: FlowModel, sets: StormSet[]): () => FlowResult[][] {
  const nodeCount = model.order.length;
  const perNode = (): Float32Array => new Float32Array(new SharedArrayBuffer(4 * nodeCount));
  const results = sets.map(({ stormsMmPerH }) =>
    stormsMmPerH.map(() => ({ fullness: perNode(), spilledM3: perNode() })),
  );
  const batches = sets.flatMap((set, i) =>
    Array.from({ length: Math.ceil(set.stormsMmPerH.length / LANES) }, (_, batch) => ({
      ...set,
      stormsMmPerH: set.stormsMmPerH.slice(LANES * batch, LANES * (batch + 1)),
      results: results[i].slice(LANES * batch, LANES * (batch + 1)),
    })),
  );
  const counters = inSharedMemory({
    next: new Int32Array(1),
    isDone: new Int32Array(batches.length),
  });
  const work: SharedWork = { model, batches, ...counters };
  if (nodeCount >= LEAST_NODES_FOR_HELPER && availableParallelism() > 1)
    startHelper('flow-worker', { ...work, model: inSharedMemory(model) });

  return () => {
    const startMs = performance.now();
    const solver = solverFor(model);
    takeBatches(work, solver);
    // Should the helper have stopped, its last batch is done here after all.
    const patienceMs = 1000 + performance.now() - startMs;
    for (const batch of batches.keys())
      if (Atomics.wait(work.isDone, batch, 0, patienceMs) === 'timed-out')
        runBatch(work, batch, solver);
    return results;
  };
}

export function takeBatches(work: SharedWork, solver = solverFor(work.model)): void {
  for (let batch; (batch = Atomics.add(work.next, 0, 1)) < work.batches.length;)
    runBatch(work, batch, solver);
}

function runBatch({ batches, isDone }: SharedWork, index: number, solver: Solver): void {
  const batch = batches[index];
  solver(batch.stormsMmPerH, batch).forEach(({ fullness, spilledM3 }, lane) => {
    batch.results[lane].fullness.set(fullness);
    batch.results[lane].spilledM3.set(spilledM3);
  });
  Atomics.store(isDone, index, 1);
  Atomics.notify(isDone, index);
}
