import { InputError, quoted } from './errors.js';
import { readText } from './files.js';
import { parseNumber } from './numbers.js';

const DELIMITERS = ['\t', ';', ',', '|'];
const MOST_ROWS_ABOVE_HEADER = 50;
const [NEWLINE, QUOTE, POINT, COMMA, ZERO] = Buffer.from('\n".,0');

/** Up to here, digits and their power of ten are exact doubles, so one division rounds right. */
const MOST_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_EXACT_DIGITS + 1 }, (_, n) => Number(`1e${n}`));

/** Recognises the header row, given its cells and those of the row below. */
export interface HeaderRule {
  matches(cells: string[], cellsBelow: string[]): boolean;
  /** Completes "expected ...". */
  description: string;
}

/**
 * A cursor over the rows of a CSV file. It finds the delimiter and the header, passes over titles
 * and empty rows, and reads numbers in place, without a string per cell.
 */
export class CsvReader {
  header: string[] = [];
  /** The line on which the current row starts. */
  line = 0;
  private cellCount = 0;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private position = 0;
  private nextLine = 1;

  private constructor(
    readonly path: string,
    private readonly source: string,
    private readonly delimiter: number,
  ) {}

  static open(path: string, rule: HeaderRule): CsvReader {
    const source = readText(path);
    if (source.trim() === '') throw new InputError(`${path}: the file is empty`);

    let best: CsvReader | undefined;
    for (const delimiter of DELIMITERS.filter((character) => source.includes(character))) {
      const reader = new CsvReader(path, source, delimiter.charCodeAt(0));
      if (reader.findHeader(rule) && reader.header.length > (best?.header.length ?? 1)) {
        best = reader;
      }
    }
    if (!best) throw new InputError(`${path}: expected ${rule.description}`);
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
    const positions = names.map((name) => this.header.findIndex((cell) => isSameName(cell, name)));
    return positions.find((position) => position >= 0) ?? -1;
  }

  get place(): string {
    return `${this.path}:${this.line}`;
  }

  /** Moves to the next row that holds anything. Cells past the header's last are an error. */
  next(): boolean {
    if (!this.nextFilledRow()) return false;
    for (let cell = this.header.length; cell < this.cellCount; cell++) {
      if (this.text(cell) === '') continue;
      throw new InputError(
        `${this.place}: ${this.cellCount} cells, but the header has ${this.header.length}`,
      );
    }
    return true;
  }

  /** A cell's text, trimmed; empty past the end of a short row. */
  text(cell: number): string {
    if (cell >= this.cellCount) return '';
    const raw = this.source.slice(this.starts[cell], this.ends[cell]).trim();
    const isQuoted = raw.length > 1 && raw.startsWith('"') && raw.endsWith('"');
    const text = isQuoted ? raw.slice(1, -1).replaceAll('""', '"').trim() : raw;
    return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
  }

  /** A cell's number, with a decimal point or comma; NaN if it holds none. */
  number(cell: number): number {
    if (cell >= this.cellCount) return NaN;
    const { source } = this;
    const start = this.starts[cell];
    const end = this.ends[cell];
    let digits = 0;
    let pointAt = -1;
    for (let at = start; at < end; at++) {
      const code = source.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
      else if ((code === POINT || code === COMMA) && pointAt < 0) pointAt = at;
      else return this.unusualNumber(cell);
    }
    const digitCount = end - start - (pointAt < 0 ? 0 : 1);
    if (digitCount === 0) return NaN;
    if (digitCount > MOST_EXACT_DIGITS) {
      return Number(source.slice(start, end)) || this.unusualNumber(cell);
    }
    return pointAt < 0 ? digits : digits / POWERS_OF_TEN[end - pointAt - 1];
  }

  /** Says, for a message, what a cell holds. */
  describe(cell: number): string {
    const text = this.text(cell);
    return `column ${quoted(this.header[cell])} ${text === '' ? 'is empty' : `holds ${quoted(text)}`}`;
  }

  private unusualNumber(cell: number): number {
    return parseNumber(this.text(cell).replace(',', '.'));
  }

  private findHeader(rule: HeaderRule): boolean {
    if (!this.nextFilledRow()) return false;
    for (let row = 0; row < MOST_ROWS_ABOVE_HEADER; row++) {
      const cells = this.cells();
      const { line, position, nextLine } = this;
      const hasRowBelow = this.nextFilledRow();
      if (cells.length > 1 && rule.matches(cells, hasRowBelow ? this.cells() : [])) {
        this.header = cells;
        [this.line, this.position, this.nextLine] = [line, position, nextLine];
        return true;
      }
      if (!hasRowBelow) break;
    }
    return false;
  }

  private cells(): string[] {
    const cells = Array.from({ length: this.cellCount }, (_, cell) => this.text(cell));
    while (cells.at(-1) === '') cells.pop();
    return cells;
  }

  private nextFilledRow(): boolean {
    while (this.position < this.source.length) {
      this.splitRow();
      for (let cell = 0; cell < this.cellCount; cell++) if (this.text(cell) !== '') return true;
    }
    return false;
  }

  private splitRow(): void {
    const { source, delimiter, starts, ends } = this;
    this.line = this.nextLine++;
    let count = 0;
    let start = this.position;
    let at = start;
    for (; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code === NEWLINE) break;
      if (code === delimiter) {
        starts[count] = start;
        ends[count++] = at;
        start = at + 1;
      } else if (code === QUOTE && (at === start || source.slice(start, at).trim() === '')) {
        at = this.closingQuote(at);
      }
    }
    starts[count] = start;
    ends[count] = at;
    this.cellCount = count + 1;
    this.position = at + 1;
  }

  private closingQuote(openedAt: number): number {
    const { source } = this;
    for (let at = openedAt + 1; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code === NEWLINE) this.nextLine++;
      if (code !== QUOTE) continue;
      if (source.charCodeAt(at + 1) !== QUOTE) return at;
      at++;
    }
    throw new InputError(`${this.place}: a quotation mark is never closed`);
  }
}

function isSameName(a: string, b: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  return plain(a) === plain(b);
}

/** What a spreadsheet would evaluate, also behind apostrophes, so that the guard can be undone. */
const FORMULA = /^'*(?!-\d+(\.\d+)?$)[=+\-@]/;

/** Text as a CSV cell. An apostrophe keeps it from becoming a formula; CsvReader takes that off. */
export function csvCell(text: string): string {
  const guarded = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\n\r]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
