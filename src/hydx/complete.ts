// Gives nodes their chambers and pipes their sections. Exports of asset data have gaps, which the neighbours fill.
import { groupBy } from '../base/lists.js';
import { highest, leastBy, lowest, median } from '../base/numbers.js';
import { TYPICAL_DEPTH_M } from '../hydraulics/chamber.js';
import { heightM } from '../hydraulics/profile.js';
import { ASSUMED_BARREL } from '../network/assumptions.js';
import type { LinkDraft } from './links.js';
import type { NodeDraft } from './nodes.js';
import type { Reading } from './reading.js';

/** A link at a node, with the number of that end. */
interface Joint {
  draft: LinkDraft;
  end: number;
}

export function complete(nodes: NodeDraft[], links: LinkDraft[], reading: Reading): void {
  const joints = groupBy(
    links.flatMap((draft) => [0, 1].map((end) => ({ draft, end }))),
    ({ draft, end }) => draft.ends[end],
  );
  const jointsAt = (node: NodeDraft): Joint[] => joints.get(node) ?? [];
  for (const node of nodes) {
    placeNode(node, jointsAt(node), reading);
    addChamber(node, jointsAt(node), reading);
  }
  for (const link of links) addSections(link, link.ends.flatMap(jointsAt), reading);
}

const neighbourAt = ({ draft, end }: Joint): NodeDraft => draft.ends[1 - end];

function placeNode({ node }: NodeDraft, joints: Joint[], reading: Reading): void {
  if (!Number.isNaN(node.x + node.y)) return;
  const near = joints.map(neighbourAt).find((own) => !Number.isNaN(own.node.x + own.node.y));
  if (near) {
    [node.x, node.y] = [near.node.x, near.node.y];
    return reading.assume('node', node.id, 'without coordinates, put at a neighbour');
  }
  const [row] = reading.tables.Knooppunt.rowsOf(node.id);
  row?.fault('KNP_XCO', 'or KNP_YCO is missing, here and at its neighbours');
}

function addChamber(draft: NodeDraft, joints: Joint[], reading: Reading): void {
  const { node, areaM2, chamber } = draft;
  const invertsM = joints.flatMap(({ draft, end }) => draft.conduit?.invertsM[end] ?? []);
  const pipesM = invertsM.length > 0 ? lowest(invertsM) : undefined;
  const streetsNearM = joints.flatMap((joint) => neighbourAt(joint).streetM ?? []);
  const isGiven = draft.floorM !== undefined && draft.streetM !== undefined;
  if (node.outlet && !(isGiven && draft.floorM! < draft.streetM!)) return;

  let { floorM, streetM } = draft;
  if (streetM !== undefined && streetM < highest(invertsM))
    reading.doubt('node', node.id, 'with the street below the invert of a pipe');
  if (isGiven && streetM! < floorM!) {
    reading.doubt('node', node.id, 'with the street below the floor, which is lowered');
    floorM = undefined;
  }
  floorM ??= pipesM !== undefined && !(streetM! < pipesM) ? pipesM : undefined;
  if (floorM === undefined && streetM === undefined) {
    node.isManhole = true;
    return reading.assume('node', node.id, 'without any level, also on its pipes');
  }
  floorM ??= streetM! - TYPICAL_DEPTH_M;
  if (draft.floorM === undefined)
    reading.assume(
      'node',
      node.id,
      `without a floor, put at the lowest pipe or ${TYPICAL_DEPTH_M} m deep`,
    );
  if (streetM === undefined) {
    const nearM = median(streetsNearM);
    const topM = highest([floorM, ...invertsM]);
    streetM = nearM !== undefined && nearM > topM ? nearM : topM + TYPICAL_DEPTH_M;
    reading.assume(
      'node',
      node.id,
      `without a street level, given a neighbour's or ${TYPICAL_DEPTH_M} m above the pipes`,
    );
  }
  node.chambers = [
    {
      id: node.id,
      levelsM: [floorM, streetM],
      areasM2: [areaM2, areaM2],
      interpolation: 'block',
      ...chamber,
      ...(!isGiven && { isAssumed: true }),
    },
  ];
}

function addSections({ link, ends, conduit }: LinkDraft, joints: Joint[], reading: Reading): void {
  if (!conduit) return;
  const { friction, invertsM, isShut } = conduit;
  const profilesNear = joints.flatMap(({ draft }) => draft.conduit?.profile ?? []);
  const profile = conduit.profile ?? leastBy(profilesNear, heightM) ?? ASSUMED_BARREL.profile;
  if (!conduit.profile)
    reading.assume(
      'link',
      link.id,
      "without a size, given the smallest neighbour's or else 400 mm",
    );

  const levelsM = ends.map(({ node }, end) => invertsM[end] ?? node.chambers?.[0].levelsM[0]);
  const [fromM, toM] = [levelsM[0] ?? levelsM[1], levelsM[1] ?? levelsM[0]];
  const lacksInvert = invertsM.includes(undefined);
  const mark = (!conduit.profile || lacksInvert) && { isAssumed: true };
  if (fromM === undefined || toM === undefined) {
    link.barrel = { profile, friction, ...(!conduit.profile && mark) };
    reading.assume('link', link.id, 'without any level, also on its nodes');
  } else {
    link.sections = [
      { chainageM: 0, shiftM: fromM, profile, friction, ...mark },
      { chainageM: link.lengthM, shiftM: toM, profile, friction, ...mark },
    ];
    if (lacksInvert) reading.assume('link', link.id, "without an invert, given the node's floor");
  }
  // A slide halfway, so that the pipe still stores water.
  if (isShut)
    link.structures = [
      {
        ...{ id: link.id, chainageM: link.lengthM / 2, direction: 'none', type: 'orifice' },
        crestLevelM: Math.max(fromM ?? 0, toM ?? 0),
        crestWidthM: heightM(profile),
        gateLevelM: Math.max(fromM ?? 0, toM ?? 0),
        dischargeCoefficient: 1,
      },
    ];
}
