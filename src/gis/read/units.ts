// The units of values that state none, from what the source shows of itself.
import { median } from '../../base/numbers.js';
import { pointDistance, polylineLength } from '../../network/geometry.js';
import { pointsOf } from '../layer.js';
import { inSi, UNITS } from './options.js';
import { isEgg, isOpenChannel, shapeOf } from './profiles.js';
import type { Reading } from './reading.js';
import { LEAST_INCHES, LEAST_MILLIMETRES, parseSize, SIZE_FIELDS } from './sizes.js';
import type { Row, Table } from './table.js';

/** Pipes whose usual height lies outside this range are in another unit. */
const [LEAST_USUAL_M, MOST_USUAL_M] = [0.08, 5];

/** Eight inches. Smaller medians, such as 0.3 or 0.6, are stock sizes in metres. */
const LEAST_USUAL_FEET = 0.65;

/** Stock sizes that are common in one unit and rare in the other. */
const ONLY_INCHES = new Set([6, 8, 12, 18, 21, 24, 27, 33, 36, 42, 48, 54, 66, 72]);
const ONLY_CENTIMETRES = new Set([20, 25, 35, 40, 45, 50, 70, 80, 100]);

/** Manholes are usually deeper than this many feet, and shallower than this many metres. */
const USUAL_DEPTH_DIVIDE = 4;

/** Even in feet, they are deeper than this. */
const LEAST_USUAL_DEPTH_FT = 3;
/** Trunk sewers come in steps of half a foot, up to this size. */
const MOST_INCHES = 144;

const IN_THE_US = 'the place is in the United States';

type Drawn = (row: Row<'links'>) => number | undefined;

/** Sets the `units` of each table. */
export function settleUnits(
  nodes: Table<'nodes'>[],
  links: Table<'links'>[],
  reading: Reading,
): void {
  const drawnM = drawnLengths(nodes);
  const pipes = links.filter(({ role }) => role === 'links');
  const lengthUnits = pipes.map((table) => lengthUnitOf(table, 'length', drawnM));
  const feetSign = lengthUnits.includes('ft')
    ? 'the stated lengths are 3.28 times the drawn ones'
    : reading.map.isInFeet ||
        pipes.some((table) => lengthUnitOf(table, 'mapLength', drawnM) === 'ft')
      ? 'the map was drawn in feet'
      : reading.map.isInUs &&
          !lengthUnits.includes('m') &&
          !(usualDepth(nodes)! < LEAST_USUAL_DEPTH_FT)
        ? IN_THE_US
        : undefined;

  const hasFeet = feetSign !== undefined || reading.options.units?.level === 'ft';
  for (const table of pipes) table.units.size = sizeUnitOf(table, hasFeet);
  const level = levelUnitOf(nodes, links, feetSign, lengthUnits.includes('m'), reading);
  for (const table of [...nodes, ...links]) table.units.level = level;
  if (level === 'ft' && reading.map.isInFeet === undefined && !lengthUnits.includes('ft'))
    reading.warn(
      'The map has no projection and is read as metres. If it is in feet like the levels, ' +
        'lengths and areas are far too large: give --crs',
      { code: 'implausible' },
    );

  const usual = lengthUnits.find(Boolean) ?? (level === 'ft' ? 'ft' : 'm');
  for (const table of links) table.units.length = lengthUnits[pipes.indexOf(table)] ?? usual;
}

/** The length of a link's line, or else the distance between the nodes that it names. */
function drawnLengths(nodes: Table<'nodes'>[]): Drawn {
  const rows = nodes.flatMap((table) => table.rows);
  const places = new Map(rows.map((row) => [row.peek('id'), pointsOf(row.shape).at(0)]));
  places.delete(undefined);
  return (row) => {
    if (row.shape) return polylineLength(pointsOf(row.shape));
    const [from, to] = [places.get(row.peek('from')), places.get(row.peek('to'))];
    return from && to && pointDistance(from, to);
  };
}

function lengthUnitOf(
  table: Table<'links'>,
  field: 'length' | 'mapLength',
  drawnM: Drawn,
): string | undefined {
  const metresEach = median(
    table.rows.flatMap((row) => {
      const stated = row.numberIn(row.column(field));
      const metres = stated && drawnM(row);
      return metres ? metres / stated : [];
    }),
  );
  const fits = ([, size]: [string, number]): boolean => Math.abs(metresEach! / size - 1) < 0.1;
  return Object.entries(UNITS.length).find(fits)?.[0];
}

/** The height of each closed pipe, with the unit that its cell, the options or its column's name give. */
function sizesIn(table: Table<'links'>): { value: number; unit?: string }[] {
  return table.rows.flatMap((row) => {
    if (isOpenChannel(row)) return [];
    const sizes = (['diameter', 'height', 'width'] as const).flatMap((field) => {
      const column = row.column(field);
      const size = column && parseSize(row.textIn(column)!)?.sides.at(-1);
      const named = inSi('size', column?.unit) ? column!.unit : undefined;
      const unit = size?.unit ?? table.reading.options.units?.size ?? named;
      return size ? { value: size.value, unit } : [];
    });
    if (isEgg(shapeOf(row))) sizes.sort((a, b) => b.value - a.value);
    return sizes.slice(0, 1);
  });
}

