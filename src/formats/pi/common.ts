// What the files of Delft-FEWS's Published Interface (PI) share.
import { inputError, quoted } from '../../base/errors.js';
import type { XmlElement } from '../markup/xml.js';
import { formatIso, MS_PER_HOUR, parseStamp } from '../text/dates.js';
import { type TimeZone, toUtc } from '../text/time-zones.js';

export const PI_NAMESPACE = 'http://www.wldelft.nl/fews/PI';

export function checkRoot(path: string, root: XmlElement, name: string, what: string): XmlElement {
  if (root.name === name) return root;
  throw inputError(path).wrongFormat(
    `not ${what}: its root element is ${quoted(root.name)}, not '${name}'`,
  );
}

/** Milliseconds since 1970 of a local `date` and `time`. */
export function parsePiTime(
  place: string,
  { date = '', time = '00:00:00' }: XmlElement['attributes'],
  zone: TimeZone,
): number {
  const localMs = /^\d{4}/.test(date) ? parseStamp(`${date} ${time}`) : NaN;
  if (!Number.isNaN(localMs)) return toUtc([localMs], zone, () => place)[0];
  throw inputError(place).badTime(
    `${quoted(`${date} ${time}`)} is not a date and time, as in 2024-06-18 15:00:00`,
  );
}

export function piTime(timeMs: number, zoneHours: number): { date: string; time: string } {
  const local = formatIso(timeMs + zoneHours * MS_PER_HOUR);
  return { date: local.slice(0, 10), time: local.slice(11, 19) };
}
