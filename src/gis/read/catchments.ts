import { quoted } from '../../base/errors.js';
import { leastBy, median } from '../../base/numbers.js';
import { nearestFinder } from '../../network/nearest.js';
import { typicalSurface } from '../../network/surfaces.js';
import type { Cover, Point, Surface } from '../../network/types.js';
import type { NodeDraft } from './drafts.js';
import { footprintOf } from './footprint.js';
import { distanceM, type NodeIndex } from './node-index.js';
import { UNITS } from './options.js';
import type { Reading } from './reading.js';
import type { Row, Table } from './table.js';

const COVERS = ['closedPaved', 'openPaved', 'roof', 'unpaved'] as const satisfies Cover[];

/** The names under which InfoWorks gives hectares. */
const IN_HECTARES = /^(contributi|total_area)/i;

/** A subcatchment this far from every node is not on the same map. */
const FARTHEST_M = 2000;

/** The runoff areas that are a column of the nodes. */
export function placeNodeAreas(nodes: NodeDraft[], reading: Reading): void {
  const shareOf = shareReader<'nodes'>();
  for (const { node, row } of nodes) {
    const column = row?.column('catchmentArea');
    if (!row || !column) continue;
    const unit = IN_HECTARES.test(column.name) ? 'ha' : 'm2';
    const areaM2 = row.amount('catchmentArea', 'area', UNITS.area[unit]);
    if (!areaM2) continue;
    if (row.unit('catchmentArea', 'area') === undefined)
      reading.note('runoff area', node.id, `without a unit, read as ${unit} (units in --config)`);
    node.catchments = [{ id: node.id, surfaces: split(areaM2, shareOf(row), node.id, reading) }];
  }
}

/** Gives each subcatchment to the node that it names, or else to the one nearest its centre. */
export function placeSubcatchments(
  tables: Table<'subcatchments'>[],
  index: NodeIndex,
  linked: NodeDraft[],
  reading: Reading,
): void {
  const shareOf = shareReader<'subcatchments'>();
  const manholes = linked.filter(({ kind, isSealed }) => kind === 'manhole' && !isSealed);
  const inlets = manholes.length > 0 ? manholes : linked;
  const nearest = nearestFinder(inlets.map(({ node }) => node));
  const byId = new Map(tables.flatMap(({ rows }) => rows).map((row) => [row.id('id'), row]));

  const outletOf = (
    row: Row<'subcatchments'>,
    id: string,
    centre?: Point,
  ): NodeDraft | undefined => {
    // One subcatchment may drain over another.
    const passed = new Set<string>();
    let name = row.id('node');
    while (name !== undefined && index.named(name).length === 0 && !passed.has(name)) {
      passed.add(name);
      name = byId.get(name)?.id('node');
    }
    const named = name === undefined ? [] : index.named(name);
    if (named.length > 0)
      return leastBy(named, ({ node }) => (centre ? distanceM(node, centre) : 0));

    const cause =
      passed.size > 0 ? `names ${quoted(row.id('node')!)}, which is no node` : 'names no node';
    const found = centre && inlets[nearest(...centre, FARTHEST_M)];
    if (!found)
      return row.fault(`${cause}, and ${centre ? 'lies far from all' : 'has no geometry'}`);
    const finding = passed.size > 0 ? 'naming a node that no layer has' : 'naming no node';
    reading.note('subcatchment', id, `${finding}, given to the nearest`);
    return found;
  };

  for (const table of tables) {
    const footprints = table.rows.map(({ shape }) => footprintOf(shape));
    const unit = areaUnitOf(table, footprints);
    table.units.area = unit;
    table.rows.forEach((row, i) => {
      const id = row.id('id') ?? row.madeUpId;
      const amountM2 = (field: Cover | 'area'): number | undefined => {
        const areaM2 = row.amount(field, 'area', UNITS.area[unit]);
        if (areaM2 && row.unit(field, 'area') === undefined)
          reading.note('runoff area', id, `without a unit, read as ${unit} (units in --config)`);
        return areaM2;
      };
      const covers = COVERS.flatMap((cover) => {
        const areaM2 = amountM2(cover);
        return areaM2 === undefined ? [] : typicalSurface(cover, areaM2);
      });
      const grossM2 = amountM2('area') ?? footprints[i].areaM2;
      const outlet = outletOf(row, id, footprints[i].centre);
      if (covers.length === 0 && grossM2 === undefined)
        return row.fault('has neither a polygon nor an area');

      const all = covers.length > 0 ? covers : split(grossM2!, shareOf(row), id, reading);
      const surfaces = all.filter(({ areaM2 }) => areaM2 > 0);
      const rainZone = row.id('rainZone');
      if (outlet && surfaces.length > 0)
        (outlet.node.catchments ??= []).push({ id, surfaces, ...(rainZone && { rainZone }) });
    });
  }
}

/** The polygons show the unit of the stated areas. Without polygons, the column's name must. */
function areaUnitOf(
  { rows }: Table<'subcatchments'>,
  footprints: { areaM2?: number }[],
): keyof typeof UNITS.area {
  const drawnPerStated = median(
    rows.flatMap((row, i) => {
      const stated = (['area', ...COVERS] as const).map((field) => row.number(field)).find(Boolean);
      return stated && footprints[i].areaM2 ? footprints[i].areaM2 / stated : [];
    }),
  );
  if (drawnPerStated === undefined)
    return rows.some((row) => IN_HECTARES.test(row.column('area')?.name ?? '')) ? 'ha' : 'm2';
  // The stated area may be a part of the polygon, so that only a close fit proves an odd unit.
  const exact = (['ft2', 'acre', 'km2'] as const).find(
    (unit) => Math.abs(drawnPerStated / UNITS.area[unit] - 1) < 0.05,
  );
  return exact ?? (drawnPerStated > 1000 ? 'ha' : 'm2');
}

/** Reads impervious shares. A column with any value over 1 is in per cent throughout. */
function shareReader<G extends 'nodes' | 'subcatchments'>(): (row: Row<G>) => number | undefined {
  const wholes = new Map<object, number>();
  return (anyRow) => {
    const row = anyRow as Row<'nodes'>;
    const value = row.nonNegative('imperviousShare');
    if (value === undefined) return undefined;
    if (value > 100) return row.faultIn('imperviousShare', 'is over 100%');
    if (!wholes.has(row.table)) {
      const isPercent =
        /pct|perc|%/i.test(row.column('imperviousShare')!.name) ||
        row.table.rows.some((other) => other.number('imperviousShare')! > 1);
      wholes.set(row.table, isPercent ? 100 : 1);
    }
    return value / wholes.get(row.table)!;
  };
}

function split(areaM2: number, share: number | undefined, id: string, reading: Reading): Surface[] {
  if (share === undefined)
    reading.note('runoff area', id, 'without an impervious share, taken as wholly paved');
  const pavedM2 = areaM2 * (share ?? 1);
  return [
    typicalSurface('closedPaved', pavedM2),
    typicalSurface('unpaved', areaM2 - pavedM2),
  ].filter((surface) => surface.areaM2 > 0);
}
