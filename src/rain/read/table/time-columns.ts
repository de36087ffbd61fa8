// Which columns of a table give the time.
import { leastBy } from '../../../base/numbers.js';
import { isStamp } from '../../../formats/text/dates.js';
import { namesTime, plainWords } from './words.js';

export interface TimeColumns {
  cells: number[];
  /** Their texts as one stamp. */
  join(texts: string[]): string;
}

const PARTS = [
  /^(year|jaar|annee|jahr|yyyy)$/,
  /^(month|maand|mois|monat)$/,
  /^(day|dag|jour|tag)$/,
  /^(hour|uur|heure|stunde|hh)$/,
  /^(minute|minuut|min)$/,
];
const HOUR = PARTS[3];
const CLOCK = /^\d\d?[:hu]\d\d(:\d\d)?/;
/** A spreadsheet's date, which looks like any number. */
const SERIAL = /^\d{5}([.,]\d+)?$/;
const LIKE_DATE = /\d{1,4}[-/.]\d/;
/** A time is looked for this far to the right. */
const MOST_CELLS = 50;

const ALONE = ([text]: string[]): string => text;

/** By a header and the first row under it. Undefined if they are not that. */
export function findTimeColumns(header: string[], below: string[]): TimeColumns | undefined {
  const cells = [...header.slice(0, MOST_CELLS).keys()];
  const text = (cell: number): string => below[cell] ?? '';
  const isHeaded = (cell: number): boolean => namesTime(header[cell]);
  const holdsDate = (cell: number): boolean =>
    isStamp(dateIn(text(cell))) &&
    (isHeaded(cell) ||
      // A mistyped stamp is no heading, and a title such as `Start,2024-06-18` is no row.
      (!LIKE_DATE.test(header[cell]) &&
        (cell === 0 || (!SERIAL.test(text(cell)) && below.length > 2 && header.length > 2))));
  if (isStamp(header[0]) && !SERIAL.test(header[0])) return undefined;
  const hasClock = (cell: number): boolean => /\d:\d\d|\d{12}/.test(withoutMidnight(text(cell)));
  // The plain form needs no search.
  if (hasClock(0) && holdsDate(0)) return { cells: [0], join: ALONE };
  const dates = cells.filter((cell) => holdsDate(cell) && !isStamp(header[cell]));
  if (dates.length === 0) return inParts(header, below);

  const rank = (cell: number): number =>
    (isHeaded(cell) ? 0 : 1) +
    (SERIAL.test(text(cell)) ? 2 : 0) +
    (/:|\d{12}/.test(text(cell)) ? 0 : 0.5);
  const date = leastBy(dates, rank)!;
  const isClock = (cell: number): boolean =>
    CLOCK.test(text(cell)) ||
    (isHeaded(cell) && /^\d\d?\.\d\d$/.test(text(cell))) ||
    (HOUR.test(plainWords(header[cell])) && /^\d\d?$/.test(text(cell)));
  const clock = hasClock(date) ? undefined : cells.find((cell) => cell !== date && isClock(cell));
  if (clock === undefined) return { cells: [date], join: ALONE };
  return {
    cells: [date, clock],
    join: ([day, time]) =>
      `${withoutMidnight(dateIn(day))} ${/^\d\d?$/.test(time) ? `${time}:00` : time}`.trim(),
  };
}

function inParts(header: string[], below: string[]): TimeColumns | undefined {
  const headings = header.slice(0, MOST_CELLS).map(plainWords);
  const all = PARTS.map((part) => headings.findIndex((heading) => part.test(heading)));
  const cells = all[4] < 0 ? all.slice(0, 4) : all;
  const join = ([year, month, day, hour, minute = '0']: string[]): string =>
    `${year}-${month}-${day} ${hour.includes(':') ? hour : `${hour}:${minute.padStart(2, '0')}`}`;
  const isWhole = cells.every((cell) => below[cell]) && isStamp(join(cells.map((i) => below[i])));
  return isWhole ? { cells, join } : undefined;
}

function dateIn(text: string): string {
  return text.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3');
}

/** A workbook gives a date the time of midnight. */
function withoutMidnight(text: string): string {
  return text.replace(/[T ]0?0:00(:00)?$/, '');
}
