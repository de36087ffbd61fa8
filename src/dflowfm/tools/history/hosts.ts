// Observation points, laterals and structures have ids of their own, which nodes and edges carry.
import { inputError, someOf } from '../../../base/errors.js';
import type { NetworkGraph } from '../../../network/types.js';
import type { HistoryObjectType } from '../../read/output/object-types.js';
import type { Selected } from './select.js';

export interface Hosts {
  /** The heading by which a join knows them. */
  column: 'node_id' | 'edge_id';
  /** Per selected object; empty where the network lacks it. */
  ids: string[];
}

const NOT_IN_GRAPH: HistoryObjectType[] = ['global', 'compound'];

/** The node or edge that carries each selected object. */
export function findHosts({ file, variable: { type }, ids }: Selected, graph: NetworkGraph): Hosts {
  if (NOT_IN_GRAPH.includes(type))
    throw inputError(file.path).unknownName(
      `no node or edge carries the type ${type}; leave the network out`,
    );

  const hosts = new Map<string, string>();
  const isOnNodes = type === 'observationPoint' || type === 'lateral' || type === 'sourceSink';
  if (isOnNodes) {
    graph.forEachNode((node, { observationPoints = [], inflows = [], catchments = [] }) => {
      const carried =
        type === 'observationPoint'
          ? observationPoints
          : [...inflows, ...catchments].map(({ id }) => id);
      for (const id of carried) hosts.set(id, node);
    });
  } else {
    graph.forEachEdge((edge, { structures = [], observationCrossSections = [] }) => {
      const carried =
        type === 'observationCrossSection'
          ? observationCrossSections
          : structures.map(({ id }) => id);
      for (const id of carried) hosts.set(id, edge);
    });
  }
  if (!ids.some((id) => hosts.has(id))) {
    throw inputError(file.path).unknownName(
      `the network has no ${type} ${someOf(ids)}; build it from the model that wrote this file`,
    );
  }
  return { column: isOnNodes ? 'node_id' : 'edge_id', ids: ids.map((id) => hosts.get(id) ?? '') };
}
