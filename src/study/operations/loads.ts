import { inputError, quoted } from '../../base/errors.js';
import { merged } from '../../network/graph.js';
import type { Subject } from './subject.js';

/** A quantity that adds up: an attribute of the nodes, the edges, or both. */
export interface Load {
  name: string;
  onNodes: Float64Array;
  onEdges: Float64Array;
}

export interface LoadOptions {
  /** Node or edge attributes to add up, besides runoff area, storage and length. */
  loads?: string[];
}

const STANDING_LOADS = ['runoffAreaM2', 'storageM3', 'lengthM'];

export function loadName({ nodeAttributes, edgeAttributes }: Subject, wanted: string): string {
  const name = nodeAttributes.find(wanted) ?? edgeAttributes.find(wanted);
  if (name !== undefined) return name;
  throw inputError().unknownName(
    `No node or edge has the attribute ${quoted(wanted)}; nodes have ${nodeAttributes.describe()}; ` +
      `edges have ${edgeAttributes.describe()}`,
  );
}

export function loadsOf(subject: Subject, { loads = [] }: LoadOptions): Load[] {
  const names = new Set([...STANDING_LOADS, ...loads.map((wanted) => loadName(subject, wanted))]);
  return [...names].map((name) => ({
    name,
    onNodes: subject.nodeAttributes.numbers(name),
    onEdges: subject.edgeAttributes.numbers(name),
  }));
}

/** Where loads go: the bin of each node and of each edge. One whose bin is negative is left out. */
interface Bins {
  count: number;
  ofNode: Int32Array;
  ofEdge: Int32Array;
}

export function gather({ onNodes, onEdges }: Load, { count, ofNode, ofEdge }: Bins): Float64Array {
  const totals = new Float64Array(count);
  const add = (bin: number, value: number): void => {
    if (bin >= 0) totals[bin] += value;
  };
  onNodes.forEach((value, node) => add(ofNode[node], value));
  onEdges.forEach((value, link) => add(ofEdge[link], value));
  return totals;
}

export function gatherAll(loads: Load[], bins: Bins): Columns {
  return Object.fromEntries(loads.map((load) => [load.name, gather(load, bins)]));
}

/** Attributes by name, each with a value per node. */
export type Columns = Record<string, ArrayLike<unknown>>;

/** Returns a function that gives a copy of a node, with its values of the columns. */
export function withColumns<T extends object>(nodes: T[], columns: Columns): (node: number) => T {
  const entries = Object.entries(columns);
  const values: Record<string, unknown> = {};
  return (node) => {
    for (const [name, column] of entries) values[name] = column[node];
    return merged(nodes[node], values);
  };
}
