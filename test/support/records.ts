import { readFloodRecord } from '../../src/calibration/events/records.js';

/** Nodes 100 m apart along the x axis. */
export function nodesOf(ids, streetLevelsM?) {
  return {
    ids,
    x: Float64Array.from(ids, (_, i) => 100 * i),
    y: new Float64Array(ids.length),
    streetLevelM: streetLevelsM && Float64Array.from(streetLevelsM),
  };
}

/** A flood record as plain arrays, with the warnings that reading it gave. */
export async function recordOf(path, nodes, threshold = {}) {
  const warnings = [];
  const record = await readFloodRecord(path, nodes, threshold, (text) => warnings.push(text));
  const { flooded, floodMinute, unknownIds } = record;
  return { flooded: [...flooded], minutes: [...floodMinute], unknownIds, warnings };
}
