import { createHash } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../formats/atomic.js';
import { serializeNetwork } from '../../network/serialize.js';
import type { NetworkData } from '../../network/types.js';
import type { Model } from '../model.js';
import { VERSION } from '../version.js';
import {
  DATA_FILE_NAME,
  FORMAT_NAME,
  FORMAT_VERSION,
  type Manifest,
  manifestPath,
  modelFolder,
} from './manifest.js';
import { encodeNodeFile } from './node-file.js';

/** Stores a model. Until the last rename, that of the manifest, the previous model stands whole. */
export function saveModel(root: string, model: Model, network?: NetworkData): void {
  const folder = modelFolder(root);
  const dataFiles = new Map<string, Buffer>();
  const add = (role: string, extension: string, content: Buffer): string => {
    const name = `${role}-${createHash('sha256').update(content).digest('hex').slice(0, 12)}.${extension}`;
    dataFiles.set(name, content);
    return name;
  };

  const manifest: Manifest = {
    format: FORMAT_NAME,
    formatVersion: FORMAT_VERSION,
    writtenBy: VERSION,
    name: model.name,
    crs: model.crs,
    conventions: model.conventions,
    isPartial: model.isPartial,
    routingStepS: model.routingStepS,
    returnPeriods: model.returnPeriods,
    isCalibrated: model.isCalibrated,
    coefficients: model.coefficients,
    files: {
      nodes: add('nodes', 'nc', encodeNodeFile(model.table, model)),
      network: network && add('network', 'json', Buffer.from(serializeNetwork(network))),
    },
  };
  writeAtomically([
    ...[...dataFiles].map(([name, content]) => [join(folder, name), content] as const),
    [manifestPath(root), `${JSON.stringify(manifest, null, 2)}\n`],
  ]);

  for (const name of readdirSync(folder)) {
    if (DATA_FILE_NAME.test(name) && !dataFiles.has(name))
      rmSync(join(folder, name), { force: true });
  }
}
