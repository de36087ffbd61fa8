import { extname } from 'node:path';
import { groupBy } from '../../base/lists.js';
import type { Fields } from '../../formats/deltares/fields.js';
import type { Forcing } from '../../hydraulics/forcing.js';
import type { Outlet } from '../../network/types.js';
import { bcTable, type ForcingTable, pointFileTable } from './forcing-table.js';
import type { ModelFiles } from './model-files.js';
import { isPointFile } from './point-file.js';
import { forcingOf, outletOf } from './table-meaning.js';

/** Looks values up in a model's `.bc` and point files, reading each `.bc` once. */
export class Forcings {
  private readonly blocksByPath = new Map<string, Map<string, Fields[]>>();

  constructor(private readonly files: ModelFiles) {}

  /** The course of a quantity for an object, from the file that `key` names. Undefined if it has none. */
  forcing(fields: Fields, key: string, names: string[], quantity: RegExp): Forcing | undefined {
    const { faults, clock, warn } = this.files;
    return faults.attempt(() => {
      const table = this.table(fields, key, names, quantity);
      return table && forcingOf(table, clock, warn);
    });
  }

  /** The levels or the Q-h table of a boundary. */
  outlet(fields: Fields, names: string[]): Outlet | undefined {
    const { faults, clock, warn } = this.files;
    return faults.attempt(() => {
      const table = this.table(fields, 'forcingFile', names, /waterlevel/i);
      return table && outletOf(table, clock, warn);
    });
  }

  /** The number under `key`, or the series that it names. Undefined for `realtime`. */
  setting(fields: Fields, key: string, quantity: RegExp): Forcing | undefined {
    const text = fields.text(key);
    if (text.toLowerCase() === 'realtime') return undefined;
    if (!/\.(bc|tim)$/i.test(text)) return { base: fields.numbers(key).at(0) ?? NaN };
    return this.forcing(fields, key, [fields.text('id')], quantity);
  }

  private table(
    fields: Fields,
    key: string,
    names: string[],
    quantity: RegExp,
  ): ForcingTable | undefined {
    for (const path of this.files.referredBy(fields, key)) {
      const table = isPointFile(path)
        ? pointFileTable(path)
        : bcTable(this.blocksNamed(path, names), quantity);
      if (table) return table;
    }
    return undefined;
  }

  private blocksNamed(path: string, names: string[]): Fields[] {
    let blocks = this.blocksByPath.get(path);
    if (!blocks) {
      const isText = extname(path).toLowerCase() !== '.nc';
      const sections = isText ? this.files.sectionsIn(path, 'Forcing') : [];
      blocks = groupBy(sections, (block) => block.text('name').toLowerCase());
      this.blocksByPath.set(path, blocks);
    }
    // Names may differ in letter case alone, so an exact one goes first.
    const rank = (block: Fields): number => Number(!names.includes(block.text('name')));
    return names
      .flatMap((name) => blocks.get(name.toLowerCase()) ?? [])
      .sort((a, b) => rank(a) - rank(b));
  }
}
