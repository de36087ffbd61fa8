import type { Friction } from '../../hydraulics/friction.js';
import type { Profile } from '../../hydraulics/profile.js';
import type { LinkData, NodeData } from '../../network/types.js';
import type { Row } from './table.js';

/** A node with the values that its layer gives, before the gaps in them are filled. */
export interface NodeDraft {
  node: NodeData;
  kind: 'manhole' | 'junction' | 'outfall';
  /** Absent for a node that only the end of a link implies. */
  row?: Row<'nodes'>;
  floorM?: number;
  streetM?: number;
  areaM2?: number;
  streetAreaM2?: number;
  isSealed?: boolean;
}

export interface LinkDraft {
  link: LinkData;
  ends: [from: NodeDraft, to: NodeDraft];
  /** A pipe or channel, which has a size, as opposed to a structure. */
  isConduit: boolean;
  invertsM: [from: number | undefined, to: number | undefined];
  profile?: Profile;
  isSizeAssumed?: boolean;
  friction?: Friction;
}

export function linksByNode(links: LinkDraft[]): Map<NodeDraft, LinkDraft[]> {
  const linksAt = new Map<NodeDraft, LinkDraft[]>();
  for (const link of links) {
    for (const end of link.ends) if (!linksAt.get(end)?.push(link)) linksAt.set(end, [link]);
  }
  return linksAt;
}

/** `id`, or where that is taken `id_2`, `id_3` and so on. */
export function freeId(id: string, taken: { has(id: string): boolean }): string {
  let free = id;
  for (let n = 2; taken.has(free); n++) free = `${id}_${n}`;
  return free;
}
