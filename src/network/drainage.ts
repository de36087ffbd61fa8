import { nodeCapacitiesM3PerS } from './node-capacity.js';
import { NONE, PathForest } from './path-forest.js';
import type { Topology } from './topology.js';

/** Through a structure, or a link of unknown size. */
const ASSUMED_VELOCITY_M_PER_S = 1;

/** Where levels are equal, water takes the shorter and wider way. */
const COST_PER_DIAMETER_OF_LENGTH = 1e-4;

/** Where levels are unknown, water follows the drawn direction if it can. */
const UNKNOWN_REVERSAL_COST_M = 1;

const CONCENTRATION_STEP_MIN = 5;

/**
 * Turns the network into a drainage DAG, in which each node keeps its cheapest path to an outfall,
 * and sets every node's NodeDrainage attributes.
 */
export function drain(topology: Topology): PathForest {
  const { nodes } = topology;
  const forest = new PathForest(topology, (link, node) => leavingCostM(topology, link, node));
  forest.growFrom(nodes.flatMap((node, index) => (node.outlet ? [index] : [])));
  for (const node of islandOutletCandidates(topology, forest)) forest.growFrom([node]);

  const upstreamAreasM2 = forest.accumulate(nodes.map((node) => node.runoffAreaM2));
  const travelTimesMin = longestTravelTimesMin(topology, forest);
  const capacities = nodeCapacitiesM3PerS(topology, forest);
  nodes.forEach((node, index) => {
    const outfall = nodes[forest.target[index]];
    const steps = Math.floor(travelTimesMin[index] / CONCENTRATION_STEP_MIN) + 1;
    node.outfall = outfall.id;
    node.isDrained = outfall.outlet !== undefined;
    node.downstreamNode = nodes[forest.downstream[index]]?.id;
    node.upstreamAreaM2 = upstreamAreasM2[index];
    node.concentrationTimeMin = steps * CONCENTRATION_STEP_MIN;
    node.capacityM3PerS = capacities[index];
  });
  return forest;
}

/** The rise from the node's floor to the link's sill, plus the difference of its inverts. */
export function leavingCostM(topology: Topology, link: number, node: number): number {
  if (!topology.canLeave(link, node)) return Infinity;
  const { sillLevelM, invertFromM, invertToM, lengthM, hydraulicDiameterM } = topology.links[link];
  const { bedLevelM } = topology.nodes[node];
  const tieBreak = (COST_PER_DIAMETER_OF_LENGTH * lengthM) / (hydraulicDiameterM ?? 1);
  if (sillLevelM === undefined || bedLevelM === undefined) {
    return tieBreak + (topology.from[link] === node ? 0 : UNKNOWN_REVERSAL_COST_M);
  }
  const riseM = Math.max(0, sillLevelM - bedLevelM);
  return riseM + Math.abs((invertFromM ?? 0) - (invertToM ?? 0)) + tieBreak;
}

/** The nodes without a way to an outfall: first those that water cannot leave, then the lowest. */
function islandOutletCandidates(topology: Topology, forest: PathForest): number[] {
  const { nodes, linksAt } = topology;
  const candidates = [...nodes.keys()]
    .filter((node) => !forest.hasReached(node))
    .map((node) => ({
      node,
      exits: linksAt[node].some((link) => topology.canLeave(link, node)) ? 1 : 0,
      levelM: nodes[node].bedLevelM ?? Number.MAX_VALUE,
      drawnExits: linksAt[node].filter((link) => topology.from[link] === node).length,
    }));
  return candidates
    .sort((a, b) => a.exits - b.exits || a.levelM - b.levelM || a.drawnExits - b.drawnExits)
    .map(({ node }) => node);
}

function longestTravelTimesMin({ nodes, links }: Topology, forest: PathForest): Float64Array {
  const timesMin = new Float64Array(nodes.length);
  for (const node of forest.order.toReversed()) {
    const next = forest.downstream[node];
    if (next === NONE) continue;
    const { lengthM, velocityMPerS = ASSUMED_VELOCITY_M_PER_S } = links[forest.link[node]];
    timesMin[next] = Math.max(timesMin[next], timesMin[node] + lengthM / velocityMPerS / 60);
  }
  return timesMin;
}
