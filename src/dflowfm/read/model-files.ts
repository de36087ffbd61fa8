import { dirname } from 'node:path';
import { Faults, inputError, quoted, someOf } from '../../base/errors.js';
import { findFile } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { Fields } from '../../formats/deltares/fields.js';
import { type IniSection, iniSections, readIni } from '../../formats/deltares/ini.js';
import { readText } from '../../formats/text/files.js';
import { type Clock, readClock } from './clock.js';
import { Omissions } from './omissions.js';
import { UnreadKeys } from './unread-keys.js';

const HEADER_SECTIONS = ['general', 'global'];

/** A model's MDU, the files that it refers to, and what was found wrong or left out in them so far. */
export class ModelFiles {
  readonly faults = new Faults();
  readonly omissions = new Omissions();
  readonly unreadKeys = new UnreadKeys();
  /** The parts that have no bearing on a flood, in a few words each. */
  readonly notNeeded = new Set<string>();
  readonly mduSections: IniSection[];
  /** All the MDU's keys. Kernels differ in the section under which they write them. */
  readonly mdu: Fields;
  readonly clock: Clock;
  /** The keys that name a file which could not be read. */
  private readonly brokenKeys = new Set<string>();

  constructor(
    readonly mduPath: string,
    readonly warn: Warn,
  ) {
    this.mduSections = readIni(mduPath).sections;
    const entries = this.mduSections
      .flatMap((section) => section.entries)
      .filter((entry) => entry.kind === 'property' && entry.key.toLowerCase() !== 'name');
    this.mdu = new Fields(mduPath, { name: 'MDU', entries, line: 1 }, this.faults);
    this.clock = readClock(this.mdu);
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

  /** The sections of one INI file that go by one of `names`. Returns whether it could be read. */
  *sectionsIn(path: string, ...names: string[]): Generator<Fields, boolean> {
    const wanted = names.map((name) => name.toLowerCase());
    const others = new Set<string>();
    try {
      const text = readWholeIni(path);
      for (const section of iniSections(text, path)) {
        const name = section.name.toLowerCase();
        const fields = new Fields(path, section, this.faults);
        const isWanted = wanted.includes(name);
        if (isWanted) yield fields;
        if (isWanted || HEADER_SECTIONS.includes(name)) this.unreadKeys.watch(fields);
        else others.add(section.name);
      }
    } catch (error) {
      this.faults.absorb(error);
      return false;
    }
    if (others.size > 0)
      this.warn(
        `${path}: left out the sections ${someOf([...others])}; expected [${names.at(-1)}]`,
        { code: 'unreadSections', place: path },
      );
    return true;
  }

  /** The same, over all the files that a key of the MDU names. */
  *sections(key: string, ...names: string[]): Generator<Fields> {
    for (const path of this.referredBy(this.mdu, key))
      if (!(yield* this.sectionsIn(path, ...names))) this.brokenKeys.add(key);
  }

  /** Whether all the files of a key were read. If not, what refers to them is not at fault. */
  isWhole(key: string): boolean {
    return !this.brokenKeys.has(key);
  }
}

function readWholeIni(path: string): string {
  const text = readText(path);
  if (!/\S/.test(text))
    throw inputError(path).emptyFile(
      'the file is empty; export it again, or take it out of the model',
    );
  const lastLine = text.slice(text.lastIndexOf('\n') + 1).trim();
  if (/^[a-z]\w*$/i.test(lastLine))
    throw inputError(path, text.split('\n').length).cutShort(
      `the file is cut off at ${quoted(lastLine)}; copy or export it again`,
    );
  return text;
}

/** Gives a function that reads each section's `id`. One that repeats an id is a fault, and gives undefined. */
export function uniqueIds(): (fields: Fields) => string | undefined {
  const places = new Map<string, { path: string; line?: number }>();
  return (fields) => {
    const id = fields.text('id');
    const first = id === '' ? undefined : places.get(id);
    if (first) fields.fault('id', `the id is also used at ${first.path}:${first.line}`);
    else places.set(id, { path: fields.path, line: fields.section.line });
    return first ? undefined : id;
  };
}
