import { counted, someOf, withThousands } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import type { Warn } from '../base/warnings.js';
import { drain } from './drainage.js';
import { withHydraulics } from './graph.js';
import { Topology } from './topology.js';
import type { NetworkData } from './types.js';

/**
 * Keeps the nodes in `kept` and the links between them. A node from which the whole network
 * drains across the edge becomes a free outfall.
 */
export function clipNetwork(network: NetworkData, kept: Set<string>, warn: Warn): NetworkData {
  const topology = new Topology(withHydraulics(network));
  drain(topology);
  const crossing = topology.nodes.filter(
    ({ id, downstreamNode }) =>
      downstreamNode !== undefined && kept.has(id) !== kept.has(downstreamNode),
  );

  const exits = new Set(crossing.filter(({ id }) => kept.has(id)).map(({ id }) => id));
  if (exits.size > 0) {
    warn(
      `Water leaves the region at ${counted(exits.size, 'node')}, taken as free outfalls: ` +
        someOf([...exits]),
      { code: 'regionOutfalls', ids: [...exits] },
    );
  }
  const feeders = crossing.filter(({ id, upstreamAreaM2 }) => !kept.has(id) && upstreamAreaM2! > 0);
  if (feeders.length > 0) {
    const areaM2 = sum(feeders.map((node) => node.upstreamAreaM2!));
    warn(
      `Runoff from ${withThousands(areaM2)} m² outside the region is left out, so flooding is ` +
        `underestimated below ${someOf([...new Set(feeders.map((node) => node.downstreamNode!))])}`,
      { code: 'runoffLeftOut', areaM2 },
    );
  }

  const unobserved = new Set([
    ...network.nodes.flatMap(({ id, observationPoints = [] }) =>
      kept.has(id) ? [] : observationPoints,
    ),
    ...network.links.flatMap(({ from, to, observationCrossSections = [] }) =>
      kept.has(from) && kept.has(to) ? [] : observationCrossSections,
    ),
  ]);
  if (unobserved.size > 0)
    warn(
      `Observation points and cross-sections beyond the region are left out: ${someOf([...unobserved])}`,
      { code: 'offNetwork', ids: [...unobserved] },
    );

  return {
    ...network,
    nodes: network.nodes
      .filter(({ id }) => kept.has(id))
      .map((node) => (exits.has(node.id) ? { ...node, outlet: {} } : node)),
    links: network.links.filter(({ from, to }) => kept.has(from) && kept.has(to)),
  };
}
