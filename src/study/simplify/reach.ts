import { GRAVITY_M_PER_S2 as G } from '../../hydraulics/constants.js';
import { heightM } from '../../hydraulics/profile.js';
import { governingSection } from '../../network/link-hydraulics.js';
import type { Topology } from '../../network/topology.js';
import type { LinkAttributes } from '../../network/types.js';

interface ReachEnd {
  node: number;
  /** NaN where it is unknown. */
  invertM: number;
  /** The end of an original link that lies here: twice its position, plus 1 for its `to` end. */
  linkEnd: number;
}

/** One link, or several in series that will become one. */
export interface Reach {
  ends: [ReachEnd, ReachEnd];
  /** The position of the link that gives it its id and shape. */
  link: number;
  /** Whether every link in it has the profile and friction of that one. */
  isUniform: boolean;
  lengthM: number;
  /** 0 where its size is unknown. */
  heightM: number;
  volumeM3: number;
  /** Running full, the friction loss is resistance·Q², and the local losses localResistance·Q². */
  resistance: number;
  localResistance: number;
  travelTimeMin: number;
  /** The runoff area that drains through it; 0 for a cross link. */
  drainedM2: number;
}

/** A pipe or channel with nothing in it. Any other link stays as it is, and so do its nodes. */
export function isPlain({
  isStructure,
  structures,
  hasFlapGate,
  flowLimitM3PerS,
}: LinkAttributes): boolean {
  return !isStructure && !structures?.length && !hasFlapGate && flowLimitM3PerS === undefined;
}

export function reachOf({ nodes, links, from, to }: Topology, link: number): Reach {
  const data = links[link];
  const [a, b] = [nodes[from[link]], nodes[to[link]]];
  const upper = a.downstreamNode === b.id ? a : b.downstreamNode === a.id ? b : undefined;
  const {
    lengthM,
    barrelCount = 1,
    minorLoss = 0,
    areaM2 = 1,
    frictionFactor = 0,
    hydraulicDiameterM = 1,
    velocityMPerS = 1,
    sections = [],
  } = data;
  const section = governingSection(data) ?? data.barrel;
  const velocityHeadPerQ2 = 1 / (2 * G * (barrelCount * areaM2) ** 2);
  return {
    ends: [
      { node: from[link], invertM: data.invertFromM ?? NaN, linkEnd: 2 * link },
      { node: to[link], invertM: data.invertToM ?? NaN, linkEnd: 2 * link + 1 },
    ],
    link,
    isUniform: sections.every(({ profile }) => profile === sections[0].profile),
    lengthM,
    heightM: section ? heightM(section.profile) : 0,
    volumeM3: data.storageM3,
    resistance: ((frictionFactor * lengthM) / hydraulicDiameterM) * velocityHeadPerQ2,
    localResistance: minorLoss * velocityHeadPerQ2,
    travelTimeMin: lengthM / velocityMPerS / 60,
    drainedM2: upper?.upstreamAreaM2 ?? 0,
  };
}

export const nearEnd = ({ ends }: Reach, node: number): ReachEnd =>
  ends[ends[0].node === node ? 0 : 1];
export const farEnd = ({ ends }: Reach, node: number): ReachEnd =>
  ends[ends[0].node === node ? 1 : 0];

/** From its lowest invert to its highest crown. */
export function levelRangeM({ ends: [a, b], heightM }: Reach): [bottomM: number, topM: number] {
  return [Math.min(a.invertM, b.invertM), Math.max(a.invertM, b.invertM) + heightM];
}

/** Two reaches that meet at a node, as one that runs the way of the longer. */
export function inSeries({ links }: Topology, a: Reach, b: Reach, node: number): Reach {
  const [main, other] = a.lengthM >= b.lengthM ? [a, b] : [b, a];
  const [kept, added] = [farEnd(main, node), farEnd(other, node)];
  return {
    ends: main.ends[0] === kept ? [kept, added] : [added, kept],
    link: main.link,
    isUniform: a.isUniform && b.isUniform && areAlike(links[a.link], links[b.link]),
    lengthM: a.lengthM + b.lengthM,
    heightM: main.heightM,
    volumeM3: a.volumeM3 + b.volumeM3,
    resistance: a.resistance + b.resistance,
    localResistance: a.localResistance + b.localResistance,
    travelTimeMin: a.travelTimeMin + b.travelTimeMin,
    drainedM2: Math.max(a.drainedM2, b.drainedM2),
  };
}

function areAlike(a: LinkAttributes, b: LinkAttributes): boolean {
  const [one, other] = [a, b].map((link) => (link.sections?.at(0) ?? link.barrel)?.friction);
  return (
    a.areaM2 === b.areaM2 &&
    a.perimeterM === b.perimeterM &&
    a.barrelCount === b.barrelCount &&
    one?.law === other?.law &&
    one?.value === other?.value
  );
}
