import louvainModule from 'graphology-communities-louvain';
import { checkChoice, inputError } from '../../base/errors.js';
import { merged } from '../../network/graph.js';
import type { LinkAttributes } from '../../network/types.js';
import { Random } from '../../statistics/random.js';
import { Components } from './components.js';
import { gatherAll, type LoadOptions, loadsOf, withColumns } from './loads.js';
import { findPaths, type PathOptions } from './paths.js';
import { newLink, newNode, type Subgraph } from './result-graph.js';
import type { Subject } from './subject.js';

// The package is CommonJS, but declares a default export.
const louvain = louvainModule as unknown as typeof louvainModule.default;

export const PARTITION_METHODS = ['simple', 'flowpath', 'louvain'] as const;

export interface PartitionOptions extends PathOptions, LoadOptions {
  /** Into components (the default), by target, or into communities. */
  method?: (typeof PARTITION_METHODS)[number];
  /** For `louvain`. A higher resolution gives smaller parts. Both are 1 by default. */
  seed?: number;
  resolution?: number;
  /** Give one node per part. */
  contract?: boolean;
}

/** Gives every node a `part`, counted from 1. */
export function partition(subject: Subject, options: PartitionOptions): Subgraph {
  const labelOf = labelling(subject, options);
  const numbers = new Map<number, number>();
  const parts = Int32Array.from(subject.nodes, (_, node) => {
    const label = labelOf(node);
    if (!numbers.has(label)) numbers.set(label, numbers.size + 1);
    return numbers.get(label)!;
  });
  if (options.contract) return contract(subject, parts, numbers.size, options);

  const { nodes, links } = subject;
  return subject.newGraph([...nodes.keys()].map(withColumns(nodes, { part: parts })), links);
}

function labelling(subject: Subject, options: PartitionOptions): (node: number) => number {
  const method = checkChoice('method', options.method ?? 'simple', PARTITION_METHODS);
  if (method === 'louvain') {
    const { seed = 1, resolution = 1 } = options;
    if (!(resolution > 0))
      throw inputError().badOption(`The resolution must be above 0, not ${resolution}`);
    const random = new Random(seed);
    const communities = louvain(subject.source.graph, {
      getEdgeWeight: null,
      resolution,
      rng: () => random.next(),
    });
    return (node) => communities[subject.nodes[node].id];
  }

  // Nodes that reach no target stay together as far as they are connected.
  const forest = method === 'flowpath' ? findPaths(subject, options, true) : undefined;
  const isLoose = (node: number): boolean => !forest?.hasReached(node);
  const components = new Components(
    subject,
    (link) => isLoose(subject.from[link]) && isLoose(subject.to[link]),
  );
  return (node) => (isLoose(node) ? components.of(node) : forest!.target[node]);
}

/** A node per part with all of its loads, and an edge for all those that run from one part to another. */
function contract(
  subject: Subject,
  parts: Int32Array,
  count: number,
  options: LoadOptions,
): Subgraph {
  const nodes = Array.from({ length: count }, (_, i) =>
    merged(newNode(`part${i + 1}`, 'junction'), { part: i + 1, nodeCount: 0 }),
  );
  const ofNode = parts.map((part) => part - 1);
  const ofEdge = subject.from.map((node) => ofNode[node]);
  subject.nodes.forEach(({ x, y, kind }, node) => {
    const whole = nodes[ofNode[node]];
    whole.nodeCount++;
    whole.x += (x - whole.x) / whole.nodeCount;
    whole.y += (y - whole.y) / whole.nodeCount;
    if (kind === 'outfall') whole.kind = kind;
  });
  const loads = gatherAll(loadsOf(subject, options), { count, ofNode, ofEdge });

  const links = new Map<string, LinkAttributes & { capacityM3PerS: number; edgeCount: number }>();
  subject.links.forEach(({ capacityM3PerS = 0 }, link) => {
    const [from, to] = [subject.from[link], subject.to[link]].map((node) => nodes[ofNode[node]].id);
    if (from === to) return;
    const id = `${from}->${to}`;
    const whole =
      links.get(id) ?? merged(newLink(from, to, 'both'), { capacityM3PerS: 0, edgeCount: 0 });
    whole.capacityM3PerS += capacityM3PerS;
    whole.edgeCount++;
    links.set(id, whole);
  });
  return subject.newGraph([...nodes.keys()].map(withColumns(nodes, loads)), [...links.values()]);
}
