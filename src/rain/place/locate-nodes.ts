// Which cell of a grid, or which station, each node lies at, whatever their projections.
import { inputError } from '../../base/errors.js';
import { highest, lowest } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import type { Grid, Places, Positions } from '../../formats/series/types.js';
import { METRES_PER_DEGREE } from '../../network/geometry.js';
import { nearestFinder } from '../../network/nearest.js';
import type { RainPoints } from './assignment.js';

type NodePositions = Positions & Pick<RainPoints, 'crs' | 'longitude' | 'latitude'>;

interface NodePlaces {
  /** Per node, its place or else the nearest; -1 for a node without coordinates. */
  places: Int32Array;
  /** 1 for a node that lies in its cell, or near its station. */
  isCovered: Uint8Array;
}

const WGS84 = 'EPSG:4326';
/** Beyond this a gauge says nothing about a cloudburst. */
const STATION_REACH_M = 25_000;

/** Undefined if the places have no coordinates. */
export async function locateNodes(
  nodes: NodePositions,
  places: Places,
  path: string,
  warn: Warn,
): Promise<NodePlaces | undefined> {
  const own = places.kind === 'grid' ? places : places.positions();
  const isInDegrees = own && /^deg/i.test(places.unit ?? '') && fitsDegrees(own);
  const crs = places.crs ?? (isInDegrees ? WGS84 : undefined);

  // A file's own longitudes and latitudes are surer than our reading of its projection.
  const degrees =
    crs === undefined || (crs !== nodes.crs && !isInDegrees) ? places.degrees() : undefined;
  if (degrees?.x.some(Number.isFinite) && nodes.longitude && nodes.latitude) {
    const flatten = flattening(nodes.latitude);
    return atNearest(flatten({ x: nodes.longitude, y: nodes.latitude }), flatten(degrees), places);
  }
  if (!own?.x.some(Number.isFinite)) return undefined;

  if (crs === undefined || nodes.crs === undefined) {
    if (isInDegrees && !fitsDegrees(nodes))
      throw inputError(path).badProjection(
        "is in degrees, and the model's projection is unknown; give it by --crs",
      );
    warn(
      `${path}: ${crs ? 'the model' : 'the file'} names no projection, so the rain and the model are taken to share one`,
      { code: 'assumedProjection', place: path },
    );
  }
  const metresPerUnit = metresPerUnitOf(places.unit);
  const moved = await inSystemOf(nodes, nodes.crs && crs, metresPerUnit, own);
  if (places.kind === 'grid') return inGrid(moved, places);
  const toMetres = isInDegrees ? flattening(moved.y) : scaledBy(metresPerUnit, metresPerUnit);
  return atNearest(toMetres(moved), toMetres(own), places);
}

export function metresPerUnitOf(unit = ''): number {
  return /^(km|kilomet)/i.test(unit) ? 1000 : 1;
}

/** KNMI gives the size of the earth in kilometres. */
export function metresPerUnitOfCrs(crs: string): number {
  return /\+units=km|\+[aR]=6\d{3}(?!\d)/.test(crs) ? 1000 : 1;
}

function fitsDegrees({ x, y }: Positions): boolean {
  return !x.some((value) => Math.abs(value) > 360) && !y.some((value) => Math.abs(value) > 90);
}

function scaledBy(across: number, up: number): (positions: Positions) => Positions {
  return ({ x, y }) => ({ x: x.map((value) => across * value), y: y.map((value) => up * value) });
}

/** Degrees to metres on a plane that touches the earth at the network. */
function flattening(latitudes: Float64Array): (positions: Positions) => Positions {
  const cosine = Math.cos(((lowest(latitudes) + highest(latitudes)) / 2) * (Math.PI / 180));
  const scale = scaledBy(METRES_PER_DEGREE * cosine, METRES_PER_DEGREE);
  return ({ x, y }) => scale({ x: x.map((value) => (value > 180 ? value - 360 : value)), y });
}

