import { extname } from 'node:path';
import { inputError } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import { withNetcdf } from '../../formats/netcdf/open.js';
import type { SourceNetwork } from '../../network/source.js';
import { accountForRest, describeModel } from './account.js';
import { interpolateAlongOrders } from './branch-orders.js';
import { placeCrossSections, warnOfBareBranches } from './cross-sections.js';
import { Definitions } from './definitions.js';
import { findCoupling, readDimr } from './dimr.js';
import { placeExternalForcings, warnOfUnfedInflows } from './external-forcings.js';
import { Forcings } from './forcings.js';
import { placeInitialLevel } from './initial-level.js';
import { Locator } from './locator.js';
import { ModelFiles } from './model-files.js';
import { placeObservationCrossSections, placeObservationPoints } from './observations/place.js';
import { restoreIds } from './renamed-ids.js';
import { Roughness } from './roughness.js';
import { placeRealTimeControl } from './rtc/place.js';
import { placeCatchments } from './runoff.js';
import { placeStorageNodes, warnOfMissingManholes } from './storage-nodes.js';
import { placeStructures } from './structures.js';
import { readUgridNetwork, type UgridNetwork } from './ugrid.js';

/** Reads the 1D network of a D-Flow FM model, from its `.mdu` or `dimr_config.xml`. */
export async function readFlowFm(path: string, warn: Warn): Promise<SourceNetwork> {
  const coupling =
    extname(path).toLowerCase() === '.xml' ? readDimr(path) : findCoupling(path, warn);
  const files = new ModelFiles(coupling.mduPath, warn);
  const network = await readNetFile(files);

  const locator = new Locator(network);
  const forcings = new Forcings(files);
  const definitions = new Definitions(files, new Roughness(files, locator));
  placeCrossSections(files, locator, definitions);
  placeStorageNodes(files, locator);
  const { steerings } = coupling;
  const structures = placeStructures({ files, locator, definitions, forcings, steerings });
  const nodeByLateral = placeExternalForcings(files, locator, forcings);
  const { coupled, kinds } = placeCatchments(files, coupling, nodeByLateral, locator.nodes);
  files.faults.throwIfAny();

  interpolateAlongOrders(network!);
  warnOfBareBranches(network!.links, files);
  warnOfMissingManholes(files, locator);
  warnOfUnfedInflows(files, network!.nodes, coupled);
  placeInitialLevel(files, network!, locator);
  const nodeByPoint = placeObservationPoints(files, locator);
  placeObservationCrossSections(files, locator);
  restoreIds(network!, files);
  // Controls hold ids, so they wait for the final ones.
  placeRealTimeControl(files, coupling, { network: network!, structures, nodeByPoint });
  const { crs, isInDegrees, nodes, links, gridCellCount } = network!;
  accountForRest(files, coupling, gridCellCount);
  return {
    crs: crs ?? (isInDegrees ? 'EPSG:4326' : undefined),
    nodes,
    links,
    read: describeModel(network!, nodeByLateral.size, kinds),
    notNeeded: [...files.notNeeded],
  };
}

async function readNetFile(files: ModelFiles): Promise<UgridNetwork | undefined> {
  const { mdu, faults } = files;
  if (!mdu.has('netFile'))
    throw inputError(mdu.path).wrongFormat('names no netFile; is this a D-Flow FM .mdu?');
  const path = files.referredBy(mdu, 'netFile').at(0);
  if (path === undefined) return undefined;
  return withNetcdf(path, (file) => readUgridNetwork(file, faults)).catch((error) =>
    faults.absorb(error),
  );
}
