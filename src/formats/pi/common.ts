// What the files of Delft-FEWS's Published Interface (PI) share.
import { inputError, quoted } from '../../base/errors.js';
import { childText, type XmlElement } from '../markup/xml.js';
import { formatIso, MS_PER_HOUR, parseStamp } from '../text/dates.js';
import { parseNumber } from '../text/plain-text.js';

export const PI_NAMESPACE = 'http://www.wldelft.nl/fews/PI';

export function checkRoot(path: string, root: XmlElement, name: string, what: string): XmlElement {
  if (root.name === name) return root;
  throw inputError(path).wrongFormat(
    `not ${what}: its root element is ${quoted(root.name)}, not '${name}'`,
  );
}

/** The file's time zone in hours east of UTC, if it has one. */
export function timeZoneOf(path: string, root: XmlElement): number | undefined {
  const text = childText(root, 'timeZone') ?? '';
  const hours = parseNumber(text.replace(',', '.'));
  if (text === '' || Math.abs(hours) <= 14) return text === '' ? undefined : hours;
  throw inputError(path).badTime(
    `the timeZone ${quoted(text)} is not a number of hours, such as 1.0`,
  );
}

/** Milliseconds since 1970 of a local `date` and `time`. */
export function parsePiTime(
  place: string,
  { date = '', time = '00:00:00' }: XmlElement['attributes'],
  zoneHours: number,
): number {
  const localMs = /^\d{4}/.test(date) ? parseStamp(`${date} ${time}`) : NaN;
  if (!Number.isNaN(localMs)) return localMs - zoneHours * MS_PER_HOUR;
  throw inputError(place).badTime(
    `${quoted(`${date} ${time}`)} is not a date and time, as in 2024-06-18 15:00:00`,
  );
}

export function piTime(timeMs: number, zoneHours: number): { date: string; time: string } {
  const local = formatIso(timeMs + zoneHours * MS_PER_HOUR);
  return { date: local.slice(0, 10), time: local.slice(11, 19) };
}
