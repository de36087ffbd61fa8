import type { Point } from '../../network/types.js';
import { pointsOf } from '../layer.js';
import type { LinkDraft, LinksAt, NodeDraft } from './drafts.js';
import type { NamedEnds } from './named-ends.js';
import { distanceM, NodeIndex } from './node-index.js';
import type { Reading } from './reading.js';
import { chamberSizesM } from './sizes.js';
import type { Row, Table } from './table.js';

const SAME_SPOT_M = 0.05;

const OUTFALL = /outfall|^outlet|^of$|discharge.?point|uitlaat|lozingspunt|uitstroom/i;
const PLAIN_OUTFALL = /^(outfall|outlet|of|discharge.?point|uitlaat|lozingspunt)$/i;
const NO_OUTFALL = /upstream|discharge(?!.?point)/i;
const NO_MANHOLE = /^(break|dummy|connection.?node|fictie|tee$|virtual)|fitting/i;
const BASIN = /storage|detention|retention|pond|reservoir|\btank|bergbezink|vijver|wadi/i;
const PUMP = /pump|lift.?station|gemaal|pomp/i;
const CONTROL = /overflow|\bcso\b|weir|orifice|control|regulator|overstort|stuw|wervel/i;

export function readNodes(tables: Table<'nodes'>[], ends: NamedEnds, reading: Reading): NodeIndex {
  const index = new NodeIndex(reading.snapM);
  for (const table of tables) {
    for (const row of table.rows) {
      // A layer of boundaries also lists those where water enters.
      if (table.role === 'outfalls' && NO_OUTFALL.test(row.peek('type') ?? '')) {
        reading.omit('inflow', row.id('id') ?? row.madeUpId, 'inflows other than rain');
        continue;
      }
      const draft = readNode(row, reading);
      const point = pointsOf(row.shape).at(0);
      if (point) place(draft, point, index, ends);
      else index.unplaced.set(draft.node.id, draft);
    }
  }
  return index;
}

function place(draft: NodeDraft, point: Point, index: NodeIndex, ends: NamedEnds): void {
  const { id } = draft.node;
  const { table } = draft.row!;
  const namesakes = index.named(id);
  // A layer may only mark nodes that another holds, as outfalls do, or the lids in Esri's utility network.
  const marked = ends.has(id) ? undefined : index.near(point, SAME_SPOT_M);
  const twin =
    namesakes.find(({ node }) => distanceM(node, point) <= table.reading.snapM) ??
    (marked?.row!.table !== table || table.role !== 'nodes' ? marked : undefined);
  if (twin) {
    if (draft.kind === 'outfall') [twin.kind, twin.node.outlet] = ['outfall', draft.node.outlet];
    if (draft.kind === 'outfall') twin.mayBeManhole &&= draft.mayBeManhole;
    if (twin.kind === 'junction' && draft.kind === 'manhole') twin.kind = 'manhole';
    twin.floorM ??= draft.floorM;
    twin.streetM ??= draft.streetM;
    twin.depthM ??= draft.depthM;
    return index.alias(id, twin);
  }

  const rival = namesakes.find(({ row }) => row!.table === table);
  if (rival) draft.row!.fault(`feature ${rival.row!.feature.number} has the same id`);
  [draft.node.x, draft.node.y] = point;
  index.add(draft);
  if (draft.node.id !== id && !rival)
    table.reading.note('node', draft.node.id, 'renamed, as another layer has the same id');
}

