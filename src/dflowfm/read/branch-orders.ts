// D-Flow FM treats connected branches of the same order as one reach, and interpolates along it.
import { groupBy } from '../../base/lists.js';
import { bottomLevelM } from '../../hydraulics/profile.js';
import { invertLevelM } from '../../network/link-hydraulics.js';
import type { CrossSection, LinkData } from '../../network/types.js';
import type { UgridNetwork } from './ugrid.js';

/** A smaller change of the bed level is not worth a section. */
const LEAST_STEP_M = 0.001;

interface Found {
  section: CrossSection;
  distanceM: number;
}

/**
 * Gives a branch a section at each end where its reach tells more than its own sections do: the
 * bed level between the nearest ones on either side, and for a bare branch the nearer profile.
 */
export function interpolateAlongOrders({ links, branchOrders }: UgridNetwork): void {
  const ordered = links.filter(({ id }) => branchOrders.has(id));
  const keyOf = (link: LinkData, node: string): string => `${branchOrders.get(link.id)} ${node}`;
  const endsAt = groupBy(
    ordered.flatMap((link) => [link.from, link.to].map((node) => ({ link, node }))),
    ({ link, node }) => keyOf(link, node),
  );
  const othersAt = (link: LinkData, node: string): LinkData[] =>
    endsAt.get(keyOf(link, node))!.flatMap((end) => (end.link === link ? [] : end.link));

  /** The first section that is met from `node` through one of `first`, and then onwards. */
  const search = (first: LinkData[], node: string, from?: LinkData): Found | undefined => {
    const queue = first.map((link) => ({ link, node, distanceM: 0 }));
    const seen = new Set([from, ...first]);
    for (const { link, node, distanceM } of queue) {
      const isForward = link.from === node;
      const section = link.sections?.at(isForward ? 0 : -1);
      if (section) {
        const insideM = isForward ? section.chainageM : link.lengthM - section.chainageM;
        return { section, distanceM: distanceM + insideM };
      }
      const far = isForward ? link.to : link.from;
      for (const next of othersAt(link, far).filter((other) => !seen.has(other))) {
        seen.add(next);
        queue.push({ link: next, node: far, distanceM: distanceM + link.lengthM });
      }
    }
    return undefined;
  };

  const borrowedAt = (link: LinkData, node: string, chainageM: number): CrossSection[] => {
    const inner = search([link], node);
    if (inner?.distanceM === 0) return [];
    const outer = search(othersAt(link, node), node, link);
    const isOuter = !inner || (!link.sections && outer && outer.distanceM < inner.distanceM);
    const model = (isOuter ? outer : inner)?.section;
    if (!model) return [];
    const levelM = inner && outer ? levelBetweenM(inner, outer) : invertLevelM(model);
    if (link.sections && Math.abs(levelM - invertLevelM(model)) < LEAST_STEP_M) return [];
    return [
      { ...model, chainageM, shiftM: levelM - bottomLevelM(model.profile), isBorrowed: true },
    ];
  };

  // Only the model's own sections are sources, so none is added until all are found.
  const filled = ordered.map((link) => [
    ...borrowedAt(link, link.from, 0),
    ...(link.sections ?? []),
    ...borrowedAt(link, link.to, link.lengthM),
  ]);
  filled.forEach((sections, i) => {
    if (sections.length > 0) ordered[i].sections = sections;
  });
}

function levelBetweenM(a: Found, b: Found): number {
  const share = a.distanceM / (a.distanceM + b.distanceM);
  return (1 - share) * invertLevelM(a.section) + share * invertLevelM(b.section);
}
