import { highest, lowest } from '../../base/numbers.js';
import { numberIn } from '../../formats/tables/cell-numbers.js';
import { inSi, UNITS } from './options.js';
import { isNoData, type Row } from './table.js';
import type { ColumnGroup, FieldOf } from './vocabulary.js';

const { m: METRE, cm: CENTIMETRE, mm: MILLIMETRE, in: INCH, ft: FOOT } = UNITS.size;

/** No pipe is this many metres across, and no sewer so few millimetres. */
export const LEAST_MILLIMETRES = 25;
/** A weir may be tens of metres long. */
const LEAST_CREST_MM = 100;
/** Where levels are in feet, a pipe's size below this is in feet too, and else in inches. */
export const LEAST_INCHES = 4;

const UNIT_MARKS: [RegExp, string][] = [
  [/^mm$/, 'mm'],
  [/^cm$/, 'cm'],
  [/^m$/, 'm'],
  [/^("|''|″|”|in)/, 'in'],
  [/^['′f]/, 'ft'],
];

const NUMBER = String.raw`(\d+(?:[.,]\d+)?|\.\d+)`;
const MARK = String.raw`(?:[ -]*(''|["″”'′]|(?:mm|cm|m|inches|inch|in|feet|foot|ft)(?![a-wyz])))?`;
/** One or two numbers with their unit, between words such as `DN`, `Ø` or a material. */
const SIZE = new RegExp(
  String.raw`^([^\d<>.]*?)${NUMBER}${MARK}(?:\s*[x×*/]\s*${NUMBER}${MARK})?[^\d]*$`,
);
/** A class of stiffness, pressure or material. */
const RATING = /\b(?:(?:sn|sdr|pn|class|sch)[ -]?\d+(?:[.,]\d+)?|pe(?:80|100))\b/g;
const FEET_AND_INCHES = /(\d+)['′][ -]*(\d+)(?:["″”]|'')/g;
const COUNT = /^([1-9])(?:-|\s*[x×*@]\s*)(?=(?:dn|ø)?\s*(\d+)(.*))/;

/** A wall is thinner than this, and than this share of its pipe's diameter. */
const THICKEST_WALL = { mm: 100, share: 1 / 7 };
const THINNEST_WALL_SHARE = 1 / 70;
/** Among pipes in inches, a box is in feet if both its sides are below these. */
const BOX_IN_FEET = { least: 12, most: 17 };

/** What a cell says of a size: one number, or a width and a height, each with any unit. */
export interface Size {
  sides: { value: number; unit?: string }[];
  barrels?: number;
  hasWall?: boolean;
}

/** Reads `300`, `DN200`, `Ø300`, `600x900`, `2x300`, `12"` or `0,3 m`. Zero, or no data, has no sides. */
export function parseSize(text: string): Size | undefined {
  const plain = numberIn(text);
  if (isNoData(plain) || plain === 0 || plain === -1 || text === 'NA') return { sides: [] };
  if (!Number.isNaN(plain)) return plain > 0 ? { sides: [{ value: plain }] } : undefined;

  const { barrels, rest } = splitBarrels(
    text
      .slice(0, 80)
      .toLowerCase()
      .replace(RATING, '')
      .replace(FEET_AND_INCHES, (_, feet, inches) => `${12 * Number(feet) + Number(inches)}"`),
  );
  const match = SIZE.exec(rest);
  // 1/2" is a fraction.
  if (!match || /^[13]\/[248]\b/.test(rest)) return undefined;
  const [, before, first, firstMark, second, secondMark] = match as (string | undefined)[];
  const sideOf = (number: string | undefined, mark = ''): Size['sides'][number] => ({
    value: numberIn(number),
    unit:
      UNIT_MARKS.find(([pattern]) => pattern.test(mark))?.[1] ??
      (/\bdn\W*$/.test(before!) ? 'mm' : undefined),
  });
  const [one, two] = [
    sideOf(first, firstMark ?? secondMark),
    sideOf(second, secondMark ?? firstMark),
  ];
  const hasWall =
    one.unit === two.unit &&
    one.value >= LEAST_MILLIMETRES &&
    two.value < Math.min(THICKEST_WALL.mm, THICKEST_WALL.share * one.value);
  // No wall is as thin as that of 600x2.
  if (hasWall && Number.isInteger(two.value) && two.value < THINNEST_WALL_SHARE * one.value)
    return { sides: [one], barrels: two.value };
  return {
    sides: (hasWall ? [one] : [one, two]).filter(({ value }) => value > 0),
    barrels,
    hasWall,
  };
}

function splitBarrels(text: string): { barrels?: number; rest: string } {
  if (/\b(dbl|double|twin|dual)\b(?!.?wall)/.test(text)) return { barrels: 2, rest: text };
  if (/\b(tpl|triple)\b(?!.?wall)/.test(text)) return { barrels: 3, rest: text };
  const match = COUNT.exec(text);
  if (!match) return { rest: text };
  const [count, size] = [Number(match[1]), Number(match[2])];
  // 4x3 is a box and 6-8 a range, but 2x300, 2-24" and 2-4x3 count barrels.
  const isCount = size >= Math.max(12, 5 * count) || /[x×]\s*\d/.test(match[3]);
  return isCount ? { barrels: count, rest: text.slice(match[0].length) } : { rest: text };
}

/**
 * The sizes of one object, field by field. A unit in the cell comes first, then `statedUnit`, and
 * then `guessUnit` of the smallest and largest size that are left.
 */
function sizesM<G extends ColumnGroup>(
  row: Row<G>,
  fields: FieldOf<G>[],
  guessUnit: (least: number, most: number) => number,
  statedUnit = (field: FieldOf<G>): number | undefined => row.namedUnit(field, 'size'),
): number[][] {
  const sizes = fields.map((field) => {
    const text = row.text(field);
    const size = text === undefined ? { sides: [] } : parseSize(text);
    if (!size) row.faultIn(field, numberIn(text) < 0 ? 'is negative' : 'is not a number');
    return (size?.sides ?? []).map(({ value, unit }) => ({
      value,
      unit: inSi('size', unit) ?? statedUnit(field),
    }));
  });
  const unitless = sizes.flat().flatMap(({ value, unit }) => (unit ? [] : value));
  const guess = guessUnit(lowest(unitless), highest(unitless));
  // Rounding keeps 300 mm at 0.3 m, the same as in a layer that gives metres.
  return sizes.map((sides) =>
    sides.map(({ value, unit }) => +(value * (unit ?? guess)).toFixed(6)),
  );
}

export const SIZE_FIELDS = ['diameter', 'width', 'height'] as const;

interface SectionSizes {
  diameterM?: number;
  widthM?: number;
  heightM?: number;
}

function asSection([diameter, width, height]: number[][]): SectionSizes {
  const pair = [diameter, width].find((values) => values.length === 2);
  if (pair) return { widthM: pair[0], heightM: pair[1] };
  return { diameterM: diameter.at(0), widthM: width.at(0), heightM: height.at(0) };
}

const isInFeet = ({ table }: Row<'nodes'> | Row<'links'>): boolean => table.units.level === 'ft';
const metricUnit = (least: number): number => (least >= LEAST_MILLIMETRES ? MILLIMETRE : METRE);

/**
 * Layers mix millimetres and metres, which cannot be confused. Other units hold for all their pipes,
 * except that Americans give a box in feet.
 */
export function pipeSizesM(
  row: Row<'links'>,
  id: string,
  { isOpen, isBox }: { isOpen: boolean; isBox?: boolean },
): SectionSizes {
  const layerUnit = inSi('size', row.table.units.size) ?? (isOpen && isInFeet(row) ? FOOT : METRE);
  const guess = (least: number, most: number): number => {
    if ([METRE, MILLIMETRE].includes(layerUnit)) return metricUnit(least);
    const isSmall = least < BOX_IN_FEET.least && most < BOX_IN_FEET.most;
    if (layerUnit !== INCH || !isSmall || !(isBox ?? least < most)) return layerUnit;
    row.table.reading.doubt(
      'box section',
      id,
      'too small for inches, read as feet (units.size in --config)',
    );
    return FOOT;
  };
  if (cellsOf(row).some(({ hasWall }) => hasWall))
    row.table.reading.note('pipe', id, 'with a size like 200x5.9, read as a diameter and a wall');
  return asSection(sizesM(row, [...SIZE_FIELDS], guess, (field) => row.unit(field, 'size')));
}

/** The number of barrels that a size such as `2x300` gives. */
export function barrelsInSize(row: Row<'links'>): number | undefined {
  return cellsOf(row).find(({ barrels }) => barrels)?.barrels;
}

const cellsOf = (row: Row<'links'>): Size[] =>
  SIZE_FIELDS.flatMap((field) => parseSize(row.peek(field) ?? '0') ?? []);

export function openingSizesM(row: Row<'links'>): SectionSizes {
  const guess = (least: number): number =>
    isInFeet(row) ? (least >= LEAST_INCHES ? INCH : FOOT) : metricUnit(least);
  return asSection(sizesM(row, [...SIZE_FIELDS], guess));
}

/** From the first of `fields` that has it. */
export function crestWidthM(row: Row<'links'>, fields: FieldOf<'links'>[]): number | undefined {
  const guess = (least: number): number =>
    isInFeet(row) ? FOOT : least >= LEAST_CREST_MM ? MILLIMETRE : METRE;
  return fields.flatMap((field) => sizesM(row, [field], guess)[0]).at(0);
}

/** The width and any length of a manhole, in the unit that makes it wide enough to enter. */
export function chamberSizesM(row: Row<'nodes'>): (number | undefined)[] {
  const guess = (least: number): number => {
    if (least >= 200) return MILLIMETRE;
    if (isInFeet(row)) return least >= 12 ? INCH : FOOT;
    return least >= LEAST_MILLIMETRES ? CENTIMETRE : METRE;
  };
  const [width, length] = sizesM(row, ['width', 'length'], guess);
  return [width.at(0), width.at(1) ?? length.at(0)];
}
