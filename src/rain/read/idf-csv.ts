import { Faults, inputError, quoted } from '../../base/errors.js';
import { numberIn } from '../../formats/tables/cell-numbers.js';
import { CsvReader } from '../../formats/tables/csv.js';
import type { IdfTable } from '../../statistics/return-period.js';
import { isMmPerH } from './units.js';

/** From headers such as `10`, `T10` or `10 years`. */
function yearsOf(heading: string): number {
  return numberIn(heading.replace(/^T\s*=?|(y|yrs?|years?|jaar|ans?)$/gi, '').trim());
}

/** Reads intensities in mm/h: a row per duration in minutes, a column per return period in years. */
export function readIdfTable(path: string): IdfTable {
  const csv = CsvReader.open(path, {
    matches: ([first, ...periods]) =>
      Number.isNaN(yearsOf(first)) && periods.every((heading) => yearsOf(heading) > 0),
    description: "a header such as 'duration_min,2,10,100', with return periods in years",
  });
  const headerPlace = csv.place;
  if (
    /(^|[^a-z])(h|hrs?|hours?|u|uur|uren|heures?|s|sec|seconds|d|days?)[)\]]?$/i.test(csv.header[0])
  )
    throw inputError(headerPlace).badUnit(
      `give the durations in minutes, not as ${quoted(csv.header[0])}`,
    );
  csv.requireUnit(0, 'min', (unit) => /^(min|unit|eenheid)/.test(unit));
  for (let cell = 1; cell < csv.header.length; cell++) csv.requireUnit(cell, 'mm/h', isMmPerH);
  const periods = csv.header
    .map((heading, cell) => ({ years: yearsOf(heading), cell }))
    .slice(1)
    .sort((a, b) => a.years - b.years);

  const faults = new Faults();
  const rows: { durationMin: number; intensities: number[]; place: string }[] = [];
  while (csv.next()) {
    const badCell = csv.header.findIndex((_, cell) => !(csv.number(cell) > 0));
    const intensities = periods.map(({ cell }) => csv.number(cell));
    if (badCell >= 0)
      faults.at(csv.place).badValue(`${csv.describe(badCell)}; expected a number above 0`);
    else if (!rises(intensities))
      faults.at(csv.place).badValue('intensity must rise with the return period');
    else rows.push({ durationMin: csv.number(0), intensities, place: csv.place });
  }
  faults.throwIfAny();

  rows.sort((a, b) => a.durationMin - b.durationMin);
  const durationsMin = rows.map((row) => row.durationMin);
  const returnPeriodsYears = periods.map(({ years }) => years);
  if (rows.length < 2 || periods.length < 2 || !rises(durationsMin) || !rises(returnPeriodsYears)) {
    throw inputError(headerPlace).missingData(
      'needs two or more durations and return periods, all different',
    );
  }
  const rising = rows.find((row, i) => i > 0 && row.intensities[0] > rows[i - 1].intensities[0]);
  if (rising) {
    throw inputError(rising.place).badUnit(
      'intensity rises with duration; give mm/h, not depths in mm',
    );
  }
  return {
    durationsMin,
    returnPeriodsYears,
    intensitiesMmPerH: rows.map((row) => row.intensities),
  };
}

function rises(values: number[]): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}
