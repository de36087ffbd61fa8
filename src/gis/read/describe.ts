// Tells which columns were read and which were not, and how to name one that was not found.
import { counted, quoted } from '../../base/errors.js';
import type { Column } from './columns.js';
import type { LinkDraft, NodeDraft } from './drafts.js';
import { inSi, type Quantity } from './options.js';
import type { Reading } from './reading.js';
import type { Table } from './table.js';
import type { ColumnGroup, FieldOf } from './vocabulary.js';

const MOST_UNUSED_NAMED = 20;
const MOST_UNUSED_SAMPLED = 25;

/** The values that a flood depends on most, with their fields and what those measure. */
const NEEDED: [label: string, fields: string[], quantity: Quantity][] = [
  ['street', ['streetLevel', 'streetFrom', 'streetTo'], 'level'],
  ['floor', ['floorLevel'], 'level'],
  ['level', ['level'], 'level'],
  ['size', ['diameter', 'width', 'height', 'crestWidth'], 'size'],
  ['inverts', ['invertFrom', 'invertTo', 'offsetFrom', 'offsetTo'], 'level'],
  ['depth', ['depth', 'depthFrom', 'depthTo'], 'level'],
  ['length', ['length'], 'length'],
  ['crest', ['crestLevel'], 'level'],
  ['capacity', ['capacity'], 'flow'],
  ['runoff area', ['area', 'catchmentArea', 'closedPaved', 'openPaved', 'roof', 'unpaved'], 'area'],
];

/** As in "pipes: 5 links; size from DN (mm); inverts from z1, z2 (m)". */
export function describeTable<G extends ColumnGroup>(table: Table<G>): string {
  const sources = NEEDED.flatMap(([label, fields, quantity]) => {
    const columns = fields.flatMap((field) => [...(table.consulted.get(field) ?? [])]);
    if (columns.length === 0) return [];
    const named = columns.find(({ unit }) => inSi(quantity, unit))?.unit;
    const set =
      table.group === 'nodes' && quantity === 'size'
        ? undefined
        : table.reading.options.units?.[quantity];
    const unit = set ?? named ?? table.units[quantity];
    return `${label} from ${[...new Set(columns.map(({ name }) => name))].join(', ')}${unit ? ` (${unit})` : ''}`;
  });
  return [`${table.name}: ${counted(table.rows.length, table.role.slice(0, -1))}`, ...sources].join(
    '; ',
  );
}

/** The columns that have values, of which nothing was made. */
function unusedIn<G extends ColumnGroup>(table: Table<G>): Column[] {
  const sifted =
    table.group === 'subcatchments' ? [] : ['type', 'status', 'isActive', 'isAbandoned'];
  const used = [
    ...[...table.consulted.values()].flatMap((columns) => [...columns]),
    ...sifted.flatMap((field) => table.columnsOf(field as FieldOf<G>)),
  ];
  return table.columnNames
    .filter((name) => !used.some((column) => column.name === name))
    .map((name) => ({ name }))
    .filter((column) => table.rows.some((row) => row.textIn(column) !== undefined));
}

export function describeUnused<G extends ColumnGroup>(table: Table<G>): string[] {
  const names = unusedIn(table).map(({ name }) => name);
  if (names.length === 0) return [];
  const more = names.length > MOST_UNUSED_NAMED ? ', ...' : '';
  return [
    `${table.name}: ${counted(names.length, 'column')} not used (${names.slice(0, MOST_UNUSED_NAMED).join(', ')}${more})`,
  ];
}

/** The columns whose names are unknown. Before the rows are read, none can be called unused. */
export function unknownIn<G extends ColumnGroup>(table: Table<G>): Column[] {
  return unusedIn(table).filter(({ name }) => !table.knownColumns.some((c) => c.name === name));
}

/** The unused columns that may hold a size or a level. */
function unusedMeasuresIn(table: Table<ColumnGroup>): Column[] {
  return unusedIn(table).filter((column) =>
    table.textsIn(column).some((text) => /\d/.test(text) && text.length <= 20),
  );
}

/** Lists unused columns with some of their values. */
export function sampleUnused<G extends ColumnGroup>(
  table: Table<G>,
  columns: Column[],
): string | undefined {
  const samples = columns.map((column) => {
    const texts = [...new Set(table.textsIn(column))];
    const shown = texts.slice(0, 3).map((text) => quoted(text.slice(0, 12)).slice(1, -1));
    return `${column.name} (${shown.join(', ')})`;
  });
  if (samples.length === 0) return undefined;
  const more = samples.length > MOST_UNUSED_SAMPLED ? ', ...' : '';
  return `Unused in ${table.name}: ${samples.slice(0, MOST_UNUSED_SAMPLED).join(', ')}${more}`;
}

export function configLines(fields: { [G in ColumnGroup]?: string[] }): string[] {
  const groups = Object.entries(fields).filter(([, own]) => own.length > 0);
  return [
    'Name the columns that hold them in a file for --config:',
    'columns:',
    ...groups.flatMap(([group, own]) => [
      `  ${group}:`,
      ...own.map((field) => `    ${field}: COLUMN`),
    ]),
  ];
}

/** Where most objects lack a value that a flood depends on, shows the columns that may hold it. */
export function warnOfMissingColumns(
  nodes: NodeDraft[],
  links: LinkDraft[],
  reading: Reading,
): void {
  const manholes = nodes.filter(
    ({ kind, row }) => kind === 'manhole' && row?.table.role === 'nodes',
  );
  const pipes = links.filter(({ isConduit }) => isConduit);
  const unsized = (role: string): LinkDraft[] =>
    links.filter(({ link, row }) => link.isStructure && row.table.role === role);
  const lacking = <T>(items: T[], lacks: (item: T) => boolean): T[] =>
    items.filter(lacks).length > items.length / 2 ? items : [];
  const unlevelled = lacking(pipes, ({ invertsM, ends }) =>
    ends.every(({ floorM }, i) => (invertsM[i] ?? floorM) === undefined),
  );

  const gaps: [label: string, fields: string[], drafts: (NodeDraft | LinkDraft)[]][] = [
    ['street levels', ['streetLevel'], lacking(manholes, ({ streetM }) => streetM === undefined)],
    ['floors', ['floorLevel'], unlevelled.length > 0 ? manholes : []],
    ['pipe sizes', ['diameter'], lacking(pipes, ({ profile }) => !profile)],
    ['inverts', ['invertFrom', 'invertTo'], unlevelled],
    ['pump capacities', ['capacity'], unsized('pumps')],
    ['crests', ['crestLevel', 'crestWidth'], unsized('weirs')],
  ];
  const samples = new Map<object, string | undefined>();
  const labels: string[] = [];
  const fields = { nodes: [] as string[], links: [] as string[] };
  for (const [label, own, drafts] of gaps) {
    const tables = [...new Set(drafts.map(({ row }) => row!.table))];
    for (const table of tables as Table<ColumnGroup>[])
      samples.set(table, sampleUnused(table, unusedMeasuresIn(table)));
    const hopeful = tables.find((table) => samples.get(table));
    if (!hopeful) continue;
    labels.push(label);
    fields[hopeful.group as keyof typeof fields].push(...own);
  }
  if (labels.length === 0) return;
  const lines = [
    `Few or no ${labels.join(', ')} were found.`,
    ...samples.values(),
    ...configLines(fields),
  ];
  reading.warn(lines.filter(Boolean).join('\n'), { code: 'columnsNotFound', fields });
}
