import Flatbush from 'flatbush';
import { groupBy } from '../base/lists.js';
import { highest, sum } from '../base/numbers.js';
import { typicalSurface } from './surfaces.js';
import type { NodeData, Point } from './types.js';

interface RunoffEstimate {
  /** The share of each cell that is paved and connected to the sewer. */
  pavedShare: number;
  /** How far from a node, east-west and north-south, its cell may reach. */
  reachM: number;
}

export const DEFAULT_RUNOFF_ESTIMATE: RunoffEstimate = { pavedShare: 0.5, reachM: 50 };

const FIRST_NEIGHBOURS = 16;
/** Bounds the work where thousands of nodes are drawn within reach of each other. */
const MOST_NEIGHBOURS = 1024;

/**
 * Gives each manhole (each node, where there are no manholes) the paved share of its Voronoi cell.
 * `metresPerUnit` corrects for a projection that stretches the ground.
 */
export function addVoronoiRunoff(
  nodes: NodeData[],
  { pavedShare, reachM }: RunoffEstimate,
  metresPerUnit = 1,
): void {
  const inland = nodes.filter((node) => !node.outlet);
  const manholes = inland.filter(
    (node) => node.isManhole || node.chambers?.some((chamber) => !chamber.isSealed),
  );
  const sharers = groupBy(
    manholes.length > 0 ? manholes : inland,
    ({ x, y }) => `${x.toFixed(2)} ${y.toFixed(2)}`,
  );
  const groups = [...sharers.values()];
  if (groups.length === 0) return;

  // Around a near origin, the diagram keeps its precision.
  const [[origin]] = groups;
  const sites = groups.map(([{ x, y }]): Point => [
    (x - origin.x) * metresPerUnit,
    (y - origin.y) * metresPerUnit,
  ]);
  const index = new Flatbush(sites.length);
  for (const [x, y] of sites) index.add(x, y);
  index.finish();

  groups.forEach((group, i) => {
    const areaM2 = (pavedShare * ringAreaM2(cellAround(i, sites, index, reachM))) / group.length;
    for (const node of group) {
      node.catchments = [{ id: node.id, surfaces: [typicalSurface('closedPaved', areaM2)] }];
    }
  });
}

/**
 * The square around a site, less all that is nearer to another, with the site as its origin. turf's
 * Voronoi diagram never ends for sites on a line, and fails for sites on a circle.
 */
function cellAround(own: number, sites: Point[], index: Flatbush, reachM: number): Point[] {
  const [x, y] = sites[own];
  let cell: Point[] = [
    [-reachM, -reachM],
    [reachM, -reachM],
    [reachM, reachM],
    [-reachM, reachM],
  ];
  for (let count = FIRST_NEIGHBOURS; count <= MOST_NEIGHBOURS; count *= 4) {
    // A site cuts the cell only if it is nearer than twice the farthest corner.
    const withinM = 2 * highest(cell.map((corner) => Math.hypot(...corner)));
    const nearest = index.neighbors(x, y, count, withinM, (other) => other !== own);
    for (const other of nearest)
      cell = nearerHalf(cell, [sites[other][0] - x, sites[other][1] - y]);
    if (nearest.length < count) break;
  }
  return cell;
}

/** The part of a convex ring that is nearer to the origin than to `site`. */
function nearerHalf(ring: Point[], [x, y]: Point): Point[] {
  const beyond = ring.map((corner) => corner[0] * x + corner[1] * y - (x * x + y * y) / 2);
  if (beyond.every((value) => value <= 0)) return ring;
  const kept: Point[] = [];
  ring.forEach((corner, i) => {
    const j = (i + 1) % ring.length;
    if (beyond[i] <= 0) kept.push(corner);
    if (!(beyond[i] * beyond[j] < 0)) return;
    const share = beyond[i] / (beyond[i] - beyond[j]);
    const along = (axis: number): number => corner[axis] + share * (ring[j][axis] - corner[axis]);
    kept.push([along(0), along(1)]);
  });
  return kept;
}

/** The shoelace formula; turf's own area would take the metres for degrees. */
function ringAreaM2(ring: Point[]): number {
  const doubled = ring.map(([x, y], i) => ring.at(i - 1)![0] * y - x * ring.at(i - 1)![1]);
  return Math.abs(sum(doubled)) / 2;
}
