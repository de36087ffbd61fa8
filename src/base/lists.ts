/** For a city's many short lists: `push` would reserve room for sixteen more items in each. */
export function appended<T>(list: T[] | undefined, item: T): T[] {
  if (!list) return [item];
  if (list.length === 1) return [list[0], item];
  list.push(item);
  return list;
}

/** The items by key, in their order. Node 20 has no `Map.groupBy`. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The first of `names` that is `wanted` in any letter case. */
export function findName(names: readonly string[], wanted: string): string | undefined {
  const lowered = wanted.toLowerCase();
  return names.find((name) => name.toLowerCase() === lowered);
}