function readNode(row: Row<'nodes'>, reading: Reading): NodeDraft {
  const id = row.id('id') ?? row.madeUpId;
  const kind = kindOf(row);
  const isOutfall = kind === 'outfall';
  if (isOutfall && /^(tidal|timeseries)$/i.test(row.peek('type') ?? ''))
    reading.omit('outfall', id, 'changing outfall levels');

  const waterLevelM = isOutfall ? row.levelM('waterLevel') : undefined;
  const outlet = {
    ...(waterLevelM !== undefined && { waterLevelM }),
    ...(isOutfall && row.isYes('flapGate') && { hasFlapGate: true }),
  };
  const areaM2 = planAreaM2(row, 'chamberArea') ?? areaBySizeM2(row);
  const types = typesOf(row);
  const isBasin =
    /storage|detention/i.test(row.table.name) ||
    row.peek('storageCurve') ||
    (!isOutfall && types.some((type) => BASIN.test(type)));
  if (isBasin && areaM2 === undefined) reading.omit('basin', id, 'storage curves');
  const depthM = row.levelM('depth');
  return {
    node: { id, x: NaN, y: NaN, ...(isOutfall && { outlet }) },
    kind,
    mayBeManhole:
      isOutfall && row.table.role !== 'outfalls' && !types.some((type) => PLAIN_OUTFALL.test(type)),
    row,
    floorM: row.levelM('floorLevel'),
    streetM: row.levelM('streetLevel'),
    depthM: depthM && depthM > 0 ? depthM : undefined,
    areaM2,
    streetAreaM2: planAreaM2(row, 'streetArea'),
    isSealed: /^(sealed|closed)$/i.test(row.peek('lid') ?? ''),
  };
}

/** Holds what the types of nodes promise against the links that meet there. */
export function settleNodeTypes(nodes: NodeDraft[], linksAt: LinksAt, reading: Reading): void {
  for (const draft of nodes) {
    const links = linksAt(draft);
    if (draft.kind === 'outfall') settleOutfall(draft, links, reading);
    if (!draft.row || draft.kind === 'outfall') continue;
    if (links.some(({ link }) => link.structures ?? link.isStructure)) continue;
    const types = typesOf(draft.row).join();
    if (PUMP.test(types)) reading.omit('pump station', draft.node.id, 'pumps');
    else if (CONTROL.test(types))
      reading.omit('control chamber', draft.node.id, 'weirs and other structures');
  }
}

/** An outfall takes all that reaches it, so the pipes beyond one would stay dry. */
function settleOutfall(draft: NodeDraft, links: LinkDraft[], reading: Reading): void {
  // A pipe that climbs away from it is only drawn backwards.
  const leaving = links.filter(
    ({ ends, invertsM }) =>
      ends[0] === draft && !((invertsM[0] ?? draft.floorM)! < (invertsM[1] ?? ends[1].floorM)!),
  );
  if (leaving.length === 0) return;
  if (draft.mayBeManhole) {
    draft.kind = 'manhole';
    delete draft.node.outlet;
    reading.doubt(
      'node',
      draft.node.id,
      'typed like an outfall, but taken as a manhole since a link leaves it (outfalls in --config)',
    );
  } else if (leaving.length < links.length)
    reading.doubt(
      'outfall',
      draft.node.id,
      'with a link leaving, which gets none of the water that arrives',
    );
}

function typesOf(row: Row<'nodes'>): string[] {
  return row.table.columnsOf('type').map((column) => {
    const text = row.textIn(column) ?? '';
    // 3Di's code for an outlet.
    return text === '1' && /^(manhole_in|visualisat)/i.test(column.name) ? 'outlet' : text;
  });
}

function kindOf(row: Row<'nodes'>): NodeDraft['kind'] {
  const [{ table }, types] = [row, typesOf(row)];
  if (table.role === 'outfalls' || types.some((type) => OUTFALL.test(type))) return 'outfall';
  const isJoint = /fitting/i.test(table.name) || types.some((type) => NO_MANHOLE.test(type));
  return isJoint ? 'junction' : 'manhole';
}

/** The unit of area in the options is that of runoff areas: no chamber is measured in hectares. */
function planAreaM2(row: Row<'nodes'>, field: 'chamberArea' | 'streetArea'): number | undefined {
  const usual = row.table.units.level === 'ft' ? row.usualUnit('level') ** 2 : 1;
  return (row.nonNegative(field) ?? 0) * (row.namedUnit(field, 'area') ?? usual) || undefined;
}

function areaBySizeM2(row: Row<'nodes'>): number | undefined {
  const [widthM, lengthM] = chamberSizesM(row);
  return widthM && (lengthM ? widthM * lengthM : (Math.PI * widthM ** 2) / 4);
}
