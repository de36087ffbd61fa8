// Probabilities on the drainage graph as a UGRID mesh, as HybridUrb's configurations import them.
import { join } from 'node:path';
import type { FileToWrite, Write } from '../base/atomic.js';
import type { DatasetToWrite, VariableToWrite } from '../formats/netcdf/description.js';
import { appendFloats, encodeNetcdf } from '../formats/netcdf/writer.js';
import type { Model } from '../model/model.js';
import { NO_NODE } from '../network/node-table.js';
import { outputPath } from '../nowcast/output/write-run.js';
import type { Run } from '../nowcast/run.js';
import {
  coordinate,
  globalAttributes,
  PROBABILITY_ATTRIBUTES,
  projectionVariable,
  timeVariables,
} from './netcdf-parts.js';

/** The ensemble, each member, and the bare mesh. The run needs every member's course. */
export function meshFiles(run: Run, stem: string): FileToWrite[] {
  const { model, memberIds, leadTimesMin, nodeIds, results } = run.forecast;
  const mesh = meshOf(model);
  const pathOf = (part: string | number): string =>
    outputPath(run.root, run.options.t0, `${stem}_${part}.nc`);
  const writeEnsemble = (write: Write): void => {
    write(header(run, mesh, ['time', 'realization', 'node'], memberVariables(memberIds)));
    const rows = leadTimesMin.flatMap((_, lead) =>
      results.map(({ course }) =>
        course!.subarray(lead * nodeIds.length, (lead + 1) * nodeIds.length),
      ),
    );
    appendFloats(write, rows);
  };
  const writeMember = (write: Write, member: number): void => {
    write(header(run, mesh, ['time', 'node']));
    appendFloats(write, [results[member].course!]);
  };
  const name = model.name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '_').slice(0, 100);
  return [
    [pathOf('ensemble'), writeEnsemble],
    ...memberIds.map((_, i): FileToWrite => [pathOf(i), (write) => writeMember(write, i)]),
    [join(run.root, 'output', `${name}_grid.nc`), (write) => write(encodeNetcdf(mesh))],
  ];
}

/** All of a file but the values of its probabilities, which come last. */
function header(
  run: Run,
  mesh: DatasetToWrite,
  dimensions: string[],
  others: VariableToWrite[] = [],
): Buffer {
  const { memberIds, leadTimesMin } = run.forecast;
  const probability: VariableToWrite = {
    name: 'mesh1d_probability',
    type: 'float',
    dimensions,
    attributes: {
      ...PROBABILITY_ATTRIBUTES,
      mesh: 'mesh1d',
      location: 'node',
      coordinates: 'mesh1d_node_x mesh1d_node_y analysis_time',
    },
    values: 'appended',
  };
  return encodeNetcdf({
    ...mesh,
    dimensions: {
      time: leadTimesMin.length,
      analysis_time: 1,
      ...(others.length > 0 && { realization: memberIds.length }),
      ...mesh.dimensions,
    },
    variables: [...timeVariables(run), ...others, ...mesh.variables, probability],
  });
}

/** A realization is a whole number: the member's own id where all are, or else its position. */
function memberVariables(ids: readonly string[]): VariableToWrite[] {
  const numbers = ids.map((id) => (/^\d{1,9}$/.test(id) ? Number(id) : NaN));
  const areNumbers = !numbers.includes(NaN) && new Set(numbers).size === ids.length;
  return [
    {
      name: 'realization',
      type: 'int',
      dimensions: ['realization'],
      attributes: { standard_name: 'realization', long_name: 'ensemble member', units: '1' },
      values: areNumbers ? numbers : [...ids.keys()],
    },
    { name: 'member_id', type: 'char', dimensions: ['realization'], values: ids },
  ];
}

/** An edge runs from each node to the next one downstream. */
function meshOf(model: Model): DatasetToWrite {
  const { ids, x, y, downstream } = model.table;
  const ends: number[] = [];
  downstream.forEach((next, row) => next !== NO_NODE && ends.push(row, next));
  const hasEdges = ends.length > 0;
  const variables: VariableToWrite[] = [
    projectionVariable(model.crs),
    {
      name: 'mesh1d',
      type: 'int',
      dimensions: [],
      values: [0],
      attributes: {
        cf_role: 'mesh_topology',
        long_name: 'the drainage graph',
        topology_dimension: 1,
        node_coordinates: 'mesh1d_node_x mesh1d_node_y',
        node_dimension: 'node',
        node_id: 'mesh1d_node_id',
        ...(hasEdges && { edge_node_connectivity: 'mesh1d_edge_nodes', edge_dimension: 'edge' }),
      },
    },
    {
      name: 'mesh1d_node_id',
      type: 'char',
      dimensions: ['node'],
      attributes: { long_name: 'node id' },
      values: ids,
    },
    coordinate('mesh1d_node_x', 'node', 'projection_x_coordinate', 'm', x),
    coordinate('mesh1d_node_y', 'node', 'projection_y_coordinate', 'm', y),
  ];
  if (hasEdges) {
    variables.push({
      name: 'mesh1d_edge_nodes',
      type: 'int',
      dimensions: ['edge', 'Two'],
      attributes: { cf_role: 'edge_node_connectivity', start_index: 0 },
      values: ends,
    });
  }
  return {
    dimensions: { node: ids.length, ...(hasEdges && { edge: ends.length / 2, Two: 2 }) },
    attributes: { Conventions: 'CF-1.6 UGRID-1.0', ...globalAttributes(model) },
    variables,
  };
}
