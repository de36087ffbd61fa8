import { sumOf } from '../base/numbers.js';
import { TYPICAL_DEPTH_M } from '../hydraulics/chamber.js';
import { runoffShare } from '../hydraulics/surface-runoff.js';
import { surfacesOf } from '../network/graph.js';
import {
  type NodeStatus,
  type NodeTable,
  PAVED_RUNOFF_COEFFICIENT,
  statusCode,
} from '../network/node-table.js';
import type { PathForest } from '../network/path-forest.js';
import { routingOrder } from '../network/routing-order.js';
import type { Topology } from '../network/topology.js';
import type { NodeAttributes } from '../network/types.js';

/** Where a network has no sizes, its pipes are taken to be designed for 60 l/s per hectare. */
const DESIGN_RUNOFF_M_PER_S = 6e-6;
const LEAST_CAPACITY_M3_PER_S = 0.03;

/** Flattens a drained network into the engine's columns. */
export function compileNodeTable(topology: Topology, forest: PathForest): NodeTable {
  const { nodes } = topology;
  const column = (value: (node: NodeAttributes, row: number) => number | undefined): Float64Array =>
    new Float64Array(nodes.length).map((_, row) => value(nodes[row], row) ?? NaN);

  const table: NodeTable = {
    ids: nodes.map(({ id }) => id),
    x: column(({ x }) => x),
    y: column(({ y }) => y),
    downstream: forest.downstream,
    outfall: forest.target,
    order: routingOrder(forest.downstream),
    status: new Int32Array(nodes.length),
    runoffAreaM2: column((node) => node.runoffAreaM2),
    runoffCoefficient: column(runoffCoefficient),
    surfaceSlope: column(
      (node, row) => node.catchments?.at(0)?.slope ?? streetSlope(topology, row),
    ),
    upstreamAreaM2: column((node) => node.upstreamAreaM2),
    concentrationTimeMin: column((node) => node.concentrationTimeMin),
    capacityM3PerS: column(
      (node) =>
        node.capacityM3PerS ||
        Math.max(DESIGN_RUNOFF_M_PER_S * node.upstreamAreaM2!, LEAST_CAPACITY_M3_PER_S),
    ),
    depthM: column(
      ({ streetLevelM = NaN, bedLevelM = NaN }) => streetLevelM - bedLevelM || TYPICAL_DEPTH_M,
    ),
  };
  nodes.forEach((_, row) => (table.status[row] = statusCode(statusOf(topology, row))));
  return table;
}

function statusOf({ nodes, linksAt }: Topology, row: number): NodeStatus {
  const { outlet, chambers, isDrained } = nodes[row];
  if (outlet) return 'outfall';
  if (linksAt[row].length === 0) return 'no-outfall';
  if (chambers?.length && chambers.every((chamber) => chamber.isSealed)) return 'sealed';
  return isDrained ? 'predicted' : 'island';
}

function runoffCoefficient(node: NodeAttributes): number {
  const effectiveAreaM2 = sumOf(
    surfacesOf(node),
    (surface) => surface.areaM2 * (surface.cover === 'unpaved' ? runoffShare(surface) : 1),
  );
  return node.runoffAreaM2 > 0
    ? (PAVED_RUNOFF_COEFFICIENT * effectiveAreaM2) / node.runoffAreaM2
    : 0;
}

/** The mean slope of the streets that meet at a node. */
function streetSlope(topology: Topology, row: number): number {
  let [riseM, lengthM] = [0, 0];
  for (const link of topology.linksAt[row]) {
    const here = topology.nodes[row].streetLevelM;
    const there = topology.nodes[topology.otherEnd(link, row)].streetLevelM;
    if (here === undefined || there === undefined) continue;
    riseM += Math.abs(here - there);
    lengthM += topology.links[link].lengthM;
  }
  return lengthM > 0 ? riseM / lengthM : 0;
}