/** The nodes in the projection and the unit of the places. */
async function inSystemOf(
  nodes: NodePositions,
  crs: string | undefined,
  metresPerUnit: number,
  places: Positions,
): Promise<Positions> {
  if (crs === undefined || crs === nodes.crs)
    return scaledBy(1 / metresPerUnit, 1 / metresPerUnit)(nodes);
  let moved: Positions;
  let isGeographic = crs === WGS84;
  if (isGeographic && nodes.longitude && nodes.latitude) {
    moved = { x: nodes.longitude, y: nodes.latitude };
  } else {
    const projections = await import('../../gis/crs.js');
    const transform = projections.transformer(nodes.crs!, projections.normalizeCrs(crs));
    const points = Array.from(nodes.x, (x, row) => transform([x, nodes.y[row]]));
    moved = {
      x: Float64Array.from(points, ([x]) => x),
      y: Float64Array.from(points, ([, y]) => y),
    };
    isGeographic = projections.isGeographic(projections.normalizeCrs(crs));
  }
  // Global grids often count their longitudes from 0 to 360.
  if (isGeographic)
    return highest(places.x) > 180 ? { ...moved, x: moved.x.map((x) => (x + 360) % 360) } : moved;
  const scale = metresPerUnitOfCrs(crs) / metresPerUnit;
  return scaledBy(scale, scale)(moved);
}

function inGrid(nodes: Positions, grid: Grid): NodePlaces {
  const widthOf = (axis: Float64Array): number => Math.abs(axis[1] - axis[0]);
  const [across, up] = [cellFinder(grid.x, widthOf(grid.y)), cellFinder(grid.y, widthOf(grid.x))];
  const places = new Int32Array(nodes.x.length).fill(-1);
  const isCovered = new Uint8Array(nodes.x.length);
  for (let node = 0; node < places.length; node++) {
    if (Number.isNaN(nodes.x[node] + nodes.y[node])) continue;
    const [column, row] = [across(nodes.x[node]), up(nodes.y[node])];
    places[node] = row.index * grid.x.length + column.index;
    isCovered[node] = Number(column.isInside && row.isInside);
  }
  return { places, isCovered };
}

/** Finds the nearest of some cell centres, which may descend. A lone cell is as wide as it is long. */
function cellFinder(
  centres: Float64Array,
  otherWidth: number,
): (value: number) => { index: number; isInside: boolean } {
  const last = centres.length - 1;
  const direction = centres[last] < centres[0] ? -1 : 1;
  return (value) => {
    let [index, end] = [0, last];
    while (index < end) {
      const middle = (index + end) >> 1;
      if (direction * (value - (centres[middle] + centres[middle + 1]) / 2) >= 0)
        index = middle + 1;
      else end = middle;
    }
    const width =
      last > 0
        ? Math.abs(centres[index] - centres[index > 0 ? index - 1 : 1])
        : otherWidth || STATION_REACH_M;
    const isInner = index > 0 && index < last;
    const isInward = last > 0 && direction * (value - centres[index]) * (index === 0 ? 1 : -1) >= 0;
    return {
      index,
      isInside: isInner || isInward || Math.abs(value - centres[index]) <= width / 2,
    };
  };
}

/** All in metres. A cell covers what is nearer to it than the next cell is. */
function atNearest(nodes: Positions, positions: Positions, { kind }: Places): NodePlaces {
  const [west, east] = [lowest(nodes.x), highest(nodes.x)];
  const [south, north] = [lowest(nodes.y), highest(nodes.y)];
  const margin = 2 * STATION_REACH_M;
  const nearby: { x: number; y: number; place: number }[] = [];
  positions.x.forEach((x, place) => {
    const y = positions.y[place];
    if (x > west - margin && x < east + margin && y > south - margin && y < north + margin)
      nearby.push({ x, y, place });
  });
  const nearest = nearestFinder(nearby);
  const reaches = new Map<number, number>();
  const reachOf = (i: number): number => {
    if (kind === 'stations') return STATION_REACH_M;
    if (!reaches.has(i)) {
      const { x, y } = nearby[i];
      const next = nearby[nearest(x, y, Infinity, i)];
      reaches.set(i, next ? Math.hypot(next.x - x, next.y - y) : STATION_REACH_M);
    }
    return reaches.get(i)!;
  };

  const places = new Int32Array(nodes.x.length).fill(-1);
  const isCovered = new Uint8Array(nodes.x.length);
  nodes.x.forEach((x, node) => {
    const y = nodes.y[node];
    const i = Number.isNaN(x + y) ? -1 : nearest(x, y);
    if (i < 0) return;
    places[node] = nearby[i].place;
    isCovered[node] = Number(Math.hypot(x - nearby[i].x, y - nearby[i].y) <= reachOf(i));
  });
  return { places, isCovered };
}
