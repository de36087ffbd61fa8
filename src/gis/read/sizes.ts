import { lowest } from '../../base/numbers.js';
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

/** What a cell says of a size: one number, or a width and a height. */
export interface Size {
  values: number[];
  unit?: string;
}

/** Reads `300`, `DN200`, `Ø300`, `600x900`, `12"` or `0,3 m`. Zero, or no data, has no values. */
export function parseSize(text: string): Size | undefined {
  const plain = numberIn(text);
  if (isNoData(plain) || plain === 0 || plain === -1 || text === 'NA') return { values: [] };
  if (!Number.isNaN(plain)) return plain > 0 ? { values: [plain] } : undefined;

  const match = SIZE.exec(text.slice(0, 80).toLowerCase());
  if (!match) return undefined;
  const [, before, first, firstMark, second, mark = firstMark] = match as (string | undefined)[];
  const values = [first, second].flatMap((part) => (part === undefined ? [] : numberIn(part)));
  // 2x600 counts barrels, and 1/2" is a fraction.
  if (values.length === 2 && (values[1] > 20 * values[0] || /^[13]\/[248]\b/.test(text)))
    return undefined;
  const marked = UNIT_MARKS.find(([pattern]) => pattern.test(mark ?? ''))?.[1];
  const unit = marked ?? (/\bdn\W*$/.test(before!) ? 'mm' : undefined);
  return { values: values.filter((value) => value > 0), unit };
}

/**
 * The sizes of one object, field by field. A unit in the cell comes first, then `statedUnit`, and
 * then `guessUnit` of the smallest size that is left.
 */
function sizesM<G extends ColumnGroup>(
  row: Row<G>,
  fields: FieldOf<G>[],
  guessUnit: (least: number) => number,
  statedUnit = (field: FieldOf<G>): number | undefined => row.namedUnit(field, 'size'),
): number[][] {
  const sizes = fields.map((field) => {
    const text = row.text(field);
    const size = text === undefined ? { values: [] } : parseSize(text);
    if (!size) row.faultIn(field, numberIn(text) < 0 ? 'is negative' : 'is not a number');
    return { values: size?.values ?? [], unit: inSi('size', size?.unit) ?? statedUnit(field) };
  });
  const guess = guessUnit(lowest(sizes.flatMap(({ values, unit }) => (unit ? [] : values))));
  // Rounding keeps 300 mm at 0.3 m, the same as in a layer that gives metres.
  return sizes.map(({ values, unit }) =>
    values.map((value) => +(value * (unit ?? guess)).toFixed(6)),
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

/** Layers mix millimetres and metres, which cannot be confused. Other units hold for all their pipes. */
export function pipeSizesM(row: Row<'links'>, isOpen: boolean): SectionSizes {
  const layerUnit = inSi('size', row.table.units.size) ?? (isOpen && isInFeet(row) ? FOOT : METRE);
  const guess = [METRE, MILLIMETRE].includes(layerUnit) ? metricUnit : () => layerUnit;
  return asSection(sizesM(row, [...SIZE_FIELDS], guess, (field) => row.unit(field, 'size')));
}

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
