// Where a model is drawn. SWMM itself never reads this, so nothing here stops a build.
import { counted, someOf } from '../../base/errors.js';
import { highest, lowest } from '../../base/numbers.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import { distanceBetween } from '../../network/geometry.js';
import type { LinkData, Point } from '../../network/types.js';
import type { SwmmContext } from './context.js';
import { capitals, type InpFile, type InpRow } from './inp-file.js';
import { FOOT_M } from './units.js';

/** How far a conduit's drawn length may be from its stated one, as a share. */
const LENGTH_TOLERANCE = 0.2;
/** No sewer is wider. */
const MOST_SPAN_DEGREES = 10;
/** No map is larger, in metres or feet. Some programs write a huge number for no data. */
const MOST_COORDINATE = 1e9;

/** Gives the nodes and links their places, and returns the projection if the map is in degrees. */
export function readMap(
  context: SwmmContext,
  links: LinkData[],
  isUnprojected: boolean,
): string | undefined {
  const { file, nodes } = context;
  placeOnMap(context, links);
  if (isUnprojected && isMapInFeet(context, links)) scaleMapFromFeet(context, links);
  if (mapUnit(file) !== 'DEGREES') return undefined;
  const points = [
    ...Array.from(nodes.values(), ({ data }): Point => [data.x, data.y]),
    ...links.flatMap(({ vertices = [] }) => vertices),
  ];
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const spanOf = (values: number[]): number => highest(values) - lowest(values);
  const isOnEarth = points.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) < 90);
  if (isOnEarth && Math.max(spanOf(xs), spanOf(ys)) <= MOST_SPAN_DEGREES) return 'EPSG:4326';
  file.warn(
    `${file.path}: its [MAP] claims degrees, but its coordinates are not, and are taken as metres`,
    {
      code: 'projectionDoubted',
      place: file.path,
    },
  );
  return undefined;
}

function mapUnit(file: InpFile): string | undefined {
  return file
    .rows('MAP')
    .findLast((row) => row.keyword(0) === 'UNITS')
    ?.keyword(1);
}

/** A US model whose map has no unit is in feet, unless its conduits are drawn to their length in metres. */
function isMapInFeet({ file, nodes, units }: SwmmContext, links: LinkData[]): boolean {
  const unit = mapUnit(file) ?? 'NONE';
  if (unit !== 'NONE' || !units.isUs) return unit === 'FEET';
  const conduits = links.filter(({ lengthM }) => lengthM > 0);
  const inMetres = conduits.filter(({ from, to, lengthM }) => {
    const [a, b] = [from, to].map((id) => nodes.get(capitals(id))!.data);
    return Math.abs(distanceBetween(a, b) / lengthM - 1) < LENGTH_TOLERANCE;
  });
  return inMetres.length <= conduits.length / 2;
}

function scaleMapFromFeet({ file, nodes }: SwmmContext, links: LinkData[]): void {
  const inMetres = ([x, y]: Point): Point => [x * FOOT_M, y * FOOT_M];
  for (const { data } of nodes.values()) [data.x, data.y] = inMetres([data.x, data.y]);
  for (const link of links) link.vertices = link.vertices?.map(inMetres);
  file.warn(`${file.path}: its coordinates are taken as feet, and were converted to metres`, {
    code: 'assumedUnit',
    place: file.path,
  });
}

function placeOnMap({ file, nodes }: SwmmContext, links: LinkData[]): void {
  const pointsOf = ({ fields }: InpRow): Point[] => {
    const [x, y] = [1, 2].map((index) => parseNumber(fields[index]?.trim() ?? ''));
    return Math.max(Math.abs(x), Math.abs(y)) <= MOST_COORDINATE ? [[x, y]] : [];
  };
  for (const row of file.rows('COORDINATE')) {
    const node = nodes.get(row.keyword(0))?.data;
    if (node) for (const point of pointsOf(row)) [node.x, node.y] = point;
  }
  const vertices = file.grouped('VERTICES');
  for (const link of links) link.vertices = vertices.get(capitals(link.id))?.flatMap(pointsOf);

  const all = [...nodes.values()].map(({ data }) => data);
  const lost = all.filter(({ x }) => Number.isNaN(x));
  if (lost.length === 0) return;
  file.warn(
    `${file.path}: no usable coordinates for ${counted(lost.length, 'node')}, each put at a neighbour: ${someOf(lost.map(({ id }) => id))}`,
    { code: 'assumedPositions', ids: lost.map(({ id }) => id) },
  );
  const neighbours = new Map(all.map(({ id }) => [id, [] as string[]]));
  for (const { from, to } of links) {
    neighbours.get(from)!.push(to);
    neighbours.get(to)!.push(from);
  }
  const placed = all.filter(({ x }) => !Number.isNaN(x));
  for (const { id, x, y } of placed) {
    for (const other of neighbours.get(id)!.map((name) => nodes.get(capitals(name))!.data)) {
      if (Number.isNaN(other.x)) placed.push(Object.assign(other, { x, y }));
    }
  }
  const [{ x, y } = { x: 0, y: 0 }] = placed;
  for (const node of lost) if (Number.isNaN(node.x)) Object.assign(node, { x, y });
}
