// Pipes that end where no layer has a node: on the side of another pipe, or in the open.
import { groupBy } from '../../base/lists.js';
import { leastBy } from '../../base/numbers.js';
import { pointDistance, polylineLength } from '../../network/geometry.js';
import { lowestInvertM } from './derive-levels.js';
import {
  freeId,
  lineOf,
  type LinkDraft,
  linkFinder,
  type LinksAt,
  linksByNode,
  type NodeDraft,
  otherEnd,
} from './drafts.js';
import type { Reading } from './reading.js';

/** Cuts each pipe where a line ends on its side. */
export function joinSideBranches(links: LinkDraft[], reading: Reading): LinkDraft[] {
  const blind = [...linksByNode(links)].filter(([{ row }, own]) => !row && own.length === 1);
  if (blind.length === 0) return links;
  const linksNear = linkFinder(links, reading.snapM);
  const joints = blind.flatMap(([joint, [branch]]) => {
    const hosts = linksNear([joint.node.x, joint.node.y]).filter(({ position, share }) => {
      const { isConduit, link, ends } = links[position];
      return (
        isConduit &&
        !link.structures &&
        share > 0 &&
        share < 1 &&
        !ends.some((end) => branch.ends.includes(end))
      );
    });
    const host = leastBy(hosts, ({ distance }) => distance);
    return host ? { ...host, joint } : [];
  });

  const ids = new Set(links.map(({ link }) => link.id));
  const jointsOn = groupBy(joints, ({ position }) => position);
  return links.flatMap((draft, position) => {
    const own = jointsOn.get(position)?.sort((a, b) => a.share - b.share);
    if (!own) return draft;
    reading.note('link', draft.link.id, 'cut where another ends on its side');
    const stops = [{ joint: draft.ends[0], share: 0 }, ...own, { joint: draft.ends[1], share: 1 }];
    return stops.slice(1).map((stop, i) => {
      const id = i === 0 ? draft.link.id : freeId(draft.link.id, ids);
      ids.add(id);
      return pieceOf(draft, id, [stops[i].joint, stop.joint], [stops[i].share, stop.share]);
    });
  });
}

function pieceOf(
  draft: LinkDraft,
  id: string,
  ends: LinkDraft['ends'],
  shares: [number, number],
): LinkDraft {
  const [fromM, toM] = draft.invertsM.map((invertM, i) => invertM ?? draft.ends[i].floorM);
  const invertAt = (share: number): number | undefined => {
    if (share === 0 || share === 1) return draft.invertsM[share];
    return fromM === undefined || toM === undefined ? undefined : fromM + share * (toM - fromM);
  };
  const line = lineOf(draft);
  const wholeM = polylineLength(line);
  let alongM = 0;
  const vertices = line.slice(1, -1).filter((vertex, i) => {
    alongM += pointDistance(line[i], vertex);
    return alongM > shares[0] * wholeM && alongM < shares[1] * wholeM;
  });
  const link = {
    ...draft.link,
    id,
    from: ends[0].node.id,
    to: ends[1].node.id,
    lengthM: draft.link.lengthM * (shares[1] - shares[0]),
    vertices: vertices.length > 0 ? vertices : undefined,
  };
  return { ...draft, link, ends, invertsM: [invertAt(shares[0]), invertAt(shares[1])] };
}

/**
 * A pipe that falls to an end without a manhole discharges there, or leaves the map. Were that end
 * closed, all that drains to it would flood in any rain.
 */
export function openBlindEnds(nodes: NodeDraft[], linksAt: LinksAt, reading: Reading): void {
  const levelM = (node: NodeDraft): number | undefined =>
    node.floorM ?? lowestInvertM(node, linksAt);
  const isBlind = (node: NodeDraft): boolean =>
    !node.row &&
    linksAt(node).every(
      (link) => link.ends[1] === node && !(levelM(link.ends[0])! < levelM(node)!),
    ) &&
    linksAt(node).some(({ ends }) => levelM(ends[0]) !== undefined);
  const opened = nodes.filter(isBlind);
  if (opened.length === 0) return;

  // The layers are then known to lack outfalls, so no island is likely to be a closed basin.
  for (const island of islandsOf(nodes, linksAt)) {
    if (island.some((node) => node.kind === 'outfall' || isBlind(node))) continue;
    const sinks = island.filter((node) => linksAt(node).every(({ ends }) => ends[1] === node));
    opened.push(
      leastBy(sinks.length > 0 ? sinks : island, (node) => levelM(node) ?? Number.MAX_VALUE)!,
    );
  }
  for (const draft of opened) {
    [draft.kind, draft.node.outlet] = ['outfall', {}];
    reading.doubt(
      'dead end',
      draft.node.id,
      'taken as free outfalls (outfalls or snapM in --config)',
    );
  }
}

function islandsOf(nodes: NodeDraft[], linksAt: LinksAt): NodeDraft[][] {
  const seen = new Set<NodeDraft>();
  return nodes.flatMap((first) => {
    if (seen.has(first)) return [];
    const island = new Set([first]);
    for (const node of island) for (const link of linksAt(node)) island.add(otherEnd(link, node));
    for (const node of island) seen.add(node);
    return [[...island]];
  });
}
