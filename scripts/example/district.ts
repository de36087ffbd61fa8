import type { Content } from '../../src/base/atomic.js';
import { flowFmFiles } from '../../src/dflowfm/write/model.js';
import { parseT0 } from '../../src/formats/text/dates.js';
import { extentOf } from '../../src/gis/polygons.js';
import { Random, rounded } from '../../src/statistics/random.js';
import { eventFiles } from './events.js';
import { laySewers } from './sewers.js';
import { CELL_M, type RadarCell, radarCells, stormCsv } from './storm.js';
import { layStreets, type TownPlan } from './streets.js';

const T0 = '202406181500';
const MEMBER_COUNT = 20;

/** In the middle of a lake, so that nobody takes the town for a real one. */
const ORIGIN = { crs: 'EPSG:28992', x: 143_000, y: 503_000 };
const PLAN: TownPlan = { columns: 30, rows: 20 };
const SEED = 2024;

/** The files of a made-up town: a D-Flow FM model, radar cells, a rain ensemble and past storms. */
export function districtFiles(): [string, Content][] {
  const random = new Random(SEED);
  const network = { ...laySewers(layStreets(PLAN, random), random), crs: ORIGIN.crs };
  for (const node of network.nodes) {
    node.x = rounded(node.x + ORIGIN.x, 1);
    node.y = rounded(node.y + ORIGIN.y, 1);
  }

  const cells = radarCells(extentOf(network.nodes.map(({ x, y }) => [x, y])));
  const members = Array.from({ length: MEMBER_COUNT }, (_, i): [string, Content] => [
    `rain/${T0}_ens${i + 1}.csv`,
    stormCsv(cells, parseT0(T0), random),
  ]);
  return [
    ...flowFmFiles(network, () => undefined, { name: 'district' }),
    ['radar-cells.geojson', cellsGeoJson(cells)],
    ...members,
    ...eventFiles(network),
  ];
}

function cellsGeoJson(cells: RadarCell[]): string {
  const features = cells.map(({ id, x, y }) => {
    const [west, south, east, north] = [
      x - CELL_M / 2,
      y - CELL_M / 2,
      x + CELL_M / 2,
      y + CELL_M / 2,
    ];
    const ring = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    return JSON.stringify({
      type: 'Feature',
      properties: { rg_id: id },
      geometry: { type: 'Polygon', coordinates: [ring] },
    });
  });
  const crs = JSON.stringify({ type: 'name', properties: { name: ORIGIN.crs } });
  return `{"type":"FeatureCollection","crs":${crs},"features":[\n${features.join(',\n')}\n]}\n`;
}
