import { CsvReader, type HeaderRule } from '../formats/csv.js';
import { isStamp } from '../formats/dates.js';
import { InputError, quoted } from '../formats/errors.js';
import { readTimeAxis, type Stamp } from '../formats/time-axis.js';
import { isIntensity, MOST_MM_PER_H, type RainSeries } from './ensemble.js';

const HEADER: HeaderRule = {
  matches: ([first], [firstBelow = '']) =>
    !isStamp(first) && (isStamp(firstBelow) || /^(date|time|datetime|datum)$/i.test(first)),
  description:
    "a header such as 'date,gauge1,gauge2' above rows such as '2024-06-18 15:00,12.5,9.1'",
};

const MOST_FAULTS = 10;

/** A table of intensities in mm/h: a row per step, stamped at its start, and a column per zone. */
export function readRainCsv(path: string, id: string, t0Ms: number): RainSeries {
  const csv = CsvReader.open(path, HEADER);
  const columns = readColumnNames(csv);

  const stamps: Stamp[] = [];
  const rows: Float64Array[] = [];
  const faults: string[] = [];
  while (faults.length < MOST_FAULTS && csv.next()) {
    stamps.push({ text: csv.text(0), place: csv.place });
    const row = new Float64Array(columns.length);
    const badCell = readRow(csv, row);
    if (badCell !== undefined) {
      faults.push(
        `${csv.place}: ${csv.describe(badCell)}; rain is a number from 0 to ${MOST_MM_PER_H} mm/h`,
      );
    }
    rows.push(row);
  }
  if (faults.length > 0) throw new InputError(faults);
  if (rows.length === 0) throw new InputError(`${path}: there are no rows below the header`);

  const { startMs, stepMs } = readTimeAxis(stamps, t0Ms);
  const intensityMmPerH = transposed(rows, columns.length);
  return {
    path,
    id,
    startMs,
    stepS: stepMs / 1000,
    stepCount: rows.length,
    columns,
    intensityMmPerH,
  };
}

function readColumnNames(csv: CsvReader): string[] {
  const names = new Set<string>();
  for (const name of csv.header.slice(1)) {
    if (name === '') throw new InputError(`${csv.place}: column ${names.size + 2} has no name`);
    if (names.has(name))
      throw new InputError(`${csv.place}: two columns are named ${quoted(name)}`);
    names.add(name);
  }
  return [...names];
}

/** Returns the first cell that holds no intensity, if there is one. */
function readRow(csv: CsvReader, row: Float64Array): number | undefined {
  for (let column = 0; column < row.length; column++) {
    row[column] = csv.number(column + 1);
    if (!isIntensity(row[column])) return column + 1;
  }
  return undefined;
}

export function transposed(rows: ArrayLike<number>[], columnCount: number): Float64Array {
  const values = new Float64Array(columnCount * rows.length);
  for (let step = 0; step < rows.length; step++) {
    const row = rows[step];
    for (let column = 0; column < columnCount; column++) {
      values[column * rows.length + step] = row[column];
    }
  }
  return values;
}
