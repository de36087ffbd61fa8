import { counted, Faults, someOf } from '../../base/errors.js';
import { Tally, type Warn } from '../../base/warnings.js';
import { DEFAULT_SNAP_M, type GisSourceOptions } from './options.js';

/** What every step of reading a source shares: the options, the faults and the assumptions. */
export class Reading {
  readonly faults = new Faults();
  readonly snapM: number;
  private readonly notes = new Tally();

  constructor(
    readonly source: string,
    readonly options: GisSourceOptions,
    readonly warn: Warn,
  ) {
    this.snapM = options.snapM ?? DEFAULT_SNAP_M;
  }

  /** Counts an object towards one warning, as in "3 links without a size: 'a', 'b', 'c'". */
  note(noun: string, id: string, finding: string): void {
    this.notes.add(finding, id, noun);
  }

  warnOfNotes(): void {
    for (const { noun, finding, ids } of this.notes.all) {
      const text = `${counted(ids.length, noun)} ${finding}: ${someOf(ids, 3)}`;
      this.warn(text, { code: 'gisIncomplete', ids });
    }
  }
}
