import { extname } from 'node:path';
import { groupBy } from '../../base/lists.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { isPointFile, readColumn, readPointFile } from './level-file.js';
import type { ModelFiles } from './model-files.js';

/** Looks values up in a model's `.bc`, `.tim` and `.cmp` files, reading each file once. */
export class Forcings {
  private readonly blocksByPath = new Map<string, Map<string, Fields[]>>();

  constructor(private readonly files: ModelFiles) {}

  /**
   * The values of a quantity for an object, from the file that `key` names.
   * Undefined if there are none, or if they are tidal components.
   */
  values(fields: Fields, key: string, names: string[], quantity: RegExp): number[] | undefined {
    for (const path of this.files.referredBy(fields, key)) {
      const values = isPointFile(path)
        ? this.files.faults.attempt(() => readPointFile(path))
        : names
            .flatMap((name) => this.blocksIn(path).get(name.toLowerCase()) ?? [])
            // Names may differ in letter case alone, so an exact one goes first.
            .sort(
              (a, b) =>
                Number(names.includes(b.text('name'))) - Number(names.includes(a.text('name'))),
            )
            .map((block) => readColumn(block, quantity, this.files.faults))
            .find((column) => column !== undefined);
      if (values?.length) return values;
    }
    return undefined;
  }

  /** The numbers under `key`, or those of the series that it names. Undefined for `realtime`. */
  setting(fields: Fields, key: string, quantity: RegExp): number[] | undefined {
    const text = fields.text(key);
    if (text.toLowerCase() === 'realtime') return undefined;
    if (!/\.(bc|tim)$/i.test(text)) return fields.numbers(key);
    return this.values(fields, key, [fields.text('id')], quantity);
  }

  private blocksIn(path: string): Map<string, Fields[]> {
    let blocks = this.blocksByPath.get(path);
    if (!blocks) {
      const isText = extname(path).toLowerCase() !== '.nc';
      const sections = isText ? this.files.sectionsIn(path, 'Forcing') : [];
      blocks = groupBy(sections, (block) => block.text('name').toLowerCase());
      this.blocksByPath.set(path, blocks);
    }
    return blocks;
  }
}
