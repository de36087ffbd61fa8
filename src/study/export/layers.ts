import type { Content } from '../../base/atomic.js';
import type { Warn } from '../../base/warnings.js';
import { transformer, WGS84 } from '../../gis/crs.js';
import { drawnLine } from '../../network/geometry.js';
import { elementsOf } from '../../network/topology.js';
import type { LinkAttributes, NetworkGraph, NodeAttributes, Point } from '../../network/types.js';
import type { Item } from '../operations/attributes.js';
import { linkRow, nodeRow } from './flat-graph.js';

/** The GeoJSON files of a graph, by name. Four of them are selections from the nodes and the edges. */
export function geoJsonLayers(graph: NetworkGraph, warn: Warn): [name: string, content: Content][] {
  const crs = graph.getAttribute('crs');
  if (crs === undefined)
    warn('The model has no projection, so the layers are in its own coordinates, not in WGS 84', {
      code: 'noProjection',
    });
  const project = crs === undefined ? (point: Point): Point => point : transformer(crs, WGS84);
  const placed = (point: Point): number[] =>
    project(point).map((value) => Math.round(1e9 * value) / 1e9);

  const { nodes, links } = elementsOf(graph);
  const point = (node: NodeAttributes): Feature => [
    inSnakeCase(nodeRow(node), node),
    { type: 'Point', coordinates: placed([node.x, node.y]) },
  ];
  const line = (link: LinkAttributes): Feature => {
    const [from, to] = [link.from, link.to].map((id) => graph.getNodeAttributes(id));
    const coordinates = drawnLine(link, from, to).map(placed);
    return [inSnakeCase(linkRow(link), link), { type: 'LineString', coordinates }];
  };
  const having = (type: RegExp): LinkAttributes[] =>
    links.filter(({ structureType = '', structures = [] }) =>
      [structureType, ...structures.map((one) => one.type)].some((own) => type.test(own)),
    );
  const manholes = nodes.filter(({ kind }) => kind === 'manhole');
  const branches = links.filter(({ kind }) => kind !== 'structure');
  return [
    ['nodes.geojson', layer(nodes, point)],
    ['edges.geojson', layer(links, line)],
    ['manholes.geojson', layer(manholes, point, 'nodes')],
    ['branches.geojson', layer(branches, line, 'edges')],
    ['pumps.geojson', layer(having(/pump/), line, 'edges')],
    ['weirs.geojson', layer(having(/weir/i), line, 'edges')],
  ];
}

/** As GIS layers name their columns: `capacityM3PerS` becomes `capacity_m3_s`. A user's own names stay. */
function inSnakeCase(row: object, { properties = {} }: Item): object {
  const renamed = (name: string): string =>
    Object.hasOwn(properties, name)
      ? name
      : name.replace(/Per(?=S$)/, '').replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [renamed(name), value]));
}

type Feature = [properties: object, geometry: object];

function layer<T>(items: T[], toFeature: (item: T) => Feature, selectedFrom?: string): Content {
  return (write) => {
    const lines = items.map((item) => {
      const [properties, geometry] = toFeature(item);
      return JSON.stringify({
        type: 'Feature',
        properties: { ...properties, selected_from: selectedFrom },
        geometry,
      });
    });
    write(`{"type":"FeatureCollection","features":[\n${lines.join(',\n')}\n]}\n`);
  };
}
