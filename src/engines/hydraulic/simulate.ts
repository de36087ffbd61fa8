import { instantiate } from '../../base/wasm.js';
import { M_PER_S_PER_MM_PER_H } from '../../hydraulics/constants.js';
import { surfaceRunoffMmPerH } from '../../hydraulics/surface-runoff.js';
import type { FlowModel } from './flow-model.js';
import { LAYER_COUNT } from './storage.js';

/** The storms that run at once. */
export const LANES = 4;

/** By the topology's index of each node. */
export interface FlowResult {
  /** The highest water level as a share of the depth at which the node floods. */
  fullness: Float32Array;
  /** The most that stood on its street, or all that was lost there; of an outfall, all that left. */
  spilledM3: Float32Array;
}

/**
 * Runs storms of equal length, each the same all over the network. `watch` sees, after each step,
 * what each node has spilled so far.
 */
export type Solver = (
  stormsMmPerH: number[][],
  settings: { stepS: number; iterations: number },
  watch?: (storm: number, step: number, spilledM3: Float32Array) => void,
) => FlowResult[];

export function simulate(model: FlowModel, ...run: Parameters<Solver>): FlowResult[] {
  return solverFor(model)(...run);
}

/** For several runs, which then share their memory. */
export function solverFor(model: FlowModel): Solver {
  const { order, surfaceClasses } = model;
  const perNode = [Float32Array, LANES * order.length] as const;
  const { call, arrays } = instantiate('flow', {
    ...model.arrays,
    nodeCount: order.length,
    entryCount: model.entryCount,
    linkCount: model.arrays.linkEnds.length / 3,
    runoffRates: [Float32Array, LANES * surfaceClasses.length],
    couplings: [Float32Array, LANES * model.entryCount],
    depths: perNode,
    imbalances: perNode,
    storageRates: perNode,
    volumes: perNode,
    heldVolumes: perNode,
    areas: perNode,
    highestDepths: perNode,
    spilledVolumes: perNode,
  });
  const laneOf = (
    vectors: Float32Array,
    lane: number,
    unitAt?: (place: number) => number,
  ): Float32Array => {
    const values = new Float32Array(order.length);
    for (let place = 0; place < order.length; place++)
      values[order[place]] = vectors[LANES * place + lane] / (unitAt?.(place) ?? 1);
    return values;
  };
  const floodDepthM = (place: number): number => arrays.layers[3 * (LAYER_COUNT * (place + 1) - 1)];

  return (stormsMmPerH, { stepS, iterations }, watch) => {
    const results: FlowResult[] = [];
    for (let first = 0; first < stormsMmPerH.length; first += LANES) {
      const storms = stormsMmPerH.slice(first, first + LANES);
      const runoff = storms.map((storm) =>
        surfaceClasses.map((surface) => surfaceRunoffMmPerH(surface, storm, stepS)),
      );
      call.start();
      for (let step = 0; step < storms[0].length; step++) {
        runoff.forEach((byClass, lane) =>
          byClass.forEach(
            (series, i) =>
              (arrays.runoffRates[LANES * i + lane] = series[step] * M_PER_S_PER_MM_PER_H),
          ),
        );
        call.step(stepS, iterations);
        if (watch)
          storms.forEach((_, lane) =>
            watch(first + lane, step, laneOf(arrays.spilledVolumes, lane)),
          );
      }
      results.push(
        ...storms.map((_, lane) => ({
          fullness: laneOf(arrays.highestDepths, lane, floodDepthM),
          spilledM3: laneOf(arrays.spilledVolumes, lane),
        })),
      );
    }
    return results;
  };
}
