import { inputError, quoted, someOf } from '../../base/errors.js';
import type { Item } from '../operations/attributes.js';
import type { Subject } from '../operations/subject.js';
import type { Simplified } from './result.js';

/** Adds the named properties of each removed object to those of its heir, and says which others are dropped. */
export function carryProperties(
  subject: Subject,
  { network, removed }: Simplified,
  loads: string[],
): void {
  const originals = { node: withProperties(subject.nodes), edge: withProperties(subject.links) };
  if (originals.node.size + originals.edge.size === 0) return;
  const heirs = { node: byId(network.nodes), edge: byId(network.links) };

  const dropped = new Set<string>();
  for (const { kind, id, intoKind, into } of removed) {
    const heir = heirs[intoKind].get(into)!;
    for (const [name, value] of Object.entries(originals[kind].get(id)?.properties ?? {})) {
      if (!loads.includes(name)) {
        dropped.add(name);
        continue;
      }
      const held = heir.properties?.[name] ?? 0;
      if (typeof value === 'string' || typeof held === 'string')
        throw inputError().badValue(
          `${quoted(name)} must be a number, and is text at ${quoted(typeof value === 'string' ? id : into)}`,
        );
      heir.properties = { ...heir.properties, [name]: held + value };
    }
  }
  if (dropped.size > 0)
    subject.warn(
      `Removed objects lose their ${someOf([...dropped], 10)}; --loads names those to add up instead`,
      { code: 'attributesDropped' },
    );
}

const byId = (items: Item[]): Map<string, Item> => new Map(items.map((item) => [item.id, item]));
const withProperties = (items: Item[]): Map<string, Item> =>
  byId(items.filter(({ properties }) => properties));
