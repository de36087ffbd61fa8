import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MultiDirectedGraph } from 'graphology';
import { csvCell } from '../formats/csv.js';
import { InputError, quoted } from '../formats/errors.js';
import { readJson } from '../formats/files.js';
import { flatten } from '../network/operations/attributes.js';
import type { Removal } from '../network/operations/prune.js';
import type { LinkAttributes, NetworkGraph, NodeAttributes } from '../network/types.js';

const FORMAT = 'draincast-subgraph';
const FORMAT_VERSION = 1;
const SUFFIX = '.graph.json';

interface Stored {
  format: string;
  formatVersion: number;
  crs?: string;
  nodes: NodeAttributes[];
  edges: LinkAttributes[];
}

export const studyFolder = (root: string): string => join(root, 'network');
export const subgraphPath = (root: string, name: string): string =>
  join(studyFolder(root), name + SUFFIX);

/** A name becomes part of a file's. */
export function checkName(name: string): string {
  if (/^[\p{L}\p{N}_][\p{L}\p{N}_. -]{0,79}$/u.test(name)) return name;
  throw new InputError(`The name ${quoted(name)} may hold only letters, digits, spaces, and _ . -`);
}

export function storedSubgraphNames(root: string): string[] {
  const files = existsSync(studyFolder(root)) ? readdirSync(studyFolder(root)) : [];
  return files.filter((file) => file.endsWith(SUFFIX)).map((file) => file.slice(0, -SUFFIX.length));
}

/** With its plain attributes and its bends, an object a line. */
export function serializeSubgraph(graph: NetworkGraph): string {
  const nodes = graph.mapNodes((_, node) => JSON.stringify(flatten(node)));
  const edges = graph.mapEdges((_, link) =>
    JSON.stringify({ ...flatten(link), vertices: link.vertices }),
  );
  const head = JSON.stringify({
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    crs: graph.getAttribute('crs'),
  });
  return `${head.slice(0, -1)},\n"nodes":[\n${nodes.join(',\n')}\n],\n"edges":[\n${edges.join(',\n')}\n]}\n`;
}

export function readSubgraph(path: string): NetworkGraph {
  const { format, formatVersion, crs, nodes, edges } = (readJson(path) ?? {}) as Stored;
  if (format === FORMAT && formatVersion > FORMAT_VERSION)
    throw new InputError(`${path}: has format version ${formatVersion}, so upgrade draincast`);
  const graph: NetworkGraph = new MultiDirectedGraph();
  graph.setAttribute('crs', crs);
  try {
    for (const node of nodes) graph.addNode(node.id, node);
    for (const link of edges) graph.addEdgeWithKey(link.id, link.from, link.to, link);
  } catch {
    throw new InputError(`${path}: not a draincast subgraph, or damaged; make it again`);
  }
  return graph;
}

export function removalsCsv(removed: Removal[]): string {
  const rows = removed.map(
    ({ kind, id, intoKind, into }) => `${kind},${csvCell(id)},${intoKind},${csvCell(into)}\n`,
  );
  return `kind,id,into_kind,into_id\n${rows.join('')}`;
}
