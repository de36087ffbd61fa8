import { Faults, inputError, quoted } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import type { Warn } from '../../base/warnings.js';
import { readText } from '../../formats/text/files.js';
import { parseNumber } from '../../formats/text/plain-text.js';

/** The start of the name of each section that SWMM 5.2 knows. */
const SECTIONS = `TITLE OPTION FILE RAINGAGE TEMPERATURE EVAP SUBCATCHMENT SUBAREA INFIL AQUIFER
  GROUNDWATER SNOWPACK JUNC OUTFALL STORAGE DIVIDER CONDUIT PUMP ORIFICE WEIR OUTLET XSECT TRANSECT
  LOSS CONTROL POLLUT LANDUSE BUILDUP WASHOFF COVERAGE INFLOW DWF PATTERN RDII HYDROGRAPH LOADING
  TREATMENT CURVE TIMESERIES REPORT MAP COORDINATE VERTICES POLYGON SYMBOL LABEL BACKDROP TAG PROFILE
  LID_ GW_FLOW GWF ADJUSTMENT EVENT STREET INLET`.split(/\s+/);

/** SWMM ignores the case of A to Z only. */
export function capitals(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** A line of a section. A bad value is noted as a fault, so that reading goes on. */
export class InpRow {
  constructor(
    readonly place: string,
    readonly fields: string[],
    private readonly faults: Faults,
  ) {}

  get id(): string {
    return this.fields[0];
  }

  fault(message: string): void {
    this.faults.at(`${this.place} ${quoted(this.id)}`).badValue(message, { id: this.id });
  }

  warn(warn: Warn, message: string, { code }: { code: string }): void {
    warn(`${this.place} ${quoted(this.id)}: ${message}`, { code, place: this.place, id: this.id });
  }

  /** In capitals, from an index on. */
  keywords(first: number): string[] {
    return this.fields.slice(first).map(capitals);
  }

  /** In capitals; empty past the end of the line. */
  keyword(index: number): string {
    return capitals(this.fields.at(index) ?? '');
  }

  /** As in SWMM, a keyword may run on: EGGSHAPED is EGG. An unknown one comes back as the first. */
  choice<Word extends string>(index: number, name: string, words: readonly Word[]): Word {
    const word = words.find((start) => this.keyword(index).startsWith(start));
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
    const value = parseNumber(text);
    if (Number.isNaN(value))
      this.fault(text === '*' ? `${name} is missing` : `${name} ${quoted(text)} is not a number`);
    return value;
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

/** An EPA SWMM input file, by section. As in SWMM, names ignore letter case. */
export class InpFile {
  readonly faults = new Faults();
  private readonly sections = new Map<string, InpRow[]>();

  constructor(readonly path: string) {
    let name = '';
    readText(path)
      .split('\n')
      .forEach((line, index) => {
        // Not \s: to SWMM, a non-breaking space is part of a name.
        const tokens = line.match(/"[^"]*"|;.*|[^ \t;]+/gs) ?? [];
        const fields = tokens
          .filter((token) => token[0] !== ';')
          .map((token) => token.replace(/^"|"$/g, ''));
        if (fields.length === 0 || /^\s*(;|$)/.test(line)) return;
        if (line.trimStart()[0] === '[') {
          name = fields.join(' ').slice(1).split(']')[0].trim().toUpperCase();
          if (!this.sections.has(name)) this.sections.set(name, []);
        } else {
          this.sections
            .get(name)
            ?.push(new InpRow(`${path}:${index + 1}: [${name}]`, fields, this.faults));
        }
      });
    if (this.sections.size === 0)
      throw inputError(path).wrongFormat('has no [SECTION]; is this a SWMM input file?');
  }

  /** SWMM knows a section by the start of its name, so [JUNCTION] and [JUNCTIONS] are the same. */
  rows(nameStart: string): InpRow[] {
    return [...this.sections].flatMap(([name, rows]) => (name.startsWith(nameStart) ? rows : []));
  }

  sectionSizes(): { name: string; rows: number }[] {
    return Array.from(this.sections, ([name, rows]) => ({ name, rows: rows.length }));
  }

  unknownSections(): string[] {
    return [...this.sections.keys()].filter(
      (name) => !SECTIONS.some((start) => name.startsWith(start)),
    );
  }

  /** By id in capitals. */
  grouped(nameStart: string): Map<string, InpRow[]> {
    return groupBy(this.rows(nameStart), (row) => row.keyword(0));
  }

  option(name: string): InpRow | undefined {
    return this.rows('OPTION').findLast((row) => row.keyword(0) === name);
  }
}
