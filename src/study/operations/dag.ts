import { checkChoice, inputError, quoted } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import type { FlowDirection } from '../../hydraulics/structure.js';
import { merged } from '../../network/graph.js';
import { NONE, type PathForest } from '../../network/path-forest.js';
import type { Elements } from '../../network/topology.js';
import type { LinkAttributes, NodeAttributes } from '../../network/types.js';
import {
  type Columns,
  gather,
  gatherAll,
  type Load,
  type LoadOptions,
  loadsOf,
  withColumns,
} from './loads.js';
import { findPaths, lowerEnd, type PathOptions, warnOfUnreached } from './paths.js';
import { newLink, newNode, type Subgraph } from './result-graph.js';
import type { Subject } from './subject.js';

export const DAG_METHODS = ['simple', 'flowpath'] as const;

export interface DagOptions extends PathOptions, LoadOptions {
  /** `simple`, the default, may turn edges; `flowpath` keeps their direction. */
  method?: (typeof DAG_METHODS)[number];
  /** The id of a new node, to which all targets drain. */
  superTarget?: string;
}

const OPPOSITE: Record<FlowDirection, FlowDirection> = {
  both: 'both',
  forward: 'backward',
  backward: 'forward',
  none: 'none',
};

/** Every node, with its one edge towards a target and the loads that lie upstream of it. */
export function dag(subject: Subject, options: DagOptions): Subgraph {
  const method = checkChoice('method', options.method ?? 'simple', DAG_METHODS);
  const forest = findPaths(subject, options, method === 'simple');
  const { nodes } = subject;
  const links = forest.order.flatMap((node) => outgoingLink(subject, forest, node) ?? []);
  const all = [...nodes.keys()];
  warnOfUnreached(subject, forest, all);

  const receivers = subject.from.map((_, link) => lowerEnd(subject, forest, link));
  const bins = { count: nodes.length, ofNode: Int32Array.from(all), ofEdge: receivers };
  const isKept = (link: number): boolean =>
    forest.link[subject.from[link]] === link || forest.link[subject.to[link]] === link;
  const loads = loadsOf(subject, options);
  // An edge that is dropped leaves its load at a node, so that totals stay as they were.
  const ofDropped = receivers.map((node, link) => (isKept(link) ? NONE : node));
  const columns: Columns = {
    target: all.map((node) => nodes[forest.target[node]]?.id),
    ...gatherAll(loads, { ...bins, ofEdge: ofDropped }),
  };
  const isTarget = (_: unknown, node: number): boolean => forest.target[node] === node;
  const totals: Record<string, number> = {};
  for (const load of [...loads, ...countsOf(subject)]) {
    const name = `upstream${load.name[0].toUpperCase()}${load.name.slice(1)}`;
    const upstream = forest.accumulate(gather(load, bins));
    columns[name] = upstream;
    totals[name] = sum(upstream.filter(isTarget));
  }

  const result = { nodes: all.map(withColumns(nodes, columns)), links };
  if (options.superTarget !== undefined)
    addSuperTarget(result, options.superTarget, nodes.filter(isTarget), totals);
  return subject.newGraph(result.nodes, result.links);
}

function countsOf({ nodes, links }: Subject): Load[] {
  const count = (name: string, perNode: number): Load => ({
    name,
    onNodes: new Float64Array(nodes.length).fill(perNode),
    onEdges: new Float64Array(links.length).fill(1 - perNode),
  });
  return [count('nodes', 1), count('edges', 0)];
}

/** The edge by which a node's path leaves it, pointing that way. */
export function outgoingLink(
  subject: Subject,
  forest: PathForest,
  node: number,
): LinkAttributes | undefined {
  if (forest.link[node] === NONE) return undefined;
  const link = subject.links[forest.link[node]];
  if (subject.from[forest.link[node]] === node) return link;
  // Its sections and structures run the other way, so they stay behind.
  return merged(link, {
    sections: undefined,
    structures: undefined,
    from: link.to,
    to: link.from,
    vertices: link.vertices?.toReversed(),
    direction: OPPOSITE[link.direction],
    invertFromM: link.invertToM,
    invertToM: link.invertFromM,
    gradient: link.gradient && -link.gradient,
    isTurned: true,
  });
}

function addSuperTarget(
  { nodes, links }: Elements,
  id: string,
  targets: NodeAttributes[],
  totals: Record<string, number>,
): void {
  if (nodes.some((node) => node.id === id))
    throw inputError().badOption(`The super-target needs a new id, and ${quoted(id)} is a node's`);
  const mean = (axis: 'x' | 'y'): number =>
    sum(targets.map((node) => node[axis])) / (targets.length || 1);
  nodes.push({ ...newNode(id, 'outfall', mean('x'), mean('y')), ...totals });
  for (const target of targets) links.push(newLink(target.id, id, 'forward'));
}
