import { extname } from 'node:path';
import Flatbush from 'flatbush';
import { checkChoice, counted, inputError, quoted, someOf } from '../base/errors.js';
import { findName } from '../base/lists.js';
import { leastBy } from '../base/numbers.js';
import { CsvReader } from '../formats/tables/csv.js';
import { refuseRespeltIds } from '../formats/tables/respelt-ids.js';
import { withoutDecimals } from '../formats/text/plain-text.js';
import {
  columnNames,
  type Layer,
  type LayerFeature,
  pointsOf,
  textProperty,
} from '../gis/layer.js';
import { readLayer } from '../gis/read-layer.js';
import { footprintOf } from '../gis/read/footprint.js';
import { drawnLine, nearestAlong } from '../network/geometry.js';
import type { Point, Properties } from '../network/types.js';
import type { Item } from './operations/attributes.js';
import type { Subject } from './operations/subject.js';

export interface JoinOptions {
  /** A CSV table, or a GeoJSON, Shapefile or GeoPackage layer. */
  file: string;
  to: 'nodes' | 'edges';
  /** The column of ids: by default `id`, `node_id` or the like. */
  idColumn?: string;
  /** Join by place instead, each feature to the nearest node or edge within this distance. */
  snapM?: number;
  /** By default all. */
  columns?: string[];
}

export interface JoinReport {
  matched: number;
  /** The rows that found nothing, or found what another row had: their ids, or numbers from 1. */
  unmatchedRows: string[];
  /** The ids of the nodes or edges that no row found. */
  unmatchedObjects: string[];
}

const ID_COLUMNS = { nodes: ['node_id', 'id'], edges: ['edge_id', 'link_id', 'branch_id', 'id'] };

