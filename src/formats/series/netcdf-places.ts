import { readUnpacked } from '../netcdf/cf.js';
import { crsOf } from '../netcdf/grid-mapping.js';
import { isText, type NetcdfFile, type NetcdfVariable, textAttribute } from '../netcdf/types.js';
import { product } from '../netcdf/values.js';
import type { Places, Positions } from './types.js';

/** A variable's places, and the dimensions over which they count, the slowest first. */
interface PlaceAxes {
  places: Places;
  dimensions: string[];
}

type Axis = 'x' | 'y';

const PROJECTED = {
  x: /^(projection_x_coordinate|x|.*_(node|face)_x|x_?coord\w*|easting)$/i,
  y: /^(projection_y_coordinate|y|.*_(node|face)_y|y_?coord\w*|northing)$/i,
};
const GEOGRAPHIC = { x: /^(lon|longitude)$/i, y: /^(lat|latitude)$/i };

export function isPosition(variable: NetcdfVariable): boolean {
  return [PROJECTED, GEOGRAPHIC].some(({ x, y }) => isNamed(variable, x) || isNamed(variable, y));
}

function isNamed(variable: NetcdfVariable, pattern: RegExp): boolean {
  return (
    pattern.test(variable.name) || pattern.test(textAttribute(variable, 'standard_name') ?? '')
  );
}

/** The variables that have a value, or a text, for each index of these dimensions. */
export function variablesAlong(file: NetcdfFile, dimensions: string[]): NetcdfVariable[] {
  return [...file.variables.values()].filter((variable) => {
    const own = variable.type === 'char' ? variable.dimensions.slice(0, -1) : variable.dimensions;
    return own.join('\n') === dimensions.join('\n');
  });
}

/** The places that `dimensions` of a variable stand for; undefined if there are too many of them. */
export function findPlaces(
  file: NetcdfFile,
  variable: NetcdfVariable,
  dimensions: string[],
): PlaceAxes | undefined {
  const sizeOf = (name: string): number => variable.shape[variable.dimensions.indexOf(name)];
  const [yAxis, xAxis] = (['y', 'x'] as const).map((axis) => findAxis(file, dimensions, axis));
  const isGrid = xAxis && yAxis && xAxis.dimensions[0] !== yAxis.dimensions[0];
  const long = dimensions.filter((name) => sizeOf(name) !== 1);
  const located = dimensions.filter((name) => variablesAlong(file, [name]).some(isStationId));
  const own = isGrid
    ? [yAxis.dimensions[0], xAxis.dimensions[0]]
    : long.length > 0
      ? long
      : located.slice(0, 1);
  if (own.length > 2 || long.some((name) => !own.includes(name))) return undefined;

  const along = variablesAlong(file, own);
  const pairOf = (names: Record<Axis, RegExp>): NetcdfVariable[] =>
    [names.x, names.y].flatMap((name) => along.find((v) => !isText(v) && isNamed(v, name)) ?? []);
  const read = ([x, y]: NetcdfVariable[]): Positions | undefined =>
    y && { x: readUnpacked(file, x), y: readUnpacked(file, y) };
  const projected = isGrid ? [xAxis, yAxis] : pairOf(PROJECTED);
  const common = {
    count: product(own.map(sizeOf)),
    crs: crsOf(file, variable),
    unit: projected[0] && unitOf(projected[0]),
    degrees: () => read(pairOf(GEOGRAPHIC)),
  };
  if (isGrid) return { dimensions: own, places: { kind: 'grid', ...common, ...read(projected)! } };

  const idVariable = own.length < 2 ? findIds(along, own[0]) : undefined;
  const ids = idVariable ? file.readStrings(idVariable) : own.length === 0 ? ['all'] : undefined;
  const columnCount = own.length === 2 ? sizeOf(own[1]) : undefined;
  const kind = ids ? 'stations' : 'cells';
  const positions = (): Positions | undefined => read(projected);
  return { dimensions: own, places: { kind, ...common, ids, columnCount, positions } };
}

function findAxis(file: NetcdfFile, dimensions: string[], axis: Axis): NetcdfVariable | undefined {
  const isAxis = (variable: NetcdfVariable): boolean =>
    !isText(variable) &&
    (textAttribute(variable, 'axis')?.toLowerCase() === axis ||
      isNamed(variable, PROJECTED[axis]) ||
      isNamed(variable, GEOGRAPHIC[axis]));
  return dimensions.flatMap((name) => variablesAlong(file, [name])).find(isAxis);
}

function unitOf(variable: NetcdfVariable): string | undefined {
  return isNamed(variable, GEOGRAPHIC.x) ? 'degrees' : textAttribute(variable, 'units');
}

function isStationId(variable: NetcdfVariable): boolean {
  return (
    textAttribute(variable, 'cf_role') === 'timeseries_id' ||
    /^(stations?|locations?|.*node)_?ids?$/i.test(variable.name)
  );
}

function findIds(along: NetcdfVariable[], dimension?: string): NetcdfVariable | undefined {
  const ids = along.filter(isStationId);
  return (
    ids.find(({ name }) => /id$/i.test(name)) ??
    ids.at(0) ??
    along.find(({ name }) => name === dimension) ??
    (dimension === undefined ? undefined : along.find(isText))
  );
}
