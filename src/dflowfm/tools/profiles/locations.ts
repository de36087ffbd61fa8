import { Faults, quoted } from '../../../base/errors.js';
import { type LooseTable, readLooseTable } from '../../../formats/tables/loose-table.js';
import type { Place } from '../../../network/geometry.js';

export interface Location extends Place {
  id: string;
  /** The length of channel that it stands for. */
  lengthM?: number;
  branchId?: string;
  chainageM?: number;
}

const HEADINGS = {
  x: /^x\b/,
  y: /^y\b/,
  id: /^(id|name)$/,
  length: /^length/,
  branch: /^branch/,
  chainage: /^(chainage|offset)/,
};
type Column = keyof typeof HEADINGS;

/** Without a header the columns are x, y, id, length, branch and chainage, or the same with the id first. */
export function readLocations(path: string): Location[] {
  const table = readLooseTable(path);
  const order = columnOrder(table);
  const faults = new Faults();
  const ids = new Set<string>();
  const locations = table.rows.map(({ place, cells }, row): Location => {
    const text = (column: Column): string | undefined => cells[order.indexOf(column)] || undefined;
    const number = (column: Column, isValid = Number.isFinite): number | undefined => {
      const value = table.rows[row].number(order.indexOf(column));
      const isOptional = text(column) === undefined && column !== 'x' && column !== 'y';
      if (!isOptional && !isValid(value))
        faults.at(place).badValue(`${quoted(text(column) ?? '')} is no ${column}`);
      return isOptional ? undefined : value;
    };
    const id = text('id') ?? String(row + 1);
    if (ids.size === ids.add(id).size)
      faults.at(place).duplicate(`the id ${quoted(id)} is used twice`);
    const lengthM = number('length', (value) => Number(value) > 0);
    return {
      id,
      x: number('x')!,
      y: number('y')!,
      lengthM,
      branchId: text('branch'),
      chainageM: number('chainage'),
    };
  });
  faults.throwIfAny();
  return locations;
}

function columnOrder({ header = [], rows }: LooseTable): (Column | undefined)[] {
  const columns = Object.keys(HEADINGS) as Column[];
  const named = header.map((name) => columns.find((column) => HEADINGS[column].test(name)));
  if (named.includes('x') && named.includes('y')) return named;
  return Number.isNaN(rows[0].number(0))
    ? ['id', ...columns.filter((column) => column !== 'id')]
    : columns;
}
