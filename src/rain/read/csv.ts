import { inputError, quoted } from '../../base/errors.js';
import { numberIn } from '../../formats/tables/cell-numbers.js';
import { CsvReader, type HeaderRule } from '../../formats/tables/csv.js';
import { readNumberTable } from '../../formats/tables/number-table.js';
import { readTimeAxis } from '../../formats/tables/time-axis.js';
import { isStamp, zoneOffsetMs } from '../../formats/text/dates.js';
import type { Allocate } from '../../formats/text/files.js';
import { isIntensity, MOST_MM_PER_H, type RainSeries } from '../ensemble.js';
import { isMmPerH, parseRainUnit } from './units.js';

const TIME_HEADING =
  /^(date|time|date[ _/-]?time|timestamp|datum|tijd|(gmt|utc)[\d\s:+-]*|id|station|station_id|location|locations)$/i;

/** The first two headings, where the date and the time have a column each. */
const DATE_AND_TIME =
  /^(date|datum|day|dag|jour)\b[^\n]*\n(time|tijd|tijdstip|uur|heure|hour|zeit)\b/i;
const ZONE_IN_HEADING =
  /(?<![a-z])((utc|gmt)\s*[+-]\s*[\d:.]+|[cemp][sd]t|[cew]es?t|mez|mesz|bst|local|locale|lokaal|lokale|(africa|america|asia|atlantic|australia|europe|pacific|us)\/\w+)(?![a-z])/i;
const UNIT_IN_HEADING =
  /(?<!\s)\s*[([]((?:mm|in|(?:l|cm|m|kg) ?[/(m])[^[\]]{0,20})[)\]]$|[\s_](mm(?:\/\w+)?)$/i;

const PER_HECTARE = /^l\W*s\W.*ha/i;

const HEADER: HeaderRule = {
  // A mistyped stamp is no header, and nor is a title such as 'Station,De Bilt'.
  matches: ([first], [firstBelow = '']) =>
    TIME_HEADING.test(first)
      ? !TIME_HEADING.test(firstBelow)
      : !/\d{1,4}[-/.]\d/.test(first) && !isStamp(first) && isStamp(firstBelow),
  description:
    "a header such as 'date,gauge1,gauge2' above rows such as '2024-06-18 15:00,12.5,9.1', with the time first",
};

/** A table of intensities in mm/h: a row per step, stamped at its start, and a column per zone. */
export function readRainCsv(
  path: string,
  id: string,
  t0Ms?: number,
  allocate?: Allocate,
): RainSeries {
  const csv = CsvReader.open(path, HEADER, allocate);
  const labelCount = countTimeColumns(csv);
  const columns = readColumnNames(csv, labelCount);
  const zone = readZone(csv, labelCount);
  const readCell = (cell: number): number => {
    // No rain needs a thousands separator, so 1,234 is in no doubt.
    const value = numberIn(csv.text(cell));
    if (isIntensity(value)) return value;
    throw inputError(csv.place).badValue(
      `${csv.describe(cell)}; rain is a number from 0 to ${MOST_MM_PER_H} mm/h`,
    );
  };
  const { labels, values } = readNumberTable(csv, MOST_MM_PER_H, readCell, labelCount);
  if (labels.length === 0) throw inputError(path).missingData('there are no rows below the header');
  const { startMs, stepMs } = readTimeAxis(labels, t0Ms, zone);
  const steps = { startMs, stepS: stepMs / 1000, stepCount: labels.length };
  return { path, id, ...steps, columns, intensityMmPerH: values };
}

export function countTimeColumns({ header }: CsvReader): number {
  return header.length > 2 && DATE_AND_TIME.test(header.slice(0, 2).join('\n')) ? 2 : 1;
}

/** The zone in the heading or unit of the time; empty for UTC. */
export function readZone(csv: CsvReader, labelCount: number): string {
  const texts = csv.header.slice(0, labelCount).map((name, cell) => `${name} ${csv.unit(cell)}`);
  const zone = ZONE_IN_HEADING.exec(texts.join(' '))?.[0].replace(/\s/g, '') ?? '';
  if (!Number.isNaN(zoneOffsetMs(zone))) return zone;
  throw inputError(csv.place).ambiguous(
    `the time zone ${quoted(zone)} leaves the offset in doubt; write it as in UTC+2`,
  );
}

/** Without their units, which must be mm/h: a depth's stamp often ends its step, and ours start it. */
function readColumnNames(csv: CsvReader, labelCount: number): string[] {
  // There may be a column per manhole, so one search of them all goes first.
  const mayNameUnits = /mm|[([]/i.test(csv.header.join());
  const names = csv.header.slice(labelCount).map((name, column) => {
    csv.requireUnit(column + labelCount, 'mm/h', isMmPerH);
    const found = mayNameUnits ? UNIT_IN_HEADING.exec(name) : null;
    const unit = found?.[1] ?? found?.[2];
    if (unit === undefined || !(parseRainUnit(unit) || PER_HECTARE.test(unit))) return name;
    if (isMmPerH(unit)) return name.slice(0, found!.index) || name;
    throw inputError(csv.place).badUnit(
      `column ${quoted(name)} is in ${quoted(unit)}; give it in mm/h`,
    );
  });
  if (names.includes(''))
    throw inputError(csv.place).missingData(
      `column ${names.indexOf('') + labelCount + 1} has no name`,
    );
  if (new Set(names).size === names.length) return names;
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size)!;
  throw inputError(csv.place).duplicate(`two columns are named ${quoted(repeated)}`);
}
