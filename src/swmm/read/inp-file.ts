import { Faults, inputError, quoted } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import type { Warn } from '../../base/warnings.js';
import { readRawText } from '../../formats/text/files.js';
import { isNotANumber, swmmNumber } from './numbers.js';

/** SWMM ignores the case of A to Z only. */
export function capitals(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** A line of a section. A bad value is noted as a fault, so that reading goes on. */
export class InpRow {
  constructor(
    readonly place: string,
    readonly fields: string[],
    private readonly file: InpFile,
  ) {}

  get id(): string {
    return this.fields[0];
  }

  fault(message: string): void {
    this.file.faults.at(`${this.place} ${quoted(this.id)}`).badValue(message, { id: this.id });
  }

  warn(message: string, { code }: { code: string }): void {
    this.file.warn(`${this.place} ${quoted(this.id)}: ${message}`, {
      code,
      place: this.place,
      id: this.id,
    });
  }

  /** In capitals, from an index on. */
  keywords(first: number): string[] {
    return this.fields.slice(first).map(capitals);
  }

  /** In capitals; empty past the end of the line. */
  keyword(index: number): string {
    return capitals(this.fields.at(index) ?? '');
  }

  /** As in SWMM, a keyword may run on: EGGSHAPED is EGG. */
  is(index: number, word: string): boolean {
    return this.keyword(index).startsWith(word);
  }

  /** An unknown one comes back as the first. */
  choice<Word extends string>(index: number, name: string, words: readonly Word[]): Word {
    const word = words.find((start) => this.is(index, start));
    if (!word)
      this.fault(
        `${name} ${quoted(this.fields.at(index) ?? '')} is unknown; use ${words.join(', ')}`,
      );
    return word ?? words[0];
  }

  /** Without a fallback, the value is required. A `*` stands for an absent one. */
  number(index: number, name: string, fallback?: number): number {
    const text = this.fields.at(index) ?? '*';
    if (text === '*' && fallback !== undefined) return fallback;
    if (isNotANumber(text) && fallback !== undefined) return this.misread(index, name, fallback);
    const value = swmmNumber(text);
    if (Number.isNaN(value))
      this.fault(text === '*' ? `${name} is missing` : `${name} ${quoted(text)} is not a number`);
    else if (/[^ -~]/.test(text.trimEnd()) && text.trim() !== '') this.misread(index, name, value);
    return value;
  }

  /** For a value that SWMM lets pass, though it cannot be what was meant. */
  misread(index: number, name: string, value: number): number {
    this.warn(`${name} ${quoted(this.fields[index])} is taken as ${value}`, {
      code: 'implausible',
    });
    return value;
  }

  /** For a value that SWMM lets be negative, and that then does nothing. */
  atLeastZero(index: number, name: string, fallback?: number): number {
    const value = this.number(index, name, fallback);
    return value < 0 ? this.misread(index, name, 0) : value;
  }

  amount(index: number, name: string, fallback?: number): number {
    const value = this.number(index, name, fallback);
    if (value < 0) this.fault(`${name} must not be negative, and is ${value}`);
    return value;
  }

  positive(index: number, name: string): number {
    const value = this.number(index, name);
    if (value <= 0) this.fault(`${name} must be above 0, and is ${value}`);
    return value;
  }
}

/** Text in quotation marks, a comment, or a word. To SWMM, a non-breaking space is part of a word. */
const FIELD = /"[^"]*"|"[^;]*|;.*|[^ \t\r;]+/gs;

/** An EPA SWMM input file, by section. It knows which sections and options were asked for. */
export class InpFile {
  readonly faults = new Faults();
  private readonly sections = new Map<string, InpRow[]>();
  private readonly askedSections = new Set<string>();
  private readonly askedOptions = new Set<string>();

  constructor(
    readonly path: string,
    readonly warn: Warn = () => {},
  ) {
    const text = readRawText(path);
    let name = '';
    // Within a line, a carriage return is a space.
    text.split(text.includes('\n') ? '\n' : '\r').forEach((line, index) => {
      if (/^\s*(;|$)/.test(line)) return;
      const fields = line
        .match(FIELD)!
        .filter((field) => field[0] !== ';')
        .map((field) => (field[0] === '"' ? field.replace(/^"|"$|\r/g, '') : field));
      if (line.trimStart()[0] === '[') {
        name = fields.join(' ').trim().slice(1).split(']')[0].trim().toUpperCase();
        if (!this.sections.has(name)) this.sections.set(name, []);
      } else {
        this.sections.get(name)?.push(new InpRow(`${path}:${index + 1}: [${name}]`, fields, this));
      }
    });
    if (this.sections.size === 0)
      throw inputError(path).wrongFormat('has no [SECTION]; is this a SWMM input file?');
  }

  /** SWMM knows a section by the start of its name, so [JUNCTION] and [JUNCTIONS] are the same. */
  rows(nameStart: string): InpRow[] {
    this.askedSections.add(nameStart);
    return [...this.sections].flatMap(([name, rows]) => (name.startsWith(nameStart) ? rows : []));
  }

  /** By id in capitals. */
  grouped(nameStart: string): Map<string, InpRow[]> {
    return groupBy(this.rows(nameStart), (row) => row.keyword(0));
  }

  /** SWMM passes over an option without a value. */
  option(name: string): InpRow | undefined {
    this.askedOptions.add(name);
    return this.rows('OPTION').findLast((row) => row.is(0, name) && row.fields.length > 1);
  }

  isOn(option: string): boolean {
    return this.option(option)?.is(1, 'YES') ?? false;
  }

  sectionSizes(): { name: string; rows: number }[] {
    return Array.from(this.sections, ([name, rows]) => ({ name, rows: rows.length }));
  }

  /** The names of the filled sections and of the options that nobody has asked for. */
  unread(): { sections: string[]; options: string[] } {
    const outside = (names: string[], asked: Set<string>): string[] =>
      names.filter((name) => ![...asked].some((start) => name.startsWith(start)));
    const filled = this.sectionSizes().flatMap(({ name, rows }) => (rows > 0 ? name : []));
    const options = [...this.grouped('OPTION').keys()];
    return {
      sections: outside(filled, this.askedSections),
      options: outside(options, this.askedOptions),
    };
  }
}
