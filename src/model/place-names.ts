// The names by which people know where a node is.
import { inputError, quoted, someOf } from '../base/errors.js';
import type { NetworkData } from '../network/types.js';

type Item = Pick<NetworkData['nodes'][number], 'id' | 'properties'>;

/** In order of preference, and as `plain` spells them. */
const STREET_COLUMNS = `street streetname road roadname straat straatnaam rue nomrue voie nomvoie
  strasse strassenname address adres adresse`.split(/\s+/);
/** A pipe's own name says nothing of where it lies, so these count only on nodes. */
const NAME_COLUMNS = 'location locatie lieu standort lage place name naam nom'.split(' ');

/** Per node: its street, or that of a pipe at it, or its name. Nothing, if no node has any. */
export function placeNamesOf(network: NetworkData, column?: string): string[] | undefined {
  const { nodes, links } = network;
  const streetIn = textFinder(column === undefined ? STREET_COLUMNS : [plain(column)]);
  const nameIn = textFinder(column === undefined ? NAME_COLUMNS : []);
  const pipeStreets = new Map<string, string>();
  // The pipe that leaves a node wins over one that arrives.
  for (const end of ['to', 'from'] as const)
    for (const link of links) {
      const street = streetIn(link);
      if (street) pipeStreets.set(link[end], street);
    }
  const names = nodes.map(
    (node) => streetIn(node) ?? pipeStreets.get(node.id) ?? nameIn(node) ?? '',
  );
  if (names.some((name) => name !== '')) return names;
  if (column !== undefined) throw noColumnError(network, column);
  return undefined;
}

/** As in "Mill Lane, Old Town". */
export function withDistricts(names: string[] | undefined, districts: string[]): string[] {
  return districts.map((district, row) =>
    [...new Set([names?.[row], district])].filter(Boolean).join(', '),
  );
}

/** Finds an item's first text in these columns that is more than its id or a number. */
function textFinder(columns: string[]): (item: Item) => string | undefined {
  const ranks = new Map<string, number>();
  return ({ id, properties = {} }) => {
    const texts: (string | undefined)[] = [];
    for (const [key, value] of Object.entries(properties)) {
      if (!ranks.has(key)) ranks.set(key, columns.indexOf(plain(key)));
      if (ranks.get(key)! < 0 || typeof value !== 'string') continue;
      const text = value.replace(/[\s\p{Cc}]+/gu, ' ').trim();
      if (/\p{L}/u.test(text) && text.toLowerCase() !== id.toLowerCase())
        texts[ranks.get(key)!] = text;
    }
    return texts.find(Boolean);
  };
}

function plain(column: string): string {
  return column
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replace(/[\s_-]/g, '');
}

function noColumnError({ nodes, links }: NetworkData, column: string): Error {
  const known = new Set([...nodes, ...links].flatMap((item) => Object.keys(item.properties ?? {})));
  const choices = known.size > 0 ? `; there are ${someOf([...known])}` : '';
  return inputError().unknownName(
    `placeColumn: no node or link has a name in a column ${quoted(column)}${choices}`,
  );
}
