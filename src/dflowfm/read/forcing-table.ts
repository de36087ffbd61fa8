// One shape for the rows of a `.bc` block and those of a point file.
import { extname } from 'node:path';
import { inputError, quoted } from '../../base/errors.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import { readPointRows, type Row } from './point-file.js';

export interface ForcingTable {
  place: string;
  kind: 'constant' | 'series' | 'components' | 'rating';
  rows: Row[];
  /** Of the first column. */
  unit?: string;
  interpolation?: 'linear' | 'block-from' | 'block-to';
  isPeriodic?: boolean;
  /** Added to the values, which already hold the factor. */
  offset?: number;
}

const KINDS: Partial<Record<string, ForcingTable['kind']>> = {
  constant: 'constant',
  timeseries: 'series',
  harmonic: 'components',
  astronomic: 'components',
  qhtable: 'rating',
  '.tim': 'series',
  '.cmp': 'components',
  '.qh': 'rating',
};

export function pointFileTable(path: string): ForcingTable | undefined {
  const rows = readPointRows(path);
  const kind = KINDS[extname(path).toLowerCase()]!;
  return rows.length > 0 ? { place: path, kind, rows } : undefined;
}

/** From the first of an object's `.bc` blocks that has the quantity, with any corrections to its components. */
export function bcTable(blocks: Fields[], quantity: RegExp): ForcingTable | undefined {
  const own = blocks.filter((block) => block.texts('quantity').some((q) => quantity.test(q)));
  const block = own.find((block) => KINDS[functionOf(block)]);
  if (!block) return undefined;

  const rows = rowsOf(block, quantity);
  const factor = block.optionalNumber('factor') ?? 1;
  for (const { values } of rows) values[0] *= factor;
  const corrections = own.filter(
    (other) => functionOf(other) === `${functionOf(block)}-correction`,
  );
  for (const { key, values } of corrections.flatMap((other) => rowsOf(other, quantity))) {
    const row = rows.find((row) => isSameKey(row.key, key));
    if (row) row.values = [row.values[0] * values[0], row.values[1] + values[1]];
  }
  if (rows.length === 0) return undefined;

  // Older files spell the key with a hyphen.
  const rule = block.optionalText('timeInterpolation') ?? block.optionalText('time-interpolation');
  return {
    place: block.place(),
    kind: KINDS[functionOf(block)]!,
    rows,
    unit: block.texts('unit').at(0),
    interpolation: /^block/i.test(rule ?? '')
      ? /to$/i.test(rule!)
        ? 'block-to'
        : 'block-from'
      : 'linear',
    isPeriodic: block.flag('periodic', false),
    offset: block.optionalNumber('offset'),
  };
}

function functionOf(block: Fields): string {
  const usual = block.texts('quantity').length > 1 ? 'timeseries' : 'constant';
  return block.optionalText('function')?.toLowerCase() ?? usual;
}

function isSameKey(a: string, b: string): boolean {
  return a.toUpperCase() === b.toUpperCase() || parseNumber(a) === parseNumber(b);
}

/** A component has two values, its amplitude and its phase. */
function rowsOf(block: Fields, quantity: RegExp): Row[] {
  const names = block.texts('quantity');
  const kind = functionOf(block);
  const columns = [...names.keys()].filter((i) => quantity.test(names[i]));
  const keyColumn = kind === 'qhtable' ? Number(columns[0] === 0) : 0;
  const used = columns.slice(0, /^(harmonic|astronomic)/.test(kind) ? 2 : 1);
  const numeric = kind.startsWith('astronomic') ? used : [keyColumn, ...used];
  return block.section.entries.flatMap((entry) => {
    if (entry.kind !== 'data') return [];
    const numberAt = (column: number): number => parseNumber(entry.fields[column] ?? '');
    const bad = numeric.find((column) => Number.isNaN(numberAt(column)));
    if (bad === undefined) return { key: entry.fields[keyColumn], values: used.map(numberAt) };
    throw inputError(block.path, entry.line).missingData(
      `no number for ${names[bad]} in ${quoted(entry.fields.join(' '))}`,
    );
  });
}
