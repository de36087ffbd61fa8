import { counted, inputError, quoted, someOf } from '../../base/errors.js';
import { leavingCostM } from '../../network/drainage.js';
import { type LeavingCost, PathForest } from '../../network/path-forest.js';
import { valueOf } from './attributes.js';
import type { Subject } from './subject.js';

export interface PathOptions {
  /** Node ids, or a query. By default the sinks. */
  targets?: string[] | string;
  /** The edge attribute that paths keep least. By default, the rise that water must overcome. */
  weight?: string;
}

/** Each node's cheapest path to a target. No path runs against a pump or a flap gate. */
export function findPaths(
  subject: Subject,
  { targets, weight }: PathOptions,
  mayTurn: boolean,
): PathForest {
  const weights = weight === undefined ? undefined : weightsOf(subject, weight);
  const cost: LeavingCost = (link, node) => {
    if (!subject.canLeave(link, node) || !(mayTurn || subject.from[link] === node)) return Infinity;
    return weights ? weights[link] : leavingCostM(subject, link, node);
  };
  const forest = new PathForest(subject, cost).growFrom(targetsOf(subject, targets));
  if (targets !== undefined) return forest;

  // Where no outfall can be reached, water ends at a node that no edge leaves.
  const isSink = (node: number): boolean =>
    subject.linksAt[node].every((link) => subject.to[link] === node);
  return forest.growFrom([...subject.nodes.keys()].filter(isSink));
}

export function warnOfUnreached(
  { nodes, warn }: Subject,
  forest: PathForest,
  starts: number[],
): void {
  const ids = starts.filter((node) => !forest.hasReached(node)).map((node) => nodes[node].id);
  if (ids.length > 0)
    warn(`No path to a target from ${counted(ids.length, 'node')}: ${someOf(ids)}`, {
      code: 'noPathToTarget',
      ids,
    });
}

export function targetsOf(subject: Subject, targets: PathOptions['targets']): number[] {
  if (targets === undefined)
    return [...subject.nodes.keys()].filter((node) => subject.nodes[node].kind === 'outfall');
  const found = subject.nodesChosen(targets);
  if (found.length === 0)
    throw inputError().unknownName(`No node is a target: ${quoted(String(targets))}`);
  return found;
}

export function weightsOf({ links, edgeAttributes, warn }: Subject, wanted: string): Float64Array {
  const name = edgeAttributes.require(wanted);
  const weights = edgeAttributes.numbers(name);
  const negative = links.filter((_, link) => weights[link] < 0).map(({ id }) => id);
  if (negative.length > 0)
    throw inputError().badValue(
      `A weight cannot be negative, and ${quoted(name)} is at ${someOf(negative)}`,
    );
  const lacking = links.filter((link) => valueOf(link, name) === undefined).map(({ id }) => id);
  if (lacking.length > 0)
    warn(
      `${counted(lacking.length, 'edge')} without ${quoted(name)}, weighed as 0: ${someOf(lacking)}`,
      { code: 'noWeight', ids: lacking },
    );
  return weights;
}

/** The node to which an edge brings its water: the end that lies lower on the paths. */
export function lowerEnd({ from, to }: Subject, forest: PathForest, link: number): number {
  if (forest.link[from[link]] === link) return to[link];
  if (forest.link[to[link]] === link) return from[link];
  return forest.cost[from[link]] < forest.cost[to[link]] ? from[link] : to[link];
}
