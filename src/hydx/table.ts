// A HydX file as rows that remember which of their cells were read.
import { type Faults, inputError, quoted } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { numberIn, signInDoubt, TableNumbers } from '../formats/tables/cell-numbers.js';
import { CsvReader } from '../formats/tables/csv.js';
import { refuseTotals } from '../formats/tables/totals-row.js';
import { withoutDecimals } from '../formats/text/plain-text.js';

/** Exports write this, or a lower number, for a level or size that is unknown. */
const NO_DATA = -999;
const NO_NUMBER = /^(nan|null|#?n\/?[ab])$/i;
/** A smaller number is rounding noise, and no divisor. */
const LEAST_MAGNITUDE = 1e-12;

const asCode = (heading: string): string => heading.toUpperCase().replace(/[\s-]+/g, '_');

export class HydxTable {
  readonly rows: Row[] = [];
  readonly columns = new Map<string, number>();
  readonly numbers = new TableNumbers(() => this.rows.map(({ cells }) => cells), '.,');
  private byId?: Map<string, Row[]>;

  /** Without `text` it is empty, as for a file that the export lacks. */
  constructor(
    readonly path: string,
    readonly idColumn: string,
    readonly faults: Faults,
    text?: string,
  ) {
    if (text === undefined) return;
    const csv = CsvReader.parse(path, Buffer.from(text), {
      matches: (cells) => cells.some((cell) => asCode(cell) === idColumn),
      description: `a header row with the column ${idColumn}`,
    });
    csv.header.forEach((heading, cell) => {
      const column = asCode(heading) || `column ${cell + 1}`;
      if (this.columns.has(column))
        throw inputError(csv.place).duplicate(`two columns are named ${quoted(column)}; keep one`);
      this.columns.set(column, cell);
    });
    while (csv.next()) {
      const cells = csv.header.map((_, cell) => csv.text(cell));
      refuseTotals(csv.place, cells[0]);
      this.rows.push(new Row(this, csv.place, cells));
    }
  }

  rowsOf(id: string): Row[] {
    this.byId ??= groupBy(this.rows, (row) => row.id);
    return this.byId.get(id) ?? [];
  }

  require(...columns: string[]): void {
    const missing = columns.filter((column) => !this.columns.has(column));
    if (missing.length > 0 && this.rows.length > 0)
      this.faults.at(this.path).missingData(`its header lacks ${missing.join(', ')}`);
  }
}

/** A value that is bad is noted as a fault, and counts as absent. */
export class Row {
  readonly id: string;
  private readonly wasRead: boolean[] = [];

  constructor(
    readonly table: HydxTable,
    readonly place: string,
    readonly cells: string[],
  ) {
    this.id = withoutDecimals(this.peek(table.idColumn) ?? '');
  }

  get isUntouched(): boolean {
    return this.wasRead.length === 0;
  }

  /** Those with a value, other than 0, that nothing has asked for. */
  get unreadColumns(): string[] {
    const isUnread = (cell: number): boolean =>
      !this.wasRead[cell] && this.cells[cell] !== '' && numberIn(this.cells[cell]) !== 0;
    return [...this.table.columns].flatMap(([column, cell]) =>
      column !== this.table.idColumn && isUnread(cell) ? column : [],
    );
  }

  /** For a row that is left out with a warning of its own. */
  dismiss(): void {
    for (const cell of this.cells.keys()) this.wasRead[cell] = true;
  }

  /** A cell's text, which still counts as unread. */
  peek(column: string): string | undefined {
    return this.cells[this.table.columns.get(column) ?? -1] || undefined;
  }

  text(column: string): string | undefined {
    const cell = this.table.columns.get(column);
    if (cell !== undefined) this.wasRead[cell] = true;
    return this.peek(column);
  }

  /** The id of another row. */
  reference(column: string): string | undefined {
    const text = this.text(column);
    return text && withoutDecimals(text);
  }

  /** What one of the format's codes stands for. */
  choice<T>(column: string, meanings: Record<string, T>): T | undefined {
    const code = this.text(column)?.toUpperCase();
    if (code === undefined) return undefined;
    if (Object.hasOwn(meanings, code)) return meanings[code];
    return this.fault(column, `is unknown; use ${Object.keys(meanings).join(', ')}`);
  }

  number(column: string): number | undefined {
    const text = this.text(column);
    if (text === undefined || NO_NUMBER.test(text)) return undefined;
    const { numbers, columns, faults } = this.table;
    const value = faults.attempt(() => numbers.read(text, columns.get(column)!, this));
    if (Number.isNaN(value)) return this.fault(column, 'is not a number');
    if (value === undefined || value <= NO_DATA) return undefined;
    return Math.abs(value) < LEAST_MAGNITUDE ? 0 : value;
  }

  /** A number that cannot be negative, divided by `perUnit`. */
  amount(column: string, perUnit = 1): number | undefined {
    const value = this.number(column);
    return value && (value < 0 ? this.fault(column, 'is negative') : value / perUnit);
  }

  /** The same, where 0 stands for unknown. */
  size(column: string, perUnit = 1): number | undefined {
    return this.amount(column, perUnit) || undefined;
  }

  /** A size in mm, as metres. `1.200` is 1.2 m, whether its sign marks thousands or it is in metres. */
  sizeFromMm(column: string): number | undefined {
    return signInDoubt(this.peek(column) ?? '')
      ? Math.max(0, numberIn(this.text(column))) || undefined
      : this.size(column, 1000);
  }

  /** Two lists of numbers between spaces. Unless both are there, they stay unread. */
  pairs(xColumn: string, yColumn: string): [xs: number[], ys: number[]] | undefined {
    const columns = [xColumn, yColumn];
    if (!columns.every((column) => /\s/.test(this.peek(column) ?? ''))) return undefined;
    const [xs, ys] = columns.map((column) =>
      this.text(column)!
        .split(/\s+/)
        .map((word) => numberIn(word)),
    );
    const bad = [xs, ys].findIndex((list) => list.some(Number.isNaN));
    if (bad >= 0) return this.fault(columns[bad], 'is not a list of numbers');
    if (xs.length === ys.length) return [xs, ys];
    return this.fault(xColumn, `has ${xs.length} numbers, but ${yColumn} has ${ys.length}`);
  }

  fault(column: string, cause: string): undefined {
    const text = this.peek(column);
    const value = text === undefined ? column : `${column} ${quoted(text)}`;
    this.table.faults.at(this.place).badValue(`${quoted(this.id)}: ${value} ${cause}`);
    return undefined;
  }
}
