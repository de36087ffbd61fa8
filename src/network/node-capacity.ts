import { lowest, sum, sumOf } from '../base/numbers.js';
import { fullBoreFlow } from '../hydraulics/full-bore.js';
import { dischargeM3PerS } from '../hydraulics/structure.js';
import { governingSection, sideBySide } from './link-hydraulics.js';
import { NONE, type PathForest } from './path-forest.js';
import type { Topology } from './topology.js';

/**
 * What can leave each node before it floods: its outgoing pipes' capacity under the gradient from
 * its street to its outfall. Where that is undefined, it is interpolated along the path.
 */
export function nodeCapacitiesM3PerS(
  topology: Topology,
  forest: PathForest,
): (number | undefined)[] {
  const { downstream, order } = forest;
  const own = topology.nodes.map((_, node) => surchargedCapacityM3PerS(topology, forest, node));

  const fromBelow = [...own];
  for (const node of order) fromBelow[node] ??= fromBelow[downstream[node]];

  // At a confluence, the main branch is the one with the most capacity.
  const fromAbove = [...own];
  for (const node of order.toReversed()) {
    const [next, capacity] = [downstream[node], fromAbove[node]];
    if (next === NONE || own[next] !== undefined || capacity === undefined) continue;
    fromAbove[next] = Math.max(fromAbove[next] ?? 0, capacity);
  }

  return own.map((_, node) => {
    const [above, below] = [fromAbove[node], fromBelow[node]];
    if (above !== undefined && below !== undefined) return (above + below) / 2;
    return above ?? below ?? topology.links[forest.link[node]]?.capacityM3PerS;
  });
}

function surchargedCapacityM3PerS(
  topology: Topology,
  forest: PathForest,
  node: number,
): number | undefined {
  const { x, y, streetLevelM = NaN } = topology.nodes[node];
  const outfall = topology.nodes[forest.target[node]];
  const outfallLevelM = Math.max(
    outfall.bedLevelM ?? -Infinity,
    outfall.outlet?.waterLevelM ?? -Infinity,
  );
  const gradient = (streetLevelM - outfallLevelM) / Math.hypot(x - outfall.x, y - outfall.y);
  if (!(gradient > 0 && gradient < Infinity)) return undefined;

  const capacities: number[] = [];
  for (const index of topology.linksAt[node]) {
    const link = topology.links[index];
    const leadsDown =
      topology.otherEnd(index, node) === forest.downstream[node] && topology.canLeave(index, node);
    const section =
      leadsDown && link.kind !== 'structure' && (governingSection(link) ?? link.barrel);
    if (!section) continue;
    const { capacityM3PerS } = fullBoreFlow(section.profile, section.friction, gradient);
    const culvertsM3PerS = (link.structures ? sideBySide(link.structures) : []).map((group) =>
      sumOf(group, (culvert) => dischargeM3PerS(culvert, streetLevelM - outfallLevelM)),
    );
    capacities.push(
      Math.min(
        (link.barrelCount ?? 1) * capacityM3PerS,
        link.flowLimitM3PerS ?? Infinity,
        lowest(culvertsM3PerS),
      ),
    );
  }
  return capacities.length > 0 ? sum(capacities) : undefined;
}
