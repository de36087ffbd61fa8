import { groupBy } from '../../base/lists.js';
import { UNITS } from './options.js';
import { DOWNSTREAM_TWINS } from './vocabulary.js';

export interface Column {
  name: string;
  /** From the end of its name, as in `diameter_mm` or `Area (ha)`. */
  unit?: string;
  /** The numbers that stand for no value in it. */
  blanks?: Set<number>;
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
  ...Object.entries({
    pct: 'percent',
    perc: 'percent',
    feet: 'ft',
    inch: 'in',
    inches: 'in',
    lps: 'l/s',
    m3u: 'm3/h',
    cms: 'm3/s',
  }),
]);

/** As in `Cover Level (m AOD)`. */
const DATUM =
  /(?<=[ _([](?:m|ft)?)[ _+]*(a?od|ahd|asl|a?msl|nap|taw|nh?n|navd ?(88)?|ngvd ?(29)?)[)\]]?$/i;

export const unitSpelled = (text: string): string | undefined => UNIT_BY_SPELLING.get(bare(text));

function splitUnit(whole: string): { stem: string; unit?: string } {
  const name = whole.replace(DATUM, '').trim();
  const [, stem, ending = ''] = /^(.+?)[ _([]+((?:m3|l)[_/][sh]|[^ _([]+)$/i.exec(name) ?? [];
  const unit = unitSpelled(ending);
  if (unit === undefined) return { stem: name };
  // A Shapefile cuts diameter_mm to diameter_m, and area_m2 likewise.
  const mayBeCut = whole === name && name.length === SHAPEFILE_NAME_LENGTH && unit === 'm';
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
  const whole = free.filter(({ name }) => !isCutAtUnderscore(name));
  const [byName, byStem] = [
    groupBy(whole, (c) => bare(c.name)),
    groupBy(whole, (c) => bare(c.stem)),
  ];
  const spelledAs = (alias: string): Column[] =>
    [byName, byStem].flatMap((index) => index.get(bare(alias)) ?? []);
  const spelledOut = new Set(Object.values(vocabulary).flat().flatMap(spelledAs));
  const cut = free.filter((c) => c.name.length === SHAPEFILE_NAME_LENGTH && !spelledOut.has(c));

  for (const [field, aliases] of Object.entries(vocabulary)) {
    if (matches.has(field)) continue;
    // A name that was cut off may fit several fields, and goes to the first.
    const found = aliases.flatMap((alias) => [
      ...spelledAs(alias),
      ...cut.filter(({ name }) => !taken.has(name) && isCutFrom(name, alias)),
    ]);
    matches.set(field, [...new Set(found)]);
    for (const { name } of found) taken.add(name);
  }
  if ('invertFrom' in vocabulary) matchCutTwins(free, vocabulary, matches, chosen);
  return matches;
}

function isCutFrom(column: string, alias: string): boolean {
  return isSameName(column, alias) || isSameName(column, alias.replaceAll('_', ''));
}

/**
 * A Shapefile numbers the names that are the same once cut: `invert_lev` and `invert_l_1` are the two
 * ends of a pipe, and `downstream` and `downstre_1` mirror the columns that start with `upstream`.
 */
function matchCutTwins(
  columns: Column[],
  vocabulary: Record<string, string[]>,
  matches: Map<string, Column[]>,
  chosen: Record<string, string | undefined>,
): void {
  const ups = columns.filter(({ name }) => /^upstream/i.test(name));
  const downs = columns.filter(({ name }) => /^downstre(am|_\d)$/i.test(name));
  const mirrors = ups.length === downs.length ? downs : [];
  for (const [up, down] of Object.entries(DOWNSTREAM_TWINS)) {
    if (chosen[down] !== undefined) continue;
    const twins = matches.get(up)!.flatMap((column) => {
      if (ups.includes(column)) return mirrors[ups.indexOf(column)] ?? [];
      const isCutAlike = vocabulary[down].some((alias) => isCutFrom(column.name, alias));
      const numbered = `${column.name.slice(0, SHAPEFILE_NAME_LENGTH - 2)}_1`;
      return isCutAlike ? columns.filter(({ name }) => isSameName(name, numbered)) : [];
    });
    matches.set(down, [...matches.get(down)!.filter((c) => !mirrors.includes(c)), ...twins]);
  }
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
