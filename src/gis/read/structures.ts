import Flatbush from 'flatbush';
import { leastBy } from '../../base/numbers.js';
import type { FlowDirection, Pump, Weir } from '../../hydraulics/structure.js';
import { drawnLine, nearestAlong } from '../../network/geometry.js';
import type { Point } from '../../network/types.js';
import { pointsOf } from '../layer.js';
import { extentOf } from '../polygons.js';
import type { LinkDraft } from './drafts.js';
import type { Role } from './options.js';
import { lastWord } from './profiles.js';
import type { Reading } from './reading.js';
import { sizesM } from './sizes.js';
import type { Row } from './table.js';

type StructureType = 'pump' | 'weir' | 'orifice' | 'other';

const TYPE_BY_ROLE: Partial<Record<Role, StructureType>> = {
  pumps: 'pump',
  weirs: 'weir',
  orifices: 'orifice',
};

const TYPE_BY_NAME: [RegExp, StructureType][] = [
  [/pump|pmp|pomp$|gemaal/i, 'pump'],
  [/weir|overstort$|drempel|stuw$/i, 'weir'],
  [/orific|doorlaat/i, 'orifice'],
  [/structure|flap|valve|sluice|gate$|flume|screen/i, 'other'],
];

const DIRECTIONS: Record<string, FlowDirection> = {
  both: 'both',
  positive: 'forward',
  negative: 'backward',
  forward: 'forward',
  backward: 'backward',
  none: 'none',
};

/** A weir may be tens of metres long. */
const LEAST_CREST_MM = 100;

/** Above this, a sewer pump's capacity is more likely in another unit. */
const LARGE_PUMP_M3_PER_S = 10;

/** Undefined for a pipe or channel. */
export function structureTypeOf(row: Row<'links'>): StructureType | undefined {
  const name = lastWord(row.peek('type') ?? (row.table.role === 'links' ? row.table.name : ''));
  const named = TYPE_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  const type = TYPE_BY_ROLE[row.table.role];
  // A layer of mixed links may be named after its structures too, as in pipes_and_weirs.
  if (/^(cond|pipe)/i.test(row.peek('type') ?? row.table.name)) return undefined;
  return named && named !== 'other' ? named : (type ?? named);
}

/** Undefined where a value that it needs is missing. Its chainage is left to the caller. */
export function readStructure(
  row: Row<'links'>,
  type: StructureType,
  id: string,
): Pump | Weir | undefined {
  if (type === 'other') return undefined;
  const direction = DIRECTIONS[row.peek('direction')?.toLowerCase() ?? ''] ?? 'both';
  if (type === 'pump') return readPump(row, id, direction === 'both' ? 'forward' : direction);

  const crestLevelM = row.levelM('crestLevel') ?? row.levelM('invertFrom');
  const sizeM = (field: 'crestWidth' | 'width'): number | undefined =>
    sizesM(row, [field], undefined, LEAST_CREST_MM)[0];
  const [diameterM, heightM] = type === 'orifice' ? sizesM(row, ['diameter', 'height']) : [];
  // A round opening becomes a rectangle of the same height and area.
  const crestWidthM = diameterM
    ? (Math.PI / 4) * diameterM
    : (sizeM('crestWidth') ?? sizeM('width'));
  if (crestLevelM === undefined || crestWidthM === undefined) return undefined;
  const dischargeCoefficient = row.nonNegative('coefficient') || 1;
  const weir = {
    id,
    type,
    chainageM: 0,
    direction,
    crestLevelM,
    crestWidthM,
    dischargeCoefficient,
  };
  if (type === 'weir') return weir;

  const gateLevelM = row.levelM('gateLevel') ?? crestLevelM + (diameterM ?? heightM ?? NaN);
  return Number.isNaN(gateLevelM) ? undefined : { ...weir, gateLevelM };
}

function readPump(row: Row<'links'>, id: string, direction: FlowDirection): Pump | undefined {
  // GWSW gives m³/h.
  const usualUnit = /^pompcap/i.test(row.column('capacity')?.name ?? '') ? 1 / 3600 : 1;
  const capacityM3PerS = row.amount('capacity', 'flow', usualUnit);
  if (!capacityM3PerS) return undefined;
  if (capacityM3PerS > LARGE_PUMP_M3_PER_S && row.unit('capacity', 'flow') === undefined) {
    const finding = `read as over ${LARGE_PUMP_M3_PER_S} m³/s (units.flow in --config)`;
    row.table.reading.note('pump', id, finding);
  }
  const [startLevelM, stopLevelM] = [row.levelM('startLevel'), row.levelM('stopLevel')];
  return { id, type: 'pump', chainageM: 0, direction, capacityM3PerS, startLevelM, stopLevelM };
}

/** Puts structures that are drawn as points on the link that they name, or else lie on. */
export function placeStructures(rows: Row<'links'>[], links: LinkDraft[], reading: Reading): void {
  if (rows.length === 0 || links.length === 0) return;
  const byId = new Map(links.map(({ link }, i) => [link.id, i]));
  const lines = links.map(({ link, ends }) => drawnLine(link, ends[0].node, ends[1].node));
  const boxes = new Flatbush(lines.length);
  for (const line of lines) boxes.add(...extentOf(line));
  boxes.finish();

  const linkAt = (point: Point): number | undefined => {
    const [[x, y], { snapM }] = [point, reading];
    const near = boxes
      .search(x - snapM, y - snapM, x + snapM, y + snapM)
      .map((i) => ({ i, ...nearestAlong(lines[i], point) }))
      .filter(({ distance }) => distance <= snapM);
    // At a node, it belongs to the link that leaves.
    return leastBy(near, ({ distance, share }) => distance + snapM * share)?.i;
  };

  for (const row of rows) {
    const id = row.id('id') ?? row.madeUpId;
    const point = pointsOf(row.shape).at(0);
    const structure = readStructure(row, structureTypeOf(row) ?? 'other', id);
    const position = byId.get(row.id('link') ?? '') ?? (point && linkAt(point));
    if (!structure) reading.note('structure', id, 'left out, for want of a size or level');
    else if (position === undefined) reading.note('structure', id, 'left out, as on no link');
    else {
      const { link } = links[position];
      const share = point ? nearestAlong(lines[position], point).share : 1 / 2;
      link.structures = [
        ...(link.structures ?? []),
        { ...structure, chainageM: share * link.lengthM },
      ].sort((a, b) => a.chainageM - b.chainageM);
    }
  }
}
