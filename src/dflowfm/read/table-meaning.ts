// What a table of forcing rows says about a level, flow or setting.
import { inputError, quoted } from '../../base/errors.js';
import { highest, interpolate } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import { type Forcing, meanOfForcing, varies } from '../../hydraulics/forcing.js';
import { isConstituent } from '../../hydraulics/tide.js';
import type { Inflow, Outlet } from '../../network/types.js';
import { type Clock, inUtc, parseTimeUnit } from './clock.js';
import type { ForcingTable } from './forcing-table.js';

/** Modellers make a free outfall by giving it a level such as −999. */
const FREE_OUTFALL_BELOW_M = -98;

const DEFAULT_REF_DATE_MS = Date.UTC(2001, 0, 1);
const RAD_PER_DEG = Math.PI / 180;

export function forcingOf(table: ForcingTable, clock: Clock, warn: Warn): Forcing {
  const { place, kind, rows, offset = 0 } = table;
  if (kind === 'rating') throw inputError(place).badValue('a Q-h table suits only an outfall');
  if (kind === 'components') return componentsOf(table, clock, warn);
  const values = rows.map((row) => row.values[0] + offset);
  if (kind === 'constant' || values.every((value) => value === values[0]))
    return { base: values[0] };

  const { stepMs, originMs } = timeUnitOf(table, clock, warn);
  const timesMs = rows.map(({ key }) => Math.round(originMs + stepMs * parseNumber(key)));
  const backAt = timesMs.findIndex((timeMs, i) => timeMs < timesMs[i - 1]);
  if (backAt > 0)
    throw inputError(place).badTime(`the time ${rows[backAt].key} comes before the one above it`);
  const { interpolation = 'linear', isPeriodic } = table;
  return {
    series: {
      timesMs,
      // Such a value holds up to its time, and so from the time before.
      values: interpolation === 'block-to' ? [...values.slice(1), values.at(-1)!] : values,
      ...(interpolation !== 'linear' && { isStepped: true }),
      ...(isPeriodic && { periodMs: timesMs.at(-1)! - timesMs[0] }),
    },
  };
}

function timeUnitOf(
  { place, unit = '' }: ForcingTable,
  clock: Clock,
  warn: Warn,
): { stepMs: number; originMs: number } {
  const { stepMs, originMs: statedMs } = parseTimeUnit(unit === '-' ? '' : unit, clock);
  if (statedMs === undefined)
    warn(`${place}: no refDate is given, so its times count from 1 January 2001`, {
      code: 'assumedReferenceDate',
      place,
    });
  const originMs = statedMs ?? DEFAULT_REF_DATE_MS - clock.zoneMs;
  if (Number.isNaN(stepMs + originMs))
    throw inputError(place).badTime(
      `the unit ${quoted(unit)} is no time; write it as 'minutes since 2024-01-01 00:00:00'`,
    );
  return { stepMs, originMs };
}

/**
 * A row that starts with a period is harmonic, and one that starts with a name is astronomic.
 * The kernel evaluates both in UTC, whatever the model's zone.
 */
function componentsOf(table: ForcingTable, clock: Clock, warn: Warn): Forcing {
  const { place, rows, offset = 0 } = table;
  const forcing: Forcing & { base: number } = { base: offset };
  const unknown: string[] = [];
  for (const { key, values } of rows) {
    const [amplitude, phaseDeg = 0] = values;
    const [name, period] = [key.toUpperCase(), parseNumber(key)];
    if (Number.isNaN(phaseDeg))
      throw inputError(place).badValue(`the phase of ${key} is no number`);
    if (amplitude === 0) continue;
    if (name === 'A0') forcing.base += amplitude;
    else if (period === 0) forcing.base += amplitude * Math.cos(RAD_PER_DEG * phaseDeg);
    else if (period > 0) {
      const { stepMs, originMs } = timeUnitOf(table, inUtc(clock), warn);
      const periodMs = period * stepMs;
      const phaseRad = RAD_PER_DEG * phaseDeg + 2 * Math.PI * ((originMs / periodMs) % 1);
      (forcing.waves ??= []).push({ periodS: periodMs / 1000, amplitude, phaseRad });
    } else if (isConstituent(name)) {
      (forcing.tide ??= []).push({ name, amplitudeM: amplitude, phaseDeg });
    } else unknown.push(key);
  }
  if (unknown.length > 0)
    warn(`${place}: unknown tidal constituents are left out: ${unknown.map(quoted).join(', ')}`, {
      code: 'unknownConstituents',
      place,
      ids: unknown,
    });
  return forcing;
}

export function outletOf(table: ForcingTable, clock: Clock, warn: Warn): Outlet {
  if (table.kind === 'rating') return ratedOutlet(table);
  const levels = forcingOf(table, clock, warn);
  const waterLevelM = meanOfForcing(levels);
  if (varies(levels) && highest(levels.series?.values ?? [waterLevelM]) > FREE_OUTFALL_BELOW_M)
    return { waterLevelM, levels };
  return waterLevelM > FREE_OUTFALL_BELOW_M ? { waterLevelM } : {};
}

/** As of a surge on a tide. Undefined where one forcing cannot hold the sum. */
export function addedLevels(first: Outlet, second: Outlet): Outlet | undefined {
  if (first.rating || second.rating || second.waterLevelM === undefined) return undefined;
  const [a, b] = [first, second].map((own): Forcing => own.levels ?? { base: own.waterLevelM });
  if (a.series && b.series) return undefined;
  const [waves, tide] = [
    [...(a.waves ?? []), ...(b.waves ?? [])],
    [...(a.tide ?? []), ...(b.tide ?? [])],
  ];
  const levels: Forcing = {
    base: (a.base ?? 0) + (b.base ?? 0),
    series: a.series ?? b.series,
    ...(waves.length > 0 && { waves }),
    ...(tide.length > 0 && { tide }),
  };
  return { waterLevelM: meanOfForcing(levels), ...(varies(levels) && { levels }) };
}

function ratedOutlet({ place, rows, offset = 0 }: ForcingTable): Outlet {
  // A table without a positive discharge counts the outflow as negative.
  const sign = rows.some(({ key }) => parseNumber(key) > 0) ? 1 : -1;
  const points = rows
    .map(({ key, values }) => [sign * parseNumber(key) + 0, values[0] + offset])
    .sort(([a], [b]) => a - b);
  const [flowsM3PerS, levelsM] = [0, 1].map((column) => points.map((point) => point[column]));
  if (levelsM.some((levelM, i) => levelM < levelsM[i - 1]))
    throw inputError(place).badValue('the levels of a Q-h table must rise with the discharge');
  const waterLevelM = interpolate(flowsM3PerS, levelsM, 0);
  if (levelsM.at(-1)! <= FREE_OUTFALL_BELOW_M) return {};
  return { waterLevelM, rating: { flowsM3PerS, levelsM } };
}

/** Without discharges, it is one that another program supplies. */
export function inflowOf(id: string, discharges: Forcing | undefined): Inflow {
  const dischargeM3PerS = discharges && meanOfForcing(discharges);
  return discharges && varies(discharges)
    ? { id, dischargeM3PerS, discharges }
    : { id, dischargeM3PerS };
}

export function negated({ base = 0, series, waves, tide }: Forcing): Forcing {
  return {
    base: 0 - base,
    series: series && { ...series, values: series.values.map((value) => 0 - value) },
    waves: waves?.map((wave) => ({ ...wave, amplitude: -wave.amplitude })),
    tide: tide?.map((part) => ({ ...part, amplitudeM: -part.amplitudeM })),
  };
}
