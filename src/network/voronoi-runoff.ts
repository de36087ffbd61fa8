import { bboxClip } from '@turf/bbox-clip';
import { featureCollection, point } from '@turf/helpers';
import { voronoi } from '@turf/voronoi';
import type { BBox, Position } from 'geojson';
import { groupBy } from '../base/lists.js';
import { highest, lowest } from '../base/numbers.js';
import { typicalSurface } from './surfaces.js';
import type { NodeData } from './types.js';

interface RunoffEstimate {
  /** The share of each cell that is paved and connected to the sewer. */
  pavedShare: number;
  /** How far from a node, east-west and north-south, its cell may reach. */
  reachM: number;
}

export const DEFAULT_RUNOFF_ESTIMATE: RunoffEstimate = { pavedShare: 0.5, reachM: 50 };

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
  const sites = groups.map(([{ x, y }]) => [
    (x - origin.x) * metresPerUnit,
    (y - origin.y) * metresPerUnit,
  ]);
  const bbox = boxAround(sites, reachM);
  const cells = voronoi(featureCollection(sites.map((site) => point(site))), { bbox }).features;

  groups.forEach((group, i) => {
    const [ring = []] = bboxClip(cells[i], boxAround([sites[i]], reachM)).geometry.coordinates;
    const areaM2 = (pavedShare * ringAreaM2(ring as Position[])) / group.length;
    for (const node of group) {
      node.catchments = [{ id: node.id, surfaces: [typicalSurface('closedPaved', areaM2)] }];
    }
  });
}

function boxAround(sites: Position[], marginM: number): BBox {
  const [xs, ys] = [sites.map(([x]) => x), sites.map(([, y]) => y)];
  return [lowest(xs) - marginM, lowest(ys) - marginM, highest(xs) + marginM, highest(ys) + marginM];
}

/** The shoelace formula; turf's own area would take the metres for degrees. */
function ringAreaM2(ring: Position[]): number {
  let doubled = 0;
  for (let i = 1; i < ring.length; i++) {
    doubled += ring[i - 1][0] * ring[i][1] - ring[i][0] * ring[i - 1][1];
  }
  return Math.abs(doubled) / 2;
}
