import { counted, someOf, type Warn } from '../../base/errors.js';

/** Gathers what an export changes or leaves out, so that each kind takes one message. */
export class Report {
  private readonly kinds = new Map<string, { noun: string; ids: Set<string> }>();

  add(change: string, noun: string, id: string): void {
    if (!this.kinds.has(change)) this.kinds.set(change, { noun, ids: new Set() });
    this.kinds.get(change)!.ids.add(id);
  }

  tell(warn: Warn): void {
    for (const [change, { noun, ids }] of this.kinds)
      warn(`${change} (${counted(ids.size, noun)}: ${someOf([...ids])})`);
  }
}
