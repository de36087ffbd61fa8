import { clamp, interpolate, leastBy } from '../../base/numbers.js';
import type { Friction } from '../../hydraulics/friction.js';
import type { Profile } from '../../hydraulics/profile.js';
import { isCulvert, type Structure } from '../../hydraulics/structure.js';
import { ASSUMED_BARREL } from '../../network/assumptions.js';
import { invertLevelM, sideBySide } from '../../network/link-hydraulics.js';
import type { CrossSection, LinkData } from '../../network/types.js';
import type { Notes } from './notes.js';
import type { Conduit } from './plan.js';

/** A shorter reach is not worth a node of its own. */
const LEAST_REACH_M = 1;

/** A bed that departs more than this from a straight line gets a node there. */
const BED_TOLERANCE_M = 0.01;

/** What lies side by side on a stretch of a link, which ends at `endM`. */
interface Stage {
  endM: number;
  parts: (Conduit | Structure)[];
}

/** A link as reaches of one section and groups of structures, in series. */
export function stagesOf(link: LinkData, notes: Notes): Stage[] {
  const { id, sections = [], structures = [] } = link;
  const groups = sideBySide(structures)
    .map((parts) => ({ endM: placeM(parts, link.lengthM), parts }))
    .sort((a, b) => a.endM - b.endM);
  if (groups.length === 0) {
    if (sections.length === 0 && !link.barrel) notes.add('assumedSize', id);
    if (!(link.lengthM > 0)) notes.add('assumedLength', id);
    return withFittings(link, reaches(link, 0, link.lengthM || LEAST_REACH_M, notes), notes);
  }

  const hasOwnSize = sections.some(({ isBorrowed }) => !isBorrowed) || link.barrel !== undefined;
  const stages: Stage[] = [];
  let startM = 0;
  for (const { endM, parts } of [...groups, { endM: link.lengthM, parts: [] }]) {
    if (hasOwnSize && endM - startM >= LEAST_REACH_M)
      stages.push(...reaches(link, startM, endM, notes));
    else if (endM > startM) notes.add('shortReach', id);
    if (parts.length > 0) stages.push({ endM, parts });
    startM = endM;
  }
  return withFittings(link, stages, notes);
}

/** A pump goes to the node from which it draws, because SWMM switches it on that node's depth. */
function placeM(group: Structure[], lengthM: number): number {
  const [{ direction, chainageM }] = group;
  if (group.every(({ type }) => type === 'pump')) return direction === 'backward' ? lengthM : 0;
  return clamp(chainageM, 0, lengthM);
}

function withFittings(link: LinkData, stages: Stage[], notes: Notes): Stage[] {
  const conduit = stages.map(({ parts }) => parts[0]).find((part) => part.type === 'conduit');
  if (conduit) {
    conduit.losses[2] = link.minorLoss ?? 0;
    conduit.flowLimitM3PerS = link.flowLimitM3PerS;
  } else if (link.minorLoss || link.flowLimitM3PerS) notes.add('lostFittings', link.id);
  if (link.structures?.some(isCulvert)) notes.add('culvert', link.id);
  return stages;
}

function reaches(link: LinkData, startM: number, endM: number, notes: Notes): Stage[] {
  const { sections = [], barrelCount = 1 } = link;
  const chainagesM = sections.map(({ chainageM }) => chainageM);
  const bedM = sections.map(invertLevelM);
  const cutsM = [startM];
  for (const cutM of changesM(sections).filter((atM) => atM > startM && atM < endM)) {
    if (Math.min(cutM - cutsM.at(-1)!, endM - cutM) >= LEAST_REACH_M) cutsM.push(cutM);
    else notes.add('shortReach', link.id);
  }
  return cutsM.map((fromM, i) => {
    const toM = cutsM.at(i + 1) ?? endM;
    const { profile, friction } =
      leastBy(sections, ({ chainageM }) => Math.abs(chainageM - (fromM + toM) / 2)) ??
      link.barrel ??
      ASSUMED_BARREL;
    const conduit: Conduit = {
      type: 'conduit',
      profile,
      friction,
      lengthM: toM - fromM,
      barrelCount,
      losses: [0, 0, 0],
    };
    if (sections.length > 0)
      conduit.invertsM = [
        fromM === 0 ? bedM[0] : interpolate(chainagesM, bedM, fromM),
        interpolate(chainagesM, bedM, toM),
      ];
    return { endM: toM, parts: [conduit] };
  });
}

/** Where the bed bends, and halfway between sections that differ. */
function changesM(sections: CrossSection[]): number[] {
  return sections.slice(1).flatMap((section, i) => {
    const [before, after] = [sections[i], sections.at(i + 2)];
    const found = isAlike(before, section) ? [] : [(before.chainageM + section.chainageM) / 2];
    if (!after) return found;
    const straightM = interpolate(
      [before.chainageM, after.chainageM],
      [before, after].map(invertLevelM),
      section.chainageM,
    );
    const isBent = Math.abs(straightM - invertLevelM(section)) > BED_TOLERANCE_M;
    return isBent ? [...found, section.chainageM] : found;
  });
}

function isAlike(a: CrossSection, b: CrossSection): boolean {
  const key = (value: Profile | Friction): string => JSON.stringify({ ...value, id: '' });
  return key(a.profile) === key(b.profile) && key(a.friction) === key(b.friction);
}
