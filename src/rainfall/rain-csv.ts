import { CsvReader, type HeaderRule } from '../formats/csv.js';
import { isStamp } from '../formats/dates.js';
import { InputError, quoted } from '../formats/errors.js';
import type { Allocate } from '../formats/files.js';
import { readNumberTable } from '../formats/number-table.js';
import { readTimeAxis } from '../formats/time-axis.js';
import { isIntensity, MOST_MM_PER_H, type RainSeries } from './ensemble.js';

const TIME_HEADING =
  /^(date|time|date[ _/-]?time|timestamp|datum|tijd|gmt|utc|id|station|station_id|location|locations)$/i;

const isUnit = (text: string): boolean =>
  /^[([]?mm\s*(\/\s*(h|hr|hour|u|uur)|h-1)[)\]]?$/i.test(text);

const HEADER: HeaderRule = {
  // The names come first. A title has one cell, and a mistyped stamp or a line of units is no header.
  matches: ([first, ...others], firstBelow) =>
    TIME_HEADING.test(first) ||
    (!/\d{1,4}[-/.]\d/.test(first) &&
      !isStamp(first) &&
      !others.every(isUnit) &&
      isStamp(firstBelow())),
  description:
    "a header such as 'date,gauge1,gauge2' above rows such as '2024-06-18 15:00,12.5,9.1'",
};

/** A table of intensities in mm/h: a row per step, stamped at its start, and a column per zone. */
export function readRainCsv(
  path: string,
  id: string,
  t0Ms?: number,
  allocate?: Allocate,
): RainSeries {
  const csv = CsvReader.open(path, HEADER, allocate);
  const columns = readColumnNames(csv);
  csv.skipRowIf(([, ...cells]) => cells.length > 0 && cells.every(isUnit));
  const { labels, values } = readNumberTable(csv, MOST_MM_PER_H, (cell) => {
    const value = csv.number(cell);
    if (isIntensity(value)) return value;
    throw new InputError(
      `${csv.place}: ${csv.describe(cell)}; rain is a number from 0 to ${MOST_MM_PER_H} mm/h`,
    );
  });
  if (labels.length === 0) throw new InputError(`${path}: there are no rows below the header`);
  const { startMs, stepMs } = readTimeAxis(labels, t0Ms);
  return {
    path,
    id,
    startMs,
    stepS: stepMs / 1000,
    stepCount: labels.length,
    columns,
    intensityMmPerH: values,
  };
}

function readColumnNames(csv: CsvReader): string[] {
  const names = csv.header.slice(1);
  if (names.includes(''))
    throw new InputError(`${csv.place}: column ${names.indexOf('') + 2} has no name`);
  if (new Set(names).size === names.length) return names;
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size)!;
  throw new InputError(`${csv.place}: two columns are named ${quoted(repeated)}`);
}
