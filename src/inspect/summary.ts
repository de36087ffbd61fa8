import { product } from '../formats/netcdf/values.js';
import { formatIso } from '../formats/text/dates.js';

/** What a file holds, as plain data. The other keys depend on its `kind`. */
export interface FileSummary {
  kind: string;
  [key: string]: unknown;
}

/** What every file of time series says. Times are in UTC, as stamped. */
export function describeTimes(timesMs: number[], memberIds?: string[]): Record<string, unknown> {
  const stepsS = new Set(timesMs.slice(1).map((timeMs, i) => (timeMs - timesMs[i]) / 1000));
  return {
    steps: timesMs.length,
    start: isoOrNull(timesMs.at(0)),
    end: isoOrNull(timesMs.at(-1)),
    stepS: stepsS.size === 1 ? [...stepsS][0] : null,
    members: memberIds?.length ?? 1,
    memberIds,
  };
}

export function isoOrNull(timeMs: number | undefined): string | null {
  return timeMs === undefined ? null : formatIso(timeMs);
}

/** How often each text occurs, as rows. */
export function countsOf(key: string, texts: string[]): object[] {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return Array.from(counts, ([text, count]) => ({ [key]: text, count }));
}

/** Of a variable's values, without the missing ones. */
interface ValueStatistics {
  valid: number;
  missing: number;
  sum: number;
  min: number | null;
  max: number | null;
  /** Where the highest value first stands, by dimension as stored. */
  firstMaxIndex: number[] | null;
}

/** The statistics of an array of some shape, which comes block by block. */
export function statisticsOf(
  blocks: Iterable<ArrayLike<number>>,
  shape: number[] = [],
): ValueStatistics {
  let [count, valid, sum, min, max, maxAt] = [0, 0, 0, Infinity, -Infinity, 0];
  for (const block of blocks) {
    for (let i = 0; i < block.length; i++, count++) {
      const value = block[i];
      if (Number.isNaN(value)) continue;
      valid++;
      sum += value;
      if (value < min) min = value;
      if (value > max) [max, maxAt] = [value, count];
    }
  }
  const missing = count - valid;
  if (valid === 0) return { valid, missing, sum, min: null, max: null, firstMaxIndex: null };
  const firstMaxIndex = shape.map(
    (size, axis) => Math.floor(maxAt / product(shape.slice(axis + 1))) % size,
  );
  return { valid, missing, sum, min, max, firstMaxIndex };
}
