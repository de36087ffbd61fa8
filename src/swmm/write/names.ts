import { capitals } from '../read/inp-file.js';
import type { Notes } from './notes.js';

/** Four names of this length, at 3 bytes a letter, still fit SWMM's line of 1,024 bytes. */
const LONGEST_NAME = 70;

/** The names of one kind of object: single words, unique without regard to case. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly lastSuffix = new Map<string, number>();

  constructor(private readonly notes: Notes) {}

  /** Names by id. Ids that SWMM can use come first, so that none loses its name to another. */
  forIds(
    ids: readonly string[],
    note: 'renamed' | 'renamedCatchment' = 'renamed',
  ): Map<string, string> {
    const names = new Map<string, string>();
    for (const id of ids) if (word(id) === id && this.take(id)) names.set(id, id);
    for (const id of ids) {
      if (names.has(id)) continue;
      names.set(id, this.fresh(id));
      this.notes.add(note, id);
    }
    return names;
  }

  /** A name that is not in use, as close to `wish` as may be. */
  fresh(wish: string): string {
    const stem = word(wish);
    let suffix = this.lastSuffix.get(stem) ?? 1;
    let name = stem;
    while (!this.take(name)) name = `${stem}_${++suffix}`;
    this.lastSuffix.set(stem, suffix);
    return name;
  }

  private take(name: string): boolean {
    return this.taken.size < this.taken.add(capitals(name)).size;
  }
}

function word(id: string): string {
  return id.slice(0, LONGEST_NAME).replace(/[\s\p{Cc};"]|^\[|^\*?$/gu, '_');
}
