import { readGisNetwork } from '../../src/gis/read/read.js';
import { folderWith } from './files.js';

/** Test coordinates count from here, in the Belgian grid. */
export const ORIGIN = [105_000, 194_000];

const placed = (value) =>
  Array.isArray(value[0]) ? value.map(placed) : [ORIGIN[0] + value[0], ORIGIN[1] + value[1]];

export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: type && { type, coordinates: placed(coordinates) },
});

export const point = (x, y, properties?) => feature('Point', [x, y], properties);
export const row = (properties) => feature(null, null, properties);

/** `path` is a flat list of x and y. */
export const pairs = (path) => path.flatMap((x, i) => (i % 2 ? [] : [[x, path[i + 1]]]));
export const line = (path, properties?) => feature('LineString', pairs(path), properties);

export const ring = (x, y, r) =>
  pairs([x - r, y - r, x + r, y - r, x + r, y + r, x - r, y + r, x - r, y - r]);
export const square = (x, y, sideM, properties?) =>
  feature('Polygon', [ring(x, y, sideM / 2)], properties);

/** Nodes n0, n1, ... 100 m apart, and the links l0, l1, ... between them. */
export const chain = (nodes, links) => ({
  nodes: nodes.map((values, i) => point(100 * i, 0, { id: `n${i}`, ...values })),
  links: links.map((values, i) => line([100 * i, 0, 100 * i + 100, 0], { id: `l${i}`, ...values })),
});

/** A folder with a GeoJSON file for each list of features. */
export function layerFolder(layers, crsName = 'EPSG:31370') {
  const crs = crsName ? { type: 'name', properties: { name: crsName } } : undefined;
  const files = Object.entries(layers).map(([name, features]) => [
    `${name}.geojson`,
    JSON.stringify({ type: 'FeatureCollection', crs, features }),
  ]);
  return folderWith(Object.fromEntries(files));
}

export async function readSource(source, options = {}) {
  const findings = [];
  const warn = (message, about) => findings.push({ ...about, message });
  const network = await readGisNetwork(source, options, warn);
  const byId = (items) => Object.fromEntries(items.map((item) => [item.id, item]));
  const [node, link] = [byId(network.nodes), byId(network.links)];
  const textOf = (some) => some.map(({ message }) => message).join('\n');
  const doubts = textOf(findings.filter(({ code }) => code === 'implausible'));
  return { ...network, node, link, findings, doubts, warnings: textOf(findings) };
}

const rounded = (value) => +value.toFixed(3);

/** To the millimetre: the floor and street of each manhole, and the inverts and diameter of each pipe. */
export const levelsOf = ({ nodes }) =>
  nodes.flatMap(({ chambers }) => (chambers ? [chambers[0].levelsM.map(rounded)] : []));
export const invertsOf = ({ links }) =>
  links.map(({ sections }) => sections?.map(({ shiftM }) => rounded(shiftM)));
export const diametersOf = ({ links }) =>
  links.map(({ sections, barrel }) => (sections?.[0] ?? barrel)?.profile.diameterM);

export const readLayers = (layers, options = {}) => readSource(layerFolder(layers), options);

/** Two manholes, an outfall, a pipe, a weir and a subcatchment, under InfoWorks' names. */
export function infoWorksLayers() {
  const levels = (floor) => ({ chamber_floor: floor, ground_level: floor + 2, chamber_area: 1.5 });
  return {
    nodes: [
      point(0, 0, { node_id: '007', node_type: 'Manhole', ...levels(8), owner: 'Liège €' }),
      point(100, 0, { node_id: 'B', node_type: 'Manhole', ...levels(7), flood_type: 'Sealed' }),
      point(110, 0, { node_id: 'O', node_type: 'Outfall' }),
    ],
    conduits: [
      line([0, 0, 50, 10, 100, 0], {
        us_node_id: '007',
        link_suffix: '1',
        ds_node_id: 'B',
        conduit_length: 120,
        shape: 'CIRC',
        conduit_width: 400,
        conduit_height: 400,
        roughness_type: 'CW',
        bottom_roughness_cw: 1.5,
        us_invert: 8.1,
        ds_invert: 7.1,
      }),
    ],
    weirs: [
      line([100, 0, 110, 0], {
        us_node_id: 'B',
        link_suffix: '1',
        ds_node_id: 'O',
        crest: 8,
        width: 3,
      }),
    ],
    subcatchments: [
      square(0, 0, 100, {
        subcatchment_id: 'S',
        node_id: '007',
        total_area: 1,
        contributing_area: 0.4,
      }),
    ],
  };
}
