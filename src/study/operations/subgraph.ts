import { checkChoice, inputError, quoted } from '../../base/errors.js';
import { NONE, PathForest } from '../../network/path-forest.js';
import { Components } from './components.js';
import { outgoingLink } from './dag.js';
import { findPaths, type PathOptions, warnOfUnreached, weightsOf } from './paths.js';
import type { Subgraph } from './result-graph.js';
import { type Mask, maskOf, positionsIn, type Subject } from './subject.js';

export const RECONNECTIONS = ['none', 'patch', 'mst', 'dag'] as const;

export interface SubgraphOptions extends PathOptions {
  /** Queries. With both, an edge and its two nodes must all match. */
  edges?: string;
  nodes?: string;
  /** Keep only the component that holds this edge or node. */
  withEdge?: string;
  withNode?: string;
  reconnect?: (typeof RECONNECTIONS)[number];
}

interface Selection {
  nodes: Mask;
  edges: Mask;
}

export function subgraph(subject: Subject, options: SubgraphOptions): Subgraph {
  const reconnect = checkChoice('reconnection', options.reconnect ?? 'none', RECONNECTIONS);
  const selection = select(subject, options);
  if (!selection.nodes.includes(1))
    subject.warn('Nothing matches, so the subgraph is empty', { code: 'emptySubgraph' });
  if (reconnect === 'mst') span(subject, selection, options.weight ?? 'lengthM');

  const chosen = <T>(items: T[], mask: Mask): T[] => items.filter((_, i) => mask[i]);
  if (reconnect === 'patch' || reconnect === 'dag') {
    const forest = findPaths(subject, options, true);
    const starts =
      reconnect === 'dag' ? positionsIn(selection.nodes) : exitsOf(subject, selection, forest);
    warnOfUnreached(subject, forest, starts);
    addPaths(selection, forest, starts);
    if (reconnect === 'dag') {
      const links = positionsIn(selection.nodes).flatMap(
        (node) => outgoingLink(subject, forest, node) ?? [],
      );
      return subject.newGraph(chosen(subject.nodes, selection.nodes), links);
    }
  }
  return subject.newGraph(
    chosen(subject.nodes, selection.nodes),
    chosen(subject.links, selection.edges),
  );
}

function select(subject: Subject, options: SubgraphOptions): Selection {
  const { from, to } = subject;
  let nodes = subject.nodesWhere(options.nodes ?? 'true');
  let edges = subject
    .edgesWhere(options.edges ?? 'true')
    .map((isChosen, link) => isChosen & nodes[from[link]] & nodes[to[link]]);
  if (options.edges !== undefined)
    nodes = maskOf(subject.linksAt, (links) => links.some((link) => edges[link]));

  const { withNode, withEdge } = options;
  const seeds = subject.nodesNamed(withNode === undefined ? [] : [withNode]);
  const seedEdge = withEdge === undefined ? NONE : subject.edgeNamed(withEdge);
  if (seedEdge !== NONE) seeds.push(from[seedEdge]);
  if (seeds.length === 0) return { nodes, edges };
  if (!seeds.every((node) => nodes[node]) || (seedEdge !== NONE && !edges[seedEdge]))
    throw inputError().badOption(
      `The query leaves out ${quoted((withEdge ?? withNode)!)}, so no component holds it`,
    );

  const components = new Components(subject, (link) => edges[link]);
  const wanted = seeds.map((node) => components.of(node));
  nodes = nodes.map((_, node) => Number(wanted.includes(components.of(node))));
  edges = edges.map((isChosen, link) => isChosen & nodes[from[link]]);
  return { nodes, edges };
}

/** Of each component, the node that lies nearest to a target. */
function exitsOf(subject: Subject, { nodes, edges }: Selection, forest: PathForest): number[] {
  const components = new Components(subject, (link) => edges[link]);
  const exits = new Map<number, number>();
  for (const node of [...forest.order, ...nodes.keys()]) {
    if (nodes[node] && !exits.has(components.of(node))) exits.set(components.of(node), node);
  }
  return [...exits.values()];
}

function addPaths({ nodes, edges }: Selection, forest: PathForest, starts: number[]): void {
  const isWalked = new Uint8Array(nodes.length);
  for (const start of starts) {
    for (let node = start; node !== NONE && !isWalked[node]; node = forest.downstream[node]) {
      isWalked[node] = nodes[node] = 1;
      if (forest.link[node] !== NONE) edges[forest.link[node]] = 1;
    }
  }
}

/** Mehlhorn's Steiner tree, at most twice the lightest. Chosen edges are used first. */
function span(subject: Subject, selection: Selection, weight: string): void {
  const { from, to } = subject;
  const weights = weightsOf(subject, weight);
  const forest = new PathForest(subject, (link) => weights[link]).growFrom(
    positionsIn(selection.nodes),
  );
  const { target, cost } = forest;
  const lengths = weights.map((own, link) =>
    selection.edges[link] ? -1 / (1 + own) : cost[from[link]] + own + cost[to[link]],
  );
  const bridges = [...from.keys()]
    .filter((link) => target[from[link]] !== target[to[link]])
    .sort((a, b) => lengths[a] - lengths[b]);

  const joined = new Components(subject, () => false);
  const used = bridges.filter((link) => joined.join(target[from[link]], target[to[link]]));
  selection.edges.fill(0);
  for (const link of used) selection.edges[link] = 1;
  addPaths(
    selection,
    forest,
    used.flatMap((link) => [from[link], to[link]]),
  );
}
