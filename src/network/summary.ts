import { sum } from '../base/numbers.js';
import type { Topology } from './topology.js';

export interface NetworkSummary {
  nodes: number;
  links: number;
  manholes: number;
  outfalls: number;
  /** Counts by type. */
  structures: Record<string, number>;
  totalLengthM: number;
  runoffAreaM2: number;
  /** In chambers up to the street, and in links running full. */
  storageM3: number;
  /** Nodes with no path to an outfall. */
  undrainedNodes: number;
}

/** Totals of a network that has been drained. */
export function summarize({ nodes, links }: Topology): NetworkSummary {
  const structures: Record<string, number> = {};
  for (const { type } of links.flatMap((link) => link.structures ?? [])) {
    structures[type] = (structures[type] ?? 0) + 1;
  }
  return {
    nodes: nodes.length,
    links: links.length,
    manholes: nodes.filter((node) => node.chambers?.length || node.isManhole).length,
    outfalls: nodes.filter((node) => node.outlet).length,
    structures,
    totalLengthM: sum(links.map((link) => link.lengthM)),
    runoffAreaM2: sum(nodes.map((node) => node.runoffAreaM2)),
    storageM3: sum([...nodes, ...links].map((item) => item.storageM3)),
    undrainedNodes: nodes.filter((node) => !node.isDrained).length,
  };
}
