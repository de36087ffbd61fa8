import { inputError, someOf } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import { clockOfSource, readLevelFile } from '../dflowfm/read/level-file.js';
import { numberIn } from '../formats/tables/cell-numbers.js';
import { withEncoding } from '../formats/text/code-pages.js';
import { metresPerUnit } from '../gis/crs.js';
import { nodesInRegion } from '../gis/regions.js';
import { clipNetwork } from '../network/clip.js';
import type { SourceNetwork } from '../network/source.js';
import type { NetworkData, Outlet } from '../network/types.js';
import type { BuildOptions } from './build-options.js';
import { readSource } from './sources.js';

/** A source's network with its outfalls and runoff areas, clipped to the region. */
export async function prepareNetwork(
  source: string,
  options: BuildOptions,
  warn: Warn,
): Promise<SourceNetwork> {
  const network = await withEncoding(options.encoding, warn, () =>
    readSource(source, options, warn),
  );
  if (network.links.length === 0) throw inputError(source).missingData('the network has no links');
  addOutfalls(network, source, options, warn);
  // A catchment without area is the modeller's choice, and no gap to fill.
  if (network.nodes.every(({ catchments }) => !catchments?.length))
    await estimateRunoff(network, options, warn);
  return options.region === undefined
    ? network
    : { ...network, ...clipNetwork(network, await nodesInRegion(options.region, network), warn) };
}

function addOutfalls(
  { nodes }: NetworkData,
  source: string,
  { outfalls = [], outfallLevels = {}, config }: BuildOptions,
  warn: Warn,
): void {
  const levels = new Map(Object.entries(outfallLevels));
  const wanted = new Set([...outfalls, ...levels.keys()]);
  for (const node of nodes) {
    if (!wanted.delete(node.id)) continue;
    const level = levels.get(node.id);
    if (level === undefined) node.outlet ??= {};
    else {
      const hasFlapGate = node.outlet?.hasFlapGate;
      node.outlet = {
        ...outletAt(String(level), node.id, source, warn),
        ...(hasFlapGate && { hasFlapGate }),
      };
    }
  }
  if (wanted.size > 0)
    throw inputError(config ?? 'build').unknownName(
      `outfalls: the network has no node ${someOf([...wanted])}`,
    );
}

function outletAt(numberOrFile: string, nodeId: string, source: string, warn: Warn): Outlet {
  const waterLevelM = numberIn(numberOrFile);
  if (!Number.isNaN(waterLevelM)) return { waterLevelM };
  return readLevelFile(numberOrFile, nodeId, clockOfSource(source, warn), warn);
}

async function estimateRunoff(
  { crs, nodes }: NetworkData,
  options: BuildOptions,
  warn: Warn,
): Promise<void> {
  const { addVoronoiRunoff, DEFAULT_RUNOFF_ESTIMATE } =
    await import('../network/voronoi-runoff.js');
  const {
    pavedShare = DEFAULT_RUNOFF_ESTIMATE.pavedShare,
    reachM = DEFAULT_RUNOFF_ESTIMATE.reachM,
  } = options;
  const scale = crs === undefined ? 1 : metresPerUnit(crs, [nodes[0].x, nodes[0].y]);
  addVoronoiRunoff(nodes, { pavedShare, reachM }, scale || 1);
  warn(
    `The model has no runoff areas, so they are estimated: ${Math.round(100 * pavedShare)}% of each ` +
      `node's Voronoi cell, up to ${reachM} m away (pavedShare and reachM in --config)`,
    { code: 'runoffEstimated' },
  );
}
