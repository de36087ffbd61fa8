import { basename } from 'node:path';
import { type Faults, type Finding, someOf, withThousands } from './errors.js';
import { groupBy } from './lists.js';

/** Told of each assumption made and each thing left out. docs/messages.md lists the codes. */
export type Warn = (message: string, about: { code: string } & Partial<Finding>) => void;

/** What a result says that it assumed or left out. */
export interface Warned {
  /** To read. Many of one kind share a line, with their count. */
  warnings: string[];
  /** Each of them with its code and data. */
  warningDetails: Finding[];
}

/** More warnings than this with one code, each about a place of its own, become one line. */
const MOST_LINES_OF_A_KIND = 3;

/** Gathers warnings, each once. */
export class Warnings {
  private readonly byMessage = new Map<string, Finding>();

  readonly warn: Warn = (message, about) => void this.byMessage.set(message, { ...about, message });

  /** Takes over the warnings of an earlier result, to which a program may have added plain text. */
  absorb({ warnings = [], warningDetails = [] }: Partial<Warned>): void {
    const coded = new Set(asLines(warningDetails));
    for (const finding of warningDetails) this.warn(finding.message, finding);
    for (const text of warnings) if (!coded.has(text)) this.warn(text, { code: 'given' });
  }

  get result(): Warned {
    const warningDetails = [...this.byMessage.values()];
    return { warnings: asLines(warningDetails), warningDetails };
  }
}

export function asLines(findings: Finding[]): string[] {
  const kinds = groupBy(findings, (one) =>
    one.place === undefined ? one : `${one.code} ${(one.part as string | undefined) ?? ''}`,
  );
  return [...kinds.values()].flatMap((kind) => {
    if (kind.length <= MOST_LINES_OF_A_KIND) return kind.map(({ message }) => message);
    const others = kind.slice(1).map(({ id, place }) => id ?? basename(place!));
    return `${kind[0].message} (${withThousands(kind.length)} like this; also ${someOf(others)})`;
  });
}

/** For faults that do not stop the job: one warning, with the first of them. */
export function warnOfFaults({ all }: Faults, warn: Warn, consequence: string): void {
  const more = all.length > 1 ? ` (and ${all.length - 1} more)` : '';
  if (all.length > 0)
    warn(`${consequence}: ${all[0].message}${more}`, { code: 'faultsPassedOver', faults: all });
}

/** Gathers the objects of which the same is found, so that each finding takes one warning. */
export class Tally<Kind extends string = string> {
  private readonly groups = new Map<string, { finding: Kind; noun: string; ids: Set<string> }>();

  add(finding: Kind, id: string, noun = ''): void {
    const key = `${noun} ${finding}`;
    if (!this.groups.has(key)) this.groups.set(key, { finding, noun, ids: new Set() });
    this.groups.get(key)!.ids.add(id);
  }

  get all(): { finding: Kind; noun: string; ids: string[] }[] {
    return [...this.groups.values()].map((group) => ({ ...group, ids: [...group.ids] }));
  }
}

/** Told how far a long job has come. */
export type Progress = (task: string, done: number, total: number) => void;
