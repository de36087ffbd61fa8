import { formatIso } from '../formats/dates.js';
import { Faults, InputError, quoted, someOf } from '../formats/errors.js';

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
  intensityMmPerH: Float64Array;
}

export interface RainEnsemble extends RainFrame {
  members: RainMember[];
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
  const { id, path, stepCount, columns } = member;
  if (describeAxis(member) !== describeAxis(first)) {
    throw new InputError(
      `${path}: has ${describeAxis(member)}, but ${first.path} has ${describeAxis(first)}; ` +
        'all members need the same times',
    );
  }
  if (columns.length === first.columns.length && columns.every((c, i) => c === first.columns[i])) {
    return { id, intensityMmPerH: member.intensityMmPerH };
  }

  const positions = new Map(columns.map((column, position) => [column, position]));
  const expected = new Set(first.columns);
  const odd = [
    ...columns.filter((c) => !expected.has(c)),
    ...first.columns.filter((c) => !positions.has(c)),
  ];
  if (odd.length > 0) {
    throw new InputError(
      `${path}: differs from ${first.path} in the columns ${someOf(odd)}; all members need the same`,
    );
  }
  const intensityMmPerH = new Float64Array(member.intensityMmPerH.length);
  first.columns.forEach((column, position) => {
    intensityMmPerH.set(
      columnOf(member.intensityMmPerH, positions.get(column)!, stepCount),
      position * stepCount,
    );
  });
  return { id, intensityMmPerH };
}

export function columnOf(values: Float64Array, column: number, stepCount: number): Float64Array {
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
    throw new InputError('The rain needs a startMs, a positive stepS and a positive stepCount');
  }
  if (members.length === 0 || columns.length === 0) {
    throw new InputError('The rain needs at least one member and one column');
  }
  for (const { id, intensityMmPerH: values } of members) {
    if (values.length !== columns.length * stepCount) {
      throw new InputError(
        `Rain member ${quoted(id)} has ${values.length} values, not ${columns.length} columns × ${stepCount} steps`,
      );
    }
    for (let at = 0; at < values.length; at++) {
      if (isIntensity(values[at])) continue;
      throw new InputError(
        `Rain member ${quoted(id)}, column ${quoted(columns[Math.floor(at / stepCount)])}, step ` +
          `${at % stepCount}: ${values[at]} is not between 0 and ${MOST_MM_PER_H} mm/h`,
      );
    }
  }
}
