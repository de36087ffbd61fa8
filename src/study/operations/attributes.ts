import { inputError, quoted } from '../../base/errors.js';
import { DERIVED_LINK_KEYS, DERIVED_NODE_KEYS } from '../../network/graph.js';
import type { Properties } from '../../network/types.js';

export type Value = string | number | boolean;

/** A node or an edge. */
export interface Item {
  id: string;
  properties?: Properties;
}

const UNIT_SUFFIX = /(M3PerS|MPerS|Min|M[23]?)$/;

const isValue = (value: unknown): value is Value =>
  typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

/** An item's own attribute, or else the property of that name; undefined where it has neither. */
export function valueOf(item: Item, name: string): Value | undefined {
  const own = (item as unknown as Record<string, unknown>)[name];
  if (isValue(own)) return own;
  // The names of observation points and cross-sections.
  if (Array.isArray(own) && typeof own[0] === 'string') return own.join(';');
  const property = item.properties?.[name];
  return isValue(property) ? property : undefined;
}

/** Everything about an item that fits in a cell of a table. */
export function flatten(item: Item): Record<string, Value> {
  const entries = Object.entries<unknown>({ ...item.properties, ...item });
  return Object.fromEntries(entries.filter((entry): entry is [string, Value] => isValue(entry[1])));
}

/** The attributes of the nodes or the edges of a graph, by name. */
export class Attributes {
  private known?: string[];

  constructor(
    readonly noun: 'node' | 'edge',
    private readonly items: readonly Item[],
  ) {}

  get names(): string[] {
    return (this.known ??= this.collectNames());
  }

  /** Letter case, underscores and the unit may be left out: `capacity` finds `capacityM3PerS`. */
  find(wanted: string): string | undefined {
    const bare = (name: string): string => name.toLowerCase().replaceAll('_', '');
    return (
      this.names.find((name) => name === wanted) ??
      this.names.find((name) => bare(name) === bare(wanted)) ??
      this.names.find((name) => bare(name.replace(UNIT_SUFFIX, '')) === bare(wanted))
    );
  }

  require(wanted: string): string {
    const name = this.find(wanted);
    if (name !== undefined) return name;
    throw inputError().unknownName(
      `No ${this.noun} has the attribute ${quoted(wanted)}; they have ${this.describe()}`,
    );
  }

  describe(): string {
    return this.names.toSorted().map(quoted).join(', ').replaceAll("'", '');
  }

  /** An attribute that is to be added up. It is 0 where it is absent. */
  numbers(name: string): Float64Array {
    const values = new Float64Array(this.items.length);
    this.items.forEach((item, i) => {
      const value = valueOf(item, name) ?? 0;
      if (typeof value === 'string') {
        throw inputError().badValue(
          `${quoted(name)} must be a number, and is ${quoted(value)} at ${this.noun} ${quoted(item.id)}`,
        );
      }
      values[i] = Number(value);
    });
    return values;
  }

  private collectNames(): string[] {
    const names = new Set(this.noun === 'node' ? DERIVED_NODE_KEYS : DERIVED_LINK_KEYS);
    for (const item of this.items) {
      for (const name in item)
        if (!names.has(name) && valueOf(item, name) !== undefined) names.add(name);
      for (const name in item.properties) names.add(name);
    }
    return [...names];
  }
}
