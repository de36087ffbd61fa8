import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { inputError, quoted } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import { csvCell } from '../formats/tables/csv-cells.js';
import { readJson } from '../formats/text/files.js';
import type { LinkAttributes, NodeAttributes } from '../network/types.js';
import { flatten } from './operations/attributes.js';
import type { Removal } from './operations/prune.js';
import { Subgraph } from './operations/result-graph.js';

const FORMAT = 'draincast-subgraph';
const FORMAT_VERSION = 1;
const SUFFIX = '.graph.json';

interface Stored {
  format: string;
  formatVersion: number;
  crs?: string;
  /** Of the network that it was made from. */
  fingerprint?: string;
  nodes: NodeAttributes[];
  edges: LinkAttributes[];
}

export const studyFolder = (root: string): string => join(root, 'network');
export const subgraphPath = (root: string, name: string): string =>
  join(studyFolder(root), name + SUFFIX);

/** A name becomes part of a file's. */
export function checkName(name: string): string {
  if (/^[\p{L}\p{N}_][\p{L}\p{N}_. -]{0,79}$/u.test(name)) return name;
  throw inputError().badOption(
    `The name ${quoted(name)} may hold only letters, digits, spaces, and _ . -`,
  );
}

export function storedSubgraphNames(root: string): string[] {
  const files = existsSync(studyFolder(root)) ? readdirSync(studyFolder(root)) : [];
  return files.filter((file) => file.endsWith(SUFFIX)).map((file) => file.slice(0, -SUFFIX.length));
}

/** With its plain attributes and its bends, an object a line. */
export function serializeSubgraph({ elements, crs }: Subgraph, fingerprint?: string): string {
  const nodes = elements.nodes.map((node) => JSON.stringify(flatten(node)));
  const edges = elements.links.map((link) =>
    JSON.stringify({ ...flatten(link), vertices: link.vertices }),
  );
  const head = JSON.stringify({
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    crs,
    fingerprint,
  });
  return `${head.slice(0, -1)},\n"nodes":[\n${nodes.join(',\n')}\n],\n"edges":[\n${edges.join(',\n')}\n]}\n`;
}

export function readSubgraph(path: string, current: string | undefined, warn: Warn): Subgraph {
  const { format, formatVersion, crs, fingerprint, nodes, edges } = (readJson(path) ??
    {}) as Stored;
  if (format === FORMAT && formatVersion > FORMAT_VERSION)
    throw inputError(path).newerFormat(`has format version ${formatVersion}, so upgrade draincast`);
  const ids = new Set(Array.isArray(nodes) ? nodes.map((node) => node?.id) : []);
  const isWhole =
    Array.isArray(edges) &&
    ids.size === nodes?.length &&
    edges.every((link) => ids.has(link?.from) && ids.has(link?.to));
  if (format !== FORMAT || !isWhole)
    throw inputError(path).damaged('not a draincast subgraph, or damaged; make it again');
  if (fingerprint !== current)
    warn(
      `${path}: was made before the network last changed; make it again to bring it up to date`,
      { code: 'staleSubgraph', place: path },
    );
  return new Subgraph({ nodes, links: edges }, crs);
}

export function removalsCsv(removed: Removal[]): string {
  const rows = removed.map(
    ({ kind, id, intoKind, into }) => `${kind},${csvCell(id)},${intoKind},${csvCell(into)}\n`,
  );
  return `kind,id,into_kind,into_id\n${rows.join('')}`;
}
