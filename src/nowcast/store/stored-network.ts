import { join } from 'node:path';
import { InputError } from '../../formats/errors.js';
import { hasHybridUrbModel } from '../../hybridurb/read.js';
import { readNetwork } from '../../network/serialize.js';
import type { NetworkData } from '../../network/types.js';
import { noModelError } from './load.js';
import { modelFolder, readManifest } from './manifest.js';

/** The full network of a run folder. */
export function loadNetwork(root: string): NetworkData {
  const manifest = readManifest(root);
  if (manifest?.files.network) return readNetwork(join(modelFolder(root), manifest.files.network));
  if (!manifest && !hasHybridUrbModel(modelFolder(root))) throw noModelError(root);
  throw new InputError(
    `${root}: a HybridUrb model has no pipes or levels; build one from the sewer model to study its network`,
  );
}
