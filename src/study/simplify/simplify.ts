import FlatQueue from 'flatqueue';
import { counted, inputError } from '../../base/errors.js';
import { levelsOf } from '../../engines/adaptive/response.js';
import { hasAdaptivePart, type Model } from '../../model/model.js';
import { rowsById } from '../../network/node-table.js';
import type { NetworkData } from '../../network/types.js';
import { loadName } from '../operations/loads.js';
import { type Mask, maskOf, type Subject } from '../operations/subject.js';
import { bestMove } from './moves.js';
import { usedByControls } from './operated.js';
import { carryProperties } from './properties.js';
import { farEnd, isPlain } from './reach.js';
import { Reduction } from './reduction.js';
import { resultOf, type Simplified } from './result.js';

export interface SimplifyOptions {
  /** Joined or source columns that are to be added up, where other columns of a removed object are dropped. */
  loads?: string[];
  /** The share of the nodes to keep; 0.5 by default. */
  keep?: number;
  /** Nodes that must stay: their ids, or a query. */
  keepNodes?: string[] | string;
}

/** An error counts this many times more at the node that floods first than at the one that floods last. */
const EXPOSURE_WEIGHT = 1000;

/**
 * Trims and merges a network, each time removing the node whose loss disturbs it the least.
 * `exposures` ranks the nodes from 0 to 1 by how soon they flood.
 */
export function reduce(
  subject: Subject,
  network: NetworkData,
  exposures: ArrayLike<number>,
  { keep = 0.5, keepNodes = [], loads = [] }: SimplifyOptions,
): Simplified {
  if (!(keep > 0 && keep <= 1))
    throw inputError().badOption(
      `keep is ${keep}, and must be a share above 0 and up to 1, as in 0.5`,
    );
  const { length } = subject.nodes;
  const loadNames = loads.map((wanted) => loadName(subject, wanted));
  const isFixed = fixedNodes(subject, keepNodes);
  const reduction = new Reduction(subject);

  const queue = new FlatQueue<number>();
  const costs = new Float64Array(length);
  const judge = (node: number): void => {
    const errorM = isFixed[node] ? undefined : bestMove(reduction, node)?.errorM;
    costs[node] = (errorM ?? NaN) * EXPOSURE_WEIGHT ** exposures[node];
    if (errorM !== undefined) queue.push(node, costs[node]);
  };
  for (let node = 0; node < length; node++) judge(node);

  const wanted = Math.max(Math.round(keep * length), 1);
  while (length - reduction.removed.length > wanted && queue.length > 0) {
    const [cost, node] = [queue.peekValue(), queue.pop()!];
    const move = cost === costs[node] ? bestMove(reduction, node) : undefined;
    if (!move) continue;
    const neighbours = reduction.reachesAt[node].map((reach) => farEnd(reach, node).node);
    reduction.remove(node, move);
    neighbours.forEach(judge);
  }

  const left = length - reduction.removed.length;
  if (left > wanted)
    subject.warn(
      `${counted(left, 'node')} must stay, not the ${wanted} asked for: at structures, outfalls, controls and initial levels, or named`,
      { code: 'nodesMustStay' },
    );
  const result = resultOf(reduction, network);
  carryProperties(subject, result, loadNames);
  return result;
}

function fixedNodes(subject: Subject, named: string[] | string): Mask {
  const used = usedByControls(subject.links);
  // A link stays as it is while both of its nodes do.
  const isKept = maskOf(
    subject.links,
    (link) => !isPlain(link) || link.observationCrossSections?.length || used.links.has(link.id),
  );
  const isFixed = maskOf(
    subject.nodes,
    ({ id, outlet, observationPoints, initialLevelM }, node) =>
      outlet ||
      observationPoints?.length ||
      initialLevelM !== undefined ||
      used.nodes.has(id) ||
      subject.linksAt[node].some((link) => isKept[link]),
  );
  for (const node of subject.nodesChosen(named)) isFixed[node] = 1;
  return isFixed;
}

/** Ranks nodes by how little rain floods them, from 0 to 1. All are 0 where a model cannot tell. */
export function exposuresOf(ids: string[], model: Model | undefined): Float64Array {
  const exposures = new Float64Array(ids.length);
  if (!model || !hasAdaptivePart(model)) return exposures;
  const [rows, levelsByRow] = [rowsById(model.table), levelsOf(model, model.coefficients)];
  const levels = Float64Array.from(ids, (id) => levelsByRow[rows.get(id) ?? -1] || 0);
  const ranked = Int32Array.from(ids.keys()).sort((a, b) => levels[b] - levels[a]);
  ranked.forEach((node, rank) => {
    const previous = ranked[rank - 1];
    exposures[node] = levels[node] === levels[previous] ? exposures[previous] : rank / ids.length;
  });
  return exposures;
}
