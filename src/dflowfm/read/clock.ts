import type { Fields } from '../../formats/deltares/fields.js';
import { MS_PER_HOUR, MS_PER_MINUTE, MS_PER_UNIT, parseStamp } from '../../formats/text/dates.js';

/** How a model tells the time. */
export interface Clock {
  /** The local midnight of its RefDate, in UTC. Absent if it states none. */
  originMs?: number;
  /** How far it is ahead of UTC. Only times that count from `originMs` go by it. */
  zoneMs: number;
}

export function readClock(mdu: Fields): Clock {
  const zoneMs = MS_PER_HOUR * (mdu.optionalNumber('tZone') ?? 0);
  const refDate = mdu.optionalText('refDate');
  if (refDate === undefined) return { zoneMs };
  const midnightMs = parseStamp(`${refDate}0000`);
  if (Number.isNaN(midnightMs)) mdu.fault('refDate', 'refDate must be a date, as yyyymmdd');
  return { originMs: midnightMs - zoneMs, zoneMs };
}

/** The clock that has the same reference date at Greenwich. */
export function inUtc({ originMs, zoneMs }: Clock): Clock {
  return { originMs: originMs === undefined ? undefined : originMs + zoneMs, zoneMs: 0 };
}

/**
 * Reads a unit such as `hours since 2024-01-01 00:00:00 +01:00`, with NaN for what is wrong. As in
 * the kernel, a date without a zone is in UTC. The model's clock fills in a missing date.
 */
export function parseTimeUnit(unit: string, clock: Clock): { stepMs: number; originMs?: number } {
  const [word, stamp] = unit.trim().split(/\s+since\s+/i) as [string, string?];
  const isKnown = /^(s|sec|second|min|minute|h|hr|hour|d|day)s?$/i.test(word);
  const stepMs = isKnown ? MS_PER_UNIT[word[0].toLowerCase()] : word === '' ? MS_PER_MINUTE : NaN;
  return { stepMs, originMs: stamp === undefined ? clock.originMs : parseStamp(stamp) };
}
