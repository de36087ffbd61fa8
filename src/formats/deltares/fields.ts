import { type Faults, quoted } from '../../base/errors.js';
import { numberIn } from '../tables/cell-numbers.js';
import { parseNumber, splitFields } from '../text/plain-text.js';
import type { IniDocument, IniEntry, IniSection } from './ini.js';

const FLAGS = new Map([
  ...['1', 'true', 'yes', 't', 'y', '.true.'].map((word) => [word, true] as const),
  ...['0', 'false', 'no', 'f', 'n', '.false.'].map((word) => [word, false] as const),
]);

/** Nothing, zero, the mark of a missing value, or a no. */
const OFF = /^(-?[0.]*([de][+-]?\d+)?|-999(\.0*)?|false|no?|f|\.false\.)$/i;

type Property = IniEntry & { kind: 'property' };

/**
 * Typed access to an INI section, whatever the case of its keys. A bad value is noted as a fault
 * and a placeholder returned, so that reading goes on and finds the other faults too.
 * It remembers which keys were read.
 */
export class Fields {
  private readonly entries: IniEntry[];

  constructor(
    readonly path: string,
    readonly section: IniSection,
    private readonly faults: Faults,
    private readonly readKeys = new Set<string>(),
  ) {
    const hasRows = section.entries.some(({ kind }) => kind === 'data');
    this.entries =
      hasRows && !this.is('forcing') ? withRowsJoined(section.entries) : section.entries;
  }

  /** The sections of a document that go by one of `names`. */
  static sections(
    path: string,
    document: IniDocument,
    faults: Faults,
    ...names: string[]
  ): Fields[] {
    const wanted = names.map((name) => name.toLowerCase());
    return document.sections
      .filter(({ name }) => wanted.includes(name.toLowerCase()))
      .map((section) => new Fields(path, section, faults));
  }

  /** The same section with other values for some keys. */
  with(values: Record<string, string>): Fields {
    const changed = Object.entries(values).map(([key, value]): Property => ({
      kind: 'property',
      key,
      value,
      line: this.property(key)?.line,
    }));
    const entries = [...changed, ...this.section.entries];
    return new Fields(this.path, { ...this.section, entries }, this.faults, this.readKeys);
  }

  /** The same section, with its faults noted elsewhere. */
  reportingTo(faults: Faults): Fields {
    return new Fields(this.path, this.section, faults, this.readKeys);
  }

  /** The keys that set something, and that nobody has read. */
  unreadKeys(): string[] {
    const keys: string[] = [];
    for (const entry of this.entries)
      if (entry.kind === 'property' && !this.readKeys.has(entry.key) && isOn(entry.value))
        keys.push(entry.key);
    return keys;
  }

  /** For a section that is accounted for as a whole. */
  markAllRead(): void {
    for (const entry of this.entries) if (entry.kind === 'property') this.readKeys.add(entry.key);
  }

  is(sectionName: string): boolean {
    return isSameWord(this.section.name, sectionName);
  }

  /** The file, line and object, for a message about `key` or about the whole section. */
  place(key = ''): string {
    const line = this.property(key)?.line ?? this.section.line;
    const id = this.optionalText('id') ?? this.optionalText('name');
    return `${this.path}:${line}: [${this.section.name}]${id === undefined ? '' : ` ${quoted(id)}`}`;
  }

  fault(key: string, message: string): void {
    this.faults.at(this.place(key)).badValue(message);
  }

  /** Asking this does not count as reading the key. */
  has(key: string): boolean {
    return Boolean(this.property(key)?.value?.trim());
  }

  /** Whether a key has a value other than zero or a no. */
  isOn(key: string): boolean {
    return isOn(this.optionalText(key));
  }

  /** `key`, unless only an older name of it is there. */
  spelling(key: string, older: string): string {
    return !this.has(key) && this.has(older) ? older : key;
  }

  optionalText(key: string): string | undefined {
    const property = this.property(key);
    if (property) this.readKeys.add(property.key);
    return property?.value?.trim() || undefined;
  }

