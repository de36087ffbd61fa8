import {
  missingPredictor,
  NO_NODE,
  type NodeTable,
  PAVED_RUNOFF_COEFFICIENT,
  statusCode,
} from '../engine/node-table.js';
import { routingOrder } from '../engine/routing-order.js';
import { Faults, InputError, quoted, someOf } from '../formats/errors.js';
import { readPickle } from '../formats/pickle.js';
import { asDict, asId, asList, asNumber, lookUp } from './python-values.js';

type Attributes = Map<unknown, unknown>;

const REQUIRED_ATTRIBUTES = [
  'Outfall',
  'us_area_m2',
  'cont_area_m2',
  'tc_min',
  'Qo_m3ds',
  'chambarea_m2',
  'chambvolume_m3',
];

/** Reads HybridUrb's networkx graph, whose nodes already carry their drainage attributes. */
export function readGraphModel(path: string): { table: NodeTable; categories: Int32Array } {
  const graph = readPickle(path);
  const nodeDict = asDict(lookUp(graph, '_node') ?? lookUp(graph, 'node'));
  const successorDict = asDict(
    lookUp(graph, '_succ') ?? lookUp(graph, 'succ') ?? lookUp(graph, '_adj'),
  );
  if (!nodeDict?.size || !successorDict)
    throw new InputError(`${path}: holds no networkx DiGraph with nodes`);

  const ids = Array.from(nodeDict.keys(), (key) => asId(key) ?? '');
  const nodes = Array.from(nodeDict.values(), (value): Attributes => asDict(value) ?? new Map());
  const rowOf = new Map(ids.map((id, row) => [id, row]));
  if (rowOf.size < ids.length || rowOf.has('')) {
    throw new InputError(`${path}: its node ids must be text or numbers, all different`);
  }
  const absent = REQUIRED_ATTRIBUTES.filter((name) => !nodes.some((node) => node.has(name)));
  if (absent.length > 0)
    throw new InputError(`${path}: no node has the attribute ${someOf(absent, Infinity)}`);

  const column = (value: (node: Attributes) => number): Float64Array =>
    new Float64Array(nodes.map(value));
  const attribute = (name: string): Float64Array => column((node) => asNumber(node.get(name)));
  const rowFor = (key: unknown): number => rowOf.get(asId(key) ?? '') ?? NO_NODE;

  const faults = new Faults();
  const downstream = new Int32Array(ids.length).fill(NO_NODE);
  for (const [key, successors] of successorDict) {
    const [next, other] = asDict(successors)?.keys() ?? [];
    if (other !== undefined)
      faults.add(
        `${path}: node ${quoted(asId(key) ?? '')} drains to several nodes; the graph must be a tree per outfall`,
      );
    if (next !== undefined) downstream[rowFor(key)] = rowFor(next);
  }
  const order = routingOrder(downstream);
  if (order.length < ids.length) {
    const ordered = new Set(order);
    faults.add(
      `${path}: the graph has a cycle through ${someOf(ids.filter((_, row) => !ordered.has(row)))}`,
    );
  }
  faults.throwIfAny();

  const table: NodeTable = {
    ids,
    x: column((node) => asNumber(asList(node.get('geo'))?.[0])),
    y: column((node) => asNumber(asList(node.get('geo'))?.[1])),
    downstream,
    outfall: new Int32Array(nodes.map((node) => rowFor(node.get('Outfall')))),
    order,
    status: new Int32Array(ids.length),
    runoffAreaM2: attribute('cont_area_m2').map((areaM2) => areaM2 || 0),
    runoffCoefficient: new Float64Array(ids.length).fill(PAVED_RUNOFF_COEFFICIENT),
    surfaceSlope: attribute('subcatslope').map((slope) => slope || 0),
    upstreamAreaM2: attribute('us_area_m2'),
    concentrationTimeMin: attribute('tc_min'),
    capacityM3PerS: attribute('Qo_m3ds'),
    depthM: column(
      (node) => asNumber(node.get('chambvolume_m3')) / asNumber(node.get('chambarea_m2')),
    ),
  };
  nodes.forEach((node, row) => {
    const isOutfall = node.get('type') === 'outfall' || table.outfall[row] === row;
    table.status[row] = statusCode(
      isOutfall ? 'outfall' : (missingPredictor(table, row) ?? 'predicted'),
    );
  });
  return { table, categories: new Int32Array(attribute('Cat')) };
}
