// A table as a layer: its rows get their shapes from columns of coordinates, WKT or GeoJSON.
import { Faults, inputError, quoted } from '../base/errors.js';
import { isWktGeometry, projectionOfWkt, readWkt } from '../formats/spatial/wkt.js';
import { numberIn } from '../formats/tables/cell-numbers.js';
import type { RecordTable, Value } from '../formats/tables/records.js';
import { refuseTotals } from '../formats/tables/totals-row.js';
import type { Point } from '../network/types.js';
import { readGeoJson, toShape } from './geojson.js';
import type { Layer, LayerFeature, Shape } from './layer.js';

/** The names of the two axes, best first, as `plainName` gives them. */
const AXES = [
  ...['', 'coord', 'coordinate', 'coordinaat', 'coor', 'co', 'pos', 'rd'].map((end) => [
    `x${end}`,
    `y${end}`,
  ]),
  ...['point', 'coord', 'node', 'pos', 'rd', 'utm'].map((start) => [`${start}x`, `${start}y`]),
  ['easting', 'northing'],
  ['east', 'north'],
  ['rechtswert', 'hochwert'],
  ...['lon', 'long', 'lng'].map((name) => [name, 'lat']),
  ['longitude', 'latitude'],
];

/** The axes of a straight line's start and end. */
const LINE_AXES = [
  ['x1', 'y1', 'x2', 'y2'],
  ...['from to', 'start end', 'begin eind', 'us ds'].flatMap((words) => [
    words.split(' ').flatMap((word) => [`x${word}`, `y${word}`]),
    words.split(' ').flatMap((word) => [`${word}x`, `${word}y`]),
  ]),
];

const GEOMETRY = /^(wkt|(the)?geom(etry|etrie)?(wkt)?|wktgeom)$/;
const START_NODE = /^(from|van|(us|up|upstream|start|inlet)(node|mh|manhole)|begin|node1)/;
const END_NODE =
  /^(to(node|id|mh|manhole|$)|naar|(ds|dn|downstream|end|stop|outlet)(node|mh|manhole)|eind|node2)/;
const GEOJSON = /^\s*\{.*"coordinates"/s;
const IN_FEET = /[ _([](ft|feet)\W*$/i;
const NO_PLACE = /^(|-|<?null>?|none|nan?|#?n\/a)$/i;

/** In small letters, without punctuation or a unit. */
function plainName(column: string): string {
  return column.toLowerCase().replace(/[([].*|_(m|ft|deg)$|[^a-z\d]/g, '');
}

/** The positions of the first set of names that the table has all of. */
function axesIn(columns: string[], sets: string[][]): number[] | undefined {
  const names = columns.map(plainName);
  return sets.map((set) => set.map((name) => names.indexOf(name))).find((at) => !at.includes(-1));
}

function namesEnds(columns: string[]): boolean {
  return [START_NODE, END_NODE].every((end) => columns.some((name) => end.test(plainName(name))));
}

/** Whether its rows have a place or join two nodes, unlike rain or notes. */
export function isSpatial({ columns }: RecordTable): boolean {
  return (
    axesIn(columns, [...AXES, ...LINE_AXES]) !== undefined ||
    namesEnds(columns) ||
    columns.some((name) => GEOMETRY.test(plainName(name)))
  );
}

/** `name` is the layer's own. */
export function tableLayer(path: string, name: string, table: RecordTable): Layer {
  const { columns } = table;
  const rows = [...table.rows()];
  const last = rows.at(-1);
  if (last) refuseTotals(last.place, textOf(last.values.find((value) => value !== undefined)));
  const firstIn = (cell: number): string =>
    textOf(rows.find(({ values }) => !NO_PLACE.test(textOf(values[cell])))?.values[cell]);
  const wktAt = columns.findIndex((_, cell) => isWktGeometry(firstIn(cell)));
  const geometryAt =
    wktAt >= 0 ? wktAt : columns.findIndex((_, cell) => GEOJSON.test(firstIn(cell)));
  // The one point of a pipe is that of its label.
  const isOfLinks = namesEnds(columns) && !/node|manhole|junction|put|kno+p/i.test(name);
  const shapeCells =
    geometryAt >= 0
      ? [geometryAt]
      : (axesIn(columns, LINE_AXES) ?? (isOfLinks ? undefined : axesIn(columns, AXES)) ?? []);

  const shapeOf = (place: string, values: Value[]): Shape | undefined => {
    const texts = shapeCells.map((cell) => textOf(values[cell]));
    if (texts.every((text) => NO_PLACE.test(text))) return undefined;
    if (wktAt >= 0) return toShape(readWkt(texts[0], place), place);
    if (geometryAt >= 0) return readGeoJson(place, texts[0]).features.at(0)?.shape;
    const numbers = texts.map((text) => numberIn(text));
    const bad = numbers.findIndex(Number.isNaN);
    if (bad >= 0)
      throw inputError(place).badValue(
        `column ${quoted(columns[shapeCells[bad]])} holds ${quoted(texts[bad])}, which is no coordinate`,
      );
    const [start, end] = [numbers.slice(0, 2), numbers.slice(2)] as Point[];
    return numbers.length > 2
      ? { type: 'lines', lines: [[start, end]] }
      : { type: 'points', points: [start] };
  };

  const faults = new Faults();
  const features = rows.map(({ place, values }): LayerFeature => ({
    shape: faults.attempt(() => shapeOf(place, values)),
    properties: Object.fromEntries(
      columns.flatMap((column, cell) =>
        shapeCells.includes(cell) ? [] : [[column, values[cell] ?? null]],
      ),
    ),
  }));
  faults.throwIfAny();
  const crs = wktAt >= 0 ? projectionOfWkt(firstIn(wktAt)) : undefined;
  const isInFeet = shapeCells.some((cell) => IN_FEET.test(columns[cell]));
  return { path, crs, features, ...(isInFeet && { isInFeet }) };
}

function textOf(value: Value): string {
  return String(value ?? '');
}
