// Rain among the series of netCDF and PI files.
import { basename } from 'node:path';
import { inputError, quoted, someOf } from '../../base/errors.js';
import { findName } from '../../base/lists.js';
import type { Floats } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { isLevelSeries, isNamedAsRain, isRainName } from '../../formats/series/quantities.js';
import type { Series } from '../../formats/series/types.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import { MOST_MM_PER_H, type RainEnsemble } from '../ensemble.js';
import type { TimeSteps } from '../period.js';
import { parseRainUnit, toMmPerH } from './units.js';

export interface SeriesChoice {
  /** The netCDF variable, PI parameter or table's column that holds the rain. By default it is known by its name and units. */
  variable?: string;
  /** Its units, such as `mm` or `mm/h`, in place of those in the file. */
  units?: string;
}

/** The variable of HybridUrb's FEWS configurations, in mm per step. */
export const USUAL_VARIABLE = 'P_fc';

const OTHER_WATER = /evap|verdamp|^(p?et|etp|e)(?![a-z])|snow|swe|runoff|soil|level|stor/i;

/** Packing and interpolation leave dry cells a little under zero. */
const LEAST_MM_PER_H = -0.05;

/**
 * The series that may be rain: by their names, or else by their units. A depth may be any water, so
 * it counts only in a file that is named as rain, or that a FEWS run with a `period` exports for us.
 */
export function findRain(
  all: Series[],
  paths: string[],
  { variable, units, period }: SeriesChoice & { period?: unknown },
  warn?: Warn,
): Series[] {
  const source = paths.join(', ');
  const listed = [...new Set(all.map(({ name, units = 'no units' }) => `${name} (${units})`))];
  const holds = all.length > 0 ? `there is ${someOf(listed, 12)}` : 'there is no time series';
  if (variable !== undefined) {
    const named = all.filter(
      ({ name }) => findName([name, name.split('/')[0]], variable) !== undefined,
    );
    if (named.length > 0) return named;
    throw inputError(source).unknownName(`no variable is named ${quoted(variable)}; ${holds}`);
  }

  const rest = all.filter((series) => !isLevelSeries(series));
  const named = rest.filter(isNamedAsRain);
  const choices = [
    named.filter((series) => parseRainUnit(units ?? unitsOf(series))),
    rest.filter((series) => {
      const unit = parseRainUnit(unitsOf(series));
      const isMeantAsRain = period !== undefined || isRainName(basename(series.path));
      const isLikely = unit?.perS !== undefined || isMeantAsRain;
      return unit?.mm === 1 && isLikely && !OTHER_WATER.test(series.name);
    }),
    units !== undefined && rest.length === 1 ? rest : named,
  ];
  const found = choices.find((choice) => choice.length > 0);
  for (const { path, name } of found?.filter((series) => !named.includes(series)) ?? [])
    warn?.(
      `${path}: ${quoted(name)} is taken for the rain, though its name does not say so; --variable names the rain`,
      { code: 'assumedRainVariable', place: path, id: name },
    );
  if (found) return found;
  throw inputError(source).missingData(
    `found no rain; ${holds}. Name it by --variable, with --units if needed`,
  );
}

function unitsOf({ name, units }: Series): string {
  return units ?? (name === USUAL_VARIABLE ? 'mm' : '');
}

/** A series with one time takes the step of another that has more. */
export function withTimeSteps(all: Series[]): Series[] {
  const [first, second] = all.find(({ timesMs }) => timesMs.length > 1)?.timesMs ?? [];
  return all.map((series) => {
    const { timesMs, firstPeriodMs } = series;
    if (timesMs.length !== 1 || firstPeriodMs || second === undefined) return series;
    return { ...series, firstPeriodMs: [timesMs[0] - (second - first), timesMs[0]] };
  });
}

/** The rain at some of a series' places, as intensities. Missing values are NaN. */
export function toRain(
  series: Series,
  places: ArrayLike<number>,
  columns: string[],
  memberId: string,
  units = unitsOf(series),
): RainEnsemble {
  const subject = `${series.path}: ${quoted(series.name)}`;
  const unit = parseRainUnit(units);
  if (!unit) {
    const finding =
      units === '' ? 'has no units' : `is in ${quoted(units)}, which is no depth or rate of rain`;
    throw inputError().badUnit(`${subject} ${finding}; give --units, such as mm or mm/h`);
  }
  const axis = timeAxisOf(series, subject);
  const factor = toMmPerH(unit, axis.stepS);

  const members = series.read(places).map((values, member) => {
    const id = series.memberIds?.[member] ?? memberId;
    const at = scaleToIntensities(values, factor);
    if (at < 0) return { id, intensityMmPerH: values };
    throw inputError().badValue(
      `${subject} is ${+values[at].toPrecision(7)} ${units} at ${quoted(columns[Math.floor(at / axis.stepCount)])}, ` +
        `${formatIso(series.timesMs[at % axis.stepCount])}${series.memberIds ? `, member ${id}` : ''}; ` +
        `rain is from 0 to ${MOST_MM_PER_H} mm/h. Check the units and the missing value`,
    );
  });
  if (members.length === 0) throw inputError().missingData(`${subject} has no members`);
  return { ...axis, columns, members };
}

/** Scales in place, up to the first value that is no rain. Gives its position, or -1. */
function scaleToIntensities(values: Floats, factor: number): number {
  for (let at = 0; at < values.length; at++) {
    const intensityMmPerH = values[at] * factor;
    if (intensityMmPerH < LEAST_MM_PER_H || intensityMmPerH > MOST_MM_PER_H) return at;
    values[at] = intensityMmPerH < 0 ? 0 : intensityMmPerH;
  }
  return -1;
}

/** FEWS and pysteps stamp a value at the end of its step. Time bounds may say otherwise. */
function timeAxisOf({ timesMs, firstPeriodMs }: Series, subject: string): TimeSteps {
  if (timesMs.length === 0) throw inputError().missingData(`${subject} has no time steps`);
  const periodMs = firstPeriodMs ? firstPeriodMs[1] - firstPeriodMs[0] : NaN;
  const stepMs = timesMs.length > 1 ? timesMs[1] - timesMs[0] : periodMs;
  if (Number.isNaN(stepMs))
    throw inputError().badTime(
      `${subject} has one time, which does not tell the time step; export at least two`,
    );

  const odd = timesMs.findIndex(
    (timeMs, i) => i > 0 && (stepMs <= 0 || timeMs - timesMs[i - 1] !== stepMs),
  );
  if (odd > 0) {
    const gapMs = timesMs[odd] - timesMs[odd - 1];
    const finding =
      gapMs <= 0
        ? 'does not come after the time before it'
        : `comes ${gapMs / MS_PER_MINUTE} min after the time before it, where the first step is ${stepMs / MS_PER_MINUTE} min`;
    throw inputError(subject).badTime(
      `${formatIso(timesMs[odd])} ${finding}; export it with an even time step`,
    );
  }
  if (Math.abs(periodMs - stepMs) > 1000) {
    throw inputError(subject).badTime(
      `its values cover ${periodMs / MS_PER_MINUTE} min each, but lie ${stepMs / MS_PER_MINUTE} min apart; export the rain per step`,
    );
  }
  return {
    startMs: firstPeriodMs?.[0] ?? timesMs[0] - stepMs,
    stepS: stepMs / 1000,
    stepCount: timesMs.length,
  };
}
