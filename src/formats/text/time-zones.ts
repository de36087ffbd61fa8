// Local time, through clock changes. The platform knows each zone's rules.
import { inputError, quoted } from '../../base/errors.js';
import { formatIso, MS_PER_HOUR, zoneOffsetMs } from './dates.js';

/** Hours east of UTC, or an IANA name such as `Europe/Amsterdam`. */
export type TimeZone = number | string;

const MS_PER_DAY = 24 * MS_PER_HOUR;

/** `CET` is not among these: it is written both for winter time all year, and for the clock on the wall. */
const ABBREVIATIONS = new Map<string, TimeZone>([
  ['CEST', 2],
  ['MESZ', 2],
  ['EEST', 3],
  ['CET/CEST', 'Europe/Berlin'],
  ['MEZ/MESZ', 'Europe/Berlin'],
  ['GMT/BST', 'Europe/London'],
]);

const clocks = new Map<string, Intl.DateTimeFormat>();

function clockOf(timeZone: string): Intl.DateTimeFormat {
  if (!clocks.has(timeZone))
    clocks.set(timeZone, new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }));
  return clocks.get(timeZone)!;
}

/** Undefined unless the text is an offset or names one zone beyond doubt. */
export function timeZoneIn(text: string): TimeZone | undefined {
  const name = text.replace(/\s/g, '').replace('−', '-');
  const offsetMs = name === '' ? NaN : zoneOffsetMs(name);
  if (!Number.isNaN(offsetMs)) return offsetMs / MS_PER_HOUR;
  const known = ABBREVIATIONS.get(name.toUpperCase());
  if (known !== undefined || !name.includes('/')) return known;
  try {
    clockOf(name);
    return name;
  } catch {
    return undefined;
  }
}

/** The value of `--time-zone`, if there is one. */
export function parseTimeZone(text: string | undefined): TimeZone | undefined {
  const zone = text === undefined ? undefined : timeZoneIn(text);
  if (text === undefined || zone !== undefined) return zone;
  throw inputError().badOption(
    `The time zone ${quoted(text)} is unknown or in doubt; give a name such as Europe/Amsterdam, or an offset such as UTC+1`,
  );
}

export function offsetMsAt(zone: TimeZone, timeMs: number): number {
  if (typeof zone === 'number') return zone * MS_PER_HOUR;
  const [offset] = /GMT([+-]\d\d:\d\d)?/.exec(clockOf(zone).format(timeMs))!;
  return zoneOffsetMs(offset);
}

/** The instants at which a zone's clocks show a time: two as they go back, and none as they go forward. */
export function instantsIn(zone: TimeZone): (localMs: number) => number[] {
  const offsetsByDay = new Map<number, number[]>();
  return (localMs) => {
    if (Number.isNaN(localMs)) return [];
    const day = Math.floor(localMs / MS_PER_DAY);
    if (!offsetsByDay.has(day))
      offsetsByDay.set(
        day,
        [day - 1, day + 2].map((near) => offsetMsAt(zone, near * MS_PER_DAY)),
      );
    const [before, after] = offsetsByDay.get(day)!;
    if (before === after) return [localMs - before];
    return [before, after]
      .filter((offsetMs) => offsetMsAt(zone, localMs - offsetMs) === offsetMs)
      .map((offsetMs) => localMs - offsetMs);
  };
}

/** Successive local times in UTC. In the hour that comes twice, their order tells which is which. */
export function toUtc(
  localsMs: number[],
  zone: TimeZone,
  placeOf: (row: number) => string,
): number[] {
  if (typeof zone === 'number') return localsMs.map((localMs) => localMs - zone * MS_PER_HOUR);
  const choices = localsMs.map(instantsIn(zone));
  const subject = (row: number): string =>
    `${formatIso(localsMs[row]).slice(0, 16).replace('T', ' ')} in ${zone}`;
  const skipped = choices.findIndex(({ length }) => length === 0);
  if (skipped >= 0)
    throw inputError(placeOf(skipped)).badTime(
      `there is no ${subject(skipped)}, since the clocks go forward; for a clock that stays on winter time, give an offset such as UTC+1`,
    );

  const timesMs = choices.map(([firstMs]) => firstMs);
  for (let first = 0, end = 1; first < choices.length; first = end++) {
    if (choices[first].length === 1) continue;
    while (choices.at(end)?.length === 2 && localsMs[end] - localsMs[first] < MS_PER_DAY) end++;
    const twice = localsMs.slice(first, end);
    const turn = twice.findIndex(
      (ms, i) => ms < twice[i - 1] || (ms === twice[i - 1] && twice.length === 2),
    );
    if (turn < 0 && twice.length === choices.length)
      throw inputError(placeOf(first)).ambiguous(
        `${subject(first)} comes twice, since the clocks go back; give its offset, such as UTC+1`,
      );
    // Without a turn, the rows join those beside them.
    const firstLate = turn >= 0 ? first + turn : first === 0 ? 0 : end;
    for (let row = firstLate; row < end; row++) timesMs[row] = choices[row][1];
  }
  return timesMs;
}
