// The levels that follow from others in the source: by a depth, an offset or a slope.
import { groupBy } from '../../base/lists.js';
import { lowest, median } from '../../base/numbers.js';
import { numberIn } from '../../formats/tables/cell-numbers.js';
import { pointsOf } from '../layer.js';
import type { LinkDraft, LinksAt, NodeDraft } from './drafts.js';
import type { NodeIndex } from './node-index.js';
import { inSi, UNITS } from './options.js';
import type { Reading } from './reading.js';
import type { Row, Table } from './table.js';

const END_FIELDS = [
  { street: 'streetFrom', depth: 'depthFrom', offset: 'offsetFrom' },
  { street: 'streetTo', depth: 'depthTo', offset: 'offsetTo' },
] as const;

/** A level that is usually within this of the lowest pipe is a floor. */
const FLOOR_TOLERANCE_M = 0.5;

/** Sewers usually fall by less than this, so that a larger median is in per cent. */
const STEEPEST_USUAL = 0.08;
/** A steeper slope is a slip. */
const STEEPEST = 0.3;

export function lowestInvertM(node: NodeDraft, linksAt: LinksAt): number | undefined {
  const invertM = lowest(
    linksAt(node).flatMap((link) => link.invertsM[link.ends.indexOf(node)] ?? []),
  );
  return invertM < Infinity ? invertM : undefined;
}

/** Completes the levels of nodes and the inverts of pipes with those that are given in another way. */
export function deriveLevels(
  nodes: NodeDraft[],
  links: LinkDraft[],
  linksAt: LinksAt,
  reading: Reading,
): void {
  const pipes = links.filter(({ isConduit, isWhole }) => isConduit && isWhole);
  placeBareLevels(nodes, linksAt, reading);
  for (const { row, ends } of pipes)
    ends.forEach((end, i) => (end.streetM ??= row.levelM(END_FIELDS[i].street)));
  for (const node of nodes) {
    if (node.depthM === undefined) continue;
    if (node.streetM !== undefined) node.floorM ??= node.streetM - node.depthM;
    const floorM = node.floorM ?? lowestInvertM(node, linksAt);
    if (floorM !== undefined) node.streetM ??= floorM + node.depthM;
  }
  for (const { row, ends, invertsM } of pipes) {
    ends.forEach((end, i) => {
      invertsM[i] ??= offsetLevelM(row, END_FIELDS[i].offset, end.floorM);
      // Beside an x1, y1 is a coordinate.
      const depthM = row.table.hasColumn(/^x[12]$/i) ? undefined : row.levelM(END_FIELDS[i].depth);
      if (!depthM || depthM < 0) return;
      if (end.streetM !== undefined) invertsM[i] ??= end.streetM - depthM;
      else if (invertsM[i] !== undefined) end.streetM = invertsM[i] + depthM;
    });
  }
}

/** A column named `elevation` is the floor if it lies at the pipes, and else the street. */
function placeBareLevels(nodes: NodeDraft[], linksAt: LinksAt, reading: Reading): void {
  const levelled = nodes.filter(({ row }) => row?.column('level'));
  for (const [table, own] of groupBy(levelled, ({ row }) => row!.table)) {
    const overPipesM = median(
      own.flatMap((node) => {
        const heightM = node.row!.levelM('level')! - lowestInvertM(node, linksAt)!;
        return Number.isNaN(heightM) ? [] : heightM;
      }),
    );
    const isFloor =
      overPipesM === undefined ? table.role === 'outfalls' : overPipesM < FLOOR_TOLERANCE_M;
    for (const node of own) node[isFloor ? 'floorM' : 'streetM'] ??= node.row!.levelM('level');
    const field = isFloor ? 'floorLevel' : 'streetLevel';
    reading.warn(
      `${table.path}: ${table.columnsOf('level')[0].name} is taken as the level of the ` +
        `${isFloor ? 'floor' : 'street'} (columns.nodes.${field} in --config)`,
      { code: overPipesM === undefined ? 'implausible' : 'gisIncomplete' },
    );
  }
}

