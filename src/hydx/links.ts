// Verbinding.csv: pipes, open channels, and the links that are a structure.
import type { Friction } from '../hydraulics/friction.js';
import type { Profile } from '../hydraulics/profile.js';
import type { FlowDirection, Structure } from '../hydraulics/structure.js';
import { distanceBetween } from '../network/geometry.js';
import type { LinkData } from '../network/types.js';
import type { NodeDraft } from './nodes.js';
import { Profiles } from './profiles.js';
import type { Reading } from './reading.js';
import { readOrifice, readPump, readWeir } from './structures.js';
import type { Row } from './table.js';

const STRUCTURE_TYPES = { PMP: 'pump', OVS: 'weir', DRP: 'weir', DRL: 'orifice' } as const;
const LINK_TYPES = { GSL: 'pipe', ITR: 'pipe', OPL: 'channel', ...STRUCTURE_TYPES } as const;
type LinkType = (typeof LINK_TYPES)[keyof typeof LINK_TYPES];

const DIRECTIONS: Record<string, FlowDirection> = {
  OPN: 'both',
  GSL: 'none',
  '1_2': 'forward',
  '2_1': 'backward',
};

/** For a link within one manhole. */
const LEAST_LENGTH_M = 1;

/** A link whose sections wait for the sizes and levels that its neighbours may have to supply. */
export interface LinkDraft {
  link: LinkData;
  type: LinkType;
  ends: [NodeDraft, NodeDraft];
  conduit?: {
    profile?: Profile;
    friction: Friction;
    invertsM: (number | undefined)[];
    isShut: boolean;
  };
}

/** Adds an outfall to `nodes` for a structure that leads out of the network. */
export function readLinks(nodes: Map<string, NodeDraft>, reading: Reading): LinkDraft[] {
  reading.tables.Verbinding.require(
    'KN1_IDE',
    'KN2_IDE',
    'VRB_TYP',
    'BOB_KN1',
    'BOB_KN2',
    'PRO_IDE',
  );
  reading.faults.throwIfAny();
  const profiles = new Profiles(reading);
  return reading.objectRows('Verbinding').flatMap((row) => {
    if (row.peek('VRB_TYP') === undefined) row.fault('VRB_TYP', 'is empty');
    const type = row.choice('VRB_TYP', LINK_TYPES);
    const isConduit = type === 'pipe' || type === 'channel';
    const ends = endsOf(row, isConduit, nodes, reading);
    if (!type || !ends) return [];

    const properties = reading.propertiesOf('link', row, ['LEI_IDE', 'INZ_TYP']);
    const [from, to] = ends.map(({ node }) => node.id);
    const link = {
      id: row.id,
      from,
      to,
      lengthM: lengthOf(row, ends, isConduit, reading),
      properties,
    };
    const draft: LinkDraft = { link, type, ends };
    const direction = row.choice('STR_RCH', DIRECTIONS) ?? 'both';
    if (isConduit) addConduit(draft, row, direction, profiles, reading);
    else addStructure(draft, row, direction, profiles, reading);
    const initialLevelM = row.number('INI_NIV');
    if (ends.some(({ streetM = Infinity }) => initialLevelM! > streetM))
      reading.doubt('link', row.id, 'with an initial level above the street, which is passed over');
    else for (const { node } of ends) node.initialLevelM ??= initialLevelM;
    return draft;
  });
}

function endsOf(
  row: Row,
  isConduit: boolean,
  nodes: Map<string, NodeDraft>,
  reading: Reading,
): LinkDraft['ends'] | undefined {
  const [from, to] = ['KN1_IDE', 'KN2_IDE'].map((column) => {
    const id = row.reference(column);
    return id === undefined
      ? undefined
      : (nodes.get(id) ?? row.fault(column, 'is not in Knooppunt.csv'));
  });
  if (from && to && from !== to) return [from, to];
  if (from && !to && !isConduit) {
    const { x, y } = from.node;
    const outfall = { node: { id: `${row.id}_out`, x, y, outlet: {} }, areaM2: 0, chamber: {} };
    nodes.set(outfall.node.id, outfall);
    reading.assume('structure', row.id, 'without a second node, taken to lead out of the network');
    return [from, outfall];
  }
  reading.leaveOut('link', row, 'for want of two different nodes');
  return undefined;
}

