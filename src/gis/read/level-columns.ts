// The columns of levels whose names mean one thing in one source and another in the next.
import { quoted } from '../../base/errors.js';
import { median } from '../../base/numbers.js';
import type { Column } from './columns.js';
import type { Table } from './table.js';

/** Manholes are usually less deep than this, in metres or in feet. */
const DEEPEST_USUAL = 30;
/** A usual depth below this may be in centimetres or inches. */
const LEAST_DEPTH_MM = 800;
/** Two columns that usually differ by less hold the same level. */
const LEAST_DEPTH = 0.3;

export function settleLevelColumns(table: Table<'nodes'>): void {
  if (!table.reading.options.units?.level) settleDepth(table);
  if (!table.isChosen('floorLevel')) settleInvert(table);
  settleElevation(table);
}

/** A depth of hundreds is a level, or in a small unit. */
function settleDepth(table: Table<'nodes'>): void {
  const street = table.columnsOf('streetLevel').at(0);
  const depths = table.columnsOf('depth').filter((column) => {
    const usual = usualValue(table, column);
    if (column.unit !== undefined || usual < DEEPEST_USUAL) return true;
    const gap = usualGap(table, street, column);
    if (gap >= 0 && gap < DEEPEST_USUAL) return table.isChosen('depth');
    if (usual >= LEAST_DEPTH_MM) column.unit = 'mm';
    const outcome = column.unit
      ? 'read as mm'
      : table.isChosen('depth')
        ? 'taken as stated'
        : 'not used';
    table.reading.warn(
      `${table.path}: the depths in ${quoted(column.name)} are about ${usual}, and ${outcome}; ` +
        'end its name with the unit, as in depth_cm',
      { code: 'implausible' },
    );
    return column.unit !== undefined || table.isChosen('depth');
  });
  table.setColumns('depth', depths);
}

/** In Esri's model INVERT is the depth and INVERTELEV the level, but many cities put the level in INVERT. */
function settleInvert(table: Table<'nodes'>): void {
  const floors = table.columnsOf('floorLevel');
  const invert = floors.find(({ name }) => /^invert$/i.test(name));
  if (!invert) return;
  const usual = usualValue(table, invert);
  const isUnlikeLevels =
    Math.abs(usualGap(table, floors[0], invert)) > LEAST_DEPTH ||
    usualGap(table, table.columnsOf('streetLevel').at(0), invert) > DEEPEST_USUAL;
  if (!isUnlikeLevels || usual <= 0 || usual >= DEEPEST_USUAL) return;
  table.setColumns(
    'floorLevel',
    floors.filter((column) => column !== invert),
  );
  table.addColumns('depth', [invert]);
}

/** Beside a floor an elevation is the street, and beside a street the floor, as it is in SWMM. */
function settleElevation(table: Table<'nodes'>): void {
  const levels = table.columnsOf('level');
  if (levels.length === 0) return;
  const [floor, street] = [
    table.columnsOf('floorLevel').at(0),
    table.columnsOf('streetLevel').at(0),
  ];
  if (usualGap(table, levels[0], floor) > LEAST_DEPTH) table.addColumns('streetLevel', levels);
  else if (
    usualGap(table, street, levels[0]) > LEAST_DEPTH ||
    table.hasColumn(/^(max_?depth|ymax|fixedstage)$/i)
  )
    table.addColumns('floorLevel', levels);
  // Otherwise the pipes must tell.
  else if (!floor || !street) return;
  table.setColumns('level', []);
}

/** Beside an invert for the downstream end only, a plain INVERT is the upstream one. */
export function settleInvertColumns(table: Table<'links'>): void {
  if (table.columnsOf('invertFrom').length > 0 || table.columnsOf('invertTo').length === 0) return;
  table.addColumns(
    'invertFrom',
    table.columnsOf('crestLevel').filter(({ name }) => /^invert$/i.test(name)),
  );
}

function usualValue({ rows }: Table<'nodes'>, column: Column): number {
  return median(rows.flatMap((row) => row.numberIn(column) || [])) ?? 0;
}

function usualGap(
  { rows }: Table<'nodes'>,
  upper: Column | undefined,
  lower: Column | undefined,
): number {
  const gaps = rows.flatMap((row) => {
    const [high, low] = [row.numberIn(upper), row.numberIn(lower)];
    return high && low ? high - low : [];
  });
  return median(gaps) ?? 0;
}
