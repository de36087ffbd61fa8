import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { type InputError, inputError } from '../../base/errors.js';
import { isFolder } from '../../base/paths.js';
import { engineOf } from '../../engines/methods.js';
import { hasHybridUrbModel, readHybridUrbModel } from '../../hybridurb/read.js';
import { DEFAULT_ROUTING_STEP_S, type Model } from '../model.js';
import { withDataFile } from './data-file.js';
import { manifestPath, modelFolder, readManifest } from './manifest.js';
import { readNodeFile } from './node-file.js';

/** Loads the model of a run folder: ours, or failing that HybridUrb's pickles. */
export function loadModel(root: string): Model {
  const folder = modelFolder(root);
  const manifest = readManifest(root);
  if (manifest) {
    const { nodes, engine } = manifest.files;
    const own = engineOf(manifest).file;
    try {
      return {
        ...manifest,
        ...withDataFile(join(folder, nodes), readNodeFile),
        ...(own && withDataFile(join(folder, engine!), (file) => own.read(file))),
      } as Model;
    } catch (error) {
      // Another process may have saved a new model since the manifest was read.
      if (readManifest(root)?.stored.checksum === manifest.stored.checksum) throw error;
      return loadModel(root);
    }
  }
  if (!hasHybridUrbModel(folder)) throw noModelError(root);
  return {
    name: basename(resolve(root)),
    conventions: 'hybridurb',
    isPartial: false,
    routingStepS: DEFAULT_ROUTING_STEP_S,
    returnPeriods: 'belgium',
    isCalibrated: true,
    ...readHybridUrbModel(folder),
  };
}

export function hasModel(root: string): boolean {
  return existsSync(manifestPath(root)) || hasHybridUrbModel(modelFolder(root));
}

export function noModelError(root: string): InputError {
  const cause = isFolder(root) ? 'has no model' : 'no such folder';
  return inputError(root).noFile(`${cause}; make one with: draincast build SOURCE --out ${root}`);
}

/** The model with a projection, which replaces any that it had. */
export async function withCrs(model: Model, crs: string | undefined): Promise<Model> {
  if (crs === undefined || crs.toUpperCase() === model.crs) return model;
  const { isGeographic, normalizeCrs } = await import('../../gis/crs.js');
  const { toLongitudeLatitude } = await import('../../gis/longitude-latitude.js');
  const normalized = normalizeCrs(crs);
  if (isGeographic(normalized) && model.table.y.some((y) => Math.abs(y) > 90)) {
    throw inputError().badProjection(
      `${normalized} is in degrees, but the model's coordinates are not; give their true projection`,
    );
  }
  return { ...model, crs: normalized, ...toLongitudeLatitude(normalized, model.table) };
}
