import { merged } from '../../network/graph.js';
import { NONE } from '../../network/path-forest.js';
import type { Catchment, LinkData, NetworkData, NodeData } from '../../network/types.js';
import { intoNode, type Removal } from '../operations/prune.js';
import { equivalentLink } from './equivalent-link.js';
import type { Reach } from './reach.js';
import type { Reduction } from './reduction.js';

export interface Simplified {
  network: NetworkData;
  removed: Removal[];
}

/** Runoff that was moved upstream must come sooner, but keeps at least this share of its delay. */
const LEAST_DELAY_SHARE = 0.25;

/** The network that is left. `original` is the one that the reduction started from. */
export function resultOf(reduction: Reduction, original: NetworkData): Simplified {
  const { nodes, links } = original;
  // A node's receiver may have been removed later, so the last removal is settled first.
  const receivers = Int32Array.from(nodes.keys());
  const delaysMin = new Float64Array(nodes.length);
  for (const node of reduction.removed.toReversed()) {
    const next = reduction.nodeInto[node];
    receivers[node] = receivers[next];
    delaysMin[node] = reduction.delayMin[node] + delaysMin[next];
  }

  const keptNodes = nodes.map((node, i) =>
    receivers[i] === i ? withStorage(reduction, node, i) : undefined,
  );
  for (const node of reduction.removed) {
    const receiver = keptNodes[receivers[node]]!;
    for (const catchment of nodes[node].catchments ?? [])
      (receiver.catchments ??= []).push(delayed(catchment, delaysMin[node]));
    for (const inflow of nodes[node].inflows ?? []) (receiver.inflows ??= []).push(inflow);
  }

  const reaches: (Reach | undefined)[] = links.map(() => undefined);
  for (const own of reduction.reachesAt) for (const reach of own) reaches[reach.link] = reach;
  const keptLinks: LinkData[] = [];
  const removed = reduction.removed
    .toSorted((a, b) => a - b)
    .map((node) => intoNode('node', nodes[node].id, nodes[receivers[node]]));
  links.forEach((link, i) => {
    const heir = heirOf(reduction.linkIntoLink, i);
    const store = reduction.linkIntoNode[heir];
    if (store !== NONE) removed.push(intoNode('edge', link.id, nodes[receivers[store]]));
    else if (heir !== i)
      removed.push({ kind: 'edge', id: link.id, intoKind: 'edge', into: links[heir].id });
    else keptLinks.push(reaches[i] ? equivalentLink(reduction, reaches[i], link) : link);
  });
  return {
    network: {
      ...original,
      nodes: keptNodes.filter((node) => node !== undefined),
      links: keptLinks,
    },
    removed,
  };
}

/** Follows a chain of merges to its end, and shortens it for the next time. */
function heirOf(into: Int32Array, link: number): number {
  while (into[link] !== NONE) {
    if (into[into[link]] !== NONE) into[link] = into[into[link]];
    link = into[link];
  }
  return link;
}

function withStorage({ storage }: Reduction, node: NodeData, position: number): NodeData {
  return merged(node, {
    chambers: storage[position] ? [storage[position].toChamber()] : node.chambers,
    catchments: node.catchments?.slice(),
    inflows: node.inflows?.slice(),
  });
}

/** A node's catchments move together. Water that crosses several is delayed once, on the last. */
function delayed(catchment: Catchment, byMin: number): Catchment {
  if (catchment.runsOnto !== undefined) return catchment;
  const surfaces = catchment.surfaces.map((surface) =>
    merged(surface, {
      delayMin: Math.max(surface.delayMin + byMin, LEAST_DELAY_SHARE * surface.delayMin),
    }),
  );
  return merged(catchment, { surfaces });
}
