import { lowest } from '../../base/numbers.js';
import type { Row } from './table.js';
import type { ColumnGroup, FieldOf } from './vocabulary.js';

/** No pipe or chamber is this many metres across, and no sewer so few millimetres. */
const LEAST_MILLIMETRES = 25;

/**
 * The sizes of one object. Where nothing gives their unit, the smallest of them tells millimetres
 * from metres. Zero means unknown.
 */
export function sizesM<G extends ColumnGroup>(
  row: Row<G>,
  fields: FieldOf<G>[],
  unitOf = (field: FieldOf<G>): number | undefined => row.namedUnit(field, 'size'),
  leastMillimetres = LEAST_MILLIMETRES,
): (number | undefined)[] {
  const values = fields.map((field) => row.nonNegative(field) || undefined);
  const unitless = values.filter((_, i) => unitOf(fields[i]) === undefined);
  const guess = lowest(unitless.map((value) => value ?? Infinity)) >= leastMillimetres ? 0.001 : 1;
  // Rounding keeps 300 mm at 0.3 m, the same as in a layer that gives metres.
  return values.map((value, i) => value && +(value * (unitOf(fields[i]) ?? guess)).toFixed(6));
}
