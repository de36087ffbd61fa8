import { UNITS } from './options.js';

export interface Column {
  name: string;
  /** From the end of its name, as in `diameter_mm` or `Area (ha)`. */
  unit?: string;
}

const SHAPEFILE_NAME_LENGTH = 10;

/** A name without its case and punctuation. */
export function bare(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
}

const UNIT_BY_SPELLING = new Map([
  ...Object.values(UNITS)
    .flatMap((units) => Object.keys(units))
    .map((unit) => [bare(unit), unit] as const),
  ...['pct', 'perc', 'percent'].map((spelling) => [spelling, '%'] as const),
]);

function splitUnit(name: string): { stem: string; unit?: string } {
  const [, stem, ending = ''] = /^(.+?)[ _([]+((?:m3|l)[_/][sh]|[^ _([]+)$/i.exec(name) ?? [];
  const unit = UNIT_BY_SPELLING.get(bare(ending));
  if (unit === undefined) return { stem: name };
  // A Shapefile cuts diameter_mm to diameter_m, and area_m2 likewise.
  const mayBeCut = name.length === SHAPEFILE_NAME_LENGTH && unit === 'm';
  return { stem, unit: mayBeCut ? undefined : unit };
}

/** The columns that hold each field, best first. A field that is `chosen` has only that column. */
export function matchColumns(
  names: string[],
  vocabulary: Record<string, string[]>,
  chosen: Record<string, string | undefined> = {},
): Map<string, Column[]> {
  const columns = names.map((name) => ({ name, ...splitUnit(name.trim()) }));
  const matches = new Map<string, Column[]>();
  const taken = new Set<string>();
  for (const [field, wanted] of Object.entries(chosen)) {
    const column = columns.find(({ name }) => wanted !== undefined && isSameName(name, wanted));
    if (!column) continue;
    matches.set(field, [column]);
    taken.add(column.name);
  }

  const free = columns.filter(({ name }) => !taken.has(name));
  for (const [field, aliases] of Object.entries(vocabulary)) {
    if (matches.has(field)) continue;
    // A name that was cut off may fit several fields, and goes to the first.
    const found = aliases.flatMap((alias) =>
      free.filter(
        ({ name, stem }) =>
          (!isCutAtUnderscore(name) && [bare(name), bare(stem)].includes(bare(alias))) ||
          (!taken.has(name) && isSameName(name, alias)),
      ),
    );
    matches.set(field, [...new Set(found)]);
    for (const { name } of found) taken.add(name);
  }
  return matches;
}

/** `roughness_` is what is left of `roughness_type`, and not the roughness. */
function isCutAtUnderscore(name: string): boolean {
  return name.length === SHAPEFILE_NAME_LENGTH && name.endsWith('_');
}

export function isSameName(column: string, name: string): boolean {
  return [name, name.slice(0, SHAPEFILE_NAME_LENGTH)].some(
    (spelling) => spelling.toLowerCase() === column.trim().toLowerCase(),
  );
}
