import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { Faults, inputError } from '../../base/errors.js';
import { engineOf, METHODS, type Regression } from '../../engines/methods.js';
import { readJson, readText } from '../../formats/text/files.js';
import { isAccount } from '../account.js';
import type { ModelSettings, Stored } from '../model.js';

export const FORMAT_NAME = 'draincast-model';
export const FORMAT_VERSION = 2;

/** `model/model.json`. It names the data files, so replacing it replaces the whole model at once. */
export type Manifest = ModelSettings &
  Regression & {
    format: typeof FORMAT_NAME;
    formatVersion: number;
    /** The version of draincast that wrote it. */
    writtenBy: string;
    files: { nodes: string; network?: string; engine?: string };
  };

/** A data file is named after its content, as in `nodes-3fa9c01d22b7.nc`. */
export const DATA_FILE_NAME = /^[a-z]+-[0-9a-f]{12}\.(nc|json)$/;

export function modelFolder(root: string): string {
  return join(root, 'model');
}

export function manifestPath(root: string): string {
  return join(modelFolder(root), 'model.json');
}

/** Undefined if the folder has no model in our format. */
export function readManifest(root: string): (Manifest & { stored: Stored }) | undefined {
  const path = manifestPath(root);
  if (!existsSync(path)) return undefined;
  const text = readText(path);
  const manifest = (readJson(path, text) ?? {}) as Manifest;
  if (manifest.format !== FORMAT_NAME) throw inputError(path).wrongFormat('not a draincast model');
  if (manifest.formatVersion > FORMAT_VERSION) {
    throw inputError(path).newerFormat(
      `has format version ${manifest.formatVersion}, from draincast ${manifest.writtenBy}; ` +
        `this one reads up to version ${FORMAT_VERSION}, so upgrade it`,
    );
  }
  const faults = new Faults();
  for (const key of damagedKeys(manifest))
    faults.at(path).damaged(`${key} is missing or damaged; build the model again`);
  faults.throwIfAny();
  const { network } = manifest.files;
  return {
    ...manifest,
    ...(manifest.formatVersion < 2 && { hasOldNetwork: true }),
    stored: { checksum: crc32(text), networkPath: network && join(modelFolder(root), network) },
  };
}

function damagedKeys(manifest: Manifest): string[] {
  const { files, returnPeriods } = manifest;
  const checks = {
    formatVersion: manifest.formatVersion >= 1,
    files:
      typeof files?.nodes === 'string' &&
      (files.engine !== undefined || !engineOf(manifest)?.file) &&
      Object.values(files).every((name) => DATA_FILE_NAME.test(name)),
    conventions: ['draincast', 'hybridurb'].includes(manifest.conventions),
    routingStepS:
      Number.isInteger(manifest.routingStepS) &&
      manifest.routingStepS > 0 &&
      manifest.routingStepS <= 3600,
    returnPeriods:
      returnPeriods === 'belgium' ||
      (areNumbers(returnPeriods?.durationsMin) &&
        areNumbers(returnPeriods.returnPeriodsYears) &&
        areNumbers(returnPeriods.intensitiesMmPerH?.flat?.())),
    method: METHODS.includes(manifest.method),
    account: manifest.account === undefined || isAccount(manifest.account),
    coefficients: manifest.coefficients && areNumbers(engineOf(manifest)?.numbersOf?.(manifest)),
  };
  return Object.entries(checks).flatMap(([key, isSound]) => (isSound ? [] : key));
}

function areNumbers(values: unknown): boolean {
  return Array.isArray(values) && values.length > 0 && values.every(Number.isFinite);
}
