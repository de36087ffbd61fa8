import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { asJson, type FileToWrite, makeFolder, writeAtomically } from '../../base/atomic.js';
import { Faults, inputError } from '../../base/errors.js';
import { withLock } from '../../base/lock.js';
import { VERSION } from '../../base/version.js';
import { engineOf } from '../../engines/methods.js';
import { readText } from '../../formats/text/files.js';
import { hasHybridUrbModel } from '../../hybridurb/read.js';
import type { Model } from '../model.js';
import { contentHash, encodeSealed } from './data-file.js';
import {
  DATA_FILE_NAME,
  FORMAT_NAME,
  FORMAT_VERSION,
  type Manifest,
  manifestPath,
  modelFolder,
  readManifest,
} from './manifest.js';
import { encodeNodeFile } from './node-file.js';

interface SaveOptions {
  /** The serialised network. Without it, the model keeps the one that it was loaded with. */
  networkFile?: Buffer;
  /** Which model may be in the folder: any, one that is not calibrated, or the one that this was loaded from. */
  replaces: 'any' | 'uncalibrated' | 'own';
}

export function refuseToReplaceCalibrated(root: string): void {
  if (readManifest(root)?.isCalibrated ?? hasHybridUrbModel(modelFolder(root))) {
    throw inputError(root).wouldOverwrite(
      'holds a calibrated model; choose another folder, or give --force to replace it',
    );
  }
}

/**
 * Until the last rename, that of the manifest, the previous model stands whole. A calibrated one is
 * kept as a spare.
 */
export function saveModel(
  root: string,
  model: Model,
  { networkFile, replaces }: SaveOptions,
): void {
  const folder = modelFolder(root);
  const files: FileToWrite[] = [];
  const add = (role: string, extension: string, content: Buffer): string => {
    const name = `${role}-${contentHash(content)}.${extension}`;
    files.push([join(folder, name), content]);
    return name;
  };
  const nodes = add('nodes', 'nc', encodeNodeFile(model.table, model));
  const own = engineOf(model).file;
  const engine = own && add(model.method, 'nc', encodeSealed(own.describe(model)));
  const network = networkFile && add('network', 'json', networkFile);

  makeFolder(folder);
  withLock(folder, () => {
    // The folder may have changed while this model was being made.
    const previous = new Faults().attempt(() => readManifest(root));
    if (replaces === 'uncalibrated') refuseToReplaceCalibrated(root);
    if (replaces === 'own' && previous?.stored.checksum !== model.stored?.checksum)
      throw inputError(root).changedMeanwhile(
        'another run has replaced the model meanwhile, so this one was not saved; run it again',
      );

    const kept = replaces === 'own' ? previous?.files.network : undefined;
    const manifest = asJson(manifestOf(model, { nodes, network: network ?? kept, engine }));
    const sparePath = join(folder, 'model.previous.json');
    if (previous?.isCalibrated) files.push([sparePath, readText(manifestPath(root))]);
    writeAtomically([...files, [manifestPath(root), manifest]]);

    const inUse = manifest + (existsSync(sparePath) ? readText(sparePath) : '');
    for (const name of readdirSync(folder)) {
      if (DATA_FILE_NAME.test(name) && !inUse.includes(name))
        rmSync(join(folder, name), { force: true });
    }
  });
}

function manifestOf(model: Model, files: Manifest['files']): Manifest {
  return {
    format: FORMAT_NAME,
    formatVersion: FORMAT_VERSION,
    writtenBy: VERSION,
    name: model.name,
    crs: model.crs,
    conventions: model.conventions,
    isPartial: model.isPartial,
    hasOldNetwork: model.hasOldNetwork,
    routingStepS: model.routingStepS,
    returnPeriods: model.returnPeriods,
    isCalibrated: model.isCalibrated,
    calibratedOn: model.calibratedOn,
    method: model.method,
    coefficients: model.coefficients,
    account: model.account,
    files,
  } as Manifest;
}
