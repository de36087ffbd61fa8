// What every result records of the version, the model and the files that made it.
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import { isFolder } from '../../base/paths.js';
import { VERSION } from '../../base/version.js';
import { hybridUrbFiles } from '../../hybridurb/read.js';
import type { Model } from '../../model/model.js';
import { modelFolder } from '../../model/store/manifest.js';

const BYTES_PER_READ = 1 << 18;

export interface Provenance {
  draincast: string;
  /** The files of the model, and the input files, each with its CRC-32. Paths count from the run folder. */
  model: Record<string, string>;
  inputs: Record<string, string>;
}

export function provenanceOf(
  root: string,
  model: Model,
  inputs: (string | undefined)[],
): Provenance {
  const checksums = (paths: string[]): Record<string, string> =>
    Object.fromEntries(paths.map((path) => [fromRoot(root, path), checksumOfFile(path)]));
  return {
    draincast: VERSION,
    model: model.stored
      ? { 'model/model.json': asHex(model.stored.checksum) }
      : checksums(hybridUrbFiles(modelFolder(root))),
    inputs: checksums([...new Set(inputs)].filter((path) => path !== undefined)),
  };
}

export function fromRoot(root: string, path: string): string {
  return relative(root, resolve(path)).replaceAll('\\', '/');
}

export function asHex(checksum: number): string {
  return checksum.toString(16).padStart(8, '0');
}

/** Empty for a file that is gone. */
function checksumOfFile(path: string): string {
  const file = path.replace(/(\.gpkg|\.zip|\.xlsx)#.*$/i, '$1');
  if (!existsSync(file) || isFolder(file)) return '';
  const bytes = Buffer.allocUnsafe(BYTES_PER_READ);
  const descriptor = openSync(file, 'r');
  try {
    let checksum = 0;
    for (let count = readSync(descriptor, bytes); count > 0; count = readSync(descriptor, bytes))
      checksum = crc32(bytes.subarray(0, count), checksum);
    return asHex(checksum);
  } finally {
    closeSync(descriptor);
  }
}
