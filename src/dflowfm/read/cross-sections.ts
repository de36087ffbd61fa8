import { counted, someOf } from '../../base/errors.js';
import { appended } from '../../base/lists.js';
import type { LinkData } from '../../network/types.js';
import type { Definitions } from './definitions.js';
import type { Locator } from './locator.js';
import type { ModelFiles } from './model-files.js';

/** Puts each cross-section location on its branch. */
export function placeCrossSections(
  files: ModelFiles,
  locator: Locator,
  definitions: Definitions,
): void {
  for (const fields of files.sections('crossLocFile', 'CrossSection')) {
    const definition = definitions.namedBy(fields, fields.spelling('definitionId', 'definition'));
    const shiftM = fields.optionalNumber('shift') ?? 0;
    if (!fields.has('branchId') && fields.has('x')) {
      files.warn(
        `${fields.place()}: a cross-section placed by x and y is left out; give its branchId and chainage`,
        { code: 'sectionLeftOut', place: fields.place() },
      );
      fields.markAllRead();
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

export function warnOfBareBranches(links: LinkData[], files: ModelFiles): void {
  const bare = links.filter((link) => !link.sections && !link.structures).map(({ id }) => id);
  if (bare.length > 0 && files.isWhole('crossLocFile')) {
    files.warn(
      `No cross-section or structure on ${counted(bare.length, 'branch', 'branches')}, taken to pass ` +
        `whatever reaches them: ${someOf(bare)}`,
      { code: 'bareBranches', ids: bare },
    );
  }
}
