// The time zone of a PI file.
import { inputError, quoted } from '../../base/errors.js';
import { childText, type XmlElement } from '../markup/xml.js';
import { parseNumber } from '../text/plain-text.js';
import { type TimeZone, timeZoneIn } from '../text/time-zones.js';

/** FEWS's names for zones that change their clocks, or once did. Its `AST` is Alaska's and its `NST` New Zealand's. */
const FEWS_ZONES = new Map(
  Object.entries({
    AET: 'Australia/Sydney',
    AGT: 'America/Argentina/Buenos_Aires',
    AST: 'America/Anchorage',
    AWT: 'Australia/Perth',
    AZT: 'Asia/Baku',
    BET: 'America/Sao_Paulo',
    CET: 'Europe/Berlin',
    CNT: 'America/St_Johns',
    CST: 'America/Chicago',
    EET: 'Europe/Athens',
    IET: 'America/Indiana/Indianapolis',
    MET: 'Europe/Berlin',
    MST7MDT: 'America/Denver',
    NET: 'Asia/Yerevan',
    NST: 'Pacific/Auckland',
    PST: 'America/Los_Angeles',
    PYST: 'America/Asuncion',
    WET: 'Europe/Lisbon',
  }),
);

/** Undefined if the file names none. */
export function timeZoneOf(path: string, root: XmlElement): TimeZone | undefined {
  const name = childText(root, 'daylightSavingObservingTimeZone');
  if (name) {
    const zone = FEWS_ZONES.get(name.toUpperCase()) ?? timeZoneIn(name);
    if (zone !== undefined) return zone;
    throw inputError(path).badTime(
      `the daylightSavingObservingTimeZone ${quoted(name)} is not known; export with a timeZone in hours`,
    );
  }
  const text = childText(root, 'timeZone') ?? '';
  const hours = parseNumber(text.replace(',', '.'));
  if (text === '' || Math.abs(hours) <= 14) return text === '' ? undefined : hours;
  throw inputError(path).badTime(
    `the timeZone ${quoted(text)} is not a number of hours, such as 1.0`,
  );
}
