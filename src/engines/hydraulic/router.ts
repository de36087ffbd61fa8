// Runs members through the solver, as many at a time as its loops have lanes.
import { NO_NODE } from '../../network/node-table.js';
import { type RainWeights, RainWeightsBuilder } from '../../rain/place/weights.js';
import type { KernelName } from '../engine.js';
import type { FlowNetwork } from './network.js';
import { plainLoops } from './plain/loops.js';
import { simdLoops } from './simd.js';
import { Solver, type SolverOptions } from './solver.js';

export interface RouterOptions extends SolverOptions {
  kernel?: KernelName;
}

export interface Routed {
  /** `[column * steps + step]`, dry past its end. */
  rainMmPerH: ArrayLike<number>;
  state?: Float64Array;
}

export class Router {
  readonly solver: Solver;

  /** `weights` are by row of the node table. */
  constructor(
    network: FlowNetwork,
    weights: RainWeights,
    private readonly columnCount: number,
    options: RouterOptions,
  ) {
    const byNode = new RainWeightsBuilder(network.arrays.rows.length);
    for (const row of network.arrays.rows) {
      if (row !== NO_NODE) byNode.copy(weights, row);
      byNode.endPlace();
    }
    const loops = (options.kernel === 'plain' ? plainLoops : simdLoops)(
      network,
      byNode.build(),
      columnCount,
    );
    this.solver = new Solver(network, loops, options);
  }

  /**
   * `routeBatch` is given each batch of members once the solver stands at their start, and a
   * function that takes it on to a minute. Its results come back in the members' order.
   */
  inBatches<Member extends Routed, Result>(
    members: Member[],
    { startMs, stepS }: { startMs: number; stepS: number },
    routeBatch: (batch: Member[], advanceTo: (minute: number) => void) => Result[],
  ): Result[] {
    const { solver, columnCount } = this;
    const { lanes, vectors } = solver.loops;
    const results: Result[] = [];
    for (let first = 0; first < members.length; first += lanes) {
      const batch = members.slice(first, first + lanes);
      // A spare lane repeats a member, so that it has no say in the steps.
      const filled = Array.from({ length: lanes }, (_, lane) => batch[lane] ?? batch[0]);
      solver.start(
        startMs / 1000,
        filled.map(({ state }) => state),
      );
      let minute = 0;
      const advanceTo = (end: number): void => {
        for (; minute < end; minute++) {
          const step = Math.floor((60 * minute) / stepS);
          filled.forEach(({ rainMmPerH }, lane) => {
            const stepCount = rainMmPerH.length / columnCount;
            for (let column = 0; column < columnCount; column++)
              vectors.rain[lanes * column + lane] =
                step < stepCount ? rainMmPerH[column * stepCount + step] / 60 : 0;
          });
          solver.advanceMinute();
        }
      };
      results.push(...routeBatch(batch, advanceTo));
    }
    return results;
  }
}
