import { quoted } from '../../base/errors.js';
import { numberIn } from '../../formats/tables/cell-numbers.js';
import { parseNumberOrNoData, withoutDecimals } from '../../formats/text/plain-text.js';
import type { Properties } from '../../network/types.js';
import { columnNames, type Shape } from '../layer.js';
import { type Column, matchColumns } from './columns.js';
import { type Quantity, type Role, UNITS } from './options.js';
import type { Reading } from './reading.js';
import type { RoleLayer } from './roles.js';
import { type ColumnGroup, type FieldOf, VOCABULARY } from './vocabulary.js';

const NO_TEXT = /^(|-|<?null>?|none|nan|n\/a|#n\/a|unknown|onbekend|-999+(\.0*)?)$/i;

function isNoData(value: number): boolean {
  return value <= -999 || value >= 1e30 || /^(-99|9{4,})(\.9+)?$/.test(String(value));
}

function toText(value: unknown): string | undefined {
  if (!['string', 'number', 'boolean'].includes(typeof value)) return undefined;
  const text = String(value).trim();
  return NO_TEXT.test(text) ? undefined : text;
}

/** A layer whose columns are known by their fields. */
export class Table<G extends ColumnGroup> {
  readonly rows: Row<G>[];
  readonly name: string;
  readonly path: string;
  readonly role: Role;
  private readonly columns: Map<string, Column[]>;

  constructor(
    layer: RoleLayer,
    group: G,
    readonly reading: Reading,
  ) {
    ({ name: this.name, path: this.path, role: this.role } = layer);
    const chosen = reading.options.columns?.[group];
    this.columns = matchColumns(columnNames(layer), VOCABULARY[group], chosen);
    this.rows = layer.features.map((feature) => new Row(this, feature));
  }

  columnsOf(field: FieldOf<G>): Column[] {
    return this.columns.get(field)!;
  }

  /** Of the columns that may hold a field, puts first the one with the most of `values`. */
  prefer(field: FieldOf<G>, values: Set<string>): void {
    const hits = ({ name }: Column): number =>
      this.rows.filter(({ feature }) => values.has(toText(feature.properties[name]) ?? '')).length;
    this.columnsOf(field).sort((a, b) => hits(b) - hits(a));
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

  /** The first of a field's columns that has a value here. */
  column(field: FieldOf<G>): Column | undefined {
    return this.table
      .columnsOf(field)
      .find(({ name }) => toText(this.feature.properties[name]) !== undefined);
  }

  /** The text of a field, which also stays among the row's properties. */
  peek(field: FieldOf<G>): string | undefined {
    const column = this.column(field);
    return column && toText(this.feature.properties[column.name]);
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
    return (UNITS[quantity] as Record<string, number>)[this.column(field)?.unit ?? ''];
  }

  /** The same, where the options do not set one. */
  unit(field: FieldOf<G>, quantity: Quantity): number | undefined {
    const set = this.table.reading.options.units?.[quantity];
    return set ? (UNITS[quantity] as Record<string, number>)[set] : this.namedUnit(field, quantity);
  }

  levelM(field: FieldOf<G>): number | undefined {
    const value = this.number(field);
    return value && value * (this.unit(field, 'level') ?? 1);
  }

  /** A length, area or flow in SI. */
  amount(field: FieldOf<G>, quantity: Quantity, defaultUnit = 1): number | undefined {
    const raw = this.feature.properties[this.column(field)?.name ?? ''];
    if (typeof raw === 'string' && /^[1-9]\d{0,2},\d{3}$/.test(raw.trim()) && quantity === 'area')
      return this.faultIn(field, 'may have a decimal comma or thousands; store it as a number');
    const value = this.nonNegative(field);
    return value && value * (this.unit(field, quantity) ?? defaultUnit);
  }

  fault(cause: string): undefined {
    const id = this.peek('id');
    const feature = `feature ${this.feature.number}${id === undefined ? '' : ` (${quoted(id)})`}`;
    this.table.reading.faults.at(this.table.path).badValue(`${feature}: ${cause}`);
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
