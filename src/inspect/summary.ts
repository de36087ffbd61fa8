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
export function countsOf<Key extends string>(
  key: Key,
  texts: string[],
): (Record<Key, string> & { count: number })[] {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return Array.from(counts, ([text, count]) => ({
    ...({ [key]: text } as Record<Key, string>),
    count,
  }));
}
