import type { Point } from '../../network/types.js';
import { pointsOf } from '../layer.js';
import type { NodeDraft } from './drafts.js';
import { distanceM, NodeIndex } from './node-index.js';
import type { Reading } from './reading.js';
import { sizesM } from './sizes.js';
import type { Row, Table } from './table.js';

const SAME_SPOT_M = 0.05;

const OUTFALL = /outfall|^outlet|uitlaat|lozingspunt|uitstroom/i;
const NO_OUTFALL = /upstream|discharge/i;
const NO_MANHOLE = /^(break|dummy|connection.?node|fictie)/i;

/** `namedByLinks` holds the node ids that links refer to. */
export function readNodes(
  tables: Table<'nodes'>[],
  namedByLinks: Set<string>,
  reading: Reading,
): NodeIndex {
  const index = new NodeIndex(reading.snapM);
  for (const table of tables) {
    table.prefer('id', namedByLinks);
    for (const row of table.rows) {
      // A layer of boundaries also lists those where water enters.
      if (table.role === 'outfalls' && NO_OUTFALL.test(row.peek('type') ?? '')) continue;
      const draft = readNode(row, reading);
      const point = pointsOf(row.shape).at(0);
      if (point) place(draft, point, index, namedByLinks);
      else index.unplaced.set(draft.node.id, draft);
    }
  }
  return index;
}

function place(draft: NodeDraft, point: Point, index: NodeIndex, namedByLinks: Set<string>): void {
  const { id } = draft.node;
  const { table } = draft.row!;
  const namesakes = index.named(id);
  // A layer of outfalls may only mark nodes that another layer holds.
  const isMarker = table.role === 'outfalls' && !namedByLinks.has(id);
  const twin =
    namesakes.find(({ node }) => distanceM(node, point) <= table.reading.snapM) ??
    (isMarker ? index.near(point, SAME_SPOT_M) : undefined);
  if (twin) {
    if (draft.kind === 'outfall') [twin.kind, twin.node.outlet] = ['outfall', draft.node.outlet];
    twin.floorM ??= draft.floorM;
    twin.streetM ??= draft.streetM;
    return index.alias(id, twin);
  }

  const rival = namesakes.find(({ row }) => row!.table === table);
  if (rival) return draft.row!.fault(`feature ${rival.row!.feature.number} has the same id`);
  [draft.node.x, draft.node.y] = point;
  index.add(draft);
  if (draft.node.id !== id)
    table.reading.note('node', draft.node.id, 'renamed, as another layer has the same id');
}

function readNode(row: Row<'nodes'>, reading: Reading): NodeDraft {
  const id = row.id('id') ?? row.madeUpId;
  if (!row.column('id') && !row.feature.id)
    reading.note('node', id, 'without an id, named after the layer and row (columns in --config)');
  const type = row.peek('type') ?? '';
  const isOutfall = row.table.role === 'outfalls' || OUTFALL.test(type);
  const kind = isOutfall ? 'outfall' : NO_MANHOLE.test(type) ? 'junction' : 'manhole';

  let [floorM, streetM] = [row.levelM('floorLevel'), row.levelM('streetLevel')];
  const depthM = row.levelM('depth');
  if (depthM && depthM > 0) {
    if (streetM !== undefined) floorM ??= streetM - depthM;
    if (floorM !== undefined) streetM ??= floorM + depthM;
  }
  if (kind === 'manhole' && streetM! < floorM!)
    row.fault(`its street level ${streetM} is below its floor ${floorM}`);

  const waterLevelM = isOutfall ? row.levelM('waterLevel') : undefined;
  const outlet = waterLevelM === undefined ? {} : { waterLevelM };
  return {
    node: { id, x: NaN, y: NaN, ...(isOutfall && { outlet }) },
    kind,
    row,
    floorM,
    streetM,
    areaM2: planAreaM2(row, 'chamberArea') ?? areaBySizeM2(row),
    streetAreaM2: planAreaM2(row, 'streetArea'),
    isSealed: /^(sealed|closed)$/i.test(row.peek('lid') ?? ''),
  };
}

/** The unit of area in the options is that of runoff areas: no chamber is measured in hectares. */
function planAreaM2(row: Row<'nodes'>, field: 'chamberArea' | 'streetArea'): number | undefined {
  const usual = row.table.reading.options.units?.level === 'ft' ? 0.3048 ** 2 : 1;
  return (row.nonNegative(field) ?? 0) * (row.namedUnit(field, 'area') ?? usual) || undefined;
}

function areaBySizeM2(row: Row<'nodes'>): number | undefined {
  const [widthM, lengthM] = sizesM(row, ['width', 'length']);
  return widthM && (lengthM ? widthM * lengthM : (Math.PI * widthM ** 2) / 4);
}
