import { inputError, quoted } from '../../base/errors.js';
import { leastBy } from '../../base/numbers.js';
import {
  type DateOrder,
  formatIso,
  MS_PER_MINUTE,
  parseStamp,
  zoneOffsetMs,
} from '../text/dates.js';

interface TimeAxis {
  startMs: number;
  stepMs: number;
}

export interface Stamp {
  text: string;
  /** File and line. */
  place: string;
}

/** A zone behind the time, or a stamp that counts from T0. */
const HAS_OWN_ZONE = /Z$|UTC|GMT|:\d\d[\d.,\sapm]*[+-]\d|00.0000\b/i;

/** How near to T0 a series must lie for T0 to settle the order of day and month. */
const NEAR_MS = 10 * 24 * 60 * MS_PER_MINUTE;

/**
 * The even time axis behind a column of stamps. Where day and month could be swapped, the reading
 * with even steps wins, and then the one at `t0Ms`. Without that, the day comes first.
 * `zone`, such as `GMT+1`, holds for the stamps that name none.
 */
export function readTimeAxis(stamps: Stamp[], t0Ms?: number, zone = ''): TimeAxis {
  const [first] = stamps;
  if (stamps.length < 2) {
    throw inputError(first.place).badTime('one row does not tell the time step; give at least two');
  }
  const isYearFirst = /^\d{4}/.test(first.text);
  const orders: DateOrder[] = isYearFirst ? ['day-first'] : ['day-first', 'month-first'];
  // A year such as 24 in front looks like a day, so only T0 can show it.
  if (!isYearFirst && Math.abs(parseStamp(first.text, 'year-first') - (t0Ms ?? NaN)) < NEAR_MS)
    orders.push('year-first');
  const readings = orders.map((order) => {
    const timesMs = stamps.map(({ text }) => parseIn(zone, text, order, t0Ms));
    return { timesMs, evenRows: countEvenRows(timesMs) };
  });

  const axes = readings
    .filter(({ evenRows }) => evenRows === stamps.length)
    .map(({ timesMs }) => ({ startMs: timesMs[0], stepMs: timesMs[1] - timesMs[0] }));
  if (axes.length === 0) {
    const { timesMs, evenRows } = leastBy(readings, (reading) => -reading.evenRows)!;
    throw inputError().badTime(describeBreak(stamps, timesMs, evenRows));
  }

  if (t0Ms === undefined) return leastBy(axes, ({ stepMs }) => stepMs)!;
  const distanceMs = ({ startMs, stepMs }: TimeAxis): number =>
    Math.abs(startMs - t0Ms) + stepMs / 1000;
  const nearest = leastBy(axes, distanceMs)!;
  if (axes.some((axis) => axis.startMs !== nearest.startMs) && distanceMs(nearest) > NEAR_MS) {
    throw inputError(first.place).ambiguous(
      `${quoted(first.text)} could be ${formatIso(axes[0].startMs)} or ` +
        `${formatIso(axes[1].startMs)}, and neither is near T0; write the dates as yyyy-mm-dd`,
    );
  }
  return nearest;
}

function parseIn(zone: string, text: string, order: DateOrder, t0Ms?: number): number {
  const offsetMs = zone === '' || HAS_OWN_ZONE.test(text) ? 0 : zoneOffsetMs(zone);
  return parseStamp(text, order, t0Ms) - offsetMs;
}

function countEvenRows(timesMs: number[]): number {
  const stepMs = timesMs[1] - timesMs[0];
  const breakAt = timesMs.findIndex(
    (timeMs, row) =>
      Number.isNaN(timeMs) || (row > 0 && (stepMs <= 0 || timeMs - timesMs[row - 1] !== stepMs)),
  );
  return breakAt < 0 ? timesMs.length : breakAt;
}

function describeBreak(stamps: Stamp[], timesMs: number[], row: number): string {
  const subject = `${stamps[row].place}: ${quoted(stamps[row].text)}`;
  if (Number.isNaN(timesMs[row])) return `${subject} is not a date and time`;
  const gapMin = (timesMs[row] - timesMs[row - 1]) / MS_PER_MINUTE;
  if (gapMin === 0) return `${subject} repeats the time of the row above`;
  if (gapMin < 0) return `${subject} is earlier than the row above; sort the rows by time`;
  const stepMin = (timesMs[1] - timesMs[0]) / MS_PER_MINUTE;
  return (
    `${subject} comes ${gapMin} min after the row above, but the rows before are ` +
    `${stepMin} min apart; give a row for every step`
  );
}

/** Stamps that rise by any steps. Where day and month could be swapped, the reading nearest to `nearMs` wins. */
export function readRisingTimes(stamps: Stamp[], nearMs: number, zone = ''): number[] {
  const readings = (['day-first', 'month-first'] as const).map((order) =>
    stamps.map(({ text }) => parseIn(zone, text, order, nearMs)),
  );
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
