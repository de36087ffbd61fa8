import { inputError, quoted } from '../../base/errors.js';
import { MOST_ROWS_ABOVE_HEADER } from '../../base/limits.js';
import { type Allocate, readUtf8 } from '../text/files.js';
import { TableNumbers } from './cell-numbers.js';
import { textOfCell } from './csv-cells.js';
import { isUnitRow, withoutBrackets } from './unit-row.js';

const DELIMITERS = ['\t', ';', ',', '|'];
const MOST_NOTE_ROWS = 3;
const NEWLINE = 0x0a;
const RETURN = 0x0d;

/** Recognises the header row, given its cells and those of the row below it and its units. */
export interface HeaderRule {
  matches(cells: string[], cellsBelow: string[]): boolean;
  /** Whether a row under a header says more of its columns, as a logger's rows do. */
  isNote?(cells: string[], header: string[]): boolean;
  /** By default a table has at least two columns. */
  mayHaveOneColumn?: boolean;
  /** Completes "expected ...". */
  description: string;
}

/**
 * A cursor over the rows of a CSV file. It finds the delimiter and the header, and passes over
 * titles, a row of units and empty rows.
 */
export class CsvReader {
  header: string[] = [];
  headerLine = 0;
  /** The rows above the header. */
  titles: string[] = [];
  /** The cells of the first row under the header and its notes. */
  firstCells: string[] = [];
  /** The rows under the header that describe its columns. The first gives units. */
  private noteRows: { cells: string[]; line: number }[] = [];
  private numbers?: TableNumbers;
  /** The line on which the current row starts. */
  line = 0;
  private cells: string[] = [];
  /** Empty columns without a name, which only set the others apart. */
  private spacers = new Set<number>();
  private position = 0;
  private nextLine = 1;
  /** The file as text, a character per byte, once rows are read one by one. */
  private narrow?: string;

  private constructor(
    readonly path: string,
    private readonly source: Buffer,
    private readonly delimiter: string,
  ) {}

  static open(path: string, rule: HeaderRule, allocate?: Allocate): CsvReader {
    return CsvReader.parse(path, readUtf8(path, allocate), rule);
  }

  /** `source` is in UTF-8. */
  static parse(path: string, source: Buffer, rule: HeaderRule): CsvReader {
    const csv = CsvReader.find(path, source, rule);
    if (!csv) throw inputError(path).wrongFormat(`expected ${rule.description}`);
    return csv;
  }

  /** The same, but undefined if no row is such a header. */
  static find(
    path: string,
    source: Buffer,
    rule: HeaderRule,
    { delimiter = '', firstLine = 1 } = {},
  ): CsvReader | undefined {
    if (source.every((byte) => byte <= 0x20)) throw inputError(path).emptyFile('the file is empty');

    const stated = delimiter || /^"?sep=([\t;,|])/i.exec(source.toString('latin1', 0, 6))?.[1];
    const signs = stated ? [stated] : DELIMITERS.filter((sign) => source.includes(sign));
    let best: CsvReader | undefined;
    for (const sign of rule.mayHaveOneColumn ? [...signs, '\t'] : signs) {
      const reader = new CsvReader(path, source, sign);
      reader.nextLine = firstLine;
      if (reader.findHeader(rule) && reader.header.length > (best?.header.length ?? 0))
        best = reader;
    }
    return best;
  }

  /** Opens a table that has the given columns, in any order and letter case. */
  static withColumns(path: string, ...names: string[]): CsvReader {
    return CsvReader.open(path, {
      matches: (cells) => names.every((name) => cells.some((cell) => isSameName(cell, name))),
      description: `a header row with the columns ${names.join(', ')}`,
    });
  }

  /** The position of the first of `names` that heads a column, or -1. */
  column(...names: string[]): number {
    for (const name of names) {
      const cells = [...this.header.keys()].filter((cell) => isSameName(this.header[cell], name));
      if (cells.length > 1)
        throw inputError(this.path).duplicate(`two columns are named ${quoted(name)}; keep one`);
      if (cells.length > 0) return cells[0];
    }
    return -1;
  }

  /** What the row of units says of a column, without brackets; empty if nothing. */
  unit(cell: number): string {
    const unit = this.noteRows.at(0)?.cells[cell];
    return unit ? withoutBrackets(unit).replace(/^-+$/, '') : '';
  }

