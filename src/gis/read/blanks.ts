// Programs that cannot store an empty number write 0, or another stock value, for an unknown level.
import { counted } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import { highest } from '../../base/numbers.js';
import { numberIn } from '../../formats/tables/cell-numbers.js';
import type { Column } from './columns.js';
import type { Reading } from './reading.js';
import { isNoData, type Table } from './table.js';

const STOCK_VALUES = [0, -1, 1, -9, 999];
/** A stock value this far from every other level is not one of them. */
const LEAST_GAP = 5;
/** Nor is one that is this many times as common as any other in its column. */
const LEAST_EXCESS = 4;

interface Levels {
  column: Column;
  isOfLinks: boolean;
  values: number[];
}

/** Sets the `blanks` of each column of levels. */
export function markBlankLevels(
  nodes: Table<'nodes'>[],
  links: Table<'links'>[],
  reading: Reading,
): void {
  const levelsIn = (table: Table<'nodes'> | Table<'links'>, columns: Column[]): Levels[] =>
    columns.map((column) => ({
      column,
      isOfLinks: table.group === 'links',
      values: table.textsIn(column).map((text) => numberIn(text)),
    }));
  const all = [
    ...nodes.flatMap((table) =>
      levelsIn(
        table,
        (['floorLevel', 'streetLevel', 'level'] as const).flatMap((f) => table.columnsOf(f)),
      ),
    ),
    ...links.flatMap((table) =>
      levelsIn(
        table,
        (['invertFrom', 'invertTo', 'streetFrom', 'streetTo'] as const).flatMap((f) =>
          table.columnsOf(f),
        ),
      ),
    ),
  ];
  const real = all.flatMap(({ values }) => values.filter(isReal));
  const isApart = (stock: number): boolean =>
    real.every((level) => Math.abs(level - stock) > LEAST_GAP);
  const hasOnlyZeros = all.every(({ values }) =>
    values.every((value) => !value || isNoData(value)),
  );
  const apart = real.length > 0 ? STOCK_VALUES.filter(isApart) : hasOnlyZeros ? [0] : [];

  const findings = all.flatMap((levels) => {
    const { column, values } = levels;
    const stock = STOCK_VALUES.filter(
      (value) => values.includes(value) && (apart.includes(value) || isTooCommon(value, levels)),
    );
    column.blanks = new Set([...stock, ...values.filter(isNoData)]);
    const count = values.filter((value) => stock.includes(value)).length;
    return count > 0 ? `${stock.join(' or ')} in ${column.name} (${counted(count, 'row')})` : [];
  });
  if (findings.length > 0)
    reading.warn(`Taken as no level: ${findings.join(', ')}`, { code: 'gisIncomplete' });
}

const isReal = (value: number): boolean =>
  !Number.isNaN(value) && !isNoData(value) && !STOCK_VALUES.includes(value);

function isTooCommon(stock: number, { values, isOfLinks }: Levels): boolean {
  const count = values.filter((value) => value === stock).length;
  const others = groupBy(values.filter(isReal), (value) => value);
  // Every street of a polder may lie at one level, but not every pipe.
  if (others.size === 0) return isOfLinks && stock === 0 && count === values.length && count > 2;
  const rival = highest([...others.values()].map((same) => same.length));
  return stock <= 0 && others.size > 1 && count >= LEAST_EXCESS * rival;
}
