import { existsSync } from 'node:fs';
import { counted, inputError, quoted, someOf } from '../../base/errors.js';
import { sumOf } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { refuseRespeltIds } from '../../formats/tables/respelt-ids.js';
import { withoutDecimals } from '../../formats/text/plain-text.js';
import { type NodeTable, rowsById } from '../../network/node-table.js';
import { ColumnFinder, NO_COLUMN } from './column-finder.js';
import type { RainMapping } from './mapping-csv.js';
import { type RainWeights, RainWeightsBuilder } from './weights.js';

/** The points on which rain is wanted. A model is one, and needs no converting. */
export interface RainPoints {
  table: Pick<NodeTable, 'ids' | 'x' | 'y' | 'runoffAreaM2'>;
  crs?: string;
  longitude?: Float64Array;
  latitude?: Float64Array;
  /** Each point's usual rain column; empty for none. */
  rainZones?: string[];
  /** Whether input may name points that are not here. */
  isPartial: boolean;
  conventions: 'draincast' | 'hybridurb';
}

export interface RainSources {
  zones?: string;
  mapping?: RainMapping;
  ignoreUnknownNodes?: boolean;
}

/** Each node's rain column, and for the few nodes that have several, all of them. */
interface Assignment {
  columns: Int32Array;
  mixtures: Map<number, { column: number; weight: number }[]>;
}

/**
 * Finds each node's rain columns: from the zones, else the mapping, else the zones stored with the
 * points, else a column named as the node. One lone column applies everywhere.
 */
