import { existsSync, readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { dimrFilesIn } from '../dflowfm/dimr.js';
import { readFlowFm } from '../dflowfm/read.js';
import { InputError, type Warn } from '../formats/errors.js';
import { isFolder } from '../formats/files.js';
import type { NetworkData } from '../network/types.js';
import { readSwmm } from '../swmm/read.js';

/** Reads a sewer model of any kind that `build` takes. */
export async function readSource(source: string, warn: Warn): Promise<NetworkData> {
  if (!existsSync(source)) throw new InputError(`${source}: no such file`);
  const path = isFolder(source) ? modelFileIn(source) : source;
  if (path !== undefined && ['.mdu', '.xml'].includes(extname(path).toLowerCase()))
    return readFlowFm(path, warn);
  if (extname(source).toLowerCase() === '.inp') return readSwmm(source, warn);
  throw new InputError(`${source}: expected a D-Flow FM .mdu or dimr_config.xml, or a SWMM .inp`);
}

function modelFileIn(folder: string): string | undefined {
  const mduFiles = readdirSync(folder).filter((name) => extname(name).toLowerCase() === '.mdu');
  return (
    dimrFilesIn(folder).at(0) ?? (mduFiles.length === 1 ? join(folder, mduFiles[0]) : undefined)
  );
}