function sizeUnitOf(table: Table<'links'>, hasFeet: boolean): string | undefined {
  const { path, reading } = table;
  for (const column of SIZE_FIELDS.flatMap((field) => table.columnsOf(field))) {
    const usual = median(table.rows.flatMap((row) => row.numberIn(column) || [])) ?? 0;
    if (column.unit === 'm' && usual >= LEAST_USUAL_M / UNITS.size.mm) column.unit = undefined;
  }
  const sizes = sizesIn(table);
  const values = sizes.flatMap(({ value, unit }) => (unit ? [] : value));
  // A few bare numbers among sizes such as 12" are in the same unit.
  if (values.length < sizes.length / 2) return sizes.find(({ unit }) => unit)!.unit;
  const usual = median(values);
  if (usual === undefined) return undefined;

  const unit = unitOfSizes(values, usual, hasFeet, reading);
  const usualM = +(usual * inSi('size', unit)!).toFixed(3);
  const finding = `${path}: its sizes have no unit, and the median pipe is read as ${usualM} m high`;
  if (usualM < LEAST_USUAL_M || usualM > MOST_USUAL_M)
    reading.faults.at().badUnit(`${finding}; set units.size in --config`);
  else
    reading.warn(unit === 'm' ? finding : `${finding} (${usual} ${unit})`, { code: 'assumedUnit' });
  return unit;
}

function unitOfSizes(values: number[], usual: number, hasFeet: boolean, { map }: Reading): string {
  if (usual < LEAST_INCHES) return hasFeet && usual >= LEAST_USUAL_FEET ? 'ft' : 'm';
  const isAmerican = hasFeet || map.isInUs;
  const areTrunks = usual <= MOST_INCHES && median(values.map((value) => value % 6)) === 0;
  if (usual >= LEAST_USUAL_M / UNITS.size.mm) return isAmerican && areTrunks ? 'in' : 'mm';
  if (isAmerican) return 'in';

  const [inches, centimetres] = [ONLY_INCHES, ONLY_CENTIMETRES].map((stock) =>
    values.filter((value) => stock.has(value)),
  );
  const isInchCountry = map.isInNorthAmerica || new Set(inches).size > 1;
  if (isInchCountry && inches.length >= 4 * centimetres.length) return 'in';
  if (new Set(centimetres).size > 1 && centimetres.length >= 4 * inches.length) return 'cm';
  return usual >= LEAST_MILLIMETRES ? 'mm' : 'm';
}

function levelUnitOf(
  nodes: Table<'nodes'>[],
  links: Table<'links'>[],
  feetSign: string | undefined,
  hasLengthsInMetres: boolean,
  reading: Reading,
): string {
  const set = reading.options.units?.level;
  if (set) return set;
  const columns = [
    ...nodes.flatMap((t) =>
      (['floorLevel', 'streetLevel', 'level'] as const).flatMap((f) => t.columnsOf(f)),
    ),
    ...links.flatMap((t) => (['invertFrom', 'invertTo'] as const).flatMap((f) => t.columnsOf(f))),
  ];
  const named = columns.find(({ unit }) => unit === 'm' || unit === 'ft')?.unit;
  if (named) return named;

  const depth = usualDepth(nodes);
  const sizeUnits = links.map(({ units }) => units.size);
  const isDeep = depth !== undefined && depth >= USUAL_DEPTH_DIVIDE;
  const isShallow = depth !== undefined && !isDeep;
  // Canada has pipes in inches under levels in metres, and a map without a projection has lengths in its own unit.
  const inchSign = sizeUnits.includes('in') && (isDeep || !(isShallow || hasLengthsInMetres));
  const sign = feetSign ?? (inchSign ? 'the pipes are in inches' : undefined);
  const isMetric = sizeUnits.some((unit) => unit === 'mm' || unit === 'm');
  const isFeet = sign !== undefined && (isDeep || !isMetric);
  const advice = '(units.level in --config)';
  if (isFeet)
    reading.warn(`Levels are read as feet, as ${sign} ${advice}`, {
      // The place alone is a weak sign.
      code: sign === IN_THE_US && !sizeUnits.includes('in') ? 'implausible' : 'assumedUnit',
    });
  else if (feetSign ?? sizeUnits.includes('in'))
    reading.warn(
      `Levels are read as metres, though ${feetSign ?? 'the pipes are in inches'} ${advice}`,
      {
        code: 'implausible',
      },
    );

  const depthM = (depth ?? NaN) * (isFeet ? UNITS.level.ft : 1);
  if (depthM < 0.8 || depthM > 5.5)
    reading.warn(`The median manhole is read as ${depthM.toFixed(1)} m deep ${advice}`, {
      code: 'implausible',
    });
  return isFeet ? 'ft' : 'm';
}

/** In metres or in feet, whichever the source has. */
function usualDepth(nodes: Table<'nodes'>[]): number | undefined {
  const rows = nodes.filter(({ role }) => role === 'nodes').flatMap((table) => table.rows);
  return median(
    rows.flatMap((row) => {
      const [street, floor, depth] = (['streetLevel', 'floorLevel', 'depth'] as const).map(
        (field) => row.numberIn(row.column(field)),
      );
      const unit = row.column('depth')?.unit;
      const scale = unit === 'mm' || unit === 'cm' ? UNITS.level[unit] : 1;
      const found = street !== undefined && floor !== undefined ? street - floor : depth! * scale;
      return found > 0 ? found : [];
    }),
  );
}