  /** All that the rows under the header say of a column. */
  notes(cell: number): string {
    return this.noteRows.flatMap(({ cells }) => cells[cell] || []).join(' ');
  }

  get hasNotes(): boolean {
    return this.noteRows.length > 0;
  }

  /** Refuses a column that the row of units gives another unit than `wanted`. */
  requireUnit(cell: number, wanted: string, isWanted?: (unit: string) => boolean): void {
    const unit = this.unit(cell);
    if (unit === '') return;
    const plain = unit.toLowerCase().replace('^', '').normalize('NFKC');
    if (plain === wanted || isWanted?.(plain)) return;
    throw inputError(this.path, this.noteRows[0].line).badUnit(
      `column ${quoted(this.header[cell])} is in ${quoted(unit)}; give it in ${wanted}`,
    );
  }

  get place(): string {
    return `${this.path}:${this.line}`;
  }

  /** No fewer than the rows that are left. */
  countLinesLeft(): number {
    let count = 0;
    for (let at = this.position; at < this.source.length; at = this.lineEndFrom(at) + 1) count++;
    return count;
  }

  /** Moves to the next row that holds anything. Cells past the header's last are an error. */
  next(): boolean {
    if (this.position >= this.source.length) return false;
    this.narrow ??= this.source.toString('latin1');
    if (!this.nextFilledRow()) return false;
    if (this.spacers.size > 0) this.dropSpacers();
    if (
      this.cells.length === 1 &&
      this.header.length > 1 &&
      this.position >= this.source.length &&
      !`\n${this.delimiter}`.includes(this.narrow.at(-1)!)
    )
      throw inputError(this.place).cutShort(
        `the file is cut off in this row, at ${quoted(this.cells[0])}`,
      );
    if (this.cells.length <= this.header.length) return true;
    throw inputError(this.place).mismatch(
      `${this.cells.length} cells, but the header has ${this.header.length}`,
    );
  }

  /**
   * Offers `accept` the raw bytes of the next row from the delimiter after its labels on, and moves
   * there if it takes them. Then only the labels can be asked for.
   */
  nextIf(labelCount: number, accept: (otherCells: Uint8Array) => boolean): boolean {
    if (this.spacers.size > 0) return false;
    const { source, position, delimiter } = this;
    const lineEnd = this.lineEndFrom(position);
    let labelEnd = position;
    for (let label = 0; label < labelCount && labelEnd >= 0; label++)
      labelEnd = source.indexOf(delimiter.charCodeAt(0), labelEnd + 1);
    if (labelEnd < 0 || labelEnd > lineEnd || source[position] === delimiter.charCodeAt(0))
      return false;
    if (!accept(source.subarray(labelEnd, lineEnd))) return false;

    this.cells = source.toString('utf8', position, labelEnd).split(delimiter).map(textOfCell);
    this.line = this.nextLine++;
    this.position = lineEnd + 1;
    return true;
  }

  /** A cell's text, trimmed; empty past the end of a short row. */
  text(cell: number): string {
    return this.cells[cell] ?? '';
  }

  /** A cell's number, however it is typed; NaN if it holds none. One that could be two is an error. */
  number(cell: number): number {
    return this.numbers!.read(this.text(cell), cell, this);
  }

  /** Says, for a message, what a cell holds. */
  describe(cell: number): string {
    const text = this.text(cell);
    return `column ${quoted(this.header[cell])} ${text === '' ? 'is empty' : `holds ${quoted(text)}`}`;
  }

  private dropSpacers(): void {
    const filled = [...this.spacers].find((cell) => this.text(cell) !== '');
    if (filled !== undefined)
      throw inputError(this.place).mismatch(`column ${filled + 1} has a value, but no name`);
    this.cells = this.cells.filter((_, cell) => !this.spacers.has(cell));
  }

