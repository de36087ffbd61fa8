// Numbers as people type them and spreadsheets show them.
import { inputError, quoted } from '../../base/errors.js';
import { parseNumber } from '../text/plain-text.js';

/** Whole thousands, the sign between them, and decimals behind another sign. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;
const IN_DOUBT = /^[+\-−]?[1-9]\d{0,2}([.,])\d{3}$/;

/**
 * A cell's number, with a decimal point or comma and any thousands separator; NaN if it holds none.
 * The lone sign in `1,234` counts as decimal.
 */
export function numberIn(cell = ''): number {
  const text = cell.replace('−', '-');
  const plain = parseNumber(text.replace(',', '.'));
  const grouped = Number.isNaN(plain) && GROUPED.exec(text);
  if (!grouped) return plain;
  const [, whole, separator, , decimals = '0'] = grouped;
  return parseNumber(`${whole.replaceAll(separator, '')}.${decimals}`);
}

/** The sign in `1,234` or `1.234`, which may mark decimals or thousands. */
export function signInDoubt(cell: string): string | undefined {
  return IN_DOUBT.exec(cell)?.[1];
}

/** Where a table shows a sign beyond doubt: in which columns as decimal, and in which between thousands. */
type Uses = Record<string, { decimal: Set<number>; thousands: Set<number> }>;

function usesIn(rows: Iterable<string[]>): Uses {
  const unused = (): Uses[string] => ({ decimal: new Set(), thousands: new Set() });
  const uses: Uses = { '.': unused(), ',': unused() };
  for (const cells of rows) {
    cells.forEach((cell, column) => {
      const signs = cell.match(/[.,]/g);
      if (!signs || signInDoubt(cell) || Number.isNaN(numberIn(cell))) return;
      const [first, last] = [signs[0], signs[signs.length - 1]];
      if (signs.length > 1) uses[first].thousands.add(column);
      if (signs.length === 1 || last !== first) uses[last].decimal.add(column);
    });
  }
  return uses;
}

/** Reads a table's numbers, and settles those such as `1,234` by the others. */
export class TableNumbers {
  private uses?: Uses;

  /** `usualSigns` are decimal where the table shows nothing else. `rows` is called at the first doubt. */
  constructor(
    private readonly rows: () => Iterable<string[]>,
    private readonly usualSigns: string,
  ) {}

  read(cell: string, column: number, row: { place: string }): number {
    const sign = signInDoubt(cell);
    if (!sign) return numberIn(cell);
    this.uses ??= usesIn(this.rows());
    const [own, other] = [this.uses[sign], this.uses[sign === '.' ? ',' : '.']];
    if (own.decimal.has(column)) return numberIn(cell);
    if (own.thousands.has(column)) return numberIn(cell.replace(sign, ''));

    const isContradicted = own.thousands.size > 0 || other.decimal.has(column);
    const isUsual = other.decimal.size === 0 && this.usualSigns.includes(sign);
    if (!isContradicted && (own.decimal.size > 0 || isUsual)) return numberIn(cell);
    throw inputError(row.place).ambiguous(
      `${quoted(cell)} may have decimals or thousands; ` +
        `write ${cell.replace(sign, '')} or ${cell}0`,
    );
  }
}
