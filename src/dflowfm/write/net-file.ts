import type { VariableToWrite } from '../../formats/netcdf/description.js';
import { encodeNetcdf } from '../../formats/netcdf/writer.js';
import { drawnLine, type Place } from '../../network/geometry.js';
import type { NetworkData } from '../../network/types.js';
import { ID_BYTES } from './ids.js';
import { type BranchPlace, meshOf } from './mesh.js';

/** D-Flow FM reads ids as 40 characters and names as 80, padded with spaces. */
const NAME_WIDTH = 80;

type Attributes = VariableToWrite['attributes'];

/** A UGRID net file: the network, and its computational mesh. */
export function encodeNetFile({ crs, nodes, links }: NetworkData): Buffer {
  const indexOf = new Map(nodes.map(({ id }, index) => [id, index]));
  const ends = links.flatMap(({ from, to }) => [indexOf.get(from)!, indexOf.get(to)!]);
  const lines = links.map((link, i) => drawnLine(link, nodes[ends[2 * i]], nodes[ends[2 * i + 1]]));
  const points = lines.flat().map(([x, y]) => ({ x, y }));
  const pointCounts = lines.map(({ length }) => length);
  const lengthsM = links.map(({ lengthM }) => lengthM);
  const branchOrders = links.map(() => -1);
  const mesh1d = meshOf({ nodes, links });
  const meshEnds = mesh1d.edges.flatMap((edge) => edge.ends);
  const epsg = Number(/^EPSG:(\d+)$/.exec(crs ?? '')?.[1] ?? 0);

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
      metres('network_edge_length', 'network_nEdges', lengthsM),
      integers('network_branch_order', ['network_nEdges'], branchOrders),
      scalar('network_geometry', {
        geometry_type: 'line',
        node_count: 'network_geom_node_count',
        node_coordinates: 'network_geom_x network_geom_y',
      }),
      integers('network_geom_node_count', ['network_nEdges'], pointCounts),
      ...coordinates('network_geom', 'network_nGeometryNodes', points),
      scalar('mesh1d', {
        ...topology('mesh1d'),
        coordinate_space: 'network',
        node_coordinates: 'mesh1d_node_branch mesh1d_node_offset mesh1d_node_x mesh1d_node_y',
        edge_coordinates: 'mesh1d_edge_branch mesh1d_edge_offset mesh1d_edge_x mesh1d_edge_y',
      }),
      ...nodeVariables('mesh1d', mesh1d.points, meshEnds),
      ...onBranches('mesh1d_node', 'mesh1d_nNodes', mesh1d.points),
      ...onBranches('mesh1d_edge', 'mesh1d_nEdges', mesh1d.edges),
      ...coordinates('mesh1d_edge', 'mesh1d_nEdges', mesh1d.edges),
      scalar('projected_coordinate_system', {
        epsg,
        EPSG_code: `EPSG:${epsg}`,
        grid_mapping_name: 'Unknown projected',
      }),
    ],
  });
}

function topology(mesh: string): Attributes {
  return {
    cf_role: 'mesh_topology',
    topology_dimension: 1,
    node_dimension: `${mesh}_nNodes`,
    edge_dimension: `${mesh}_nEdges`,
    edge_node_connectivity: `${mesh}_edge_nodes`,
    node_id: `${mesh}_node_id`,
    node_long_name: `${mesh}_node_long_name`,
  };
}

function nodeVariables(
  mesh: string,
  nodes: (Place & { id: string })[],
  ends: number[],
): VariableToWrite[] {
  const attributes = { cf_role: 'edge_node_connectivity', start_index: 0 };
  return [
    ...labels(`${mesh}_node`, `${mesh}_nNodes`, nodes),
    ...coordinates(`${mesh}_node`, `${mesh}_nNodes`, nodes),
    integers(`${mesh}_edge_nodes`, [`${mesh}_nEdges`, 'Two'], ends, attributes),
  ];
}

function labels(prefix: string, dimension: string, items: { id: string }[]): VariableToWrite[] {
  const values = items.map(({ id }) => id);
  const common = { type: 'char' as const, dimensions: [dimension], values, padding: ' ' };
  return [
    { ...common, name: `${prefix}_id`, leastWidth: ID_BYTES },
    { ...common, name: `${prefix}_long_name`, leastWidth: NAME_WIDTH },
  ];
}

function coordinates(prefix: string, dimension: string, places: Place[]): VariableToWrite[] {
  return (['x', 'y'] as const).map((axis) => {
    const values = places.map((place) => place[axis]);
    return metres(`${prefix}_${axis}`, dimension, values, axis);
  });
}

function onBranches(prefix: string, dimension: string, places: BranchPlace[]): VariableToWrite[] {
  const branches = places.map(({ branch }) => branch);
  const offsetsM = places.map(({ offsetM }) => offsetM);
  return [
    integers(`${prefix}_branch`, [dimension], branches, { start_index: 0 }),
    metres(`${prefix}_offset`, dimension, offsetsM),
  ];
}

function metres(name: string, dimension: string, values: number[], axis?: string): VariableToWrite {
  const attributes = { units: 'm', standard_name: axis && `projection_${axis}_coordinate` };
  return { name, type: 'double', dimensions: [dimension], values, attributes };
}

function scalar(name: string, attributes: Attributes): VariableToWrite {
  return integers(name, [], [0], attributes);
}

function integers(
  name: string,
  dimensions: string[],
  values: number[],
  attributes?: Attributes,
): VariableToWrite {
  return { name, type: 'int', dimensions, values, attributes };
}
