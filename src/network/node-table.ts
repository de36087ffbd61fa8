/** Why a node has no probability, or how far to trust it. Stored by position: only append. */
export const NODE_STATUSES = [
  { name: 'predicted', isPredicted: true, note: '' },
  {
    name: 'island',
    isPredicted: true,
    note: 'on an island with no path to an outfall',
  },
  { name: 'outfall', isPredicted: false, note: 'an outfall' },
  { name: 'no-outfall', isPredicted: false, note: 'no path to an outfall' },
  { name: 'no-runoff', isPredicted: false, note: 'no runoff area drains through it' },
  { name: 'no-capacity', isPredicted: false, note: 'the capacity of its outgoing link is unknown' },
  { name: 'no-depth', isPredicted: false, note: 'its depth is unknown' },
  { name: 'sealed', isPredicted: false, note: 'a sealed manhole, which cannot flood' },
] as const;

export type NodeStatus = (typeof NODE_STATUSES)[number]['name'];

export function statusCode(status: NodeStatus): number {
  return NODE_STATUSES.findIndex(({ name }) => name === status);
}

export const NO_NODE = -1;

/** The drainage DAG as flat columns, a row per node: all that a nowcast needs of the network. */
export interface NodeTable {
  ids: string[];
  /** NaN where unknown, as in the other columns of doubles. */
  x: Float64Array;
  y: Float64Array;
  /** The row of the next node, and of the outfall; NO_NODE where there is none. */
  downstream: Int32Array;
  outfall: Int32Array;
  /** The rows in the order in which they are routed; see `routingOrder`. */
  order: Int32Array;
  /** A position in NODE_STATUSES. */
  status: Int32Array;
  runoffAreaM2: Float64Array;
  runoffCoefficient: Float64Array;
  surfaceSlope: Float64Array;
  upstreamAreaM2: Float64Array;
  concentrationTimeMin: Float64Array;
  capacityM3PerS: Float64Array;
  depthM: Float64Array;
}

/** The share of the rain on a paved area that runs off, in the published method. */
export const PAVED_RUNOFF_COEFFICIENT = 0.8;

const rowMaps = new WeakMap<string[], Map<string, number>>();

/** The row of each id, worked out once per table. */
export function rowsById({ ids }: { ids: string[] }): Map<string, number> {
  let rows = rowMaps.get(ids);
  if (!rows) {
    rows = new Map();
    for (let row = 0; row < ids.length; row++) rows.set(ids[row], row);
    rowMaps.set(ids, rows);
  }
  return rows;
}

export function isPredicted(table: NodeTable, row: number): boolean {
  return NODE_STATUSES[table.status[row]].isPredicted;
}
