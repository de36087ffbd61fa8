import { inputError, quoted } from '../../base/errors.js';
import { type Floats, highest, lowest } from '../../base/numbers.js';
import { hasTimeUnits, readTimesMs, readUnpacked } from '../netcdf/cf.js';
import { isText, type NetcdfFile, type NetcdfVariable, textAttribute } from '../netcdf/types.js';
import { product } from '../netcdf/values.js';
import { findPlaces, isPosition, variablesAlong } from './netcdf-places.js';
import type { Series } from './types.js';

const MEMBER_DIMENSION =
  /^(reali[sz]ations?|ens(emble)?(_?(number|members?|index))?|members?|number)$/i;

/** Which of a variable's dimensions count its times, members and places. */
interface Layout {
  time: string;
  member?: string;
  places: string[];
}

/**
 * The quantities that vary in time, whatever their names and the order of their dimensions.
 * With `scalarTime`, those without a time dimension count too, as one step.
 */
export function findNetcdfSeries(file: NetcdfFile, scalarTime?: NetcdfVariable): Series[] {
  const variables = [...file.variables.values()];
  const references = variables.filter(isReferenceTime);
  const times = variables.filter(
    (variable) =>
      variable.shape.length === 1 &&
      !references.includes(variable) &&
      (hasTimeUnits(variable) || variable.name === 'time'),
  );
  const bounds = times.map((time) => textAttribute(time, 'bounds'));
  const referenceTimeMs = references.flatMap((variable) => readTimesMs(file, variable)).at(0);

  return variables.flatMap((variable) => {
    const time =
      times.find(({ dimensions }) => variable.dimensions.includes(dimensions[0])) ?? scalarTime;
    if (!time || bounds.includes(variable.name) || !isQuantity(variable, times)) return [];
    const others = variable.dimensions.filter((name) => name !== time.dimensions[0]);
    const member = others.find((name) => isMemberDimension(file, name));
    const found = findPlaces(
      file,
      variable,
      others.filter((name) => name !== member),
    );
    if (!found) return [];

    const layout = { time: time.dimensions[0], member, places: found.dimensions };
    return {
      path: file.path,
      name: variable.name,
      standardName: textAttribute(variable, 'standard_name'),
      units: textAttribute(variable, 'units') || undefined,
      timesMs: readTimesMs(file, time),
      firstPeriodMs: readFirstPeriod(file, time),
      referenceTimeMs,
      memberIds: member === undefined ? undefined : readMemberIds(file, variable, member),
      places: found.places,
      read: (places = Int32Array.from({ length: found.places.count }, (_, i) => i)) =>
        readPlaces(file, variable, layout, places),
    };
  });
}

export function isReferenceTime(variable: NetcdfVariable): boolean {
  return (
    hasTimeUnits(variable) &&
    product(variable.shape) === 1 &&
    (variable.name === 'analysis_time' ||
      textAttribute(variable, 'standard_name') === 'forecast_reference_time')
  );
}

/** Not a coordinate, and none of the flags, comments and extremes that FEWS adds. */
function isQuantity(variable: NetcdfVariable, times: NetcdfVariable[]): boolean {
  return (
    !isText(variable) &&
    !times.includes(variable) &&
    !hasTimeUnits(variable) &&
    !isPosition(variable) &&
    !['real_variable', 'flag_meanings'].some((name) => variable.attributes.has(name))
  );
}

function isMemberDimension(file: NetcdfFile, name: string): boolean {
  const coordinate = file.variables.get(name);
  const standardName = coordinate && textAttribute(coordinate, 'standard_name');
  return MEMBER_DIMENSION.test(name) || standardName === 'realization';
}

function readMemberIds(file: NetcdfFile, variable: NetcdfVariable, dimension: string): string[] {
  const along = variablesAlong(file, [dimension]);
  const names = along.find(isText) ?? along.find(({ name }) => name === dimension);
  const count = variable.shape[variable.dimensions.indexOf(dimension)];
  const ids = names ? file.readStrings(names) : Array.from({ length: count }, (_, i) => String(i));
  if (new Set(ids).size === count && !ids.includes('')) return ids;
  throw inputError(file.path).badValue(
    `the members in ${quoted(dimension)} need an id each, all different`,
  );
}

function readFirstPeriod(file: NetcdfFile, time: NetcdfVariable): Series['firstPeriodMs'] {
  const bounds = file.variables.get(textAttribute(time, 'bounds') ?? '');
  if (bounds?.shape[1] !== 2 || bounds.shape[0] === 0) return undefined;
  const [startMs, endMs] = readTimesMs(file, bounds, hasTimeUnits(bounds) ? bounds : time);
  return endMs > startMs ? [startMs, endMs] : undefined;
}

/** Reads the smallest block that holds the places: of a national grid, only the city's corner. */
function readPlaces(
  file: NetcdfFile,
  variable: NetcdfVariable,
  layout: Layout,
  places: ArrayLike<number>,
): Floats[] {
  const { dimensions, shape } = variable;
  const [start, count] = [shape.map(() => 0), [...shape]];
  const placeAxes = layout.places.map((name) => dimensions.indexOf(name));
  const indices = placeAxes.map((axis, i) => {
    const placesPerIndex = product(placeAxes.slice(i + 1).map((inner) => shape[inner]));
    const own = Int32Array.from(
      places,
      (place) => Math.floor(place / placesPerIndex) % shape[axis],
    );
    start[axis] = own.length > 0 ? lowest(own) : 0;
    count[axis] = own.length > 0 ? highest(own) - start[axis] + 1 : 0;
    return own;
  });
  const timeAxis = dimensions.indexOf(layout.time);
  const memberAxis = dimensions.indexOf(layout.member ?? '');
  const isByMember = file.isCheapInParts && memberAxis >= 0 && memberAxis < shape.length - 1;
  if (isByMember) count[memberAxis] = Math.min(1, shape[memberAxis]);

  const strideOf = (axis: number): number => product(count.slice(axis + 1));
  const offsets = new Int32Array(places.length);
  placeAxes.forEach((axis, i) => {
    const stride = strideOf(axis);
    indices[i].forEach((index, place) => (offsets[place] += (index - start[axis]) * stride));
  });
  let block: Float64Array | undefined;
  return Array.from({ length: memberAxis < 0 ? 1 : shape[memberAxis] }, (_, member) => {
    if (isByMember) start[memberAxis] = member;
    if (isByMember || !block) block = readUnpacked(file, variable, { start, count }, block);
    const own = isByMember ? block : block.subarray(member * strideOf(memberAxis));
    const values = sharedFloats(places.length * (shape[timeAxis] ?? 1), variable);
    gather(values, own, offsets, strideOf(timeAxis));
    return values;
  });
}

/** In shared memory they reach another thread without a copy. Single precision, as stored, halves it. */
function sharedFloats(length: number, { type }: NetcdfVariable): Floats {
  const Type = type === 'float' ? Float32Array : Float64Array;
  return new Type(new SharedArrayBuffer(Type.BYTES_PER_ELEMENT * length) as never);
}

function gather(
  values: Floats,
  block: Float64Array,
  offsets: Int32Array,
  stepStride: number,
): void {
  const stepCount = values.length / offsets.length;
  for (let place = 0, to = 0; place < offsets.length; place++) {
    for (let step = 0, from = offsets[place]; step < stepCount; step++, from += stepStride)
      values[to++] = block[from];
  }
}
