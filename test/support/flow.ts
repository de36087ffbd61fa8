import { compileFlowNetwork } from '../../src/engines/hydraulic/network.js';
import { Router } from '../../src/engines/hydraulic/router.js';
import { RainWeightsBuilder } from '../../src/rain/place/weights.js';
import { drained, manhole, outfall } from './networks.js';
import { T0_MS } from './rain.js';

export const flowNetworkOf = (network, warn = () => {}) =>
  compileFlowNetwork(drained(network).topology, warn);

/** A chamber with upright walls and a steady inflow. A street without an area loses its water. */
export function tank(id, bedM, { inM3PerS = 0, depthM = 5, areaM2 = 1, streetAreaM2 = 100 } = {}) {
  const node = manhole(id, 0, bedM, { areaM2: 0, depthM });
  Object.assign(node.chambers[0], { areasM2: [areaM2, areaM2], streetAreaM2 });
  return { ...node, inflows: [{ id, dischargeM3PerS: inM3PerS }] };
}

export const sea = (outlet = {}) => ({ ...outfall('out', 100), outlet });

/** Runs one member from T0 under `rainAt(minute)` in mm/h, and gives what stood after each minute. */
export function run(network, minutes, { rainAt = () => 0, ...options } = {}) {
  const flow = flowNetworkOf(network);
  const everywhere = new RainWeightsBuilder(network.nodes.length);
  network.nodes.forEach(() => (everywhere.add(0, 1), everywhere.endPlace()));
  const router = new Router(flow, everywhere.build(), 1, options);
  const { solver } = router;
  const { lanes, vectors } = solver.loops;
  const byId = (valueAt) =>
    Object.fromEntries(
      network.nodes.map(({ id }, row) => [id, valueAt(flow.arrays.rows.indexOf(row))]),
    );
  const rainMmPerH = Array.from({ length: minutes }, (_, minute) => rainAt(minute));
  return router.inBatches([{ rainMmPerH }], { startMs: T0_MS, stepS: 60 }, (_, advanceTo) =>
    rainMmPerH.map((__, minute) => {
      advanceTo(minute + 1);
      return {
        levelM: byId((node) => flow.arrays.floorsM[node] + vectors.depths[lanes * node]),
        spilledM3: byId((node) => vectors.spilledVolumes[lanes * node]),
        runoffM3PerS: byId((node) => vectors.runoffs[lanes * node]),
        outM3: solver.ledgers[0].volumesM3[0],
        balanceError: solver.ledgers[0].balanceError,
      };
    }),
  );
}

/** The levels once nothing changes any more. */
export const steadyLevelsM = (network, options) => run(network, 120, options).at(-1).levelM;
