import { checkChoice, inputError } from '../../base/errors.js';
import { NONE, PathForest } from '../../network/path-forest.js';
import { gatherAll, type Load, loadName, type LoadOptions, loadsOf, withColumns } from './loads.js';
import { findPaths, lowerEnd, type PathOptions, targetsOf } from './paths.js';
import type { Subgraph } from './result-graph.js';
import { type Mask, maskOf, positionsIn, type Subject } from './subject.js';

export const PRUNE_METHODS = ['simple', 'flowpath', 'auto'] as const;

export interface PruneOptions extends PathOptions, LoadOptions {
  /** By default `auto` if there is a limit, and else `simple`. */
  method?: (typeof PRUNE_METHODS)[number];
  /** For `simple` and `flowpath`: queries for what to remove. */
  edges?: string;
  nodes?: string;
  /** For `auto`: remove dead-end trees with less than this of the load `by`, which is runoff area by default. */
  limit?: number;
  by?: string;
}

/** An object that is gone, and the node or edge that took its place or its load. */
export interface Removal {
  kind: 'node' | 'edge';
  id: string;
  intoKind: 'node' | 'edge';
  into: string;
}

export function intoNode(kind: Removal['kind'], id: string, receiver: { id: string }): Removal {
  return { kind, id, intoKind: 'node', into: receiver.id };
}

/** Removes nodes and edges, and moves their loads to the nodes that stay. Targets always stay. */
export function prune(subject: Subject, options: PruneOptions): Subgraph & { removed: Removal[] } {
  const { from, to } = subject;
  const method = checkChoice(
    'method',
    options.method ?? (options.limit === undefined ? 'simple' : 'auto'),
    PRUNE_METHODS,
  );
  const by = options.by === undefined ? 'runoffAreaM2' : loadName(subject, options.by);
  const loads = loadsOf(subject, { loads: [...(options.loads ?? []), by] });
  const isTarget = new Uint8Array(subject.nodes.length);
  for (const node of targetsOf(subject, options.targets)) isTarget[node] = 1;

  const limited = loads.find(({ name }) => name === by)!;
  const [matchingNodes, matchingEdges] =
    method === 'auto' ? smallTrees(subject, isTarget, limited, options) : matches(subject, options);
  const isKept = maskOf(subject.nodes, (_, node) => isTarget[node] || !matchingNodes[node]);
  const paths = method === 'flowpath' ? findPaths(subject, options, true) : undefined;
  const receivers = findReceivers(subject, isKept, paths);

  const stays = (node: number): boolean => receivers[node] === node;
  const edgeReceivers = from.map((_, link) => {
    if (!matchingEdges[link] && stays(from[link]) && stays(to[link])) return NONE;
    if (paths) return receivers[lowerEnd(subject, paths, link)];
    return receivers[stays(to[link]) && !stays(from[link]) ? from[link] : to[link]];
  });

  const { nodes } = subject;
  const gathered = gatherAll(loads, {
    count: nodes.length,
    ofNode: receivers,
    ofEdge: edgeReceivers,
  });
  const rest = subject.newGraph(
    [...nodes.keys()].filter(stays).map(withColumns(nodes, gathered)),
    subject.links.filter((_, link) => edgeReceivers[link] === NONE),
  );
  const removed = [
    ...nodes.flatMap(({ id }, node) =>
      stays(node) ? [] : intoNode('node', id, nodes[receivers[node]]),
    ),
    ...subject.links.flatMap(({ id }, link) =>
      edgeReceivers[link] === NONE ? [] : intoNode('edge', id, nodes[edgeReceivers[link]]),
    ),
  ];
  return Object.assign(rest, { removed });
}

/** A node that loses all of its edges goes with them. */
function matches(subject: Subject, options: PruneOptions): [nodes: Mask, edges: Mask] {
  if ((options.edges ?? options.nodes) === undefined || options.limit !== undefined)
    throw inputError().badOption(
      'To prune by a query, give one for the edges or the nodes, and no limit',
    );
  const edges = subject.edgesWhere(options.edges ?? 'false');
  const nodes = subject.nodesWhere(options.nodes ?? 'false');
  const isBared = (links: number[]): boolean =>
    links.length > 0 && links.every((link) => edges[link]);
  return [maskOf(subject.linksAt, (links, node) => nodes[node] || isBared(links)), edges];
}

/** Peels off leaves, which cuts no loop, while the load that they have gathered is under the limit. */
function smallTrees(
  subject: Subject,
  isTarget: Mask,
  { onNodes, onEdges }: Load,
  options: PruneOptions,
): [nodes: Mask, edges: Mask] {
  const { limit = NaN } = options;
  if (!(limit >= 0) || (options.edges ?? options.nodes) !== undefined)
    throw inputError().badOption('To prune by auto, give a limit of 0 or more, and no query');
  const [nodes, edges] = [new Uint8Array(onNodes.length), new Uint8Array(onEdges.length)];
  const gathered = onNodes.slice();
  const degrees = subject.linksAt.map((links) => links.length);
  const leaves = [...degrees.keys()].filter((node) => degrees[node] === 1);
  for (const leaf of leaves) {
    const link = subject.linksAt[leaf].find((candidate) => !edges[candidate]);
    if (link === undefined || isTarget[leaf] || !subject.canLeave(link, leaf)) continue;
    const [next, load] = [subject.otherEnd(link, leaf), gathered[leaf] + onEdges[link]];
    if (next === leaf || load >= limit) continue;
    nodes[leaf] = edges[link] = 1;
    gathered[next] += load;
    if (--degrees[next] === 1) leaves.push(next);
  }
  return [nodes, edges];
}

/** Per node, the one that takes its load: the first kept one down its path, or else the nearest. */
function findReceivers(subject: Subject, isKept: Mask, paths?: PathForest): Int32Array {
  const nearest = new PathForest(subject, (link) => subject.links[link].lengthM).growFrom(
    positionsIn(isKept),
  );
  // Of an island that matches as a whole, one node stays to hold the load.
  for (const node of subject.nodes.keys()) if (!nearest.hasReached(node)) nearest.growFrom([node]);

  const receivers = nearest.target.slice();
  for (const node of paths?.order ?? []) {
    const next = paths!.downstream[node];
    if (receivers[node] !== node && next !== NONE) receivers[node] = receivers[next];
  }
  return receivers;
}