  /** Every value of a key that may repeat. */
  texts(key: string): string[] {
    return this.entries.flatMap((entry) => {
      if (entry.kind !== 'property' || !isSameWord(entry.key, key)) return [];
      this.readKeys.add(entry.key);
      return entry.value ?? '';
    });
  }

  text(key: string): string {
    const text = this.optionalText(key);
    if (text === undefined) this.fault(key, `${key} is missing`);
    return text ?? '';
  }

  /** Items separated by semicolons. */
  list(key: string): string[] {
    const items = (this.optionalText(key) ?? '').split(';').map((item) => item.trim());
    return items.filter((item) => item !== '');
  }

  optionalNumber(key: string): number | undefined {
    return this.has(key) ? this.number(key) : undefined;
  }

  number(key: string): number {
    const text = this.text(key);
    const value = parseNumber(text);
    if (text !== '' && Number.isNaN(value))
      this.fault(key, `${key} ${quoted(text)} is not a number`);
    return value;
  }

  positive(key: string): number {
    const value = this.number(key);
    if (value <= 0) this.fault(key, `${key} must be above 0, and is ${value}`);
    return value;
  }

  nonNegative(key: string): number {
    const value = this.number(key);
    if (value < 0) this.fault(key, `${key} must not be negative, and is ${value}`);
    return value;
  }

  /** A list of numbers, which must be as long as `count` where that is given. */
  numbers(key: string, count?: number): number[] {
    // A comma before a space separates. One between digits may be decimal, and is refused.
    const texts = splitFields(this.text(key).replace(/;|,(?=\s)/g, ' '));
    const values = texts.map(parseNumber);
    const badAt = values.findIndex(Number.isNaN);
    if (badAt >= 0) this.fault(key, `${key} holds ${quoted(texts[badAt])}, which is not a number`);
    if (count !== undefined && count >= 0 && texts.length > 0 && texts.length !== count) {
      this.fault(key, `${key} has ${texts.length} values, and should have ${count}`);
    }
    return values;
  }

  flag(key: string, fallback: boolean): boolean {
    const text = this.optionalText(key);
    if (text === undefined) return fallback;
    const flag = FLAGS.get(text.toLowerCase());
    if (flag === undefined) this.fault(key, `${key} ${quoted(text)} is neither true nor false`);
    return flag ?? fallback;
  }

  /** One of `choices`, in any letter case. Without a fallback, the key is required. */
  choice<T extends string>(key: string, choices: readonly T[], fallback: T): T;
  choice<T extends string>(key: string, choices: readonly T[]): T | undefined;
  choice<T extends string>(key: string, choices: readonly T[], fallback?: T): T | undefined {
    const text = fallback === undefined ? this.text(key) : (this.optionalText(key) ?? fallback);
    const choice = choices.find((name) => isSameWord(name, text));
    if (choice === undefined && text !== '') {
      this.fault(key, `${key} ${quoted(text)} is unknown; use ${choices.join(', ')}`);
    }
    return choice ?? fallback;
  }

  /** As in D-Flow FM, the first of a repeated key counts. */
  private property(key: string): Property | undefined {
    for (const entry of this.entries)
      if (entry.kind === 'property' && isSameWord(entry.key, key)) return entry;
    return undefined;
  }
}

function isOn(value = ''): boolean {
  return !OFF.test(value.trim());
}

function isSameWord(a: string, b: string): boolean {
  return a.length === b.length && (a === b || a.toLowerCase() === b.toLowerCase());
}

/** Outside forcing blocks, bare rows carry on the list of numbers above them, so a decimal comma is refused and not lost. */
function withRowsJoined(entries: IniEntry[]): Property[] {
  const properties: Property[] = [];
  for (const entry of entries) {
    const last = properties.at(-1);
    if (entry.kind === 'property') properties.push({ ...entry });
    else if (
      entry.kind === 'data' &&
      last &&
      entry.fields.every((field) => !Number.isNaN(numberIn(field)))
    )
      last.value = `${last.value ?? ''} ${entry.fields.join(' ')}`;
  }
  return properties;
}