  private findHeader(rule: HeaderRule): boolean {
    const leastColumns = rule.mayHaveOneColumn ? 1 : 2;
    const above: string[][] = [];
    for (; above.length < MOST_ROWS_ABOVE_HEADER && this.nextFilledRow(); above.push(this.cells)) {
      const { cells, line } = this;
      if (cells.length < leastColumns) continue;
      const rest = this.fork();
      const notes: CsvReader[] = [];
      const isNote = (row: string[]): boolean =>
        (notes.length === 0 && isUnitRow(row)) || rule.isNote?.(row, cells) === true;
      while (rest.nextFilledRow() && notes.length < MOST_NOTE_ROWS && isNote(rest.cells))
        notes.push(rest.fork());
      const below = rest.cells;

      const spacers = new Set(
        cells.includes('') ? [...cells.keys()].filter((i) => !cells[i] && !below[i]) : [],
      );
      const closed = (all: string[]): string[] =>
        spacers.size > 0 ? all.filter((_, i) => !spacers.has(i)) : all;
      const header = closed(cells);
      if (header.length < leastColumns || isUnitRow(header) || !rule.matches(header, closed(below)))
        continue;

      [this.header, this.spacers, this.headerLine] = [header, spacers, line];
      this.titles = above.map((row) => row.join(this.delimiter === ',' ? ',' : ' '));
      this.firstCells = closed(below);
      this.noteRows = notes.map((note) => ({ cells: closed(note.cells), line: note.line }));
      const { position, nextLine } = notes.at(-1) ?? this;
      [this.position, this.nextLine] = [position, nextLine];
      const start = this.fork();
      // Only semicolons make a decimal comma likelier than thousands.
      this.numbers = new TableNumbers(() => start.rowsLeft(), this.delimiter === ';' ? '.,' : '.');
      return true;
    }
    return false;
  }

  /** Another cursor at the same place, to look ahead with. */
  private fork(): CsvReader {
    return Object.assign(new CsvReader(this.path, this.source, this.delimiter), this);
  }

  /** Without quotation marks, a comma file has no comma in a number, and so nothing to settle. */
  private *rowsLeft(): Generator<string[]> {
    if (this.delimiter === ',' && !this.source.includes('"')) return;
    while (this.nextFilledRow()) yield this.cells.filter((_, cell) => !this.spacers.has(cell));
  }

  private nextFilledRow(): boolean {
    this.cells = [];
    while (this.position < this.source.length) {
      this.line = this.nextLine;
      const line = this.takeLine();
      const cells = /[\s"']/.test(line)
        ? this.splitQuoted(line).map(textOfCell)
        : line.split(this.delimiter);
      while (cells.length > 0 && cells[cells.length - 1] === '') cells.pop();
      this.cells = cells;
      if (cells.length > 0) return true;
    }
    return false;
  }

  /** A cell in quotation marks may hold delimiters, and run on over lines. */
  private splitQuoted(line: string): string[] {
    if (!line.includes('"')) return line.split(this.delimiter);
    const cells: string[] = [];
    let pieces = line.split(this.delimiter).reverse();
    while (pieces.length > 0) {
      let cell = pieces.pop()!;
      let isOpen = cell.trimStart().startsWith('"') && hasOddQuotes(cell);
      while (isOpen) {
        if (pieces.length === 0 && this.position >= this.source.length) {
          throw inputError(this.place).wrongFormat('a quotation mark is never closed');
        }
        const separator = pieces.length > 0 ? this.delimiter : '\n';
        if (pieces.length === 0) pieces = this.takeLine().split(this.delimiter).reverse();
        const piece = pieces.pop()!;
        cell += separator + piece;
        isOpen = !hasOddQuotes(piece);
      }
      cells.push(cell);
    }
    return cells;
  }

  private takeLine(): string {
    const start = this.position;
    const lineEnd = this.lineEndFrom(start);
    const end = this.source[lineEnd - 1] === RETURN ? Math.max(start, lineEnd - 1) : lineEnd;
    this.position = lineEnd + 1;
    this.nextLine++;
    // Slicing a string is far cheaper than decoding each line, and does for ASCII.
    const line = this.narrow?.slice(start, end);
    return line === undefined || /[\x80-\xff]/.test(line)
      ? this.source.toString('utf8', start, end)
      : line;
  }

  private lineEndFrom(start: number): number {
    const end = this.narrow?.indexOf('\n', start) ?? this.source.indexOf(NEWLINE, start);
    return end < 0 ? this.source.length : end;
  }
}

function hasOddQuotes(text: string): boolean {
  return text.split('"').length % 2 === 0;
}

function isSameName(a: string, b: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  return plain(a) === plain(b);
}
