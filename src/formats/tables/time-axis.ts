// A table's column of stamps, as times.
import { inputError, quoted } from '../../base/errors.js';
import { highest, leastBy, lowest } from '../../base/numbers.js';
import { type DateOrder, formatIso, MS_PER_HOUR, parseStamp } from '../text/dates.js';
import { type TimeZone, toUtc } from '../text/time-zones.js';

export interface Stamp {
  text: string;
  /** File and line. */
  place: string;
}

/** A zone behind the time, or a stamp that counts from T0. */
const HAS_OWN_ZONE = /Z$|UTC|GMT|:\d\d[\d.,\sapm]*[+-]\d|00.0000\b/i;

/** How near to T0 a series must lie for T0 to settle the order of day and month. */
const NEAR_MS = 10 * 24 * MS_PER_HOUR;

export const hasOwnZone = ({ text }: Stamp): boolean => HAS_OWN_ZONE.test(text);

export function gapsBetween(timesMs: number[]): number[] {
  return timesMs.slice(1).map((timeMs, row) => timeMs - timesMs[row]);
}

/**
 * The stamps as they stand, in any order. Where day and month could be swapped, the reading with
 * the more even steps wins, and then the one at `t0Ms`. Without that, the day comes first.
 */
export function readClockTimes(stamps: Stamp[], t0Ms?: number): number[] {
  const [first] = stamps;
  const isYearFirst = /^\d{4}/.test(first.text);
  const orders: DateOrder[] = isYearFirst ? ['day-first'] : ['day-first', 'month-first'];
  // A year such as 24 in front looks like a day, so only T0 can show it.
  const isNear = ({ text }: Stamp): boolean =>
    Math.abs(parseStamp(text, 'year-first') - (t0Ms ?? NaN)) < NEAR_MS;
  if (!isYearFirst && [first, stamps.at(-1)!].some(isNear)) orders.push('year-first');
  const all = orders.map((order) => stamps.map(({ text }) => parseStamp(text, order, t0Ms)));
  const whole = all.filter((timesMs) => !timesMs.includes(NaN));
  if (whole.length === 0) {
    const { place, text } = stamps[highest(all.map((timesMs) => timesMs.findIndex(Number.isNaN)))];
    throw inputError(place).badTime(`${quoted(text)} is not a date and time`);
  }
  if (whole.length === 1) return whole[0];

  const readings = whole.map((timesMs) => {
    const sorted = [...new Set(timesMs)].sort((a, b) => a - b);
    const gapsMs = gapsBetween(sorted);
    const gapMs = Math.max(0, highest(gapsMs));
    return { timesMs, sorted, gapMs, unevenness: new Set(gapsMs).size > 1 ? gapMs : 0 };
  });
  const least = lowest(readings.map(({ unevenness }) => unevenness));
  const best = readings.filter(({ unevenness }) => unevenness === least);
  if (t0Ms === undefined) return leastBy(best, ({ gapMs }) => gapMs)!.timesMs;
  const distanceMs = ({ sorted, gapMs }: (typeof best)[number]): number =>
    Math.min(Math.abs(sorted[0] - t0Ms), Math.abs(sorted.at(-1)! - t0Ms)) + gapMs / 1000;
  const nearest = leastBy(best, distanceMs)!;
  if (
    best.some(({ timesMs }) => timesMs[0] !== nearest.timesMs[0]) &&
    distanceMs(nearest) > NEAR_MS
  )
    throw inputError(first.place).ambiguous(
      `${quoted(first.text)} could be ${formatIso(best[0].timesMs[0])} or ` +
        `${formatIso(best[1].timesMs[0])}, and neither is near T0; write the dates as yyyy-mm-dd`,
    );
  return nearest.timesMs;
}

/** Successive stamps in UTC. `zone` holds for those that name none. */
export function inUtc(stamps: Stamp[], clockMs: number[], zone: TimeZone = 0): number[] {
  if (zone === 0) return clockMs;
  const rows = [...stamps.keys()].filter((row) => !hasOwnZone(stamps[row]));
  const timesMs = clockMs.slice();
  const localsMs = rows.map((row) => clockMs[row]);
  toUtc(localsMs, zone, (i) => stamps[rows[i]].place).forEach((ms, i) => (timesMs[rows[i]] = ms));
  return timesMs;
}

/** Whether a time lies in the small hours of a Sunday in spring or autumn, when clocks are changed. */
export function isAtClockChange(clockMs: number): boolean {
  const date = new Date(clockMs);
  const month = date.getUTCMonth() + 1;
  return date.getUTCDay() === 0 && date.getUTCHours() <= 4 && [3, 4, 9, 10, 11].includes(month);
}

/** Stamps that rise by any steps. Where day and month could be swapped, the reading nearest to `nearMs` wins. */
export function readRisingTimes(stamps: Stamp[], nearMs: number, zone?: TimeZone): number[] {
  const readings = (['day-first', 'month-first'] as const).map((order) => {
    const clockMs = stamps.map(({ text }) => parseStamp(text, order, nearMs));
    return clockMs.includes(NaN) ? clockMs : inUtc(stamps, clockMs, zone);
  });
  const faultIn = (timesMs: number[]): number =>
    timesMs.findIndex((timeMs, row) => !(timeMs > (timesMs[row - 1] ?? -Infinity)));
  const nearest = leastBy(
    readings.filter((timesMs) => faultIn(timesMs) < 0),
    ([firstMs]) => Math.abs(firstMs - nearMs),
  );
  if (nearest) return nearest;
  const { place, text } = stamps[Math.max(...readings.map(faultIn))];
  throw inputError(place).badTime(`${quoted(text)} is not a date and time after the one before it`);
}
