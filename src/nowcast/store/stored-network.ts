import { join } from 'node:path';
import { InputError } from '../../formats/errors.js';
import { readText } from '../../formats/files.js';
import { hasHybridUrbModel } from '../../hybridurb/read.js';
import { noModelError } from './load.js';
import { modelFolder, readManifest } from './manifest.js';

/** The file that holds a run folder's full network. */
export function readNetworkFile(root: string): { path: string; text: string } {
  const manifest = readManifest(root);
  if (manifest?.files.network) {
    const path = join(modelFolder(root), manifest.files.network);
    return { path, text: readText(path) };
  }
  if (!manifest && !hasHybridUrbModel(modelFolder(root))) throw noModelError(root);
  throw new InputError(
    `${root}: a HybridUrb model has no pipes or levels; build one from the sewer model to study its network`,
  );
}
