import { existsSync, readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { inputError } from '../base/errors.js';
import { isFolder } from '../base/paths.js';
import type { Warn } from '../base/warnings.js';
import { dimrFilesIn } from '../dflowfm/read/dimr.js';
import { readFlowFm } from '../dflowfm/read/read.js';
import { georeference } from '../gis/georeference.js';
import { layerFilesOf } from '../gis/read/find-layers.js';
import type { GisSourceOptions } from '../gis/read/options.js';
import { findHydx, HYDX_CRS } from '../hydx/find.js';
import type { SourceNetwork } from '../network/source.js';
import { unsupportedSource, xmlRootOf } from './other-sources.js';

/** Reads a sewer model of any kind that `build` takes, with its projection settled. */
export async function readSource(
  source: string,
  options: GisSourceOptions,
  warn: Warn,
): Promise<SourceNetwork> {
  if (!existsSync(source)) throw inputError(source).noFile('no such file');
  const path = isFolder(source) ? modelFileIn(source) : source;
  const hydx = findHydx(path ?? source);
  if (hydx) {
    const { readHydx } = await import('../hydx/read.js');
    return georeference(readHydx(hydx, warn), source, options.crs ?? HYDX_CRS, warn);
  }
  // Layers are joined by distance, so that their reader settles the projection itself.
  if (layerFilesOf(path ?? source).length > 0) {
    const { readGisNetwork } = await import('../gis/read/read.js');
    return readGisNetwork(source, options, warn);
  }
  return georeference(
    await readModelFile(source, path, options.crs, warn),
    source,
    options.crs,
    warn,
  );
}

async function readModelFile(
  source: string,
  path: string | undefined,
  crs: string | undefined,
  warn: Warn,
): Promise<SourceNetwork> {
  if (path === undefined) throw unsupportedSource(source);
  const extension = extname(path).toLowerCase();
  const isDimr = extension === '.xml' && (xmlRootOf(path) ?? 'dimrConfig') === 'dimrConfig';
  if (extension === '.mdu' || isDimr) return readFlowFm(path, warn);
  if (extension === '.inp') {
    const { readSwmm } = await import('../swmm/read/read.js');
    return readSwmm(path, warn, { isUnprojected: crs === undefined });
  }
  throw unsupportedSource(source);
}

function modelFileIn(folder: string): string | undefined {
  const models = readdirSync(folder).filter((name) => /\.(mdu|inp)$/i.test(name));
  return dimrFilesIn(folder).at(0) ?? (models.length === 1 ? join(folder, models[0]) : undefined);
}
