import { leastBy } from '../../base/numbers.js';
import { wetSection } from '../../hydraulics/profile.js';
import { type LinkDraft, linksByNode } from './drafts.js';
import type { Reading } from './reading.js';

/** Gives each pipe without a size that of its neighbours, outwards from those that have one. */
export function fillSizes(links: LinkDraft[], reading: Reading): void {
  const conduits = links.filter(({ isConduit }) => isConduit);
  const linksAt = linksByNode(conduits);
  const bareBeside = (drafts: LinkDraft[]): LinkDraft[] =>
    [...new Set(drafts.flatMap(({ ends }) => ends.flatMap((end) => linksAt.get(end)!)))].filter(
      ({ profile }) => !profile,
    );

  let ring = bareBeside(conduits.filter(({ profile }) => profile));
  for (; ring.length > 0; ring = bareBeside(ring)) {
    const donors = ring.map((draft) => donorOf(draft, linksAt));
    ring.forEach((draft, i) => {
      draft.profile = donors[i].profile;
      draft.isSizeAssumed = true;
      reading.note('link', draft.link.id, "without a size, given a neighbour's");
    });
  }
  for (const { link, profile } of conduits) {
    if (!profile)
      reading.note('link', link.id, 'without a size, and so without storage or capacity');
  }
}

/** Sewers widen downstream: the largest pipe that feeds it, or else the smallest that it meets. */
function donorOf({ ends }: LinkDraft, linksAt: ReturnType<typeof linksByNode>): LinkDraft {
  const sized = ends.flatMap((end) => linksAt.get(end)!).filter(({ profile }) => profile);
  const areaM2 = ({ profile }: LinkDraft): number => wetSection(profile!).flowAreaM2;
  const feeders = sized.filter((other) => other.ends[1] === ends[0]);
  return leastBy(feeders, (feeder) => -areaM2(feeder)) ?? leastBy(sized, areaM2)!;
}
