import { dirname } from 'node:path';
import { Faults, quoted, someOf, type Warn } from '../formats/errors.js';
import { Fields } from '../formats/fields.js';
import { findFile } from '../formats/files.js';
import { readIni } from '../formats/ini.js';

/** A model's MDU, the files that it refers to, and the faults found in them so far. */
export class ModelFiles {
  readonly faults = new Faults();
  /** All the MDU's keys. Kernels differ in the section under which they write them. */
  readonly mdu: Fields;
  /** The keys that name a file which could not be read. */
  private readonly brokenKeys = new Set<string>();

  constructor(
    readonly mduPath: string,
    readonly warn: Warn,
  ) {
    const entries = readIni(mduPath)
      .sections.flatMap((section) => section.entries)
      .filter((entry) => entry.kind === 'property' && entry.key.toLowerCase() !== 'name');
    this.mdu = new Fields(mduPath, { name: 'MDU', entries, line: 1 }, this.faults);
  }

  /** The files that a key names. One that is not there is a fault. */
  referredBy(fields: Fields, key: string): string[] {
    const isRelativeToParent = this.mdu.flag('pathsRelativeToParent', false);
    const folders = [dirname(this.mduPath), dirname(fields.path)];
    if (isRelativeToParent) folders.reverse();
    const find = (name: string): string | undefined =>
      findFile(folders[0], name) ?? findFile(folders[1], name);

    return fields.list(key).flatMap((item) => {
      // Spaces separate files too, unless they are part of a name.
      const whole = item.replace(/^"([^"]*)"$/, '$1');
      const parts = (item.match(/"[^"]*"|\S+/g) ?? []).map((part) => part.replaceAll('"', ''));
      const names = find(whole) === undefined && parts.some(find) ? parts : [whole];
      return names.flatMap((name) => {
        const path = find(name);
        if (path !== undefined) return path;
        fields.fault(key, `${key} names ${quoted(name)}, which is not in ${folders[0]}`);
        this.brokenKeys.add(key);
        return [];
      });
    });
  }

  /** The sections of one INI file that go by one of `names`; undefined if it cannot be read. */
  sectionsIn(path: string, ...names: string[]): Fields[] | undefined {
    const document = this.faults.attempt(() => readIni(path));
    if (document?.sections.length === 0 && document.preamble.length === 0) {
      this.faults.add(`${path}: the file is empty; export it again, or take it out of the model`);
      return undefined;
    }
    const known = ['general', 'global', 'meteo', ...names].map((name) => name.toLowerCase());
    const others = new Set(
      document?.sections
        .map(({ name }) => name)
        .filter((name) => !known.includes(name.toLowerCase())),
    );
    if (others.size > 0)
      this.warn(
        `${path}: left out the sections ${someOf([...others])}; expected [${names.at(-1)}]`,
      );
    return document && Fields.sections(path, document, this.faults, ...names);
  }

  /** The same, over all the files that a key of the MDU names. */
  sections(key: string, ...names: string[]): Fields[] {
    return this.referredBy(this.mdu, key).flatMap((path) => {
      const sections = this.sectionsIn(path, ...names);
      if (!sections) this.brokenKeys.add(key);
      return sections ?? [];
    });
  }

  /** Whether all the files of a key were read. If not, what refers to them is not at fault. */
  isWhole(key: string): boolean {
    return !this.brokenKeys.has(key);
  }
}

/** Sections by their `id`. One that repeats an id is a fault. */
export function byId(sections: Fields[]): Map<string, Fields> {
  const result = new Map<string, Fields>();
  for (const fields of sections) {
    const id = fields.text('id');
    const first = result.get(id);
    if (first && id !== '')
      fields.fault('id', `the id is also used at ${first.path}:${first.section.line}`);
    else result.set(id, fields);
  }
  return result;
}
