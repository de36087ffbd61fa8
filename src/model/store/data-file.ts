// Most damage to a data file would still read as numbers, so each is checked as a whole.
import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import { inputError } from '../../base/errors.js';
import { ClassicFile } from '../../formats/netcdf/classic-reader.js';
import type { DatasetToWrite, VariableToWrite } from '../../formats/netcdf/description.js';
import { encodeNetcdf } from '../../formats/netcdf/writer.js';
import { readBytes } from '../../formats/text/files.js';

const SEAL_BYTES = 4;

/** Overwrites the last four bytes with the CRC-32 of the others. */
function sealed(content: Buffer): Buffer {
  content.writeUInt32BE(crc32(content.subarray(0, -SEAL_BYTES)), content.length - SEAL_BYTES);
  return content;
}

/** The bytes of a data file, if they are those that were saved. */
export function readDataFile(path: string, mostBytes?: number): Buffer {
  const content = readBytes(path, undefined, mostBytes);
  if (hasSoundSeal(content) || basename(path).includes(`-${contentHash(content)}.`)) return content;
  throw inputError(path).damaged(
    'is damaged or was edited, since its content does not match the hash in its name; restore it, or build the model again',
  );
}

function hasSoundSeal(content: Buffer): boolean {
  const at = content.length - SEAL_BYTES;
  return at > 0 && content.readUInt32BE(at) === crc32(content.subarray(0, at));
}

/** What a data file's name holds. Loading and running SHA-256 takes many times as long as a seal. */
export function contentHash(content: Uint8Array | string): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256').update(content).digest('hex').slice(0, 12);
}

/** As its last variable, the checksum is the file's last four bytes. */
export function encodeSealed({ variables, ...dataset }: DatasetToWrite): Buffer {
  const checksum: VariableToWrite = { name: 'checksum', type: 'int', dimensions: [], values: [0] };
  return sealed(encodeNetcdf({ ...dataset, variables: [...variables, checksum] }));
}

export function withDataFile<T>(path: string, read: (file: ClassicFile) => T): T {
  readDataFile(path);
  const file = new ClassicFile(path);
  try {
    return read(file);
  } finally {
    file.close();
  }
}