export async function assignRain(
  points: RainPoints,
  names: string[],
  sources: RainSources,
  warn: Warn,
): Promise<RainWeights> {
  const assignment: Assignment = {
    columns: new Int32Array(points.table.ids.length),
    mixtures: new Map(),
  };
  if (
    sources.zones !== undefined &&
    !existsSync(sources.zones.replace(/(\.gpkg|\.zip|\.xlsx)#.*$/i, '$1'))
  )
    throw inputError(sources.zones).noFile('no such file');
  if (names.length > 1) {
    assignment.columns.fill(NO_COLUMN);
    const finder = new ColumnFinder(names);
    if (sources.zones !== undefined)
      await assignByPolygon(assignment, points, sources.zones, finder);
    if (sources.mapping) assignByMapping(assignment, points, sources, finder, warn);
    finder.throwIfAnyUnknown();
    if (points.rainZones) assignByStoredZone(assignment, points.rainZones, finder);
    // Radar cells are numbered as nodes are, so where anything else names the columns, a like id is chance.
    if (assignment.columns.every((column) => column === NO_COLUMN))
      assignByName(assignment.columns, points.table.ids, finder);
    await fillGaps(assignment, points, names, warn);
  } else {
    await warnOfLoneZone(points, names[0], sources, warn);
  }
  return toWeights(assignment);
}

/** A lone column with the name of one zone among several may be all that is left of a file. */
async function warnOfLoneZone(
  points: RainPoints,
  name: string,
  sources: RainSources,
  warn: Warn,
): Promise<void> {
  const lists = [[...(sources.mapping?.zones ?? [])], [...(points.rainZones ?? [])]];
  if (sources.zones !== undefined) {
    const { zoneNamesIn } = await import('../../gis/regions.js');
    lists.push([...(await zoneNamesIn(sources.zones))]);
  }
  // A list without that name, such as a model's gauges under a radar cell, is of other zones.
  const zones = new Set(lists.filter((list) => list.includes(name)).flat());
  zones.delete('');
  if (zones.size > 1)
    warn(
      `The rain is missing for ${zones.size - 1} of ${zones.size} zones: its one column, ${quoted(name)}, is taken to fall everywhere`,
      { code: 'rainMissingInPlaces' },
    );
}

async function assignByPolygon(
  { columns }: Assignment,
  points: RainPoints,
  path: string,
  finder: ColumnFinder,
): Promise<void> {
  const { zonesAt } = await import('../../gis/regions.js');
  (await zonesAt(path, points.crs, points.table)).forEach((zone, row) => {
    if (zone !== '') columns[row] = finder.require(zone, path);
  });
}

function assignByMapping(
  { columns, mixtures }: Assignment,
  points: RainPoints,
  sources: RainSources,
  finder: ColumnFinder,
  warn: Warn,
): void {
  const { path, lines, nodes, zones, weights } = sources.mapping!;
  const rows = rowsById(points.table);
  const before = columns.slice();
  const firstWeights = new Float64Array(columns.length);
  const unknown: number[] = [];
  for (let i = 0; i < nodes.length; i++) {
    const row = rows.get(nodes[i]) ?? rows.get(withoutDecimals(nodes[i]));
    if (row === undefined) unknown.push(i);
    if (row === undefined || before[row] !== NO_COLUMN) continue;
    const column = finder.require(zones[i], path, lines[i]);
    if (columns[row] === NO_COLUMN || points.conventions === 'hybridurb') {
      columns[row] = column;
      firstWeights[row] = weights[i];
    } else {
      if (!mixtures.has(row))
        mixtures.set(row, [{ column: columns[row], weight: firstWeights[row] }]);
      mixtures.get(row)!.push({ column, weight: weights[i] });
    }
  }

  if (unknown.length === 0) return;
  const ids = [...new Set(unknown.map((i) => nodes[i]))];
  refuseRespeltIds(
    path,
    ids,
    points.table.ids.filter((_, row) => columns[row] === NO_COLUMN),
  );
  if (points.isPartial) return;
  const finding = `${path}:${lines[unknown[0]]}: the model lacks ${counted(ids.length, 'node')} of the mapping: ${someOf(ids)}`;
  if (!sources.ignoreUnknownNodes)
    throw inputError().unknownName(`${finding}; remove them, or give --ignore-unknown-nodes`);
  warn(finding, { code: 'unknownIds', ids });
}

/** The stored zones may be those of other rain altogether. If some are here, all must be. */
function assignByStoredZone({ columns }: Assignment, zones: string[], finder: ColumnFinder): void {
  const open = [...zones.keys()].filter((row) => columns[row] === NO_COLUMN && zones[row] !== '');
  const isOtherwiseNamed = columns.some((column) => column !== NO_COLUMN);
  if (isOtherwiseNamed || !open.some((row) => finder.find(zones[row]) !== NO_COLUMN))
    return assignByName(columns, zones, finder);
  for (const row of open) columns[row] = finder.require(zones[row], "The model's stored zones");
  finder.throwIfAnyUnknown();
}

function assignByName(columns: Int32Array, names: string[], finder: ColumnFinder): void {
  for (let row = 0; row < columns.length; row++) {
    if (columns[row] === NO_COLUMN) columns[row] = finder.find(names[row]);
  }
}

/** A node without a rain column takes that of the nearest node that has one. */
async function fillGaps(
  { columns, mixtures }: Assignment,
  points: RainPoints,
  names: string[],
  warn: Warn,
): Promise<void> {
  const { ids, x, y, runoffAreaM2 } = points.table;
  const gaps: number[] = [];
  for (let row = 0; row < ids.length; row++) if (columns[row] === NO_COLUMN) gaps.push(row);
  if (gaps.length === 0) return;
  if (columns.every((column) => column === NO_COLUMN)) {
    const stored = [...new Set(points.rainZones)].filter((zone) => zone !== '');
    throw inputError().missingRain(
      `No node finds its rain among the columns ${someOf(names)}` +
        (stored.length > 0 ? `, as the model's zones are ${someOf(stored)}` : '') +
        '; give --zones, or a grid_to_node_mapping.csv with node_id and rg_id',
    );
  }

  const lost = gaps.filter((row) => runoffAreaM2[row] > 0).map((row) => ids[row]);
  const isLeftDry = points.conventions === 'hybridurb';
  if (lost.length > 0) {
    const rule = isLeftDry
      ? 'as in HybridUrb, no rain falls there'
      : 'each takes the rain of the nearest node that has one';
    warn(
      `No rain column for ${counted(lost.length, 'node')} with runoff (${someOf(lost)}): ${rule}`,
      { code: 'rainMissingInPlaces', ids: lost },
    );
  }
  if (isLeftDry) return;

  const { nearestFinder } = await import('../../network/nearest.js');
  const donors = [...ids.keys()].filter((row) => columns[row] !== NO_COLUMN);
  const nearest = nearestFinder(donors.map((row) => ({ x: x[row], y: y[row] })));
  for (const row of gaps) {
    const donor = donors[nearest(x[row], y[row])] ?? donors[0];
    columns[row] = columns[donor];
    if (mixtures.has(donor)) mixtures.set(row, mixtures.get(donor)!);
  }
}

function toWeights({ columns, mixtures }: Assignment): RainWeights {
  const builder = new RainWeightsBuilder(columns.length);
  for (let row = 0; row < columns.length; row++) {
    const mixture = mixtures.size > 0 ? mixtures.get(row) : undefined;
    if (mixture) {
      const total = sumOf(mixture, ({ weight }) => weight);
      for (const { column, weight } of mixture)
        builder.add(column, total > 0 ? weight / total : 1 / mixture.length);
    } else if (columns[row] !== NO_COLUMN) {
      builder.add(columns[row], 1);
    }
    builder.endPlace();
  }
  return builder.build();
}
