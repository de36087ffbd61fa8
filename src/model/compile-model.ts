import { checkChoice, counted, inputError, someOf } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import {
  hasHydraulics,
  startCriticalRainSearch,
  warnOfMeanLevels,
} from '../engines/adaptive/critical-rain.js';
import { compileFlowNetwork } from '../engines/hydraulic/network.js';
import { toLongitudeLatitude } from '../gis/longitude-latitude.js';
import { drain } from '../network/drainage.js';
import { withHydraulics } from '../network/graph.js';
import { isPredicted } from '../network/node-table.js';
import { type NetworkSummary, summarize } from '../network/summary.js';
import { Topology } from '../network/topology.js';
import type { NetworkData } from '../network/types.js';
import { readIdfTable } from '../rain/read/idf-csv.js';
import { BUILD_METHODS, type BuildOptions, NO_SIZES } from './build-options.js';
import { compileNodeTable } from './compile-table.js';
import { asHydraulic, uncalibrated } from './defaults.js';
import { DEFAULT_ROUTING_STEP_S, type Model, type ModelBase } from './model.js';
import { placeNamesOf } from './place-names.js';

export const BUILD_STAGES = 4;

/** Twenty members on this many nodes take about two minutes on two cores. */
const MOST_NODES_FOR_HYDRAULIC = 400_000;

/** An uncalibrated model of a network. `meanwhile` runs while another thread routes the probe storms. */
export function compileModel(
  network: NetworkData,
  options: BuildOptions & { meanwhile?: () => void },
  warn: Warn,
): { model: Model; summary: NetworkSummary } {
  const { crs } = network;
  const placeNames = placeNamesOf(network, options.placeColumn);
  options.onProgress?.('Finding where each node drains', 1, BUILD_STAGES);
  const topology = new Topology(withHydraulics(network));
  const forest = drain(topology);
  const flow = hasHydraulics(topology) ? compileFlowNetwork(topology, warn) : undefined;
  const method = methodFor(options, topology.nodes.length, flow !== undefined, warn);
  if (flow && method !== 'hydraulic') warnOfMeanLevels(flow, warn);
  const finishSearch =
    flow &&
    startCriticalRainSearch(
      flow,
      topology.nodes.map(({ id }) => id),
      warn,
    );
  const table = compileNodeTable(topology, forest);
  const summary = summarize(topology);
  warnOfUndrained(topology, warn);

  const rainZones = network.nodes.map(
    ({ catchments }) => catchments?.find(({ rainZone }) => rainZone)?.rainZone ?? '',
  );
  if (!finishSearch)
    warn(
      'Most links lack a size or levels, so the model has no hydraulics to go on, and needs calibrating',
      { code: 'noHydraulics' },
    );
  options.onProgress?.('Finding the rain that floods each node', 2, BUILD_STAGES);
  const base: ModelBase = {
    name: options.name ?? 'network',
    crs,
    conventions: 'draincast',
    isPartial: options.region !== undefined,
    routingStepS: options.routingStepMin
      ? Math.round(60 * options.routingStepMin)
      : DEFAULT_ROUTING_STEP_S,
    returnPeriods: options.idf === undefined ? 'belgium' : readIdfTable(options.idf),
    isCalibrated: false,
    table,
    streetLevelM: Float64Array.from(topology.nodes, (node, row) =>
      isPredicted(table, row) ? (node.streetLevelM ?? NaN) : NaN,
    ),
    rainZones: rainZones.some((zone) => zone !== '') ? rainZones : undefined,
    placeNames,
    ...(crs !== undefined && toLongitudeLatitude(crs, table)),
  };
  options.meanwhile?.();
  const adaptive = uncalibrated({ ...base, ...finishSearch?.() });
  return { model: method === 'hydraulic' ? asHydraulic(adaptive, flow!) : adaptive, summary };
}

function methodFor(
  { method }: BuildOptions,
  nodeCount: number,
  hasSizes: boolean,
  warn: Warn,
): BuildOptions['method'] {
  if (method !== undefined) checkChoice('method', method, BUILD_METHODS);
  if (method === 'hydraulic' && !hasSizes) throw inputError().missingData(NO_SIZES);
  if (method !== undefined || !hasSizes) return method;
  if (nodeCount <= MOST_NODES_FOR_HYDRAULIC) return 'hydraulic';
  warn(
    `With ${counted(nodeCount, 'node')}, the model takes the quicker adaptive method, which gives no volumes; give --method hydraulic for those`,
    { code: 'tooLargeForHydraulics' },
  );
  return 'adaptive';
}

function warnOfUndrained({ nodes }: Topology, warn: Warn): void {
  const undrained = nodes.filter((node) => !node.isDrained);
  if (undrained.length === 0) return;
  const fate = nodes.some((node) => node.outlet) ? 'fill up from' : 'drain at';
  warn(
    `No path to an outfall from ${counted(undrained.length, 'node')}, taken to ${fate} the lowest end of ` +
      `each island: ${someOf([...new Set(undrained.map((node) => node.outfall!))])} (set outfalls in --config)`,
    { code: 'undrained', ids: undrained.map(({ id }) => id) },
  );
}
