import { highest, leastBy, lowest, sum } from '../base/numbers.js';
import { fullBoreFlow, headLossM } from '../hydraulics/full-bore.js';
import { bottomLevelM, isClosed, wetSection } from '../hydraulics/profile.js';
import {
  dischargeM3PerS,
  type FlowDirection,
  isCulvert,
  pumpShare,
  sillLevelM,
  type Structure,
} from '../hydraulics/structure.js';
import type { Barrel, CrossSection, LinkData, LinkHydraulics } from './types.js';

/** A level pipe still carries water, under the slope of the water surface. */
export const LEAST_GRADIENT = 5e-4;

/** For a link without levels: 1 in 500, usual for a sewer in flat country. */
export const ASSUMED_GRADIENT = 2e-3;

/** The head at which a structure's capacity is stated. */
const RATED_HEAD_M = 0.3;

export function invertLevelM(section: CrossSection): number {
  return section.shiftM + bottomLevelM(section.profile);
}

/** The section that passes the least. */
export function governingSection({ sections = [] }: LinkData): CrossSection | undefined {
  if (sections.every(({ profile }) => profile === sections[0].profile)) return sections.at(0);
  return leastBy(
    sections,
    (s) => fullBoreFlow(s.profile, s.friction, LEAST_GRADIENT).capacityM3PerS,
  );
}

export function linkHydraulics(link: LinkData): LinkHydraulics {
  const conduit = withFittings(link, conduitHydraulics(link));
  if (!link.structures?.length) return conduit;

  const groups = sideBySide(link.structures);
  const ratedM3PerS = (group: Structure[]): number => sum(group.map(ratedDischargeM3PerS));
  const bottleneck = leastBy(groups, ratedM3PerS)!;
  // A pump or weir sets the flow by itself; a culvert or bridge can only narrow its channel.
  const isControlled = !link.structures.every(isCulvert) || conduit.kind === 'unknown';
  const sillM = highest(groups.map((group) => lowest(group.map(sillLevelM))));
  const highestSillM = Math.max(sillM, conduit.sillLevelM ?? -Infinity);
  return {
    ...conduit,
    kind: isControlled ? 'structure' : conduit.kind,
    structureType: bottleneck[0].type,
    direction: directionThrough(groups, link),
    sillLevelM: Number.isFinite(highestSillM) ? highestSillM : undefined,
    capacityM3PerS: Math.min(
      ratedM3PerS(bottleneck),
      isControlled ? Infinity : conduit.capacityM3PerS!,
    ),
  };
}

function ratedDischargeM3PerS(structure: Structure): number {
  const isReduced = structure.type === 'pump' && structure.curve?.by === 'head';
  const share = isReduced ? pumpShare(structure, 0, RATED_HEAD_M) : 1;
  return share * dischargeM3PerS(structure, RATED_HEAD_M);
}

function withFittings(
  { barrelCount = 1, hasFlapGate, flowLimitM3PerS }: LinkData,
  conduit: LinkHydraulics,
): LinkHydraulics {
  if (hasFlapGate) conduit.direction = 'forward';
  conduit.storageM3 *= barrelCount;
  if (conduit.capacityM3PerS !== undefined) {
    conduit.capacityM3PerS = Math.min(
      barrelCount * conduit.capacityM3PerS,
      flowLimitM3PerS ?? Infinity,
    );
  }
  return conduit;
}

function conduitHydraulics(link: LinkData): LinkHydraulics {
  const section = governingSection(link);
  if (!section && link.barrel) return barrelHydraulics(link.barrel, link.lengthM);
  if (!section) return { kind: 'unknown', direction: 'both', storageM3: 0 };

  const inverts = link.sections!.map(invertLevelM);
  const [invertFromM, invertToM] = [inverts[0], inverts[inverts.length - 1]];
  const gradient = link.lengthM > 0 ? (invertFromM - invertToM) / link.lengthM : 0;
  const drivingGradient = Math.max(Math.abs(gradient), LEAST_GRADIENT);
  const flow = fullBoreFlow(section.profile, section.friction, drivingGradient);
  return {
    kind: isClosed(section.profile) ? 'pipe' : 'channel',
    direction: 'both',
    invertFromM,
    invertToM,
    sillLevelM: highest(inverts),
    gradient,
    ...flow,
    headLossM: headLossM(flow, link.lengthM),
    storageM3: fullVolumeM3(link.sections!, link.lengthM),
  };
}

function barrelHydraulics({ profile, friction }: Barrel, lengthM: number): LinkHydraulics {
  const flow = fullBoreFlow(profile, friction, ASSUMED_GRADIENT);
  return {
    kind: isClosed(profile) ? 'pipe' : 'channel',
    direction: 'both',
    ...flow,
    headLossM: headLossM(flow, lengthM),
    storageM3: wetSection(profile).totalAreaM2 * lengthM,
  };
}

/** Each section stands for the reach up to halfway to its neighbours. */
export function reachLengthsM(sections: CrossSection[], lengthM: number): number[] {
  const halfway = (i: number): number => (sections[i - 1].chainageM + sections[i].chainageM) / 2;
  return sections.map(
    (_, i) => (i + 1 < sections.length ? halfway(i + 1) : lengthM) - (i > 0 ? halfway(i) : 0),
  );
}

function fullVolumeM3(sections: CrossSection[], lengthM: number): number {
  const reachesM = reachLengthsM(sections, lengthM);
  return sum(sections.map(({ profile }, i) => wetSection(profile).totalAreaM2 * reachesM[i]));
}

/** The structures of a link, grouped by chainage. The groups are in series. */
export function sideBySide(structures: Structure[]): Structure[][] {
  const chainages = [...new Set(structures.map(({ chainageM }) => chainageM))];
  return chainages.map((at) => structures.filter(({ chainageM }) => chainageM === at));
}

function directionThrough(groups: Structure[][], { controls = [] }: LinkData): FlowDirection {
  const canOpen = (structure: Structure): boolean =>
    dischargeM3PerS(structure, 1) > 0 ||
    controls.some(({ sets, structureId }) => sets === 'gateLevelM' && structureId === structure.id);
  const passes = (way: FlowDirection): boolean =>
    groups.every((group) =>
      group.some((structure) => [way, 'both'].includes(structure.direction) && canOpen(structure)),
    );
  if (passes('forward')) return passes('backward') ? 'both' : 'forward';
  return passes('backward') ? 'backward' : 'none';
}
