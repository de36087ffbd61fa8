import { highest, lowest } from '../../base/numbers.js';
import type { Friction } from '../../hydraulics/friction.js';
import { heightM, isClosed } from '../../hydraulics/profile.js';
import { ASSUMED_GRADIENT } from '../../network/link-hydraulics.js';
import type { CrossSection } from '../../network/types.js';
import { type LinkDraft, linksByNode, type NodeDraft } from './drafts.js';
import type { Reading } from './reading.js';

/** The ground over the crown of a pipe. */
const COVER_M = 1;
/** Stands for a pipe of unknown size, only to tell how deep a manhole is. */
const USUAL_PIPE_HEIGHT_M = 0.3;
const CHAMBER_AREA_M2 = 1;
const PIPE_FRICTION: Friction = { law: 'WhiteColebrook', value: 0.003 };
const CHANNEL_FRICTION: Friction = { law: 'Manning', value: 0.023 };

type Floors = Map<NodeDraft, number>;
type LinksAt = (node: NodeDraft) => LinkDraft[];

/**
 * Gives manholes their chambers and links their sections. An island without a single level gets
 * neither: its manholes are only marked, and its links have a barrel at most.
 */
export function fillLevels(nodes: NodeDraft[], links: LinkDraft[], reading: Reading): void {
  forgetLevelsIfAllZero(nodes, links);
  const byNode = linksByNode(links);
  const linksAt: LinksAt = (node) => byNode.get(node) ?? [];
  const floors = floorsOf(nodes, linksAt, reading);
  for (const link of links) placeProfile(link, floors, reading);
  for (const draft of nodes.filter(({ kind }) => kind === 'manhole')) {
    const floorM = floors.get(draft);
    if (floorM !== undefined) placeChamber(draft, floorM, linksAt(draft), reading);
    else {
      draft.node.isManhole = true;
      reading.note('manhole', draft.node.id, 'without levels, and so without depth or storage');
    }
  }
}

/** Programs that cannot write an empty number write 0. */
function forgetLevelsIfAllZero(nodes: NodeDraft[], links: LinkDraft[]): void {
  if (nodes.some(({ floorM, streetM }) => floorM || streetM)) return;
  if (links.some(({ invertsM }) => invertsM.some(Boolean))) return;
  for (const node of nodes) node.floorM = node.streetM = undefined;
  for (const link of links) link.invertsM = [undefined, undefined];
}

const invertAt = (node: NodeDraft, link: LinkDraft): number | undefined =>
  link.invertsM[link.ends.indexOf(node)];

const pipeHeightM = ({ profile }: LinkDraft): number =>
  profile ? heightM(profile) : USUAL_PIPE_HEIGHT_M;

function floorsOf(nodes: NodeDraft[], linksAt: LinksAt, reading: Reading): Floors {
  const floors: Floors = new Map();
  const assume = (node: NodeDraft, floorM: number, how: string): void => {
    floors.set(node, floorM);
    if (node.kind === 'manhole') reading.note('manhole', node.node.id, `without a floor, ${how}`);
  };
  for (const node of nodes) {
    const invertM = lowest(linksAt(node).flatMap((link) => invertAt(node, link) ?? []));
    if (node.floorM !== undefined) floors.set(node, node.floorM);
    else if (invertM < Infinity) assume(node, invertM, 'given the lowest invert there');
    else if (node.streetM !== undefined) {
      const pipeM = Math.max(USUAL_PIPE_HEIGHT_M, ...linksAt(node).map(pipeHeightM));
      assume(node, node.streetM - COVER_M - pipeM, `given one for ${COVER_M} m of cover`);
    }
  }
  // A Map's iterator also visits what is added on the way, so this is a breadth-first search.
  for (const [node, floorM] of floors) {
    for (const other of linksAt(node).flatMap(({ ends }) => ends))
      if (!floors.has(other)) assume(other, floorM, "given a neighbour's");
  }
  return floors;
}

function placeProfile(draft: LinkDraft, floors: Floors, reading: Reading): void {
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
    ...((isSizeAssumed || invertsM[i] === undefined) && { isAssumed: true }),
  }));
}

function placeChamber(
  draft: NodeDraft,
  floorM: number,
  links: LinkDraft[],
  reading: Reading,
): void {
  const { node, streetM, areaM2 = CHAMBER_AREA_M2, streetAreaM2, isSealed } = draft;
  const crownM = highest([
    floorM + USUAL_PIPE_HEIGHT_M,
    ...links.map((link) => (invertAt(draft, link) ?? floorM) + pipeHeightM(link)),
  ]);
  const hasStreet = streetM !== undefined && streetM >= floorM;
  if (!hasStreet) {
    const cause =
      streetM === undefined ? 'without a street level' : 'with the street below the pipes';
    reading.note('manhole', node.id, `${cause}, given ${COVER_M} m over the highest crown`);
  }
  if (draft.areaM2 === undefined)
    reading.note('manhole', node.id, `without a size, given ${CHAMBER_AREA_M2} m²`);
  const isAssumed = !hasStreet || draft.floorM === undefined || draft.areaM2 === undefined;
  node.chambers = [
    {
      id: node.id,
      levelsM: [floorM, hasStreet ? streetM : crownM + COVER_M],
      areasM2: [areaM2, areaM2],
      interpolation: 'block',
      ...(isSealed ? { isSealed } : streetAreaM2 && { streetAreaM2 }),
      ...(isAssumed && { isAssumed }),
    },
  ];
}
