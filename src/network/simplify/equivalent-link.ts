import { GRAVITY_M_PER_S2 as G } from '../../hydraulics/constants.js';
import type { Friction } from '../../hydraulics/friction.js';
import { bottomLevelM, isClosed, type Profile, wetSection } from '../../hydraulics/profile.js';
import { merged } from '../graph.js';
import { governingSection } from '../link-hydraulics.js';
import { NONE } from '../path-forest.js';
import type { LinkData, Point } from '../types.js';
import type { Reach } from './reach.js';
import type { Reduction } from './reduction.js';

/** One link with the length, volume and full-bore losses of a reach, and so with its travel time. */
export function equivalentLink(reduction: Reduction, reach: Reach, original: LinkData): LinkData {
  const { nodes, links } = reduction.topology;
  const { ends, lengthM } = reach;
  const [from, to] = ends.map(({ node }) => nodes[node].id);
  const isMerged = reduction.joined[ends[0].linkEnd ^ 1] !== NONE;
  if (!isMerged && from === original.from && to === original.to) return original;
  const moved = merged(original, { from, to, vertices: verticesOf(reduction, reach) });
  if (!isMerged) return moved;

  const { barrelCount = 1 } = original;
  const model = (governingSection(links[reach.link]) ?? original.barrel)!;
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

/** The reach keeps the course of its links, through the places of the nodes that are gone. */
function verticesOf({ topology, joined }: Reduction, { ends }: Reach): Point[] {
  const { nodes, links, from, to } = topology;
  const nodeAt = (linkEnd: number): number => (linkEnd & 1 ? to : from)[linkEnd >> 1];
  const placeOf = (linkEnd: number): Point => [nodes[nodeAt(linkEnd)].x, nodes[nodeAt(linkEnd)].y];

  const points: Point[] = [];
  for (let entry = ends[0].linkEnd; entry !== NONE; entry = joined[entry ^ 1]) {
    if (nodeAt(entry) !== ends[0].node) points.push(placeOf(entry));
    const { vertices = [] } = links[entry >> 1];
    for (const point of entry & 1 ? vertices.toReversed() : vertices) points.push(point);
  }
  if (nodeAt(ends[1].linkEnd) !== ends[1].node) points.push(placeOf(ends[1].linkEnd));
  return points;
}