const NO_VALUE = /^(nan|null|#?n\/?a|#n\/b)$/i;

/** A row's find: the position of a node or edge, and how far off it lies. */
type Match = { item: number; distanceM: number } | undefined;

/** Adds a file's columns to the `properties` of the nodes or edges. */
export async function joinAttributes(subject: Subject, options: JoinOptions): Promise<JoinReport> {
  const { file, snapM } = options;
  const to = checkChoice('destination', options.to, ['nodes', 'edges']);
  const items: Item[] = to === 'nodes' ? subject.nodes : subject.links;
  const idNames = options.idColumn === undefined ? ID_COLUMNS[to] : [options.idColumn];
  const isTable = ['.csv', '.tsv', '.txt'].includes(extname(file).toLowerCase());
  if (snapM !== undefined && (isTable || !(snapM >= 0)))
    throw inputError(file).badOption(
      'joining by place takes a GIS layer, and a distance of 0 or more',
    );
  const layer = isTable ? readTable(file, idNames) : await readLayer(file, subject.source.crs);

  const idColumn = idNames
    .map((name) => findColumn(layer, name))
    .find((name) => name !== undefined);
  const ids = layer.features.map((row) =>
    idColumn === undefined ? row.id : textProperty(row, idColumn),
  );
  if (snapM === undefined && ids.length > 0 && ids.every((id) => id === undefined))
    refuseColumn(layer, idNames[0]);
  const columns =
    options.columns?.map((name) => findColumn(layer, name) ?? refuseColumn(layer, name)) ??
    columnNames(layer).filter((name) => name !== idColumn);
  const matches =
    snapM === undefined ? matchIds(items, ids) : matchPlaces(linesOf(subject, to), layer, snapM);

  const rowOf = new Map<number, number>();
  matches.forEach((match, row) => {
    const rival = match && matches[rowOf.get(match.item) ?? -1];
    if (match && (!rival || match.distanceM < rival.distanceM)) rowOf.set(match.item, row);
  });
  const unmatchedObjects = items.flatMap(({ id }, item) => (rowOf.has(item) ? [] : id));
  if (snapM === undefined)
    refuseRespeltIds(
      file,
      ids.flatMap((id, row) => (matches[row] ? [] : (id ?? []))),
      unmatchedObjects,
    );
  const attributes = to === 'nodes' ? subject.nodeAttributes : subject.edgeAttributes;
  const shadowed = columns.filter((name) => {
    const known = attributes.find(name);
    return (
      known !== undefined && !items.some(({ properties }) => properties?.[known] !== undefined)
    );
  });
  if (shadowed.length > 0)
    subject.warn(
      `${file}: ${someOf(shadowed)} would clash with the model's own, and so get the prefix joined_`,
      { code: 'columnsRenamed', ids: shadowed },
    );
  for (const [item, row] of rowOf)
    items[item].properties = {
      ...items[item].properties,
      ...valuesOf(layer.features[row], columns, shadowed),
    };

  const used = new Set(rowOf.values());
  const unmatchedRows = ids.flatMap((id, row) => (used.has(row) ? [] : (id ?? String(row + 1))));
  if (unmatchedRows.length > 0)
    subject.warn(
      `${file}: ${counted(unmatchedRows.length, 'row')} matched none of the ${to}, or the same as another row: ${someOf(unmatchedRows)}`,
      { code: 'unmatchedRows', ids: unmatchedRows },
    );
  return { matched: rowOf.size, unmatchedRows, unmatchedObjects };
}

const findColumn = (layer: Layer, wanted: string): string | undefined =>
  findName(columnNames(layer), wanted);

function refuseColumn(layer: Layer, name: string): never {
  throw inputError(layer.path).unknownName(
    `has no column ${quoted(name)}, only ${someOf(columnNames(layer), 30) || 'geometry'}`,
  );
}

function valuesOf({ properties }: LayerFeature, columns: string[], shadowed: string[]): Properties {
  const entries = columns.flatMap((name): [string, string | number][] => {
    const value = properties[name];
    const key = shadowed.includes(name) ? `joined_${name}` : name;
    if (typeof value === 'boolean') return [[key, Number(value)]];
    return typeof value === 'string' || typeof value === 'number' ? [[key, value]] : [];
  });
  return Object.fromEntries(entries);
}

function readTable(path: string, idNames: string[]): Layer {
  const isId = (name: string): boolean => findName(idNames, name.trim()) !== undefined;
  const csv = CsvReader.open(path, {
    matches: (cells) => cells.some(isId),
    description: `a header row with the column ${idNames.join(' or ')}, and another`,
  });
  const repeated = csv.header.find((name, cell) => name && csv.header.indexOf(name) < cell);
  if (repeated) throw inputError(csv.place).duplicate(`two columns are named ${quoted(repeated)}`);
  const features: LayerFeature[] = [];
  while (csv.next()) {
    const cells = csv.header.map(
      (name, cell) =>
        [name, isId(name) ? csv.text(cell) || undefined : cellValue(csv, cell)] as const,
    );
    features.push({ properties: Object.fromEntries(cells) });
  }
  return { path, features };
}

/** A number, unless it has a leading zero. */
function cellValue(csv: CsvReader, cell: number): string | number | undefined {
  const [text, number] = [csv.text(cell), csv.number(cell)];
  if (text === '' || NO_VALUE.test(text)) return undefined;
  return /^0\d/.test(text) || Number.isNaN(number) ? text : number;
}

function matchIds(items: Item[], ids: (string | undefined)[]): Match[] {
  const positions = new Map(items.map(({ id }, item) => [id, item]));
  return ids.map((id = '') => {
    const item = positions.get(id) ?? positions.get(withoutDecimals(id));
    return item === undefined ? undefined : { item, distanceM: 0 };
  });
}

/** A node is a line of no length. */
function linesOf({ nodes, links, from, to }: Subject, kind: JoinOptions['to']): Point[][] {
  if (kind === 'nodes')
    return nodes.map(({ x, y }) => [
      [x, y],
      [x, y],
    ]);
  return links.map((link, i) => drawnLine(link, nodes[from[i]], nodes[to[i]]));
}

/** A line or polygon counts from its middle. */
function matchPlaces(lines: Point[][], { features }: Layer, snapM: number): Match[] {
  const segments = lines.flatMap((line, item) =>
    line.slice(1).map((end, i) => ({ item, ends: [line[i], end] })),
  );
  if (segments.length === 0) return features.map(() => undefined);
  const index = new Flatbush(segments.length);
  for (const {
    ends: [[x0, y0], [x1, y1]],
  } of segments)
    index.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
  index.finish();

  return features.map(({ shape }) => {
    const points = pointsOf(shape);
    if (points.length === 0) return undefined;
    const [a, b] = [points[(points.length - 1) >> 1], points[points.length >> 1]];
    const middle: Point = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const [x, y] = shape!.type === 'polygons' ? (footprintOf(shape).centre ?? middle) : middle;
    const near = index.search(x - snapM, y - snapM, x + snapM, y + snapM).map((i) => ({
      item: segments[i].item,
      distanceM: nearestAlong(segments[i].ends, [x, y]).distance,
    }));
    return leastBy(
      near.filter(({ distanceM }) => distanceM <= snapM),
      ({ distanceM }) => distanceM,
    );
  });
}
