import { highest } from '../../base/numbers.js';
import { heightM } from '../../hydraulics/profile.js';
import { governingSection } from '../../network/link-hydraulics.js';
import type { LinkAttributes, NodeAttributes } from '../../network/types.js';
import { flatten, type Value } from '../operations/attributes.js';

/** A node as one row of a table, with the main values of its chamber and outlet. */
export function nodeRow(node: NodeAttributes): Record<string, Value> {
  const chamber = node.chambers?.at(0);
  const depthM = node.streetLevelM! - node.bedLevelM!;
  const details = chamber && {
    chamberAreaM2: node.storageM3 / depthM,
    streetAreaM2: chamber.streetAreaM2,
  };
  return flatten({ ...details, ...node.outlet, ...node });
}

/** A link as one row of a table, with its narrowest section and its first structure. */
export function linkRow(link: LinkAttributes): Record<string, Value> {
  const section = governingSection(link) ?? link.barrel;
  const bore = section && {
    ...flatten(section.profile),
    ...('totalWidthsM' in section.profile && { widthM: highest(section.profile.totalWidthsM) }),
    heightM: heightM(section.profile),
    frictionType: section.friction.law,
    frictionValue: section.friction.value,
  };
  const structure = link.structures?.at(0);
  const own = structure && { ...flatten(structure), structureId: structure.id, type: undefined };
  return flatten({ ...bore, ...own, ...link });
}
