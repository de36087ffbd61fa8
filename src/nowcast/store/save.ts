import { createHash } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../formats/atomic.js';
import { Faults } from '../../formats/errors.js';
import { readText } from '../../formats/files.js';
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
  readManifest,
} from './manifest.js';
import { encodeNodeFile } from './node-file.js';

/**
 * Stores a model with its network, with none, or with the one that is there. Until the last rename,
 * that of the manifest, the previous model stands whole. A calibrated one is kept as a spare.
 */
export function saveModel(root: string, model: Model, network?: NetworkData | 'keep'): void {
  const previous = new Faults().attempt(() => readManifest(root));
  const folder = modelFolder(root);
  const dataFiles = new Map<string, Buffer>();
  const add = (role: string, extension: string, content: Buffer): string => {
    const name = `${role}-${createHash('sha256').update(content).digest('hex').slice(0, 12)}.${extension}`;
    dataFiles.set(name, content);
    return name;
  };

  const manifest = {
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
    calibratedOn: model.calibratedOn,
    method: model.method,
    coefficients: model.coefficients,
    files: {
      nodes: add('nodes', 'nc', encodeNodeFile(model.table, model)),
      network:
        network === 'keep'
          ? previous?.files.network
          : network && add('network', 'json', Buffer.from(serializeNetwork(network))),
    },
  } as Manifest;
  const sparePath = join(folder, 'model.previous.json');
  const asText = (content: Manifest): string => `${JSON.stringify(content, null, 2)}\n`;
  writeAtomically([
    ...[...dataFiles].map(([name, content]) => [join(folder, name), content] as const),
    ...(previous?.isCalibrated ? [[sparePath, asText(previous)] as const] : []),
    [manifestPath(root), asText(manifest)],
  ]);

  const inUse = asText(manifest) + (existsSync(sparePath) ? readText(sparePath) : '');
  for (const name of readdirSync(folder)) {
    if (DATA_FILE_NAME.test(name) && !inUse.includes(name))
      rmSync(join(folder, name), { force: true });
  }
}
