import { Faults, quoted, someOf } from '../../base/errors.js';
import { withoutDecimals } from '../../formats/text/plain-text.js';

export const NO_COLUMN = -1;

/** Finds rain columns by the names of zones, and gathers the zones that have none. */
export class ColumnFinder {
  private readonly exact = new Map<string, number>();
  private loose?: Map<string, number>;
  private readonly placeByUnknown = new Map<string, string>();

  constructor(private readonly columns: string[]) {
    columns.forEach((name, column) => this.exact.set(name, column));
  }

  find(name: string): number {
    const column = this.exact.get(name);
    if (column !== undefined || name === '') return column ?? NO_COLUMN;
    this.loose ??= new Map(this.columns.map((other, i) => [looseName(other), i]));
    return this.loose.get(looseName(name)) ?? NO_COLUMN;
  }

  require(name: string, path: string, line?: number): number {
    const column = this.find(name);
    if (column === NO_COLUMN && !this.placeByUnknown.has(name)) {
      this.placeByUnknown.set(name, line === undefined ? path : `${path}:${line}`);
    }
    return column;
  }

  throwIfAnyUnknown(): void {
    const faults = new Faults();
    const own = someOf(this.columns);
    for (const [id, place] of this.placeByUnknown)
      faults.at(place).unknownName(`the rain has no column for zone ${quoted(id)}; it has ${own}`);
    faults.throwIfAny();
  }
}

function looseName(name: string): string {
  return withoutDecimals(name.toLowerCase());
}