/** SWMM may hold levels in its offsets, which then lie nearer to the floors than to zero. */
export function settleOffsets(tables: Table<'links'>[], nodes: NodeIndex): void {
  const excess = tables
    .flatMap(({ rows }) => rows)
    .flatMap((row) => {
      if (!row.table.columnsOf('offsetFrom').length) return [];
      const offsetM = row.levelM('offsetFrom') ?? 0;
      const start = pointsOf(row.shape).at(0);
      const floorM = (nodes.named(row.id('from') ?? '').at(0) ?? (start && nodes.near(start)))
        ?.floorM;
      return floorM === undefined ? [] : Math.abs(offsetM) - Math.abs(offsetM - floorM);
    });
  if (excess.length === 0 || excess.filter((one) => one > 0).length < 0.75 * excess.length) return;
  for (const table of tables) {
    for (const [offset, invert] of [
      ['offsetFrom', 'invertFrom'],
      ['offsetTo', 'invertTo'],
    ] as const) {
      table.addColumns(invert, table.columnsOf(offset));
      table.setColumns(offset, []);
    }
  }
}

export function offsetLevelM(
  row: Row<'links'>,
  field: 'offsetFrom' | 'offsetTo',
  floorM: number | undefined,
): number | undefined {
  const offsetM = row.levelM(field);
  return offsetM === undefined || floorM === undefined ? undefined : floorM + offsetM;
}

/** Carries known inverts along the pipes that state their slope. */
export function followSlopes(links: LinkDraft[], linksAt: LinksAt, reading: Reading): void {
  const sloped = links.filter(({ isConduit, row }) => isConduit && slopeIn(row) !== undefined);
  const units = new Map(
    [...groupBy(sloped, ({ row }) => row.table)].map(([table, own]) => [
      table,
      slopeUnitOf(table, own),
    ]),
  );
  const levelAt = (link: LinkDraft, i: number): number | undefined =>
    link.invertsM[i] ?? link.ends[i].floorM ?? lowestInvertM(link.ends[i], linksAt);

  // A Set's iterator also visits what is added on the way.
  const waiting = new Set(sloped);
  for (const draft of waiting) {
    waiting.delete(draft);
    const { row, link, ends, invertsM } = draft;
    const [fromM, toM] = [levelAt(draft, 0), levelAt(draft, 1)];
    const [slope, usual] = [slopeIn(row), units.get(row.table)];
    if (!draft.isConduit || !slope || !usual || (fromM === undefined) === (toM === undefined))
      continue;

    const unit = row.peek('slope')!.endsWith('%') ? 'percent' : usual;
    const gradient = slope * inSi('slope', unit)!;
    const levelsM = [
      fromM ?? toM! + gradient * link.lengthM,
      toM ?? fromM! - gradient * link.lengthM,
    ];
    if (gradient > STEEPEST || ends.some(({ streetM }, i) => levelsM[i] >= streetM!)) continue;
    [invertsM[0], invertsM[1]] = levelsM;
    reading.note(
      'link',
      link.id,
      `with an invert that follows from the slope, read as ${unit} (units.slope in --config)`,
    );
    for (const next of linksAt(ends[fromM === undefined ? 0 : 1])) waiting.add(next);
  }
}

/** Zero, or less, stands for no value. */
function slopeIn(row: Row<'links'>): number | undefined {
  // A layer may give it twice, in two units.
  const column = row.table.columnsOf('slope').at(0);
  const value = numberIn(column && row.textIn(column)?.replace(/\s*%$/, ''));
  return value > 0 && value < 999 ? value : undefined;
}

/** The pipes that have both inverts show the unit. Undefined where they contradict the slopes. */
function slopeUnitOf(table: Table<'links'>, links: LinkDraft[]): string | undefined {
  const stated = table.reading.options.units?.slope ?? table.columnsOf('slope')[0].unit;
  if (inSi('slope', stated)) return stated;
  const ratios = links.flatMap(({ invertsM: [fromM, toM], link, row }) => {
    const fallM = fromM! - toM!;
    return fallM > 0 ? fallM / link.lengthM / slopeIn(row)! : [];
  });
  if (ratios.length === 0)
    return median(links.map(({ row }) => slopeIn(row)!))! > STEEPEST_USUAL ? 'percent' : 'ratio';
  const fitsMost = ([, size]: [string, number]): boolean =>
    ratios.filter((ratio) => Math.abs(ratio / size - 1) < 0.3).length >= 0.7 * ratios.length;
  return Object.entries(UNITS.slope).find(fitsMost)?.[0];
}
