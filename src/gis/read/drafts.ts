import Flatbush from 'flatbush';
import type { Friction } from '../../hydraulics/friction.js';
import type { Profile } from '../../hydraulics/profile.js';
import { drawnLine, nearestAlong } from '../../network/geometry.js';
import type { LinkData, NodeData, Point } from '../../network/types.js';
import { extentOf } from '../polygons.js';
import type { Row } from './table.js';

/** A node with the values that its layer gives, before the gaps in them are filled. */
export interface NodeDraft {
  node: NodeData;
  kind: 'manhole' | 'junction' | 'outfall';
  /** Of an outfall whose type only has that word in it, as in "Outlet Structure". */
  mayBeManhole?: boolean;
  /** Absent for a node that only the end of a link implies. */
  row?: Row<'nodes'>;
  floorM?: number;
  streetM?: number;
  /** From the street down to the floor. */
  depthM?: number;
  areaM2?: number;
  streetAreaM2?: number;
  isSealed?: boolean;
}

export interface LinkDraft {
  link: LinkData;
  row: Row<'links'>;
  /** Whether it is all of its row, so that the row's length and levels hold for it. */
  isWhole: boolean;
  ends: [from: NodeDraft, to: NodeDraft];
  /** A pipe or channel, which has a size, as opposed to a structure. */
  isConduit: boolean;
  invertsM: [from: number | undefined, to: number | undefined];
  /** Of the structures that another layer put on it, by their ids. */
  structureRows?: Map<string, Row<'links'>>;
  profile?: Profile;
  isSizeAssumed?: boolean;
  friction?: Friction;
}

export type LinksAt = (node: NodeDraft) => LinkDraft[];

export function linksAtNodes(links: LinkDraft[]): LinksAt {
  const byNode = linksByNode(links);
  return (node) => byNode.get(node) ?? [];
}

export function otherEnd({ ends }: LinkDraft, node: NodeDraft): NodeDraft {
  return ends[0] === node ? ends[1] : ends[0];
}

export function linksByNode(links: LinkDraft[]): Map<NodeDraft, LinkDraft[]> {
  const linksAt = new Map<NodeDraft, LinkDraft[]>();
  for (const link of links) {
    for (const end of link.ends) if (!linksAt.get(end)?.push(link)) linksAt.set(end, [link]);
  }
  return linksAt;
}

/** Where a point lies on a link: its position in the list, and the share of its length. */
interface OnLink {
  position: number;
  share: number;
  distance: number;
}

export const lineOf = ({ link, ends }: LinkDraft): Point[] =>
  drawnLine(link, ends[0].node, ends[1].node);

/** Gives a function that finds the links within `reachM` of a point. */
export function linkFinder(links: LinkDraft[], reachM: number): (point: Point) => OnLink[] {
  const lines = links.map(lineOf);
  const boxes = new Flatbush(lines.length);
  for (const line of lines) boxes.add(...extentOf(line));
  boxes.finish();
  return ([x, y]) =>
    boxes
      .search(x - reachM, y - reachM, x + reachM, y + reachM)
      .map((position) => ({ position, ...nearestAlong(lines[position], [x, y]) }))
      .filter(({ distance }) => distance <= reachM);
}

/** `id`, or where that is taken `id_2`, `id_3` and so on. */
export function freeId(id: string, taken: { has(id: string): boolean }): string {
  let free = id;
  for (let n = 2; taken.has(free); n++) free = `${id}_${n}`;
  return free;
}
