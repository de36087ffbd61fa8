import { Faults, inputError, quoted, someOf } from '../base/errors.js';
import { asNumber, asNumbers, asText } from '../formats/pickle/numpy.js';
import { type PickleColumn, type PickleValue, readPickle } from '../formats/pickle/read.js';
import {
  NO_NODE,
  type NodeTable,
  PAVED_RUNOFF_COEFFICIENT,
  rowsById,
  statusCode,
} from '../network/node-table.js';
import { routingOrder } from '../network/routing-order.js';

type RowsOf = (ids: PickleColumn) => Int32Array;

/** Reads HybridUrb's networkx graph, whose nodes already carry their drainage attributes. */
export function readGraphModel(path: string): { table: NodeTable; categories: Int32Array } {
  const graph = readPickle(path);
  const nodeDict = graph.get('_node');
  const ids = nodeDict.keys().texts(asText);
  const successors = graph.get('_succ').orUndefined ?? graph.get('_adj').orUndefined;
  if (ids.length === 0 || !successors)
    throw inputError(path).wrongFormat('holds no networkx DiGraph with nodes');

  const rowById = rowsById({ ids });
  if (rowById.size < ids.length || rowById.has('')) {
    throw inputError(path).badValue('its node ids must be text or numbers, all different');
  }
  const rowsOf: RowsOf = (column) =>
    new Int32Array(column.texts(asText).map((id) => rowById.get(id) ?? NO_NODE));

  const nodes = nodeDict.values();
  const absent: string[] = [];
  const optional = (name: string): Float64Array => nodes.get(name).numbers(asNumber);
  const required = (name: string): Float64Array => {
    const values = optional(name);
    if (values.every(Number.isNaN)) absent.push(name);
    return values;
  };
  const downstream = readDownstream(path, successors, ids, rowsOf);
  const chamberAreasM2 = required('chambarea_m2');
  const table: NodeTable = {
    ids,
    ...readPlaces(nodes.get('geo')),
    downstream,
    outfall: rowsOf(nodes.get('Outfall')),
    order: routingOrder(downstream),
    status: new Int32Array(ids.length),
    runoffAreaM2: required('cont_area_m2'),
    runoffCoefficient: new Float64Array(ids.length).fill(PAVED_RUNOFF_COEFFICIENT),
    surfaceSlope: optional('subcatslope'),
    upstreamAreaM2: required('us_area_m2'),
    concentrationTimeMin: required('tc_min'),
    capacityM3PerS: required('Qo_m3ds'),
    depthM: required('chambvolume_m3').map((volumeM3, row) => volumeM3 / chamberAreasM2[row]),
  };
  if (table.outfall.every((row) => row === NO_NODE)) absent.push('Outfall');
  if (absent.length > 0)
    throw inputError(path).missingData(`no node has the attribute ${someOf(absent, Infinity)}`);
  if (table.order.length < ids.length) {
    const ordered = new Set(table.order);
    throw inputError(path).badValue(
      `the graph has a cycle through ${someOf(ids.filter((_, row) => !ordered.has(row)))}`,
    );
  }

  for (let row = 0; row < ids.length; row++) {
    const outfall = table.outfall[row];
    const isOutfall =
      outfall === row || (outfall === NO_NODE && asText(nodes.at(row).get('type')) === 'outfall');
    if (isOutfall || outfall === NO_NODE)
      table.status[row] = statusCode(isOutfall ? 'outfall' : 'no-outfall');
  }
  return { table, categories: new Int32Array(optional('Cat')) };
}

/** A place is a tuple, or now and then a NumPy array. */
function readPlaces(places: PickleColumn): { x: Float64Array; y: Float64Array } {
  const [x, y] = [0, 1].map((axis) => places.item(axis).numbers(asNumber));
  for (let row = x.findIndex(Number.isNaN); row >= 0 && row < x.length; row++) {
    if (Number.isNaN(x[row])) [x[row] = NaN, y[row] = NaN] = asNumbers(places.at(row));
  }
  return { x, y };
}

function readDownstream(
  path: string,
  successors: PickleValue,
  ids: string[],
  rowsOf: RowsOf,
): Int32Array {
  const rows = rowsOf(successors.keys());
  // A node's successors are the keys of a dict, so its items 0, 2 and so on.
  const targets = successors.values();
  const nexts = rowsOf(targets.item(0));
  const faults = new Faults();
  for (const i of targets.item(2).filledRows())
    faults
      .at(path)
      .badValue(
        `node ${quoted(ids[rows[i]] ?? '')} drains to several nodes; the graph must be a tree per outfall`,
      );
  faults.throwIfAny();

  const downstream = new Int32Array(ids.length).fill(NO_NODE);
  for (let i = 0; i < rows.length; i++) downstream[rows[i]] = nexts[i];
  return downstream;
}
