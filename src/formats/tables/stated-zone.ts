// The time zone that a table names: with its time, or in a title.
import { inputError, quoted } from '../../base/errors.js';
import { type TimeZone, timeZoneIn } from '../text/time-zones.js';
import type { CsvReader } from './csv.js';

/** From the most exact way to name a zone to the least. Abbreviations are in capitals, since `est` and `met` are words. */
const WAYS = [
  /(?<![a-z])(?:africa|america|asia|atlantic|australia|etc|europe|indian|pacific|us)\/[\w/+-]+/gi,
  /(?<![a-z])(?:utc|gmt)\s*[+−-]\s*\d[\d:.]*(?<!\.)|(?<=(?:zone|offset|horaire)[\s:=,;]*|[([])[+−-]\d\d?(?::?\d\d)?(?![\d.])/gi,
  /(?<![A-Za-z])(?:CET\/CEST|MEZ\/MESZ|GMT\/BST|A?[CEMPW][SD]T|[CEW]ES?T|A[CE][SD]T|MES?Z|BST|[IJK]ST|NZ[SD]T)(?![A-Za-z])/g,
  /(?<![a-z])(?:utc|gmt)(?![a-z])/gi,
  /(?:local|standard|summer|winter|daylight(?: savings?)?|eastern|central|pacific|european)[ _]time|(?:lokale|plaatselijke|nederlandse|belgische|zomer|winter) ?tijd|heure (?:locale|l[ée]gale|d.[ée]t[ée]|d.hiver|de paris)|(?:orts|lokal|lokale |sommer|winter|gesetzliche )zeit|(?<=(?:time ?zone|tijdzone|zeitzone|fuseau horaire)[\s:=,;]+)[^\s:=,;].*/gi,
];

/** In a heading of the time, these can mean nothing else. */
const BESIDE_TIME = /(?<![a-z])([cemp][sd]t|[cew]es?t|mes?z|bst|lo[ck]aa?le?)(?![a-z])/gi;

/** The zone of `Exported at 17:02 CEST` need not be that of the rows. */
const AFTER_CLOCK = /\d:\d\d\s*$/;

/**
 * The zone of the stamps in some columns: the table's own, or else `given`. One that is named but
 * in doubt, as `CET` or `local time` is, needs `given`. `remarks` count as titles.
 */
export function zoneOfTable(
  csv: CsvReader,
  timeCells: number[],
  given?: TimeZone,
  remarks: string[] = [],
): TimeZone | undefined {
  const heading = timeCells.map((cell) => `${csv.header[cell]} (${csv.notes(cell)})`).join(' ');
  const named =
    namesIn(heading, WAYS.toSpliced(3, 0, BESIDE_TIME)) ??
    namesIn([...remarks, ...csv.titles].join('\n'), WAYS);
  if (!named) return given;
  const zones = new Set(
    named.map(({ 0: name, index, input }) => {
      const zone = timeZoneIn(name);
      return zone !== 0 && AFTER_CLOCK.test(input.slice(0, index)) ? undefined : zone;
    }),
  );
  const zone = (zones.size === 1 ? [...zones][0] : undefined) ?? given;
  if (zone !== undefined) return zone;
  const names = [...new Set(named.map(([name]) => quoted(name)))].join(' and ');
  throw inputError(csv.path, csv.headerLine).ambiguous(
    `the time zone ${names} leaves the offset in doubt; give --time-zone, such as Europe/Amsterdam or UTC+1`,
  );
}

function namesIn(text: string, ways: RegExp[]): RegExpExecArray[] | undefined {
  return ways.map((way) => [...text.matchAll(way)]).find(({ length }) => length > 0);
}
