// The loops over all nodes, links and surfaces. `plain.ts` and `assembly/` each implement them.
import type { Floats } from '../../base/numbers.js';
import { Link, Patch, Sum } from './layout.js';
import type { FlowNetwork } from './network.js';

/** Each holds a value per member for each node, link or patch: `[lanes * index + lane]`. */
export const NODE_VECTORS = [
  'depths',
  // By the water balance, and as the depth implies. They agree once a step has converged.
  'volumes',
  'heldVolumes',

  'areas',
  'runoffs',
  // The linear system: its right side and then its solution, and its diagonal less the couplings.
  'changes',
  'storageRates',
  // The record of the run.
  'highestDepths',
  'spilledVolumes',
  'pondedVolumes',
  // When it first flooded; until then, when it was highest.
  'floodStarts',
  'floodDurations',
  'nearDurations',
  'fastestRises',
  'oldDepths',
] as const;

/** The gains are the flow's derivatives: by the level of its first node, and by minus that of its second. */
export const LINK_VECTORS = ['flows', 'oldFlows', 'fromGains', 'toGains', 'trialFlows'] as const;

/** In mm: on the surface, in the soil, and the part of that which lowers Horton's capacity. */
export const PATCH_VECTORS = ['waters', 'soakeds', 'worns'] as const;

export type VectorName = (typeof NODE_VECTORS | typeof LINK_VECTORS | typeof PATCH_VECTORS)[number];

export interface Loops {
  lanes: number;
  vectors: Record<VectorName | 'rain' | 'sums', Floats>;
  /** Per node, the same for all members: m³/s. */
  inflows: Floats;
  /** Per node, whether it takes part in the next iteration. */
  isActive: Uint8Array;
  /** Sets every node to its entry in `depths`, holding the volume that this implies. */
  fill(): void;
  /** A minute of `rain` on the surfaces gives `runoffs`. */
  runOff(): void;
  /** Adds the runoff and the inflows, and makes every node active. */
  beginStep(stepS: number): void;
  /**
   * One Newton iteration over the active nodes, for which the host has set the devices' trial flows
   * and gains. Gives the number of nodes that have not settled, which are active with their neighbours.
   * If `keepsActive` is 1, so are those that were active before.
   */
  iterate(stepS: number, toleranceM: number, damping: number, keepsActive: number): number;
  /** Takes the spills off, and keeps the record. */
  endStep(stepS: number, timeS: number): void;
}

export type VectorCounts = Record<VectorName | 'rain' | 'sums' | 'couplings', number>;

export function vectorCounts(
  { arrays, entryCount }: FlowNetwork,
  columnCount: number,
): VectorCounts {
  const each = <Name extends string>(names: readonly Name[], count: number): Record<Name, number> =>
    Object.fromEntries(names.map((name) => [name, count])) as Record<Name, number>;
  return {
    ...each(NODE_VECTORS, arrays.rows.length),
    ...each(LINK_VECTORS, arrays.linkEnds.length / Link.Size),
    ...each(PATCH_VECTORS, arrays.patches.length / Patch.Size),
    couplings: entryCount,
    rain: columnCount,
    sums: Sum.Size,
  };
}
