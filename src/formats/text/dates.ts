import { inputError, quoted } from '../../base/errors.js';
import { isWeekday, monthNamed } from './date-names.js';

export const MS_PER_MINUTE = 60_000;
export const MS_PER_HOUR = 60 * MS_PER_MINUTE;
const MS_PER_DAY = 24 * MS_PER_HOUR;

/** By the first letter of a second, minute, hour or day. */
export const MS_PER_UNIT: Record<string, number> = {
  s: 1000,
  m: MS_PER_MINUTE,
  h: MS_PER_HOUR,
  d: MS_PER_DAY,
};

const COMPACT = /^(\d{4})(\d\d)(\d\d)[T_ ]?(\d\d):?(\d\d)(?::?(\d\d))?Z?$/;
const FIRST_WORD = /^(\p{L}{2,10})[.,\s]+/u;
const DATE =
  /^(\d{4}|\d\d?|\p{L}{3,9})(?:er|st|nd|rd|th)?[-/.\s]+(\d\d?|\p{L}{3,9})(?:st|nd|rd|th)?[-/.,\s]+(\d{4}|\d\d?)(?:[T\s,_]+|$)/iu;
const TIME =
  /^(\d\d?)(?:[:.hu](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?|(?=\s*[ap]))\s*([ap]\.?m\.?)?\s*(.*)$/i;
const ZONE = /^(?:Z|UTC|GMT)?\s*(?:([+-])(0?\d|1[0-4])(?::?([0-5]\d))?)?$/i;

/** Which comes first in a date such as 03/04/24. */
export type DateOrder = 'day-first' | 'month-first' | 'year-first';

/** Milliseconds since 1970 of a UTC midnight; NaN for a day that does not exist. */
export function utcDay(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = year >= 100 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() : NaN;
}

/**
 * A date and time in milliseconds since 1970, UTC unless it names a zone; NaN if it is none.
 * A stamp such as `01/00/0000 00:05` counts days and time from `originMs`.
 */
export function parseStamp(text: string, order: DateOrder = 'day-first', originMs = 0): number {
  const compact = COMPACT.exec(text);
  if (compact) {
    const [, year, month, day, hour, minute, second = '00'] = compact;
    return parseStamp(`${year}-${month}-${day} ${hour}:${minute}:${second}`);
  }
  const stamp = withoutWeekday(text);
  const date = DATE.exec(stamp);
  if (!date) return parseSerialDate(text);
  const [whole, first, second, third] = date;
  const timeMs = parseTimeOfDay(stamp.slice(whole.length));

  if (second === '00' && third === '0000') return originMs + Number(first) * MS_PER_DAY + timeMs;
  if (/^\d{4}$/.test(first) || order === 'year-first')
    return utcDay(yearOf(first), monthOf(second), Number(third)) + timeMs;

  const isMonthFirst = isWord(first) || (order === 'month-first' && !isWord(second));
  const [month, day] = isMonthFirst ? [first, second] : [second, first];
  return utcDay(yearOf(third), monthOf(month), Number(day)) + timeMs;
}

export function isStamp(text: string): boolean {
  return !Number.isNaN(parseStamp(text)) || !Number.isNaN(parseStamp(text, 'month-first'));
}

/** A spreadsheet's days since 30 December 1899, from 1954 to 2064. It prints too few digits for seconds. */
function parseSerialDate(text: string): number {
  const days = /^[2-5]\d{4}([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
  return Date.UTC(1899, 11, 30) + MS_PER_MINUTE * Math.round((days * MS_PER_DAY) / MS_PER_MINUTE);
}

/** `mar` is a French Tuesday or an English March, so a whole date must follow it. */
function withoutWeekday(text: string): string {
  const word = FIRST_WORD.exec(text);
  const rest = word && isWeekday(word[1]) ? text.slice(word[0].length) : '';
  return DATE.test(rest) ? rest : text;
}

function isWord(text: string): boolean {
  return /^\D/.test(text);
}

function yearOf(text: string): number {
  if (text.length === 2) return Number(text) + (Number(text) < 70 ? 2000 : 1900);
  return text.length === 4 ? Number(text) : NaN;
}

function monthOf(text: string): number {
  return isWord(text) ? monthNamed(text) : Number(text);
}

function parseTimeOfDay(text: string): number {
  if (text === '') return 0;
  const time = TIME.exec(text);
  if (!time) return NaN;

  const [, hourText, minuteText = '0', secondText = '0', half, zone] = time;
  const [clockHour, minute] = [Number(hourText), Number(minuteText)];
  const second = Math.round(Number(secondText.replace(',', '.')));
  if (clockHour > (half ? 12 : 24) || minute > 59 || second > 60) return NaN;
  if (clockHour === 24 && minute + second > 0) return NaN;
  const hour = half ? (clockHour % 12) + (/^p/i.test(half) ? 12 : 0) : clockHour;

  return hour * MS_PER_HOUR + minute * MS_PER_MINUTE + 1000 * second - zoneOffsetMs(zone);
}

/** How far a zone such as `GMT+1` or `-05:00` is ahead of UTC; NaN if it is none. */
export function zoneOffsetMs(text: string): number {
  const zone = ZONE.exec(text);
  if (!zone) return NaN;
  const [, sign, hours = '0', minutes = '0'] = zone;
  return (sign === '-' ? -1 : 1) * (Number(hours) * MS_PER_HOUR + Number(minutes) * MS_PER_MINUTE);
}

/** The forecast time, as `yyyymmddHHMM` or in ISO 8601 and by default UTC, in milliseconds since 1970. */
export function parseT0(t0: string): number {
  const timeMs = /^(\d{12}$|\d{4}-\d\d-\d\d[T ]\d\d:\d\d)/.test(t0) ? parseStamp(t0) : NaN;
  if (timeMs % MS_PER_MINUTE !== 0) {
    throw inputError().badTime(
      `T0 ${quoted(t0)} is not a time; write yyyymmddHHMM, as in 202406181500, or a whole minute in ISO 8601`,
    );
  }
  return timeMs;
}

/** In the form that the names of files have. */
export function normalT0(t0: string): string {
  return formatT0(parseT0(t0));
}

export function formatT0(timeMs: number): string {
  return formatIso(timeMs).replace(/\D/g, '').slice(0, 12);
}

/** As in `2024-06-18T15:00:00Z`. */
export function formatIso(timeMs: number): string {
  return `${new Date(timeMs).toISOString().slice(0, 19)}Z`;
}
