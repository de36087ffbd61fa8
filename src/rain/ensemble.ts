import { Faults, inputError, quoted, someOf } from '../base/errors.js';
import type { Floats } from '../base/numbers.js';
import type { Warned } from '../base/warnings.js';
import { formatIso } from '../formats/text/dates.js';
import type { RainMapping } from './place/mapping-csv.js';

/** The time axis and the columns (gauges, radar cells or nodes) that all members share. */
export interface RainFrame {
  /** When the first step starts, in milliseconds since 1970, UTC. */
  startMs: number;
  stepS: number;
  stepCount: number;
  columns: string[];
}

export interface RainMember {
  id: string;
  /** The mean over each step, a column after the other: `[column * stepCount + step]`. */
  intensityMmPerH: Floats;
}

export interface RainEnsemble extends RainFrame, Partial<Warned> {
  members: RainMember[];
  /** The share of its values from T0 on that were missing. */
  missingShare?: number;
  /** @internal After this, the rain before T0 is a guess. */
  observedUntilMs?: number;
  /** @internal Where the columns fall, if the files told. It goes before zones and mapping files. */
  mapping?: RainMapping;
}

/** One member as read from one file. */
export interface RainSeries extends RainFrame, RainMember {
  path: string;
}

/** Joins members into an ensemble. They must agree on times and columns, but not column order. */
export function joinMembers(series: RainSeries[]): RainEnsemble {
  const [first] = series;
  const { startMs, stepS, stepCount, columns } = first;
  const faults = new Faults();
  const members = series.flatMap((member) => faults.attempt(() => aligned(member, first)) ?? []);
  faults.throwIfAny();
  return { startMs, stepS, stepCount, columns, members };
}

function aligned(member: RainSeries, first: RainSeries): RainMember {
  const { id, path, intensityMmPerH } = member;
  if (describeAxis(member) !== describeAxis(first)) {
    throw inputError(path).mismatch(
      `has ${describeAxis(member)}, but ${first.path} has ${describeAxis(first)}; ` +
        'all members need the same times',
    );
  }
  const alone = { ...member, members: [{ id, intensityMmPerH }] };
  return withColumnsOf(alone, path, first, first.path).members[0];
}

/** The rain with its columns in the order of another's. They must be the same ones. */
export function withColumnsOf(
  rain: RainEnsemble,
  path: string,
  { columns: wanted }: RainFrame,
  otherPath: string,
): RainEnsemble {
  const { columns, stepCount } = rain;
  if (columns.length === wanted.length && columns.every((name, i) => name === wanted[i]))
    return rain;

  const positions = new Map(columns.map((name, position) => [name, position]));
  const expected = new Set(wanted);
  const odd = [
    ...columns.filter((name) => !expected.has(name)),
    ...wanted.filter((name) => !positions.has(name)),
  ];
  if (odd.length > 0) {
    throw inputError(path).mismatch(
      `differs from ${otherPath} in the columns ${someOf(odd)}; all the rain needs the same`,
    );
  }
  return mapIntensities({ ...rain, columns: wanted }, (own) => {
    const values = new Float64Array(own.length);
    wanted.forEach((name, i) =>
      values.set(columnOf(own, positions.get(name)!, stepCount), i * stepCount),
    );
    return values;
  });
}

/** The same members with other values. */
export function mapIntensities(
  rain: RainEnsemble,
  change: (intensityMmPerH: Floats, id: string) => Floats,
): RainEnsemble {
  const members = rain.members.map(({ id, intensityMmPerH }) => ({
    id,
    intensityMmPerH: change(intensityMmPerH, id),
  }));
  return { ...rain, members };
}

export function columnOf(values: Floats, column: number, stepCount: number): Floats {
  return values.subarray(column * stepCount, (column + 1) * stepCount);
}

function describeAxis({ startMs, stepS, stepCount }: RainFrame): string {
  return `${stepCount} steps of ${stepS / 60} min from ${formatIso(startMs)}`;
}

/** Above any rain on record (38 mm in a minute). A higher value is a no-data code or a wrong unit. */
export const MOST_MM_PER_H = 3000;

export function isIntensity(valueMmPerH: number): boolean {
  return valueMmPerH >= 0 && valueMmPerH <= MOST_MM_PER_H;
}

/** Checks an ensemble that a program put together. */
export function checkEnsemble({ startMs, stepS, stepCount, columns, members }: RainEnsemble): void {
  if (!(Number.isFinite(startMs) && stepS > 0 && Number.isInteger(stepCount) && stepCount > 0)) {
    throw inputError().badOption(
      'The rain needs a startMs, a positive stepS and a positive stepCount',
    );
  }
  if (members.length === 0 || columns.length === 0) {
    throw inputError().badOption('The rain needs at least one member and one column');
  }
  for (const { id, intensityMmPerH: values } of members) {
    if (values.length !== columns.length * stepCount) {
      throw inputError().badValue(
        `Rain member ${quoted(id)} has ${values.length} values, not ${columns.length} columns × ${stepCount} steps`,
      );
    }
    for (let at = 0; at < values.length; at++) {
      if (isIntensity(values[at])) continue;
      throw inputError().badValue(
        `Rain member ${quoted(id)}, column ${quoted(columns[Math.floor(at / stepCount)])}, step ` +
          `${at % stepCount}: ${values[at]} is not between 0 and ${MOST_MM_PER_H} mm/h`,
      );
    }
  }
}
