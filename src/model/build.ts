import { basename, resolve } from 'node:path';
import { type Warned, Warnings } from '../base/warnings.js';
import { districtsAt, zonesAt } from '../gis/regions.js';
import { encodeNetwork } from '../network/serialize.js';
import type { NetworkSummary } from '../network/summary.js';
import { type Account, accountOf } from './account.js';
import { withConfig } from './build-config.js';
import type { BuildOptions } from './build-options.js';
import { BUILD_STAGES, compileModel } from './compile-model.js';
import { withDistricts } from './place-names.js';
import { prepareNetwork } from './prepare-network.js';
import { refuseToReplaceCalibrated, saveModel } from './store/save.js';

export interface BuildResult extends Warned {
  summary: NetworkSummary;
  account: Account;
}

/** Reads a sewer model and stores it, ready to nowcast, in the run folder `root`. */
export async function build(
  source: string,
  root: string,
  given: BuildOptions = {},
): Promise<BuildResult> {
  const options = await withConfig(given);
  if (!options.force) refuseToReplaceCalibrated(root);

  const warnings = new Warnings();
  const { warn } = warnings;
  options.onProgress?.('Reading the source', 0, BUILD_STAGES);
  const network = await prepareNetwork(source, options, warn);
  let networkFile: Buffer | undefined;
  const { model, summary } = compileModel(
    network,
    {
      ...options,
      name: options.name ?? basename(resolve(root)),
      meanwhile: () => (networkFile = encodeNetwork(network)),
    },
    warn,
  );
  if (options.zones !== undefined)
    model.rainZones = await zonesAt(options.zones, model.crs, model.table);
  if (options.districts !== undefined)
    model.placeNames = withDistricts(
      model.placeNames,
      await districtsAt(options.districts, model.crs, model.table),
    );
  const account = accountOf(source, network, warnings.result.warningDetails);
  options.onProgress?.('Writing the model', 3, BUILD_STAGES);
  saveModel(
    root,
    { ...model, account },
    {
      networkFile,
      replaces: options.force ? 'any' : 'uncalibrated',
    },
  );
  return { summary, account, ...warnings.result };
}
