import { encodeNetcdf, type VariableToWrite } from '../../formats/netcdf/writer.js';
import { drawnLine } from '../../network/geometry.js';
import type { NetworkData } from '../../network/types.js';
import { ID_BYTES } from './ids.js';
import { meshOf } from './mesh.js';

/** D-Flow FM reads ids as 40 characters and names as 80, padded with spaces. */
const NAME_WIDTH = 80;

/** A UGRID net file: the network, and its computational mesh. */
export function encodeNetFile({ crs, nodes, links }: NetworkData): Buffer {
  const indexOf = new Map(nodes.map(({ id }, index) => [id, index]));
  const ends = links.flatMap(({ from, to }) => [indexOf.get(from)!, indexOf.get(to)!]);
  const lines = links.map((link, i) => drawnLine(link, nodes[ends[2 * i]], nodes[ends[2 * i + 1]]));
  const points = lines.flat();
  const mesh1d = meshOf({ nodes, links });
  const epsg = Number(/^EPSG:(\d+)$/.exec(crs ?? '')?.[1] ?? 0);

  const scalar = (name: string, attributes: VariableToWrite['attributes']): VariableToWrite => ({
    name,
    type: 'int',
    dimensions: [],
    values: [0],
    attributes,
  });
  const indices = (name: string, dimensions: string[], values: number[]): VariableToWrite => ({
    name,
    type: 'int',
    dimensions,
    values,
    attributes: { start_index: 0 },
  });
  const metres = (
    name: string,
    dimension: string,
    values: number[],
    axis?: 'x' | 'y',
  ): VariableToWrite => ({
    name,
    type: 'double',
    dimensions: [dimension],
    values,
    attributes: { units: 'm', standard_name: axis && `projection_${axis}_coordinate` },
  });
  const labels = (
    prefix: string,
    dimension: string,
    items: { id: string }[],
  ): VariableToWrite[] => {
    const common = {
      type: 'char' as const,
      dimensions: [dimension],
      values: items.map(({ id }) => id),
      padding: ' ',
    };
    return [
      { ...common, name: `${prefix}_id`, leastWidth: ID_BYTES },
      { ...common, name: `${prefix}_long_name`, leastWidth: NAME_WIDTH },
    ];
  };
  const nodeVariables = (
    mesh: string,
    nodes: { id: string; x: number; y: number }[],
    ends: number[],
  ): VariableToWrite[] => [
    ...labels(`${mesh}_node`, `${mesh}_nNodes`, nodes),
    metres(
      `${mesh}_node_x`,
      `${mesh}_nNodes`,
      nodes.map(({ x }) => x),
      'x',
    ),
    metres(
      `${mesh}_node_y`,
      `${mesh}_nNodes`,
      nodes.map(({ y }) => y),
      'y',
    ),
    {
      ...indices(`${mesh}_edge_nodes`, [`${mesh}_nEdges`, 'Two'], ends),
      attributes: { cf_role: 'edge_node_connectivity', start_index: 0 },
    },
  ];
  const topology = (mesh: string): VariableToWrite['attributes'] => ({
    cf_role: 'mesh_topology',
    topology_dimension: 1,
    node_dimension: `${mesh}_nNodes`,
    edge_dimension: `${mesh}_nEdges`,
    edge_node_connectivity: `${mesh}_edge_nodes`,
    node_id: `${mesh}_node_id`,
    node_long_name: `${mesh}_node_long_name`,
  });

  return encodeNetcdf({
    attributes: { Conventions: 'CF-1.8 UGRID-1.0 Deltares-0.10', source: 'draincast' },
    dimensions: {
      network_nNodes: nodes.length,
      network_nEdges: links.length,
      network_nGeometryNodes: points.length,
      mesh1d_nNodes: mesh1d.points.length,
      mesh1d_nEdges: mesh1d.edges.length,
      Two: 2,
    },
    variables: [
      scalar('network', {
        ...topology('network'),
        node_coordinates: 'network_node_x network_node_y',
        edge_geometry: 'network_geometry',
        branch_id: 'network_branch_id',
        branch_long_name: 'network_branch_long_name',
        edge_length: 'network_edge_length',
        branch_order: 'network_branch_order',
      }),
      ...nodeVariables('network', nodes, ends),
      ...labels('network_branch', 'network_nEdges', links),
      metres(
        'network_edge_length',
        'network_nEdges',
        links.map(({ lengthM }) => lengthM),
      ),
      {
        name: 'network_branch_order',
        type: 'int',
        dimensions: ['network_nEdges'],
        values: links.map(() => -1),
      },
      scalar('network_geometry', {
        geometry_type: 'line',
        node_count: 'network_geom_node_count',
        node_coordinates: 'network_geom_x network_geom_y',
      }),
      {
        name: 'network_geom_node_count',
        type: 'int',
        dimensions: ['network_nEdges'],
        values: lines.map(({ length }) => length),
      },
      metres(
        'network_geom_x',
        'network_nGeometryNodes',
        points.map(([x]) => x),
        'x',
      ),
      metres(
        'network_geom_y',
        'network_nGeometryNodes',
        points.map(([, y]) => y),
        'y',
      ),
      scalar('mesh1d', {
        ...topology('mesh1d'),
        coordinate_space: 'network',
        node_coordinates: 'mesh1d_node_branch mesh1d_node_offset mesh1d_node_x mesh1d_node_y',
        edge_coordinates: 'mesh1d_edge_branch mesh1d_edge_offset mesh1d_edge_x mesh1d_edge_y',
      }),
      ...nodeVariables(
        'mesh1d',
        mesh1d.points,
        mesh1d.edges.flatMap((edge) => edge.ends),
      ),
      indices(
        'mesh1d_node_branch',
        ['mesh1d_nNodes'],
        mesh1d.points.map(({ branch }) => branch),
      ),
      metres(
        'mesh1d_node_offset',
        'mesh1d_nNodes',
        mesh1d.points.map(({ offsetM }) => offsetM),
      ),
      indices(
        'mesh1d_edge_branch',
        ['mesh1d_nEdges'],
        mesh1d.edges.map(({ branch }) => branch),
      ),
      metres(
        'mesh1d_edge_offset',
        'mesh1d_nEdges',
        mesh1d.edges.map(({ offsetM }) => offsetM),
      ),
      ...(['x', 'y'] as const).map((axis) =>
        metres(
          `mesh1d_edge_${axis}`,
          'mesh1d_nEdges',
          mesh1d.edges.map((edge) => edge[axis]),
          axis,
        ),
      ),
      scalar('projected_coordinate_system', {
        epsg,
        EPSG_code: `EPSG:${epsg}`,
        grid_mapping_name: 'Unknown projected',
      }),
    ],
  });
}
