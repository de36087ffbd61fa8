import { leastBy } from '../../base/numbers.js';
import {
  CRITICAL_WEIR_COEFFICIENT,
  type FlowDirection,
  type Pump,
  type Weir,
} from '../../hydraulics/structure.js';
import { nearestAlong } from '../../network/geometry.js';
import type { Point } from '../../network/types.js';
import { pointsOf } from '../layer.js';
import { offsetLevelM } from './derive-levels.js';
import { lineOf, type LinkDraft, linkFinder } from './drafts.js';
import { inSi, type Role } from './options.js';
import { isCircular, isOf3di, lastWord, shapeOf } from './profiles.js';
import type { Reading } from './reading.js';
import { crestWidthM, openingSizesM } from './sizes.js';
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
  [/structure|flap|valve|sluice|gate$|flume|screen|outlets?$/i, 'other'],
];

const DIRECTIONS: Record<string, FlowDirection> = {
  both: 'both',
  positive: 'forward',
  negative: 'backward',
  forward: 'forward',
  backward: 'backward',
  none: 'none',
};

/** Undefined for a pipe or channel. */
export function structureTypeOf(row: Row<'links'>): StructureType | undefined {
  const name = lastWord(row.peek('type') ?? (row.table.role === 'links' ? row.table.name : ''));
  const named = TYPE_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  const type = TYPE_BY_ROLE[row.table.role];
  // A layer of mixed links may be named after its structures too, as in pipes_and_weirs.
  if (/^(cond|pipe)/i.test(row.peek('type') ?? row.table.name)) return undefined;
  return named && named !== 'other' ? named : (type ?? named);
}

/** SWMM measures a crest from its node's floor, and calls the width of a weir its length. */
export const isOfSwmm = ({ table }: Row<'links'>): boolean => table.hasColumn(/^qcoeff$/i);

export function omitStructure(row: Row<'links'>, type: StructureType, id: string): void {
  if (type === 'pump') row.table.reading.omit('unrated pump', id, 'pumps');
  else row.table.reading.omit('unsized structure', id, 'weirs and other structures');
}

/**
 * Undefined where a value that it needs is missing. Its chainage is left to the caller. `floorM` is
 * that of the node before it.
 */
export function readStructure(
  row: Row<'links'>,
  type: StructureType,
  id: string,
  floorM?: number,
): Pump | Weir | undefined {
  if (type === 'other') return undefined;
  const direction = DIRECTIONS[row.peek('direction')?.toLowerCase() ?? ''] ?? 'both';
  if (type === 'pump') return readPump(row, id, direction === 'both' ? 'forward' : direction);

  const crestLevelM =
    row.levelM('crestLevel') ?? row.levelM('invertFrom') ?? offsetLevelM(row, 'offsetFrom', floorM);
  const opening = type === 'orifice' ? openingSizesM(row) : {};
  const isRound = type === 'orifice' && isCircular(shapeOf(row));
  const diameterM =
    opening.diameterM ?? (isRound ? (opening.heightM ?? opening.widthM) : undefined);
  // A round opening becomes a rectangle of the same height and area.
  const widthM = diameterM
    ? (Math.PI / 4) * diameterM
    : crestWidthM(row, type === 'weir' && isOfSwmm(row) ? ['length'] : ['crestWidth', 'width']);
  if (crestLevelM === undefined || widthM === undefined) return undefined;
  const weir = {
    id,
    type,
    chainageM: 0,
    direction,
    crestLevelM,
    crestWidthM: widthM,
    dischargeCoefficient: coefficientOf(row, type),
    ...(isOfSwmm(row) && { isSharp: true }),
  };
  if (type === 'weir') return weir;

  const gateLevelM = row.levelM('gateLevel') ?? crestLevelM + (diameterM ?? opening.heightM ?? NaN);
  if (!Number.isNaN(gateLevelM)) return { ...weir, gateLevelM };
  return shapeOf(row) === 'rectopen' ? { ...weir, type: 'weir' } : undefined;
}

function coefficientOf(row: Row<'links'>, type: 'weir' | 'orifice'): number {
  const given = row.nonNegative('coefficient');
  if (!given || type === 'orifice' || !isOfSwmm(row)) return given || 1;
  // SWMM's is the C in Q = C·B·h^1.5, which has the unit √length / s.
  return (given * Math.sqrt(row.usualUnit('level'))) / CRITICAL_WEIR_COEFFICIENT;
}

/** The unit of a pump's capacity, where its cell, the options, its column or its program tell. */
export function capacityUnit(row: Row<'links'>): string | undefined {
  const column = row.column('capacity');
  const named = inSi('flow', column?.unit) ? column!.unit : undefined;
  const isOfGwsw = /^pompcap/i.test(column?.name ?? '');
  const usual = isOfGwsw ? 'm3/h' : isOf3di(row) ? 'l/s' : undefined;
  const own = row.withOwnUnit('capacity', 'flow')?.unit;
  return own ?? row.table.reading.options.units?.flow ?? named ?? usual;
}

function readPump(row: Row<'links'>, id: string, direction: FlowDirection): Pump | undefined {
  row.table.units.flow = capacityUnit(row) ?? 'm3/s';
  const capacityM3PerS = row.amount('capacity', 'flow');
  if (!capacityM3PerS) return undefined;
  const [startLevelM, stopLevelM] = [row.levelM('startLevel'), row.levelM('stopLevel')];
  return { id, type: 'pump', chainageM: 0, direction, capacityM3PerS, startLevelM, stopLevelM };
}

/** Puts structures that are drawn as points on the link that they name, or else lie on. */
export function placeStructures(rows: Row<'links'>[], links: LinkDraft[], reading: Reading): void {
  if (rows.length === 0 || links.length === 0) return;
  const byId = new Map(links.map(({ link }, i) => [link.id, i]));
  const linksNear = linkFinder(links, reading.snapM);
  // At a node, it belongs to the link that leaves.
  const linkAt = (point: Point): number | undefined =>
    leastBy(linksNear(point), ({ distance, share }) => distance + reading.snapM * share)?.position;

  for (const row of rows) {
    const id = row.id('id') ?? row.madeUpId;
    const point = pointsOf(row.shape).at(0);
    const type = structureTypeOf(row) ?? 'other';
    const structure = readStructure(row, type, id);
    const position = byId.get(row.id('link') ?? '') ?? (point && linkAt(point));
    if (!structure) omitStructure(row, type, id);
    else if (position === undefined) reading.note('structure', id, 'left out, as on no link');
    else {
      const { link } = links[position];
      (links[position].structureRows ??= new Map()).set(id, row);
      const share = point ? nearestAlong(lineOf(links[position]), point).share : 1 / 2;
      link.structures = [
        ...(link.structures ?? []),
        { ...structure, chainageM: share * link.lengthM },
      ].sort((a, b) => a.chainageM - b.chainageM);
    }
  }
}
