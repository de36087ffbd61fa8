import type { Chamber } from '../../hydraulics/chamber.js';
import type { NodeData } from '../../network/types.js';
import { basin, splitOffStreet } from './basins.js';
import type { SwmmContext, SwmmNode } from './context.js';
import type { InpRow } from './inp-file.js';
import { outlet } from './outfalls.js';

/** SWMM's own plan area of a junction: a manhole 4 feet across. */
export const DEFAULT_MANHOLE_AREA_M2 = 1.167;

/** Marks an exported storage unit whose curve ends in two points for the street above it. */
export const STREET_TAG = 'PONDS_ON_STREET';

/** How many fields each type of divider has before those of a junction. */
const DIVIDER_FIELDS = { OVERFLOW: 0, CUTOFF: 1, TABULAR: 1, WEIR: 3 };

/** Reads the nodes into the context, without their places. */
export function readNodes(context: SwmmContext): void {
  const { file, units, nodes } = context;
  const add = (row: InpRow, describe: (invertM: number) => Partial<NodeData>): SwmmNode => {
    if (nodes.has(row.keyword(0))) row.fault('another node has this id');
    const invertM = row.number(1, 'the elevation') * units.lengthM;
    const node = { data: { id: row.id, x: NaN, y: NaN, ...describe(invertM) }, invertM };
    nodes.set(row.keyword(0), node);
    return node;
  };
  const areaM2 =
    (file.option('MIN_SURFAREA')?.amount(1, 'the area') ?? 0) * units.lengthM ** 2 ||
    DEFAULT_MANHOLE_AREA_M2;
  const hasSlot = file.option('SURCHARGE_METHOD')?.is(1, 'SLOT');
  const isPondingOn = file.isOn('ALLOW_PONDING');

  const initialLevel = (row: InpRow, index: number, invertM: number): Partial<NodeData> => {
    const depthM = row.number(index, 'the initial depth', 0) * units.lengthM;
    return depthM > 0 ? { initialLevelM: invertM + depthM } : {};
  };
  const junction = (
    row: InpRow,
    first: number,
    invertM: number,
    isDivider = false,
  ): Partial<NodeData> => {
    // SWMM checks the signs of a junction's sizes, but not of a divider's.
    const size = (offset: number, name: string): number =>
      row[isDivider ? 'atLeastZero' : 'amount'](first + offset, name, 0);
    const depthM = size(0, 'the depth') * units.lengthM;
    const pondM2 = isPondingOn ? size(3, 'the ponded area') * units.lengthM ** 2 : 0;
    // A junction that can pond does so at once; one that cannot first rises by its surcharge depth.
    const surchargeM = pondM2 > 0 ? 0 : size(2, 'the surcharge depth') * units.lengthM;
    const chamber: Chamber = {
      id: row.id,
      levelsM: [invertM, invertM + depthM],
      areasM2: [areaM2, areaM2],
      interpolation: 'block',
      isLeastArea: hasSlot ? 'always' : 'belowCrowns',
      streetAreaM2: pondM2,
      ...(surchargeM > 0 && { surchargeM }),
    };
    return { chambers: [chamber], ...initialLevel(row, first + 1, invertM) };
  };

  for (const row of file.rows('JUNC')) add(row, (invertM) => junction(row, 2, invertM));
  for (const row of file.rows('DIVIDER')) {
    const types = Object.keys(DIVIDER_FIELDS) as (keyof typeof DIVIDER_FIELDS)[];
    const ownFields = DIVIDER_FIELDS[row.choice(3, 'the type', types)];
    add(row, (invertM) => junction(row, 4 + ownFields, invertM, true));
  }
  for (const row of file.rows('STORAGE')) {
    const node = add(row, (invertM) => ({
      chambers: [basin(context, row, invertM, areaM2)],
      ...initialLevel(row, 3, invertM),
    }));
    node.isBasin = true;
    node.isOpenBasin = !node.data.chambers![0].surchargeM;
  }
  for (const row of file.rows('OUTFALL')) add(row, () => ({ outlet: outlet(context, row) }));

  for (const row of file.rows('TAG')) {
    const node = nodes.get(row.keyword(1));
    if (row.keyword(0) === 'NODE' && row.keyword(2) === STREET_TAG && node?.isOpenBasin)
      splitOffStreet(node.data.chambers![0]);
  }
}

/** As in SWMM, a node is at least as deep as the top of its links. Many files rely on that. */
export function raiseLid({ data, isOpenBasin }: SwmmNode, crownM: number): void {
  const levelsM = data.chambers?.[0].levelsM;
  if (levelsM && !isOpenBasin) levelsM.push(Math.max(levelsM.pop()!, crownM));
}
