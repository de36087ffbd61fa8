import { highest, leastBy, mean, median } from '../../base/numbers.js';
import type { Friction } from '../../hydraulics/friction.js';
import { heightM, isClosed } from '../../hydraulics/profile.js';
import { ASSUMED_GRADIENT } from '../../network/link-hydraulics.js';
import type { CrossSection } from '../../network/types.js';
import { lowestInvertM } from './derive-levels.js';
import { type LinkDraft, type LinksAt, type NodeDraft, otherEnd } from './drafts.js';
import type { Reading } from './reading.js';

/** The ground over the crown of a pipe. */
const COVER_M = 1;
/** On a hill, a neighbour's street says little of this one. */
const MOST_COVER_M = 5;
/** Stands for a pipe of unknown size, only to tell how deep a manhole is. */
const USUAL_PIPE_HEIGHT_M = 0.3;
const CHAMBER_AREA_M2 = 1;
const PIPE_FRICTION: Friction = { law: 'WhiteColebrook', value: 0.003 };
const CHANNEL_FRICTION: Friction = { law: 'Manning', value: 0.023 };

type Floors = Map<NodeDraft, number>;

/**
 * Gives manholes their chambers and links their sections. An island without a single level gets
 * neither: its manholes are only marked, and its links have a barrel at most.
 */
export function fillLevels(
  nodes: NodeDraft[],
  links: LinkDraft[],
  linksAt: LinksAt,
  reading: Reading,
): void {
  const known = knownFloors(nodes, linksAt, reading);
  const floors = allFloors(nodes, known, linksAt, reading);
  for (const link of links) placeProfile(link, floors, known, reading);

  const usualDepthM = median(
    [...known].flatMap(([{ streetM }, floorM]) => (streetM! > floorM ? streetM! - floorM : [])),
  );
  for (const draft of nodes.filter(({ kind }) => kind === 'manhole')) {
    const floorM = floors.get(draft);
    if (floorM !== undefined)
      placeChamber(draft, floorM, streetOf(draft, floorM, usualDepthM, linksAt, reading), reading);
    else {
      draft.node.isManhole = true;
      reading.note('manhole', draft.node.id, 'without levels, and so without depth or storage');
    }
  }
}

const invertAt = (node: NodeDraft, link: LinkDraft): number | undefined =>
  link.invertsM[link.ends.indexOf(node)];

const pipeHeightM = ({ profile }: LinkDraft): number =>
  profile ? heightM(profile) : USUAL_PIPE_HEIGHT_M;

/** The floors that the source gives, or that its inverts show. */
function knownFloors(nodes: NodeDraft[], linksAt: LinksAt, reading: Reading): Floors {
  const floors: Floors = new Map();
  for (const node of nodes) {
    const floorM = node.floorM ?? lowestInvertM(node, linksAt);
    if (floorM === undefined) continue;
    floors.set(node, floorM);
    if (node.floorM === undefined && node.kind === 'manhole')
      reading.note('manhole', node.node.id, 'without a floor, given the lowest invert there');
  }
  return floors;
}

function allFloors(nodes: NodeDraft[], known: Floors, linksAt: LinksAt, reading: Reading): Floors {
  const floors = new Map(known);
  const assume = (node: NodeDraft, floorM: number): void => {
    floors.set(node, floorM);
    if (node.kind === 'manhole')
      reading.note(
        'manhole',
        node.node.id,
        'without a floor or inverts, given one from the levels around',
      );
  };
  const [above, below] = [nearestKnown(known, linksAt, 0), nearestKnown(known, linksAt, 1)];
  for (const node of nodes.filter((one) => !known.has(one))) {
    const [up, down] = [above.get(node), below.get(node)];
    const pipeM = Math.max(USUAL_PIPE_HEIGHT_M, ...linksAt(node).map(pipeHeightM));
    const highestM = (node.streetM ?? Infinity) - pipeM;
    if (up && down) {
      const share = up.distanceM / (up.distanceM + down.distanceM) || 0;
      assume(node, Math.min(up.floorM + share * (down.floorM - up.floorM), highestM));
    } else if (node.streetM !== undefined) {
      // A sewer runs downhill, whatever the street does.
      const coveredM = Math.min(highestM - COVER_M, up?.floorM ?? Infinity);
      assume(node, Math.min(Math.max(coveredM, down?.floorM ?? -Infinity), highestM));
    }
  }
  // A Map's iterator also visits what is added on the way, so this is a breadth-first search.
  for (const [node, floorM] of floors) {
    for (const other of linksAt(node).flatMap(({ ends }) => ends))
      if (!floors.has(other)) assume(other, floorM);
  }
  return floors;
}

