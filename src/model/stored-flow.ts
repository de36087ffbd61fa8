import { inputError } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import { hasHydraulics } from '../engines/adaptive/critical-rain.js';
import { compileFlowNetwork, type FlowNetwork } from '../engines/hydraulic/network.js';
import { drain } from '../network/drainage.js';
import { withHydraulics } from '../network/graph.js';
import { parseNetwork } from '../network/serialize.js';
import { Topology } from '../network/topology.js';
import { NO_SIZES } from './build-options.js';
import type { Model } from './model.js';
import { readNetworkFile } from './store/stored-network.js';

/** The solver's network for a model that was stored with another method. */
export function compileStoredFlow(root: string, model: Model, warn: Warn): FlowNetwork {
  const { path, text } = readNetworkFile(root, model);
  const topology = new Topology(withHydraulics(parseNetwork(path, text)));
  if (!hasHydraulics(topology)) throw inputError(root).missingData(NO_SIZES);
  drain(topology);

  return compileFlowNetwork(topology, warn);
}
