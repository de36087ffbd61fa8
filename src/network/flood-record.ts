import { withoutDecimals } from '../formats/text/plain-text.js';

/** The nodes of the model that a record is read for. */
export interface RecordNodes {
  ids: string[];
  x: Float64Array;
  y: Float64Array;
  /** NaN where unknown. */
  streetLevelM?: Float64Array;
}

/** A node counts as flooded when the water on the street is over every limit that is set. */
export interface FloodThreshold {
  minDepthM?: number;
  minVolumeM3?: number;
}

/** Which nodes flooded in one storm. The arrays have an entry per row of `RecordNodes`. */
export interface FloodRecord {
  /** 1, 0, or -1 for unknown. */
  flooded: Int8Array;
  /** Minutes from the start of the run or the rain to the first flooding; NaN if not known. */
  floodMinute: Float32Array;
  /** Where the file has them; NaN if not known. */
  volumeM3: Float32Array;
  peakLevelM: Float32Array;
  /** In the file, but not in the model. */
  unknownIds: string[];
}

export const FLOODED = 1;
export const DRY = 0;
export const UNKNOWN = -1;

/** A record that says nothing about any node yet. */
export function blankRecord({ ids }: RecordNodes): FloodRecord {
  return {
    flooded: new Int8Array(ids.length).fill(UNKNOWN),
    floodMinute: new Float32Array(ids.length).fill(NaN),
    volumeM3: new Float32Array(ids.length).fill(NaN),
    peakLevelM: new Float32Array(ids.length).fill(NaN),
    unknownIds: [],
  };
}

/** Many records are read for the same nodes. */
const rowsByIds = new WeakMap<string[], Map<string, number>>();

/** Returns a function that finds the row of an id. `248.0` is `248`, unless the model has both. */
export function rowFinder({ ids }: RecordNodes): (id: string) => number | undefined {
  const rows =
    rowsByIds.get(ids) ??
    new Map([...ids.map(withoutDecimals), ...ids].map((id, i) => [id, i % ids.length]));
  rowsByIds.set(ids, rows);
  return (id) => rows.get(id) ?? rows.get(withoutDecimals(id));
}
