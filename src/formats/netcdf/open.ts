import { inputError } from '../../base/errors.js';
import { readStart } from '../text/files.js';
import { ClassicFile } from './classic-reader.js';
import { openHdf5 } from './hdf5-reader.js';
import type { NetcdfFile } from './types.js';

/** Opens a netCDF file of any format, lends it to `use`, and closes it. */
export async function withNetcdf<T>(path: string, use: (file: NetcdfFile) => T): Promise<T> {
  const file = await openNetcdf(path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

export async function openNetcdf(path: string): Promise<NetcdfFile> {
  const signature = readSignature(path);
  if (signature.startsWith('CDF')) return new ClassicFile(path);
  if (signature === '\x89HDF') return openHdf5(path);
  throw inputError(path).wrongFormat(signature === '' ? 'the file is empty' : 'not a netCDF file');
}

export function isNetcdf(path: string): boolean {
  return /^(CDF[^ -~]|\x89HDF)/.test(readSignature(path));
}

function readSignature(path: string): string {
  return readStart(path, 4).toString('latin1');
}
