import { counted, InputError, quoted, someOf, type Warn } from '../formats/errors.js';
import { sum } from '../formats/numbers.js';
import type { RainMapping, ZoneShare } from '../rainfall/mapping-csv.js';
import { type RainWeights, RainWeightsBuilder } from '../rainfall/rain-weights.js';
import type { Model } from './model.js';

export interface RainSources {
  /** A file of polygons, each with the `rg_id` of its rain column. */
  zones?: string;
  mapping?: RainMapping;
  /** Pass over mapping rows for nodes that the model lacks, instead of refusing them. */
  ignoreUnknownNodes?: boolean;
}

type Shares = { column: number; weight: number }[];

/**
 * Finds each node's rain columns: from the zones, else the mapping, else the zones stored with the
 * model, else a column named as the node. One lone column applies everywhere.
 */
export async function assignRain(
  model: Model,
  columns: string[],
  sources: RainSources,
  warn: Warn,
): Promise<RainWeights> {
  const { ids } = model.table;
  const everywhere: Shares = [{ column: 0, weight: 1 }];
  const shares =
    columns.length === 1
      ? ids.map(() => everywhere)
      : await findShares(model, columns, sources, warn);

  const builder = new RainWeightsBuilder();
  for (const own of shares) {
    for (const { column, weight } of own ?? []) builder.add(column, weight);
    builder.endPlace();
  }
  return builder.build();
}

async function findShares(
  model: Model,
  columns: string[],
  sources: RainSources,
  warn: Warn,
): Promise<(Shares | undefined)[]> {
  const { table, rainZones } = model;
  const finder = new ColumnFinder(columns);
  const { zones: zonesPath, mapping } = sources;
  const zones =
    zonesPath === undefined
      ? undefined
      : (await import('../gis/regions.js')).zonesAt(zonesPath, model.crs, table);
  if (mapping) checkMappedNodes(model, mapping, sources, warn);

  const mapped = (rows: ZoneShare[]): Shares => {
    const used = model.conventions === 'hybridurb' ? rows.slice(-1) : rows;
    const total = sum(used.map(({ weight }) => weight));
    return used.map(({ zone, weight, line }) => ({
      column: finder.require(zone, `${mapping!.path}:${line}`),
      weight: total > 0 ? weight / total : 1 / used.length,
    }));
  };
  const shares = table.ids.map((id, row) => {
    if (zones?.[row]) return finder.whole(finder.require(zones[row], zonesPath!));
    const rows = mapping?.sharesByNode.get(id);
    if (rows) return mapped(rows);
    // Radar cells are numbered as nodes are, so where zones or a mapping name them, an id is chance.
    const isNamedElsewhere = zones !== undefined || mapping !== undefined;
    return finder.whole(
      finder.find(rainZones?.[row] ?? '') ?? (isNamedElsewhere ? undefined : finder.find(id)),
    );
  });
  finder.throwIfAnyUnknown();
  return fillGaps(model, shares, columns, warn);
}

function checkMappedNodes(
  { table, isPartial }: Model,
  mapping: RainMapping,
  sources: RainSources,
  warn: Warn,
): void {
  const known = new Set(table.ids);
  const unknown = [...mapping.sharesByNode.keys()].filter((id) => !known.has(id));
  if (unknown.length === 0 || isPartial) return;
  const [{ line }] = mapping.sharesByNode.get(unknown[0])!;
  const finding = `${mapping.path}:${line}: the model lacks ${counted(unknown.length, 'node')} of the mapping: ${someOf(unknown)}`;
  if (!sources.ignoreUnknownNodes)
    throw new InputError(`${finding}; remove them, or give --ignore-unknown-nodes`);
  warn(finding);
}

/** A node with runoff but no rain column takes that of the nearest node that has one. */
async function fillGaps(
  model: Model,
  shares: (Shares | undefined)[],
  columns: string[],
  warn: Warn,
): Promise<(Shares | undefined)[]> {
  const { ids, x, y, runoffAreaM2 } = model.table;
  const gaps = [...ids.keys()].filter((row) => !shares[row] && runoffAreaM2[row] > 0);
  if (gaps.length === 0) return shares;
  if (!shares.some((own) => own)) {
    const stored = [...new Set(model.rainZones)].filter((zone) => zone !== '');
    throw new InputError(
      `No node finds its rain among the columns ${someOf(columns)}` +
        (stored.length > 0 ? `, as the model's zones are ${someOf(stored)}` : '') +
        '; give --zones, or a grid_to_node_mapping.csv with node_id and rg_id',
    );
  }

  const subject = `No rain column for ${counted(gaps.length, 'node')} with runoff (${someOf(gaps.map((row) => ids[row]))})`;
  if (model.conventions === 'hybridurb') {
    warn(`${subject}: as in HybridUrb, no rain falls there`);
    return shares;
  }
  const { nearestFinder } = await import('../network/nearest.js');
  const donors = [...ids.keys()].filter((row) => shares[row]);
  const nearest = nearestFinder(donors.map((row) => ({ x: x[row], y: y[row] })));
  for (const row of gaps) shares[row] = shares[donors[nearest(x[row], y[row])]];
  warn(`${subject}: each takes the rain of the nearest node that has one`);
  return shares;
}

class ColumnFinder {
  private readonly exact: Map<string, number>;
  private readonly loose: Map<string, number>;
  private readonly wholes: Shares[];
  private readonly placeByUnknown = new Map<string, string>();

  constructor(private readonly columns: string[]) {
    this.exact = new Map(columns.map((name, column) => [name, column]));
    this.loose = new Map(columns.map((name, column) => [looseName(name), column]));
    this.wholes = columns.map((_, column) => [{ column, weight: 1 }]);
  }

  find(name: string): number | undefined {
    return name === '' ? undefined : (this.exact.get(name) ?? this.loose.get(looseName(name)));
  }

  require(name: string, place: string): number {
    const column = this.find(name);
    if (column === undefined && !this.placeByUnknown.has(name))
      this.placeByUnknown.set(name, place);
    return column ?? 0;
  }

  whole(column: number | undefined): Shares | undefined {
    return column === undefined ? undefined : this.wholes[column];
  }

  throwIfAnyUnknown(): void {
    const faults = [...this.placeByUnknown].map(
      ([name, place]) =>
        `${place}: the rain has no column for zone ${quoted(name)}; it has ${someOf(this.columns)}`,
    );
    if (faults.length > 0) throw new InputError(faults);
  }
}

/** Spreadsheets change letter case, and pandas writes zone 248 as 248.0. */
function looseName(name: string): string {
  return name.toLowerCase().replace(/^(\d+)[.,]0+$/, '$1');
}