/** The distance between nodes is NaN while one of them has no place. */
function lengthOf(row: Row, ends: NodeDraft[], isConduit: boolean, reading: Reading): number {
  const drawnM = distanceBetween(ends[0].node, ends[1].node) || 0;
  const lengthM = row.size('VRB_LEN');
  if (isConduit && lengthM === undefined)
    reading.assume('link', row.id, 'without a length, taken as the distance between the nodes');
  if (isConduit && lengthM !== undefined && lengthM < drawnM / 2 - 5)
    reading.doubt('link', row.id, 'under half as long as the distance between the nodes');
  return lengthM ?? Math.max(drawnM, LEAST_LENGTH_M);
}

function addConduit(
  draft: LinkDraft,
  row: Row,
  direction: FlowDirection,
  profiles: Profiles,
  reading: Reading,
): void {
  const { link, type, ends } = draft;
  const invertsM = ['BOB_KN1', 'BOB_KN2'].map((column) => row.number(column));
  const [forwardLoss, backwardLoss] = [
    ['INV_KN1', 'UTV_KN2'],
    ['INV_KN2', 'UTV_KN1'],
  ].map(([entry, exit]) => (row.amount(entry) ?? 0) + (row.amount(exit) ?? 0));
  const runsBack = direction === 'both' ? invertsM[1]! > invertsM[0]! : direction === 'backward';
  link.minorLoss = (runsBack ? backwardLoss : forwardLoss) || undefined;

  // A flap gate opens in a link's drawn direction only.
  if (direction === 'backward') {
    [link.from, link.to] = [link.to, link.from];
    ends.reverse();
    invertsM.reverse();
  }
  if (direction === 'forward' || direction === 'backward') link.hasFlapGate = true;
  if (direction !== 'both') {
    const state = direction === 'none' ? 'shut' : 'given a non-return valve';
    reading.doubt('pipe', row.id, `${state} by STR_RCH, which other programs may not heed`);
  }
  draft.conduit = {
    profile: profiles.profileOf(row, type === 'pipe'),
    friction: profiles.frictionOf(row, type === 'pipe'),
    invertsM,
    isShut: direction === 'none',
  };
}

function addStructure(
  { link, type, ends }: LinkDraft,
  linkRow: Row,
  direction: FlowDirection,
  profiles: Profiles,
  reading: Reading,
): void {
  const row = reading.tables.Kunstwerk.rowsOf(link.id).find(
    (own) => own.peek('KWK_TYP')?.toUpperCase() !== 'UIT',
  );
  const ownType = row?.choice('KWK_TYP', STRUCTURE_TYPES);
  if (ownType && ownType !== type) row!.fault('KWK_TYP', `is not the VRB_TYP of ${linkRow.place}`);

  const placed = { id: link.id, chainageM: link.lengthM / 2, direction };
  let structure: Structure | undefined;
  if (row && type === 'pump') structure = readPump(row, placed, reading);
  else if (row && type === 'weir') structure = readWeir(row, placed, reading);
  else if (row) structure = readOrifice(row, placed, profiles.profileOf(linkRow, true), reading);

  if (structure) link.structures = [structure];
  else {
    link.isStructure = true;
    if (type === 'pump' || direction === 'forward') link.hasFlapGate = true;
    reading.doubt(type, link.id, 'without a capacity, size or level, taken as a wide opening');
  }
  // Older exports put the outside level on the weir, instead of on an outlet behind it.
  const waterLevelM = type === 'weir' && ends[1].node.outlet ? row?.number('BWS_NIV') : undefined;
  if (waterLevelM !== undefined) ends[1].node.outlet!.waterLevelM ??= waterLevelM;
}
