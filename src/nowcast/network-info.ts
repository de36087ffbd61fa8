import { drain } from '../network/drainage.js';
import { createGraph } from '../network/graph.js';
import { type NetworkSummary, summarize } from '../network/summary.js';
import { Topology } from '../network/topology.js';
import { loadNetwork } from './store/stored-network.js';

export function networkInfo(root: string): NetworkSummary {
  const topology = new Topology(createGraph(loadNetwork(root)));
  drain(topology);
  return summarize(topology);
}
