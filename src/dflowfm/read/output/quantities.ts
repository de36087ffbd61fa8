import { inputError, quoted } from '../../../base/errors.js';
import {
  type NetcdfFile,
  type NetcdfVariable,
  numberAttribute,
  textAttribute,
} from '../../../formats/netcdf/types.js';

/** A quantity's value per place at an output step; NaN where the file has its fill value. */
export type Quantity = (step: number) => Float64Array;

/** What an output file holds that bears on flooding. */
export interface Quantities {
  /** Per step, the minutes since the first. A fou file has one step, at no known time. */
  minutes: Float64Array;
  depthOnGroundM?: Quantity;
  volumeOnGroundM3?: Quantity;
  /** Cumulative. */
  timeOnGroundS?: Quantity;
  freeboardM?: Quantity;
  levelM?: Quantity;
}

export const KERNEL_FILL = -999;
/** netCDF's default fill value and the kernel's start for a maximum both lie beyond this. */
const LARGEST_VALUE = 1e20;
const MINUTES_PER_UNIT: Record<string, number> = { s: 1 / 60, m: 1, h: 60, d: 1440 };

export function findQuantities(file: NetcdfFile, dimension: string): Quantities {
  const variables = [...file.variables.values()].filter((v) => v.dimensions.at(-1) === dimension);
  const holdsClasses = ({ name, attributes }: NetcdfVariable): boolean =>
    /_(s1|waterdepth)$/.test(name) && attributes.has('flag_meanings');
  if (variables.some(holdsClasses))
    throw inputError(file.path).wrongFormat(
      'a class map holds classes, not levels; use the _map.nc',
    );

  const series = variables.filter(({ shape }) => shape.length === 2);
  const fixed = variables.filter(({ shape }) => shape.length === 1);
  return findSeries(file, series, fixed) ?? findExtremes(file, fixed);
}

/** Map and his variables go by name, since the level of the step before has the same standard name. */
function findSeries(
  file: NetcdfFile,
  series: NetcdfVariable[],
  fixed: NetcdfVariable[],
): Quantities | undefined {
  let timeDimension: string | undefined;
  let stepCount = 0;
  const find = (pattern: RegExp): Quantity | undefined => {
    const variable = series.find(({ name }) => pattern.test(name));
    if (!variable) return undefined;
    [timeDimension, stepCount] = [variable.dimensions[0], variable.shape[0]];
    return (step) => readValues(file, variable, step);
  };

  const bed = fixed.find(({ name }) => /^bedlevel$|_flowelem_bl$/i.test(name));
  const fromDepth = (): Quantity | undefined => {
    const depthM = bed && find(/(^|_)waterdepth$/i);
    if (!depthM) return undefined;
    const bedM = readValues(file, bed);
    return (step) => depthM(step).map((value, place) => bedM[place] + value);
  };
  const quantities = {
    depthOnGroundM: find(/waterdepth_on_ground$/i),
    volumeOnGroundM3: find(/volume_on_ground$/i),
    timeOnGroundS: find(/time_water_on_ground$/i),
    freeboardM: find(/freeboard$/i),
    levelM: find(/^waterlevel$|_s1$/i) ?? fromDepth(),
  };
  if (timeDimension === undefined) return undefined;
  if (stepCount === 0)
    throw inputError(file.path).missingData('has no time steps; did the run start?');
  return { ...quantities, minutes: readMinutes(file, timeDimension, stepCount) };
}

/** Fou variables are numbered by their line in the `.fou` file, so they go by their attributes. */
function findExtremes(file: NetcdfFile, fixed: NetcdfVariable[]): Quantities {
  const find = (extreme: 'max' | 'min', subject: RegExp): Quantity | undefined => {
    const entries = fixed.filter((variable) => {
      const standardName = textAttribute(variable, 'standard_name') ?? '';
      const longName = (textAttribute(variable, 'long_name') ?? '').toLowerCase();
      const isExtreme =
        variable.name.endsWith(`_${extreme}`) || longName.endsWith(`, ${extreme}imum value`);
      // "Maximum based on ..." is the value at the time of another quantity's maximum.
      const isOwn = !longName.includes('based on');
      return isExtreme && isOwn && (subject.test(standardName) || subject.test(longName));
    });
    if (entries.length === 0) return undefined;

    // Several entries cover several periods.
    const pick = (a: number, b: number): number =>
      Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math[extreme](a, b);
    return () =>
      entries
        .map((variable) => readValues(file, variable))
        .reduce((all, one) => all.map((value, place) => pick(value, one[place])));
  };
  return {
    minutes: Float64Array.of(NaN),
    depthOnGroundM: find('max', /depth[ _](on|above)[ _]ground/),
    volumeOnGroundM3: find('max', /volume[ _](on|above)[ _]ground/),
    freeboardM: find('min', /freeboard/),
    levelM: find('max', /^sea_surface_height$|water level(,|$)/),
  };
}

function readValues(file: NetcdfFile, variable: NetcdfVariable, step?: number): Float64Array {
  const slab = step === undefined ? undefined : { start: [step, 0], count: [1, variable.shape[1]] };
  const values = file.readNumbers(variable, slab);
  const fill = numberAttribute(variable, '_FillValue');
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === fill || value === KERNEL_FILL || Math.abs(value) > LARGEST_VALUE) values[i] = NaN;
  }
  return values;
}

function readMinutes(file: NetcdfFile, dimension: string, stepCount: number): Float64Array {
  const time = file.variables.get(dimension);
  if (time?.shape[0] !== stepCount) return new Float64Array(stepCount).fill(NaN);
  const units = textAttribute(time, 'units') ?? '';
  const unit = /^(s|secs?|seconds?|mins?|minutes?|h|hours?|d|days?)\b/i.exec(units)?.[1];
  if (!unit) {
    throw inputError(file.path).badUnit(
      `variable ${quoted(time.name)} has the units ${quoted(units)}; expected seconds since a date`,
    );
  }
  const times = readValues(file, time);
  return times.map((value) => (value - times[0]) * MINUTES_PER_UNIT[unit[0].toLowerCase()]);
}