/** For each node, the first known floor that pipes lead to: upstream for `side` 0, downstream for 1. */
function nearestKnown(
  known: Floors,
  linksAt: LinksAt,
  side: 0 | 1,
): Map<NodeDraft, { floorM: number; distanceM: number }> {
  const nearest = new Map([...known].map(([node, floorM]) => [node, { floorM, distanceM: 0 }]));
  for (const [node, { floorM, distanceM }] of nearest) {
    for (const { ends, link, isConduit } of linksAt(node)) {
      const next = ends[1 - side];
      if (!isConduit || ends[side] !== node || known.has(next)) continue;
      // Where branches meet, the sewer must be deep enough for the lowest.
      const options = [
        nearest.get(next) ?? [],
        { floorM, distanceM: distanceM + link.lengthM },
      ].flat();
      nearest.set(
        next,
        leastBy(options, (option) => option.floorM)!,
      );
    }
  }
  return nearest;
}

function placeProfile(draft: LinkDraft, floors: Floors, known: Floors, reading: Reading): void {
  const { link, ends, profile, invertsM, isSizeAssumed } = draft;
  if (!profile) return;
  const friction = draft.friction ?? (isClosed(profile) ? PIPE_FRICTION : CHANNEL_FRICTION);
  if (!draft.friction)
    reading.note('link', link.id, 'without roughness, given k = 3 mm, or n = 0.023 if open');

  if (!floors.has(ends[0])) {
    link.barrel = { profile, friction, ...(isSizeAssumed && { isAssumed: true }) };
    reading.note('link', link.id, `without levels, rated at 1 in ${1 / ASSUMED_GRADIENT}`);
    return;
  }
  if (invertsM.includes(undefined))
    reading.note('link', link.id, "without an invert, given its node's floor");
  link.sections = ends.map((end, i): CrossSection => ({
    chainageM: i * link.lengthM,
    shiftM: invertsM[i] ?? floors.get(end)!,
    profile,
    friction,
    // A pipe that meets a known floor is ordinary data, and no guess.
    ...((isSizeAssumed || !known.has(end)) && { isAssumed: true }),
  }));
}

/** A street that is guessed too low would spill first, and keep its neighbours dry. */
function streetOf(
  draft: NodeDraft,
  floorM: number,
  usualDepthM: number | undefined,
  linksAt: LinksAt,
  reading: Reading,
): number {
  if (draft.streetM !== undefined && draft.streetM >= floorM) return draft.streetM;
  const links = linksAt(draft);
  const crownM = highest([
    floorM + USUAL_PIPE_HEIGHT_M,
    ...links.map((link) => (invertAt(draft, link) ?? floorM) + pipeHeightM(link)),
  ]);
  const aroundM = links.flatMap((link) => otherEnd(link, draft).streetM ?? []);
  const likelyM = aroundM.length > 0 ? mean(aroundM) : floorM + (usualDepthM ?? NaN);
  const how =
    usualDepthM === undefined && aroundM.length === 0
      ? `given ${COVER_M} m over the highest crown`
      : "given its neighbours', or the usual depth";
  reading.note('manhole', draft.node.id, `without a street level, ${how}`);
  if (likelyM > crownM && likelyM < crownM + MOST_COVER_M) return likelyM;
  return Math.max(crownM + COVER_M, floorM + (usualDepthM ?? 0));
}

function placeChamber(draft: NodeDraft, floorM: number, streetM: number, reading: Reading): void {
  const { node, areaM2 = CHAMBER_AREA_M2, streetAreaM2, isSealed } = draft;
  if (draft.areaM2 === undefined)
    reading.note('manhole', node.id, `without a size, given ${CHAMBER_AREA_M2} m²`);
  const isAssumed = [draft.streetM, draft.floorM, draft.areaM2].includes(undefined);
  node.chambers = [
    {
      id: node.id,
      levelsM: [floorM, streetM],
      areasM2: [areaM2, areaM2],
      interpolation: 'block',
      ...(isSealed ? { isSealed } : streetAreaM2 && { streetAreaM2 }),
      ...(isAssumed && { isAssumed }),
    },
  ];
}
