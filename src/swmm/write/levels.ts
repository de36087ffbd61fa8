import { highest, lowest } from '../../base/numbers.js';
import { floorLevelM, lidLevelM } from '../../hydraulics/chamber.js';
import { heightM } from '../../hydraulics/profile.js';
import { isWeir, sillLevelM } from '../../hydraulics/structure.js';
import { spreadInverts } from '../../network/assumptions.js';
import type { Notes } from './notes.js';
import type { Conduit, Plan, PlannedLink, PlannedNode } from './plan.js';

/** Of a node whose levels are unknown. */
const ASSUMED_DEPTH_M = 2;

/** Between the crest of a structure and the top of a node that has no chamber. */
const FREEBOARD_M = 1;

export const LEVEL_TOLERANCE_M = 1e-6;

/** Gives each node an invert that no conduit lies under, and a lid. */
export function settleLevels(plan: Plan, notes: Notes): void {
  for (const node of plan.nodes) {
    const chambers = node.data.outlet ? [] : (node.data.chambers ?? []);
    node.invertM = lowest(chambers.map(floorLevelM));
    node.lidM = highest(chambers.map(lidLevelM));
  }
  for (const { from, to, part } of plan.links) {
    if (part.type !== 'conduit' || !part.invertsM) continue;
    from.invertM = Math.min(from.invertM, part.invertsM[0]);
    to.invertM = Math.min(to.invertM, part.invertsM[1]);
  }
  // A crest may lie far under the bed, to mean "wide open", and must not dig a pit there.
  const bedless = new Set(plan.nodes.filter(({ invertM }) => invertM === Infinity));
  for (const { from, to, part } of plan.links) {
    if (part.type === 'conduit') continue;
    if (part.type === 'pump') {
      if (!hasLid(from)) from.invertM = Math.min(from.invertM, part.stopLevelM ?? Infinity);
      continue;
    }
    for (const node of [from, to])
      if (bedless.has(node)) node.invertM = Math.min(node.invertM, sillLevelM(part));
  }
  const assumed = assumeInverts(plan);
  const topsM = linkTopsM(plan.links);
  for (const node of plan.nodes) {
    const { id, outlet, chambers = [] } = node.data;
    if (outlet) continue;
    if (assumed.has(node) && !node.isJoint) notes.add('assumedLevel', id);
    if (!hasLid(node)) {
      const isKnown = topsM.has(node) && !assumed.has(node);
      node.lidM = Math.max(
        topsM.get(node) ?? -Infinity,
        node.invertM + (isKnown ? 0 : ASSUMED_DEPTH_M),
      );
    } else if (node.invertM < lowest(chambers.map(floorLevelM)) - LEVEL_TOLERANCE_M) {
      notes.add('loweredFloor', id);
    }
  }
}

export function conduitInvertsM({ from, to }: PlannedLink, conduit: Conduit): [number, number] {
  return conduit.invertsM ?? [from.invertM, to.invertM];
}

/** The highest level that the links reach at each node, to which SWMM raises its lid. */
export function linkTopsM(links: PlannedLink[]): Map<PlannedNode, number> {
  const topsM = new Map<PlannedNode, number>();
  for (const link of links) {
    const { from, to, part } = link;
    [from, to].forEach((node, end) => {
      let topM: number | undefined;
      if (part.type === 'conduit') topM = conduitInvertsM(link, part)[end] + heightM(part.profile);
      else if (part.type === 'pump') return;
      else if (!hasLid(node)) topM = sillLevelM(part) + FREEBOARD_M;
      else if (end === 0) topM = (isWeir(part) ? part.gateLevelM : undefined) ?? sillLevelM(part);
      if (topM !== undefined) topsM.set(node, Math.max(topM, topsM.get(node) ?? -Infinity));
    });
  }
  return topsM;
}

function hasLid({ data }: PlannedNode): boolean {
  return !data.outlet && (data.chambers?.length ?? 0) > 0;
}

/** Gives the nodes that had no level. */
function assumeInverts({ nodes, links }: Plan): Set<PlannedNode> {
  const known = nodes.filter(({ invertM }) => invertM < Infinity);
  const assumed = new Set(nodes.filter(({ invertM }) => invertM === Infinity));
  const invertsM = new Map(known.map((node) => [node, node.invertM]));
  const lengths = links.map(({ from, to, part }) => ({
    from,
    to,
    lengthM: part.type === 'conduit' ? part.lengthM : 0,
  }));
  spreadInverts(invertsM, nodes, lengths, ({ data }) => data.outlet);
  for (const node of assumed) node.invertM = invertsM.get(node)!;
  return assumed;
}
