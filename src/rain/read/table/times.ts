// The times of a gauge's rows, and the steps that they keep to.
import { inputError, quoted } from '../../../base/errors.js';
import { groupBy } from '../../../base/lists.js';
import { leastBy } from '../../../base/numbers.js';
import {
  gapsBetween,
  hasOwnZone,
  inUtc,
  isAtClockChange,
  type Stamp,
} from '../../../formats/tables/time-axis.js';
import { MS_PER_HOUR, MS_PER_MINUTE } from '../../../formats/text/dates.js';
import type { TimeZone } from '../../../formats/text/time-zones.js';

/** A station's rows, the earliest first. */
export interface Timeline {
  station: string;
  rows: number[];
  stamps: Stamp[];
  timesMs: number[];
}

/** A logger may write its row this much off the minute. */
const JITTER_MS = 5000;

const GIVE_ZONE = 'give --time-zone, such as Europe/Amsterdam';

/** The newest row may come first. A time may be repeated, as tips are. */
export function timelineOf(
  [station, listed]: [string, number[]],
  allStamps: Stamp[],
  clockMs: number[],
  zone?: TimeZone,
): Timeline {
  const turns = gapsBetween(listed.map((row) => clockMs[row])).map(Math.sign);
  const count = (sign: number): number => turns.filter((turn) => turn === sign).length;
  const isNewestFirst = count(-1) > Math.max(1, count(1));
  const rows = isNewestFirst ? listed.toReversed() : listed;
  const stamps = rows.map((row) => allStamps[row]);
  const timesMs = inUtc(
    stamps,
    rows.map((row) => clockMs[row]),
    zone,
  );

  const gapsMs = gapsBetween(timesMs);
  const back = gapsMs.findIndex((gapMs) => gapMs < 0) + 1;
  if (back > 0) {
    const isClockChange = gapsMs[back - 1] >= -MS_PER_HOUR && isAtClockChange(clockMs[rows[back]]);
    throw faultAt(
      stamps[back],
      isClockChange
        ? `is earlier than the row before, as when the clocks go back from summer time; ${GIVE_ZONE}`
        : 'is out of order; sort the rows by time',
    );
  }
  return { station, rows, stamps, timesMs };
}

function faultAt({ place, text }: Stamp, finding: string): Error {
  return inputError(place).badTime(`${quoted(text)} ${finding}`);
}

export interface Pace {
  stepMs: number;
  /** The timelines, with their times on the steps. */
  lines: Timeline[];
  /** Why the rows do not keep to the steps, if they do not. */
  fault?: Error;
  /** The fault is only that they are uneven, which readings of a total may be. */
  isUneven?: boolean;
}

/** The commonest time between rows is the step. Rows may be left out. */
export function paceOf(given: Timeline[], hasZone: boolean): Pace {
  const exact = paceAsStamped(given, hasZone);
  const toMinute = (ms: number): number => MS_PER_MINUTE * Math.round(ms / MS_PER_MINUTE);
  const isNear = (ms: number): boolean => Math.abs(ms - toMinute(ms)) <= JITTER_MS;
  if (!exact.fault || !given.every(({ timesMs }) => timesMs.every(isNear))) return exact;
  const lines = given.map((line) => ({ ...line, timesMs: line.timesMs.map(toMinute) }));
  const rounded = paceAsStamped(lines, hasZone);
  return rounded.fault ? exact : rounded;
}

function paceAsStamped(lines: Timeline[], hasZone: boolean): Pace {
  const all = lines.flatMap(({ timesMs }) => gapsBetween(timesMs)).filter((gapMs) => gapMs > 0);
  const counts = [...groupBy(all, (gapMs) => gapMs)].sort(([a], [b]) => a - b);
  const stepMs = leastBy(counts, ([, { length }]) => -length)?.[0] ?? NaN;
  // Among gaps of many lengths, one of an hour is chance.
  const isSteady = counts.length <= 3;
  for (const { stamps, timesMs, station } of lines) {
    for (const [row, timeMs] of timesMs.entries()) {
      const gapMs = timeMs - timesMs[row - 1];
      const mayBeLocal = gapMs !== stepMs && !hasZone && !hasOwnZone(stamps[row]);
      const isClockChange = mayBeLocal && isAtClockChange(timeMs);
      let finding: string | undefined;
      if (gapMs === 0)
        finding = isClockChange
          ? `repeats the time of the row before, as when the clocks go back from summer time; ${GIVE_ZONE}`
          : `repeats the time of the row before; give --values tips for tips${station ? '' : ", or head a column of stations 'station'"}`;
      else if (isClockChange && isSteady && gapMs === stepMs + MS_PER_HOUR)
        finding = `comes an hour late, as when the clocks go forward to summer time; ${GIVE_ZONE}, or UTC`;
      if (finding) return { stepMs, lines, fault: faultAt(stamps[row], finding) };
    }
  }
  const [originMs] = lines[0].timesMs;
  const odd = lines
    .flatMap(({ stamps, timesMs }) => stamps.filter((_, row) => (timesMs[row] - originMs) % stepMs))
    .at(0);
  if (odd) {
    const finding = `does not fit the steps of ${stepMs / MS_PER_MINUTE} min that most rows keep to; for a bucket's tips, give --values tips`;
    return { stepMs, lines, fault: faultAt(odd, finding), isUneven: true };
  }
  if (stepMs > 0) return { stepMs, lines };
  const fault = inputError(lines[0].stamps[0].place).badTime(
    'one row does not tell the time step; give at least two',
  );
  return { stepMs, lines, fault };
}
