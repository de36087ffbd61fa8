// Gathers the objects that lack the same part, so that each part takes one warning.
import { counted, someOf, withThousands } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import { warnNotModelled } from '../../network/source.js';

/** Something that bears on a flood, and that the model does without. */
export interface Part {
  part: string;
  /** What its extent is counted in. */
  noun: string;
  plural?: string;
  effect: string;
}

export const FLOOD_OVERSTATED = 'Flooding may be overstated';
export const FLOOD_UNDERSTATED = 'Flooding may be understated';
export const FLOOD_EITHER_WAY = 'Flooding may be overstated or understated';

export class Omissions {
  private readonly byPart = new Map<Part, { ids: Set<string>; areaM2: number }>();

  add(part: Part, id: string, areaM2 = 0): void {
    const found = this.byPart.get(part) ?? { ids: new Set(), areaM2: 0 };
    this.byPart.set(part, { ids: found.ids.add(id), areaM2: found.areaM2 + areaM2 });
  }

  report(warn: Warn): void {
    for (const [{ part, noun, plural, effect }, found] of this.byPart) {
      const ids = [...found.ids];
      const area = found.areaM2 > 0 ? ` with ${withThousands(found.areaM2)} m²` : '';
      const extent = `${counted(ids.length, noun, plural)}${area}: ${someOf(ids, 3)}`;
      warnNotModelled(warn, { part, extent, effect, ids });
    }
  }
}
