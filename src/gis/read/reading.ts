import { counted, Faults, someOf, type Warn } from '../../base/errors.js';
import { DEFAULT_SNAP_M, type GisSourceOptions } from './options.js';

/** What every step of reading a source shares: the options, the faults and the assumptions. */
export class Reading {
  readonly faults = new Faults();
  readonly snapM: number;
  private readonly notes = new Map<string, { noun: string; finding: string; ids: Set<string> }>();

  constructor(
    readonly source: string,
    readonly options: GisSourceOptions,
    readonly warn: Warn,
  ) {
    this.snapM = options.snapM ?? DEFAULT_SNAP_M;
  }

  /** Counts an object towards one warning, as in "3 links without a size: 'a', 'b', 'c'". */
  note(noun: string, id: string, finding: string): void {
    const key = `${noun} ${finding}`;
    if (!this.notes.has(key)) this.notes.set(key, { noun, finding, ids: new Set() });
    this.notes.get(key)!.ids.add(id);
  }

  warnOfNotes(): void {
    for (const { noun, finding, ids } of this.notes.values())
      this.warn(`${counted(ids.size, noun)} ${finding}: ${someOf([...ids], 3)}`);
  }
}
