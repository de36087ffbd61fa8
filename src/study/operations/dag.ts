import { checkChoice, counted, inputError, quoted, someOf } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import type { FlowDirection } from '../../hydraulics/structure.js';
import { merged } from '../../network/graph.js';
import { NONE, type PathForest } from '../../network/path-forest.js';
import type { Elements } from '../../network/topology.js';
import type { LinkAttributes, NodeAttributes } from '../../network/types.js';
import {
  type Columns,
  gather,
  type Load,
  type LoadOptions,
  loadsOf,
  upstreamName,
  withColumns,
} from './loads.js';
import { findPaths, lowerEnd, type PathOptions } from './paths.js';
import type { Subgraph } from './result-graph.js';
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
  const unreached = nodes.filter((_, node) => !forest.hasReached(node)).map(({ id }) => id);
  if (unreached.length > 0)
    subject.warn(
      `No path to a target from ${counted(unreached.length, 'node')}: ${someOf(unreached)}`,
      { code: 'noPathToTarget', ids: unreached },
    );
  const columns: Columns = { target: nodes.map((_, node) => nodes[forest.target[node]]?.id) };

  const receivers = subject.from.map((_, link) => lowerEnd(subject, forest, link));
  const isKept = (link: number): boolean =>
    forest.link[subject.from[link]] === link || forest.link[subject.to[link]] === link;
  const loads = loadsOf(subject, options);
  // An edge that is dropped leaves its load at a node, so that totals stay as they were.
  for (const load of loads) {
    const own = gather(
      load,
      nodes.length,
      (node) => node,
      (link) => (isKept(link) ? NONE : receivers[link]),
    );
    columns[load.name] = own;
  }
  const totals: Record<string, number> = {};
  for (const load of [...loads, ...countsOf(subject)]) {
    const upstream = forest.accumulate(
      gather(
        load,
        nodes.length,
        (node) => node,
        (link) => receivers[link],
      ),
    );
    columns[upstreamName(load.name)] = upstream;
    totals[upstreamName(load.name)] = sum(
      upstream.filter((_, node) => forest.target[node] === node),
    );
  }

  const result = { nodes: [...nodes.keys()].map(withColumns(nodes, columns)), links };
  if (options.superTarget !== undefined) {
    const targets = nodes.filter((_, node) => forest.target[node] === node);
    addSuperTarget(result, options.superTarget, targets, totals);
  }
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
  nodes.push({
    id,
    x: mean('x'),
    y: mean('y'),
    kind: 'outfall',
    storageM3: 0,
    runoffAreaM2: 0,
    ...totals,
  });
  for (const { id: from } of targets) {
    links.push({
      id: `${from}->${id}`,
      from,
      to: id,
      lengthM: 0,
      kind: 'unknown',
      direction: 'forward',
      storageM3: 0,
    });
  }
}
