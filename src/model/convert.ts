import { resolve } from 'node:path';
import { inputError } from '../base/errors.js';
import { hasHybridUrbModel } from '../hybridurb/read.js';
import { loadModel, withCrs } from './store/load.js';
import { modelFolder, readManifest } from './store/manifest.js';
import { saveModel } from './store/save.js';

export interface ConvertOptions {
  /** The run folder to write to; by default the same, beside the pickles. */
  out?: string;
  crs?: string;
}

/** Stores a HybridUrb model in our format, which later runs prefer. The pickles stay as they are. */
export async function convert(
  root: string,
  { out = root, crs }: ConvertOptions = {},
): Promise<void> {
  const occupied = [root, out].find((folder) => readManifest(folder));
  if (occupied !== undefined)
    throw inputError(occupied).wouldOverwrite('already holds a draincast model');
  if (!hasHybridUrbModel(modelFolder(root))) {
    throw inputError(modelFolder(root)).noFile(
      'has no GraphModel.gpickle, StatsModel.pickle or LambdaModel.pickle',
    );
  }
  saveModel(out, await withCrs(loadModel(root), crs), {
    replaces: resolve(out) === resolve(root) ? 'own' : 'uncalibrated',
  });
}
