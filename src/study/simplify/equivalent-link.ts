import { sum } from '../../base/numbers.js';
import { GRAVITY_M_PER_S2 as G } from '../../hydraulics/constants.js';
import type { Friction } from '../../hydraulics/friction.js';
import { bottomLevelM, isClosed, type Profile, wetSection } from '../../hydraulics/profile.js';
import { merged } from '../../network/graph.js';
import { governingSection } from '../../network/link-hydraulics.js';
import { NONE } from '../../network/path-forest.js';
import type { CrossSection, LinkData, Point } from '../../network/types.js';
import type { Reach } from './reach.js';
import type { Reduction } from './reduction.js';

const JOINT_GAP_M = 0.01;

/** One link with the length, volume and full-bore losses of a reach, and so with its travel time. */
export function equivalentLink(reduction: Reduction, reach: Reach, original: LinkData): LinkData {
  const { nodes, links } = reduction.topology;
  const { ends, lengthM } = reach;
  const [from, to] = ends.map(({ node }) => nodes[node].id);
  const entries = entriesOf(reduction, reach);
  const isMerged = entries.length > 1;
  if (!isMerged && from === original.from && to === original.to) return original;
  const moved = merged(original, { from, to, vertices: verticesOf(reduction, reach, entries) });
  if (!isMerged) return moved;

  const { barrelCount = 1 } = original;
  const parts = entries.map((entry) => links[entry >> 1]);
  // No one shape holds a channel's storage at every level, so a channel keeps all of its sections.
  if (
    parts.some(({ kind }) => kind === 'channel') &&
    parts.every((part) => part.sections?.length && part.barrelCount === original.barrelCount)
  )
    return merged(moved, {
      lengthM,
      sections: sectionsInSeries(parts, entries),
      minorLoss: sum(parts.map(({ minorLoss = 0 }) => minorLoss)) || undefined,
    });

  const model = governingSection(links[reach.link]) ?? original.barrel;
  if (!model) return merged(moved, { lengthM });
  const { profile, friction } =
    reach.isUniform || lengthM === 0 ? model : equivalentBore(model.profile, reach, barrelCount);
  const flowAreaM2 = barrelCount * wetSection(profile).flowAreaM2;
  const fitted = merged(moved, {
    lengthM,
    minorLoss: 2 * G * flowAreaM2 ** 2 * reach.localResistance || undefined,
  });
  const { isAssumed } = model;
  if (ends.some(({ invertM }) => Number.isNaN(invertM)))
    return { ...fitted, sections: undefined, barrel: { profile, friction, isAssumed } };
  const sections = ends.map(({ invertM }, end) => ({
    chainageM: end * lengthM,
    shiftM: invertM - bottomLevelM(profile),
    profile,
    friction,
    isAssumed,
  }));
  return merged(fitted, { sections });
}

/** The volume sets the size, and then the resistance sets Manning's n: h = n²·L·Q² / (A²·R^(4/3)). */
function equivalentBore(
  shape: Profile,
  { link, lengthM, volumeM3, resistance }: Reach,
  barrelCount: number,
): { profile: Profile; friction: Friction } {
  const areaRatio = volumeM3 / lengthM / barrelCount / wetSection(shape).totalAreaM2;
  // An open channel keeps its banks at their level.
  const upward = isClosed(shape) ? Math.sqrt(areaRatio) : 1;
  const profile = merged(scaled(shape, areaRatio / upward, upward), { id: `merged-${link}` });
  const { flowAreaM2, perimeterM } = wetSection(profile);
  const n =
    barrelCount *
    flowAreaM2 *
    (flowAreaM2 / perimeterM) ** (2 / 3) *
    Math.sqrt(resistance / lengthM);
  return { profile, friction: { law: 'Manning', value: n } };
}

function scaled(profile: Profile, across: number, upward: number): Profile {
  const times = (values: number[], factor: number): number[] =>
    values.map((value) => factor * value);
  switch (profile.shape) {
    case 'circle':
      return { ...profile, diameterM: across * profile.diameterM };
    case 'rectangle':
      return { ...profile, widthM: across * profile.widthM, heightM: upward * profile.heightM };
    case 'table':
      return {
        ...profile,
        levelsM: times(profile.levelsM, upward),
        flowWidthsM: times(profile.flowWidthsM, across),
        totalWidthsM: times(profile.totalWidthsM, across),
      };
    case 'survey':
      return { ...profile, offsetsM: times(profile.offsetsM, across) };
  }
}

/** The ends by which the reach enters each of its links, in order. An odd one is a link's `to` end. */
function entriesOf({ joined }: Reduction, { ends }: Reach): number[] {
  const entries: number[] = [];
  for (let entry = ends[0].linkEnd; entry !== NONE; entry = joined[entry ^ 1]) entries.push(entry);
  return entries;
}

/** Each link's first and last section is repeated just inside its ends, so that it still stands for its own reach. */
function sectionsInSeries(parts: LinkData[], entries: number[]): CrossSection[] {
  let startM = 0;
  return parts.flatMap(({ sections, lengthM }, i) => {
    const gapM = Math.min(JOINT_GAP_M, lengthM / 4);
    const padded = [
      { ...sections![0], chainageM: gapM },
      ...sections!.filter(({ chainageM }) => chainageM > gapM && chainageM < lengthM - gapM),
      { ...sections!.at(-1)!, chainageM: lengthM - gapM },
    ];
    const isTurned = entries[i] & 1;
    const placed = padded.map((section) => ({
      ...section,
      chainageM: startM + (isTurned ? lengthM - section.chainageM : section.chainageM),
    }));
    startM += lengthM;
    return isTurned ? placed.reverse() : placed;
  });
}

/** The reach keeps the course of its links, through the places of the nodes that are gone. */
function verticesOf({ topology }: Reduction, { ends }: Reach, entries: number[]): Point[] {
  const { nodes, links, from, to } = topology;
  const nodeAt = (linkEnd: number): number => (linkEnd & 1 ? to : from)[linkEnd >> 1];
  const placeOf = (linkEnd: number): Point => [nodes[nodeAt(linkEnd)].x, nodes[nodeAt(linkEnd)].y];

  const points: Point[] = [];
  for (const entry of entries) {
    if (nodeAt(entry) !== ends[0].node) points.push(placeOf(entry));
    const { vertices = [] } = links[entry >> 1];
    for (const point of entry & 1 ? vertices.toReversed() : vertices) points.push(point);
  }
  if (nodeAt(ends[1].linkEnd) !== ends[1].node) points.push(placeOf(ends[1].linkEnd));
  return points;
}
