import { inputError } from '../base/errors.js';
import { parseOwnJson } from '../formats/text/files.js';
import type { Profile } from '../hydraulics/profile.js';
import type { LinkData, NetworkData } from './types.js';

type Stored = NetworkData & { profiles: Profile[] };

/** In pieces of this many lines, since a city's lines would keep the garbage collector busy. */
const LINES_PER_PIECE = 200;

export function serializeNetwork(network: NetworkData): string {
  return encodeNetwork(network).toString();
}

/** JSON with an object a line. Profiles stand once, in a list to which their users point. */
export function encodeNetwork({ crs, nodes, links }: NetworkData): Buffer {
  const positions = new Map<Profile, number>();
  const positionOf = (profile: Profile): number => {
    if (!positions.has(profile)) positions.set(profile, positions.size);
    return positions.get(profile)!;
  };
  const byPosition = <T extends object>(user: T): object =>
    'profile' in user
      ? Object.assign({}, user, { profile: positionOf(user.profile as Profile) })
      : user;
  const linkLines = linesOf(links, (link) =>
    Object.assign({}, link, {
      sections: link.sections?.map(byPosition),
      barrel: link.barrel && byPosition(link.barrel),
      structures: link.structures?.map(byPosition),
    }),
  );

  return Buffer.concat([
    Buffer.from(`{"crs":${JSON.stringify(crs ?? null)},\n"profiles":[\n`),
    ...linesOf([...positions.keys()]),
    Buffer.from('\n],\n"nodes":[\n'),
    ...linesOf(nodes),
    Buffer.from('\n],\n"links":[\n'),
    ...linkLines,
    Buffer.from('\n]}\n'),
  ]);
}

function linesOf<T>(items: T[], toStored = (item: T): unknown => item): Buffer[] {
  const pieces: Buffer[] = [];
  for (let first = 0; first < items.length; first += LINES_PER_PIECE) {
    const lines = items
      .slice(first, first + LINES_PER_PIECE)
      .map((item) => JSON.stringify(toStored(item)));
    pieces.push(Buffer.from(`${first > 0 ? ',\n' : ''}${lines.join(',\n')}`));
  }
  return pieces;
}

/** `path` is for messages. */
export function parseNetwork(path: string, text: string): NetworkData {
  const { crs, profiles, nodes, links } = (parseOwnJson(path, text) ?? {}) as Partial<Stored>;
  if (!Array.isArray(profiles) || !Array.isArray(nodes) || !Array.isArray(links)) {
    throw inputError(path).wrongFormat('not a draincast network; build the model again');
  }
  const resolve = ({ sections = [], barrel, structures = [] }: LinkData): void => {
    for (const user of [...sections, ...(barrel ? [barrel] : []), ...structures]) {
      if ('profile' in user) user.profile = profiles[user.profile as unknown as number];
    }
  };
  links.forEach(resolve);
  return { crs: crs ?? undefined, nodes, links };
}
