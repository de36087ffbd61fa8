// Which of a file's stations or cells fall on the network, where the file itself can tell.
import { counted, inputError, quoted, someOf } from '../../base/errors.js';
import { highest, lowest, sumOf } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import type { Places, Positions, Series } from '../../formats/series/types.js';
import { rowsById } from '../../network/node-table.js';
import type { RainPoints } from './assignment.js';
import { ColumnFinder, NO_COLUMN } from './column-finder.js';
import type { RainMapping } from './mapping-csv.js';

export interface Placement {
  /** The places to read, and a column name for each. */
  places: number[];
  columns: string[];
  /** Absent where the user's zones or mapping, or the model's zones, name the columns. */
  mapping?: RainMapping;
}

export interface PlacementContext {
  points?: RainPoints;
  hasZones: boolean;
  mapping?: RainMapping;
  mostMissing: number;
  warn: Warn;
}

export async function placeSeries(
  series: Pick<Series, 'path' | 'name' | 'places'>,
  context: PlacementContext,
): Promise<Placement> {
  const { path, places } = series;
  const { points, mapping, hasZones, warn } = context;
  const ids = places.kind === 'grid' ? undefined : places.ids;
  if (!ids) {
    if (!points) throw inputError(path).badOption("a grid needs a model, to find each node's cell");
    const located = await byPosition(series, points, context);
    if (located) return located;
    throw inputError(path).missingData(
      `the places of ${quoted(series.name)} have neither ids nor coordinates`,
    );
  }

  const seen = new Set<string>();
  const odd = ids.find((id) => id === '' || seen.size === seen.add(id).size);
  if (odd !== undefined || ids.length === 0)
    throw inputError(path).duplicate(
      `${odd ? `two stations are named ${quoted(odd)}` : 'each station needs an id'}`,
    );
  const all = { places: [...ids.keys()], columns: ids };
  if (!points || hasZones) return all;

  const rows = rowsById(points.table);
  const nodes = ids.filter((id) => rows.has(id));
  const hasRunoff = (row: number): number => Number(points.table.runoffAreaM2[row] > 0);
  // Radar cells are numbered as nodes are, so a few like ids are chance.
  const isPerNode =
    sumOf(nodes, (id) => hasRunoff(rows.get(id)!)) > sumOf([...rows.values()], hasRunoff) / 2;
  const finder = new ColumnFinder(ids);
  const isStation = (zone: string): boolean => finder.find(zone) !== NO_COLUMN;
  const isMapped =
    mapping?.zones.every(isStation) || (!mapping && points.rainZones?.some(isStation));
  if (isMapped && !isPerNode) return all;

  if (nodes.length > 0) {
    const unknown = ids.filter((id) => !rows.has(id));
    if (unknown.length > 0 && !points.isPartial)
      warn(
        `${path}: left out ${counted(unknown.length, 'station')} that the model has no node for: ${someOf(unknown)}`,
        { code: 'unknownIds', place: path, ids: unknown },
      );
    return {
      places: all.places.filter((i) => rows.has(ids[i])),
      columns: nodes,
      mapping: mappingOf(path, nodes, nodes),
    };
  }
  if (ids.length === 1 || mapping?.zones.some(isStation)) return all;
  const located = await byPosition(series, points, context);
  if (located)
    warn(
      `${path}: no station has the id of a node or zone, so each node takes the nearest station`,
      { code: 'nearestStation', place: path },
    );
  return located ?? all;
}

export function mappingOf(path: string, nodes: string[], zones: string[]): RainMapping {
  return { path, nodes, zones, lines: nodes.map((_, i) => i + 2), weights: nodes.map(() => 1) };
}

async function byPosition(
  { path, places }: Pick<Series, 'path' | 'places'>,
  points: RainPoints,
  { mostMissing, warn }: PlacementContext,
): Promise<Placement | undefined> {
  const { locateNodes } = await import('./locate-nodes.js');
  const { ids, x, y } = points.table;
  const { crs, longitude, latitude } = points;
  const located = await locateNodes({ x, y, crs, longitude, latitude }, places, path, warn);
  if (!located) return undefined;

  const positioned = [...ids.keys()].filter((row) => !Number.isNaN(x[row] + y[row]));
  const outside = positioned.filter((row) => !located.isCovered[row]).map((row) => ids[row]);
  if (outside.length === positioned.length && places.kind === 'stations') return undefined;
  const what = places.kind === 'stations' ? 'reach of the stations' : 'grid';
  if (outside.length === positioned.length || outside.length > mostMissing * positioned.length) {
    const finding =
      outside.length === positioned.length
        ? 'the grid misses the network'
        : `${outside.length} of ${counted(positioned.length, 'node')} lie outside the ${what}, which is over --max-missing`;
    const own = places.kind === 'grid' ? places : (places.positions() ?? places.degrees()!);
    throw inputError(path).mismatch(
      `${finding}. The rain spans ${describeSpan(own, places.crs)}, and the network ${describeSpan({ x, y }, crs)}`,
    );
  }
  if (outside.length > 0)
    warn(
      `${path}: rain is missing for ${counted(outside.length, 'node')} outside the ${what} (${someOf(outside)}); each takes the nearest there is`,
      { code: 'rainMissingInPlaces', place: path, ids: outside },
    );

  const rows = positioned.filter((row) => located.places[row] >= 0);
  const used = [...new Set(rows.map((row) => located.places[row]))].sort((a, b) => a - b);
  const names = new Map(used.map((place) => [place, nameOf(places, place)]));
  const nodes = rows.map((row) => ids[row]);
  const zones = rows.map((row) => names.get(located.places[row])!);
  return { places: used, columns: [...names.values()], mapping: mappingOf(path, nodes, zones) };
}

/** A cell is named by its row and column as stored, from 0. */
function nameOf(places: Places, place: number): string {
  const columnCount = places.kind === 'grid' ? places.x.length : places.columnCount;
  if (columnCount) return `row${Math.floor(place / columnCount)}_col${place % columnCount}`;
  return (places.kind === 'stations' && places.ids?.[place]) || `cell${place}`;
}

function describeSpan({ x, y }: Positions, crs = 'no known projection'): string {
  const span = (values: Float64Array): string =>
    `${+lowest(values).toPrecision(7)} to ${+highest(values).toPrecision(7)}`;
  return `x ${span(x)}, y ${span(y)} in ${quoted(crs)}`;
}
