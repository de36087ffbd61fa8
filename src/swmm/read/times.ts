// Dates and times, in all the forms that SWMM takes. They are read as UTC.
import { swmmNumber } from './numbers.js';

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

/** Month first, by number or name. NaN for anything else. */
export function parseDateMs(text = ''): number {
  const parts = /[/-]/.test(text) && /^(\d\d?|[a-z]{3})\D(\d\d?)\D(\d{1,4})/i.exec(text);
  if (!parts) return NaN;
  const month = (Number(parts[1]) || MONTHS.indexOf(parts[1].toUpperCase()) + 1) - 1;
  const date = new Date(0);
  // Unlike Date.UTC, and like SWMM, this does not take the year 98 for 1998.
  date.setUTCFullYear(Number(parts[3]), month, Number(parts[2]));
  return date.getUTCMonth() === month ? date.getTime() : NaN;
}

/** Decimal hours, or whole hours, minutes and seconds as far as they go. NaN for anything else. */
export function parseHoursMs(text = ''): number {
  const [, hours, minutes = 0, seconds = 0] =
    /^(\d{1,9})(?::(\d{1,9}))?(?::(\d{1,9}))?/.exec(text) ?? [];
  const decimal = text === '' ? NaN : swmmNumber(text);
  return Number.isNaN(decimal)
    ? 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds))
    : Math.round(3_600_000 * decimal);
}
