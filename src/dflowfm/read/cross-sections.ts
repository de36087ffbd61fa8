import { counted, someOf } from '../../base/errors.js';
import { appended } from '../../base/lists.js';
import type { CrossSection, LinkData } from '../../network/types.js';
import type { Definitions } from './definitions.js';
import type { Locator } from './locator.js';
import type { ModelFiles } from './model-files.js';
import type { UgridNetwork } from './ugrid.js';

/** Puts each cross-section location on its branch. */
export function placeCrossSections(
  files: ModelFiles,
  locator: Locator,
  definitions: Definitions,
): void {
  for (const fields of files.sections('crossLocFile', 'CrossSection')) {
    const definition = definitions.namedBy(fields, 'definitionId');
    const shiftM = fields.optionalNumber('shift') ?? 0;
    if (!fields.has('branchId') && fields.has('x')) {
      files.warn(
        `${fields.place()}: a cross-section placed by x and y is left out; give its branchId and chainage`,
        { code: 'sectionLeftOut', place: fields.place() },
      );
      continue;
    }
    const place = locator.onBranch(fields);
    if (!place || !definition) continue;
    const { link, chainageM } = place;
    const friction = definition.frictionAt(link.id, chainageM);
    link.sections = appended(link.sections, {
      chainageM,
      shiftM,
      profile: definition.profile,
      friction,
    });
  }
  for (const link of locator.links.values())
    link.sections?.sort((a, b) => a.chainageM - b.chainageM);
}

/** A bare branch takes the nearest cross-section along branches of its order, as in D-Flow FM. */
export function fillBareBranches({ links, branchOrders }: UgridNetwork, files: ModelFiles): void {
  const sectionsByEnd = new Map<string, CrossSection>();
  const endKey = (link: LinkData, node: string): string => `${branchOrders.get(link.id)} ${node}`;
  const offer = (link: LinkData): void => {
    sectionsByEnd.set(endKey(link, link.from), link.sections![0]);
    sectionsByEnd.set(endKey(link, link.to), link.sections!.at(-1)!);
  };
  const ordered = links.filter(({ id }) => branchOrders.has(id));
  ordered.filter((link) => link.sections).forEach(offer);

  let waiting = ordered.filter((link) => !link.sections);
  for (
    let before = Infinity;
    waiting.length < before;
    waiting = waiting.filter((link) => !link.sections)
  ) {
    before = waiting.length;
    for (const link of waiting) {
      const ends = [link.from, link.to].map((node) => sectionsByEnd.get(endKey(link, node)));
      const sections = ends.flatMap((section, end) =>
        section ? { ...section, chainageM: end * link.lengthM, isBorrowed: true } : [],
      );
      if (sections.length === 0) continue;
      link.sections = sections;
      offer(link);
    }
  }

  const bare = links.filter((link) => !link.sections && !link.structures).map(({ id }) => id);
  if (bare.length > 0 && files.isWhole('crossLocFile')) {
    files.warn(
      `No cross-section or structure on ${counted(bare.length, 'branch', 'branches')}, taken to pass ` +
        `whatever reaches them: ${someOf(bare)}`,
      { code: 'bareBranches', ids: bare },
    );
  }
}
