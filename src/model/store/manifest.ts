import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../../base/errors.js';
import { predictorNames } from '../../engines/published/plan.js';
import { readJson, readText } from '../../formats/text/files.js';
import { METHODS, type ModelSettings, type Regression, type Stored } from '../model.js';

export const FORMAT_NAME = 'draincast-model';
export const FORMAT_VERSION = 1;

/** `model/model.json`. It names the data files, so replacing it replaces the whole model at once. */
export type Manifest = ModelSettings &
  Regression & {
    format: typeof FORMAT_NAME;
    formatVersion: number;
    /** The version of draincast that wrote it. */
    writtenBy: string;
    files: { nodes: string; network?: string };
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
  if (manifest.format !== FORMAT_NAME) throw new InputError(`${path}: not a draincast model`);
  if (manifest.formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${path}: has format version ${manifest.formatVersion}, from draincast ${manifest.writtenBy}; ` +
        `this one reads up to version ${FORMAT_VERSION}, so upgrade it`,
    );
  }
  const damaged = damagedKeys(manifest);
  if (damaged.length > 0) {
    throw new InputError(
      damaged.map((key) => `${path}: ${key} is missing or damaged; build the model again`),
    );
  }
  const { network } = manifest.files;
  return {
    ...manifest,
    stored: { checksum: crc32(text), networkPath: network && join(modelFolder(root), network) },
  };
}

function damagedKeys(manifest: Manifest): string[] {
  const { files, returnPeriods } = manifest;
  const checks = {
    formatVersion: manifest.formatVersion >= 1,
    files:
      typeof files?.nodes === 'string' &&
      Object.values(files).every((name) => DATA_FILE_NAME.test(name)),
    conventions: ['draincast', 'hybridurb'].includes(manifest.conventions),
    routingStepS: Number.isInteger(manifest.routingStepS) && manifest.routingStepS > 0,
    returnPeriods:
      returnPeriods === 'belgium' ||
      (areNumbers(returnPeriods?.durationsMin) &&
        areNumbers(returnPeriods.returnPeriodsYears) &&
        areNumbers(returnPeriods.intensitiesMmPerH?.flat?.())),
    method: METHODS.includes(manifest.method),
    coefficients: METHODS.includes(manifest.method) && areNumbers(numbersOf(manifest)),
  };
  return Object.entries(checks).flatMap(([key, isSound]) => (isSound ? [] : key));
}

function areNumbers(values: unknown): boolean {
  return Array.isArray(values) && values.length > 0 && values.every(Number.isFinite);
}

function numbersOf({ method, coefficients }: Regression): unknown[] {
  if (!coefficients) return [];
  if (method === 'adaptive')
    return [
      coefficients.lambda,
      coefficients.spread,
      coefficients.burstShare,
      coefficients.areaShare,
    ];
  const terms = predictorNames(method).map((name) => coefficients.terms?.[name]);
  return [
    coefficients.intercept,
    coefficients.categoryOffsets,
    ...terms.flatMap((term) => [term?.coefficient, term?.lambda]),
  ].flat();
}
