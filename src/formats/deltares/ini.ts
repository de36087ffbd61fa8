import { Faults, inputError, quoted } from '../../base/errors.js';
import { numberIn } from '../tables/cell-numbers.js';
import { readText } from '../text/files.js';
import { linesOf, splitFields } from '../text/plain-text.js';

/** Numbers are for writing. The parser gives text, since `0D05256` may be an id. */
export type IniValue = string | number | readonly number[];

export type IniEntry<Value extends IniValue = string> =
  /** `key = value`, or a key alone on its line. */
  | { kind: 'property'; key: string; value?: Value; comment?: string; line?: number }
  /** A row of a data block. */
  | { kind: 'data'; fields: readonly Value[]; comment?: string; line?: number }
  /** A whole line, with its `#` or `*`. */
  | { kind: 'comment'; text: string };

export interface IniSection<Value extends IniValue = string> {
  name: string;
  entries: IniEntry<Value>[];
  comment?: string;
  line?: number;
}

/** Any file of the Deltares INI family: `.mdu`, `.ini`, `.ext`, `.bc`. */
export interface IniDocument<Value extends IniValue = string> {
  /** What stands above the first section. */
  preamble: IniEntry<Value>[];
  sections: IniSection<Value>[];
}

export function readIni(path: string): IniDocument {
  return parseIni(readText(path), path);
}

export function parseIni(text: string, path: string): IniDocument {
  const preamble: IniEntry[] = [];
  return { preamble, sections: [...iniSections(text, path, preamble)] };
}

/** The sections one at a time, so that a large file's need not all be in memory. */
export function* iniSections(
  text: string,
  path: string,
  preamble: IniEntry[] = [],
): Generator<IniSection> {
  const faults = new Faults();
  const lines = linesOf(text);
  let section: IniSection | undefined;
  let entries = preamble;
  let linesRead = 0;

  for (const own of lines) {
    const line = ++linesRead;
    const trimmed = own.trim();
    if (trimmed === '') continue;
    if (trimmed[0] === '#' || trimmed[0] === '*') {
      entries.push({ kind: 'comment', text: trimmed });
      continue;
    }

    let { content, comment } = splitComment(trimmed);
    for (let following; isContinued(content) && !(following = lines.next()).done; linesRead++) {
      const next = splitComment(following.value.trim());
      content = `${content.slice(0, -1).trimEnd()} ${next.content}`.trim();
      if (next.comment !== undefined) comment = `${comment ?? ''} ${next.comment}`.trim();
    }

    if (content[0] !== '[') {
      entries.push(parseEntry(content, comment, line, entries.at(-1)));
    } else if (content.endsWith(']')) {
      if (section && faults.count === 0) yield section;
      entries = [];
      section = { name: content.slice(1, -1).trim(), entries, comment, line };
    } else {
      faults.at(path, line).wrongFormat(`the section header ${quoted(content)} must end in ]`);
    }
  }
  faults.throwIfAny();
  if (section) yield section;
}

/** Text between a pair of `#`, as in `id = #T1#`. A space after the first makes it a comment. */
const HASH_QUOTED = /#([^#\s](?:[^#]*[^#\s])?)#/y;

function splitComment(line: string): { content: string; comment?: string } {
  let at = line.indexOf('#');
  while (at >= 0) {
    const before = line.slice(0, at).trimEnd();
    HASH_QUOTED.lastIndex = at;
    const opensValue = before.includes('=') && /[=;#]$/.test(before) && HASH_QUOTED.test(line);
    if (!opensValue) return { content: before, comment: line.slice(at + 1).trim() };
    at = line.indexOf('#', HASH_QUOTED.lastIndex);
  }
  return { content: line };
}

function isContinued(content: string): boolean {
  let backslashes = 0;
  while (content[content.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

function parseEntry(
  content: string,
  comment: string | undefined,
  line: number,
  previous: IniEntry | undefined,
): IniEntry {
  const equalsAt = content.indexOf('=');
  if (equalsAt >= 0) {
    const key = content.slice(0, equalsAt).trimEnd();
    const value = content.slice(equalsAt + 1).trimStart();
    const bare = value.includes('#') ? value.replaceAll('#', '') : value;
    return { kind: 'property', key, value: bare, comment, line };
  }
  const fields = splitFields(content);
  const isKey = fields.length === 1 && previous?.kind !== 'data' && Number.isNaN(numberIn(content));
  return isKey
    ? { kind: 'property', key: content, comment, line }
    : { kind: 'data', fields, comment, line };
}

export interface IniStyle {
  /** Spaces before a key; 4 by default. */
  propertyIndent?: number;
  /** Spaces before a data row; the same as before a key by default. */
  dataIndent?: number;
  /** Prints a number; by default as the shortest text that reads back the same. */
  formatFloat?: (value: number) => string;
}

export function serializeIni(document: IniDocument<IniValue>, style: IniStyle = {}): string {
  const { propertyIndent = 4, dataIndent = propertyIndent, formatFloat = String } = style;
  const formatValue = (value: IniValue): string => {
    if (typeof value === 'number') return formatFloat(value);
    if (typeof value !== 'string') return value.map((item) => formatFloat(item)).join(' ');
    if (/[#\n\r]/.test(value)) {
      throw inputError().badValue(
        `${quoted(value)} cannot be written: an INI value holds no # or line break`,
      );
    }
    return isContinued(value) ? `#${value}#` : value;
  };

  const formatEntries = (entries: IniEntry<IniValue>[]): string[] => {
    const keyWidth = entries.reduce(
      (width, entry) => (entry.kind === 'property' ? Math.max(width, entry.key.length) : width),
      0,
    );
    return entries.map((entry) => {
      if (entry.kind === 'comment') return entry.text;
      if (entry.kind === 'data') {
        const row = entry.fields.map(formatValue).join(' ');
        return withComment(' '.repeat(dataIndent) + row, entry.comment);
      }
      const { key, value, comment } = entry;
      const text = value === undefined ? key : `${key.padEnd(keyWidth)} = ${formatValue(value)}`;
      return withComment(' '.repeat(propertyIndent) + text.trimEnd(), comment);
    });
  };

  const blocks = [
    formatEntries(document.preamble),
    ...document.sections.map(({ name, comment, entries }) => [
      withComment(`[${name}]`, comment),
      ...formatEntries(entries),
    ]),
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

function withComment(text: string, comment: string | undefined): string {
  return comment === undefined ? text : `${text} # ${comment}`.trimEnd();
}

/** A section to write. Properties that are undefined are left out. */
export function iniSection(
  name: string,
  properties: Record<string, IniValue | undefined>,
): IniSection<IniValue> {
  const entries = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ kind: 'property' as const, key, value }));
  return { name, entries };
}
