import { Faults, quoted } from '../../base/errors.js';
import { numberIn } from '../../formats/tables/cell-numbers.js';
import { parseNumberOrNoData, withoutDecimals } from '../../formats/text/plain-text.js';
import type { Properties } from '../../network/types.js';
import { columnNames, type Shape } from '../layer.js';
import { type Column, matchColumns, unitSpelled } from './columns.js';
import { inSi, type Quantity, type Role } from './options.js';
import type { Reading } from './reading.js';
import type { RoleLayer } from './roles.js';
import { type ColumnGroup, type FieldOf, TEXT_FIELDS, VOCABULARY } from './vocabulary.js';

const NO_TEXT = /^(|-|\*|\?|unk|<?null>?|none|nan|n\/a|#n\/a|unknown|onbekend|-999+(\.0*)?)$/i;

/** A register always has a few bad rows. With more than this share, the layer is misunderstood. */
const MOST_FAULTY_SHARE = 0.05;

/** So many values without a digit among them show a column that only has the name of a number. */
const LEAST_WORDS = 3;

export function isNoData(value: number): boolean {
  return value <= -999 || value >= 1e30 || /^(-99|9{4,})(\.9+)?$/.test(String(value));
}

function toText(value: unknown): string | undefined {
  if (!['string', 'number', 'boolean'].includes(typeof value)) return undefined;
  const text = String(value).trim();
  return NO_TEXT.test(text) ? undefined : text;
}

/** A layer whose columns are known by their fields. */
export class Table<G extends ColumnGroup> {
  rows: Row<G>[];
  readonly name: string;
  readonly path: string;
  readonly role: Role;
  readonly columnNames: string[];
  /** The units of values that state none. */
  readonly units: { [Q in Quantity]?: string } = {};
  /** The columns that gave a value, by field. */
  readonly consulted = new Map<string, Set<Column>>();
  readonly faults = new Faults();
  readonly faultyRows = new Set<object>();
  private readonly columns: Map<string, Column[]>;

  constructor(
    layer: RoleLayer,
    readonly group: ColumnGroup,
    readonly reading: Reading,
  ) {
    ({ name: this.name, path: this.path, role: this.role } = layer);
    this.columnNames = columnNames(layer);
    this.rows = layer.features.map((feature) => new Row(this, feature));
    const chosen = reading.options.columns?.[group];
    this.columns = matchColumns(this.columnNames, VOCABULARY[group], chosen);
    for (const [field, columns] of this.columns) {
      if (TEXT_FIELDS.has(field) || this.isChosen(field as FieldOf<G>)) continue;
      this.columns.set(
        field,
        columns.filter((column) => !this.holdsWords(column)),
      );
    }
    // A label may be any text for the map, so only one that tells all rows apart is an id.
    const labels = this.columnNames
      .filter((name) => /^label$/i.test(name))
      .map((name) => ({ name }));
    const isId = (label: Column): boolean => new Set(this.textsIn(label)).size === this.rows.length;
    if (this.columns.get('id')!.length === 0) this.columns.set('id', labels.filter(isId));
  }

  /** The columns whose names are known, whether or not they were read. */
  get knownColumns(): Column[] {
    return [...this.columns.values()].flat();
  }

  columnsOf(field: FieldOf<G>): Column[] {
    return this.columns.get(field)!;
  }

  setColumns(field: FieldOf<G>, columns: Column[]): void {
    this.columns.set(field, columns);
  }

  /** Behind those that the field has. */
  addColumns(field: FieldOf<G>, columns: Column[]): void {
    this.setColumns(field, [...this.columnsOf(field), ...columns]);
  }

  /** Whether the options name the column of a field. */
  isChosen(field: FieldOf<G>): boolean {
    const chosen: Record<string, string | undefined> =
      this.reading.options.columns?.[this.group] ?? {};
    return chosen[field] !== undefined;
  }

  /** Whether a column has this name, which tells what program wrote the layer. */
  hasColumn(pattern: RegExp): boolean {
    return this.columnNames.some((name) => pattern.test(name));
  }

  textsIn(column: Column): string[] {
    return this.rows.flatMap((row) => row.textIn(column) ?? []);
  }

  private holdsWords(column: Column): boolean {
    if (this.rows.some((row) => /\d/.test(row.textIn(column) ?? ''))) return false;
    return this.textsIn(column).length >= LEAST_WORDS;
  }

  /** Passes over a few bad rows among many good ones, and otherwise makes them faults of the source. */
  settleFaults(): void {
    const { all } = this.faults;
    if (all.length === 0) return;
    if (this.faultyRows.size > MOST_FAULTY_SHARE * this.rows.length)
      return void this.reading.faults.attempt(() => this.faults.throwIfAny());
    const more = all.length > 1 ? ` (and ${all.length - 1} more in this layer)` : '';
    this.reading.warn(`Built despite a fault: ${all[0].message}${more}`, {
      code: 'implausible',
      faults: all,
    });
  }
}

/** A feature's values by field. One that is bad is noted as a fault, and counts as absent. */
export class Row<G extends ColumnGroup> {
  readonly shape?: Shape;
  private readonly used = new Set<string>();

  constructor(
    readonly table: Table<G>,
    readonly feature: RoleLayer['features'][number],
  ) {
    this.shape = feature.shape;
  }

  textIn({ name, blanks }: Column): string | undefined {
    const text = toText(this.feature.properties[name]);
    return blanks?.has(numberIn(text)) ? undefined : text;
  }

  /** For looking at a column before it is read: what is no number is not yet a fault. */
  numberIn(column: Column | undefined): number | undefined {
    const value = numberIn(column && this.textIn(column));
    return Number.isNaN(value) || isNoData(value) ? undefined : value;
  }

  /** The first of a field's columns that has a value here. */
  column(field: FieldOf<G>): Column | undefined {
    return this.table.columnsOf(field).find((column) => this.textIn(column) !== undefined);
  }

  /** The text of a field, which also stays among the row's properties. */
  peek(field: FieldOf<G>): string | undefined {
    const column = this.column(field);
    if (!column) return undefined;
    const { consulted } = this.table;
    if (!consulted.get(field)?.add(column)) consulted.set(field, new Set([column]));
    return this.textIn(column);
  }

  isYes(field: FieldOf<G>): boolean {
    return /^(y|yes|true|1|ja)$/i.test(this.peek(field) ?? '');
  }

  text(field: FieldOf<G>): string | undefined {
    const column = this.column(field);
    if (column) this.used.add(column.name);
    return this.peek(field);
  }

  id(field: FieldOf<G>): string | undefined {
    const column = this.column(field);
    const value = column && this.feature.properties[column.name];
    if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
      this.fault(`${column!.name} has more digits than a number holds; store it as text`);
    const text = this.text(field);
    return text && withoutDecimals(text);
  }

  /** For a feature that has no id. */
  get madeUpId(): string {
    return this.feature.id ?? `${this.table.name}_${this.feature.number}`;
  }

  number(field: FieldOf<G>): number | undefined {
    const text = this.text(field);
    // R writes NA for no value, though as text it may be an id.
    if (text === undefined || text === 'NA') return undefined;
    const value = numberIn(text);
    if (!Number.isNaN(value)) return isNoData(value) ? undefined : value;
    return isNoData(parseNumberOrNoData(text)) ? undefined : this.faultIn(field, 'is not a number');
  }

  nonNegative(field: FieldOf<G>): number | undefined {
    const value = this.number(field);
    return value !== undefined && value < 0 ? this.faultIn(field, 'is negative') : value;
  }

  /** The SI value of a field's unit, where the end of its column's name gives one. */
  namedUnit(field: FieldOf<G>, quantity: Quantity): number | undefined {
    return inSi(quantity, this.column(field)?.unit);
  }

  /** The same, where the options do not set one. */
  unit(field: FieldOf<G>, quantity: Quantity): number | undefined {
    return (
      inSi(quantity, this.table.reading.options.units?.[quantity]) ??
      this.namedUnit(field, quantity)
    );
  }

  levelM(field: FieldOf<G>): number | undefined {
    const value = this.number(field);
    return value && value * (this.unit(field, 'level') ?? this.usualUnit('level'));
  }

  usualUnit(quantity: Quantity): number {
    return inSi(quantity, this.table.units[quantity]) ?? 1;
  }

  /** A value whose cell has its unit, as in `20 l/s`. */
  withOwnUnit(field: FieldOf<G>, quantity: Quantity): { value: number; unit: string } | undefined {
    const [, number, ending = ''] =
      /^(\d+(?:\.\d+|,\d\d?)?)\s*(\p{L}.*)$/u.exec(this.peek(field) ?? '') ?? [];
    const unit = unitSpelled(ending);
    return inSi(quantity, unit) ? { value: numberIn(number), unit: unit! } : undefined;
  }

  /** A length, area or flow in SI. */
  amount(
    field: FieldOf<G>,
    quantity: Quantity,
    defaultUnit = this.usualUnit(quantity),
  ): number | undefined {
    const own = this.withOwnUnit(field, quantity);
    if (own && this.text(field)) return own.value * inSi(quantity, own.unit)!;
    const raw = this.feature.properties[this.column(field)?.name ?? ''];
    if (typeof raw === 'string' && /^[1-9]\d{0,2},\d{3}$/.test(raw.trim()) && quantity === 'area')
      return this.faultIn(field, 'may have a decimal comma or thousands; store it as a number');
    const value = this.nonNegative(field);
    return value && value * (this.unit(field, quantity) ?? defaultUnit);
  }

  fault(cause: string): undefined {
    const id = this.peek('id');
    const feature = `feature ${this.feature.number}${id === undefined ? '' : ` (${quoted(id)})`}`;
    this.table.faultyRows.add(this);
    this.table.faults.at(this.table.path).badValue(`${feature}: ${cause}`);
    return undefined;
  }

  faultIn(field: FieldOf<G>, cause: string): undefined {
    return this.fault(`${this.column(field)!.name} ${quoted(this.peek(field)!)} ${cause}`);
  }

  /** The values that nothing has read. */
  rest(): { properties?: Properties } {
    const entries = Object.entries(this.feature.properties).flatMap(([name, value]) => {
      const text = this.used.has(name) ? undefined : toText(value);
      return text === undefined ? [] : [[name, typeof value === 'number' ? value : text] as const];
    });
    return entries.length > 0 ? { properties: Object.fromEntries(entries) } : {};
  }
}
