import { inputError } from '../../base/errors.js';
import { MOST_TEXT_BYTES } from '../../base/limits.js';
import type { Model } from '../model.js';
import { readDataFile } from './data-file.js';

/** The file that holds the full network of a run folder's model. */
export function readNetworkFile(root: string, { stored }: Model): { path: string; text: string } {
  const path = stored?.networkPath;
  if (path !== undefined) return { path, text: readDataFile(path, MOST_TEXT_BYTES).toString() };
  throw inputError(root).missingData(
    'a HybridUrb model has no pipes or levels; build one from the sewer model to study its network',
  );
}
