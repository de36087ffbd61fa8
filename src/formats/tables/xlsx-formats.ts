// A workbook stores dates and padded ids as numbers, and only their format tells them apart.
import { MS_PER_HOUR } from '../text/dates.js';

export type NumberFormatter = (value: number) => string | number;

const MS_PER_DAY = 24 * MS_PER_HOUR;
/** The last day of the year 9999. */
const MOST_DAYS = 2_958_465;

/** Stands in for the formats that a workbook need not spell out. From 27 on, the dates are East Asian. */
function builtInCode(id: number): string {
  const isIn = (first: number, last: number): boolean => id >= first && id <= last;
  if (id === 46) return '[h]:mm:ss';
  if (isIn(18, 21) || isIn(32, 33) || isIn(45, 47)) return 'h:mm';
  return isIn(14, 22) || isIn(27, 36) || isIn(50, 58) ? 'yyyy' : 'General';
}

export function formatterOf(
  id: number,
  code: string = builtInCode(id),
  isFrom1904: boolean,
): NumberFormatter {
  if (/^00+$/.test(code))
    return (value) =>
      Number.isSafeInteger(value) && value >= 0 ? String(value).padStart(code.length, '0') : value;
  // Without literal text, padding, colours and locales.
  const signs = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^[\]]*\]|general/gi, '');
  if (!/[ymdhs]/i.test(signs)) return (value) => value;

  const isSpan = signs.includes('[');
  const isClock = /[hs]/i.test(signs) && !/[yd]/i.test(signs);
  return (days) => {
    if (days < 0 || days > MOST_DAYS) return days;
    const timeMs = Math.round((days * MS_PER_DAY) / 1000) * 1000;
    if (isSpan || (isClock && days <= 1)) return clockText(timeMs);
    // Excel counts a 29 February 1900, which never was.
    const originMs = isFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
    return new Date(originMs + timeMs).toISOString().slice(0, -'.000Z'.length);
  };
}

/** The hours may pass 24. */
function clockText(timeMs: number): string {
  const hours = String(Math.floor(timeMs / MS_PER_HOUR)).padStart(2, '0');
  return hours + new Date(timeMs).toISOString().slice(13, 19);
}
