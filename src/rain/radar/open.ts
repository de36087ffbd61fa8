// Tells a radar file's format by its content, and hands it to its reader.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type InputError, inputError, quoted, someOf } from '../../base/errors.js';
import { findName } from '../../base/lists.js';
import type { UnpackedFile } from '../../formats/archives/unpack.js';
import { ClassicFile } from '../../formats/netcdf/classic-reader.js';
import { openHdf5 } from '../../formats/netcdf/hdf5-reader.js';
import type { NetcdfFile } from '../../formats/netcdf/types.js';
import { readGeoTiff } from '../../formats/radar/geotiff.js';
import { readGrib } from '../../formats/radar/grib.js';
import { isKnmi, readKnmi } from '../../formats/radar/knmi.js';
import { findGridSeries, readNetcdfFrames } from '../../formats/radar/netcdf.js';
import type { Projector } from '../../formats/radar/odim-grid.js';
import { isOdim, readOdim } from '../../formats/radar/odim.js';
import { readRadolan } from '../../formats/radar/radolan.js';
import { formatOf } from '../../formats/radar/signatures.js';
import type { StoredFrame } from '../../formats/radar/types.js';
import { findRain, type SeriesChoice } from '../read/series.js';
import { isReflectivity } from './rates.js';

/** Takes what is to be done once the frames are no longer needed. */
export type Defer = (cleanUp: () => void) => void;

/** Undefined for a file in none of the formats. */
export async function openFrames(
  file: UnpackedFile,
  choice: SeriesChoice,
  defer: Defer,
): Promise<StoredFrame[] | undefined> {
  const { path } = file;
  const { variable } = choice;
  switch (formatOf(file.start)) {
    case 'hdf5': {
      const root = await openHdf5(path, onDisk(file, defer), 'HDF5');
      defer(() => root.close());
      if (isKnmi(root)) return named(readKnmi(root), variable);
      if (isOdim(root)) return readOdim(root, await loadProjector(path), variable);
      return netcdfFrames(root, choice);
    }
    case 'netcdf': {
      const netcdf = new ClassicFile(path, onDisk(file, defer));
      defer(() => netcdf.close());
      return netcdfFrames(netcdf, choice);
    }
    case 'radolan':
      return named(readRadolan(file), variable);
    case 'grib':
      return named(readGrib(path, file.bytes()), variable);
    case 'tiff':
      return named(readGeoTiff(path, file.bytes()), variable);
    case 'nimrod':
      throw inputError(path).wrongFormat(
        "the Met Office's Nimrod format is not read; give the composite as ODIM HDF5, GeoTIFF or netCDF",
      );
    default:
      return undefined;
  }
}

/** The HDF5 library reads only from disk. */
function onDisk(file: UnpackedFile, defer: Defer): string {
  if (file.isOnDisk) return file.path;
  const bytes = file.bytes();
  const folder = mkdtempSync(join(tmpdir(), 'draincast-'));
  defer(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'frame'), bytes);
  return join(folder, 'frame');
}

async function loadProjector(path: string): Promise<Projector> {
  const { isKnownCrs, transformer, WGS84 } = await import('../../gis/crs.js');
  return (crs) => {
    if (isKnownCrs(crs)) return transformer(WGS84, crs);
    throw inputError(path).badProjection(`its projection ${quoted(crs)} is unknown`);
  };
}

function named(frames: StoredFrame[], variable?: string): StoredFrame[] {
  const [{ path }] = frames;
  const names = [...new Set(frames.map(({ quantity }) => quantity))];
  if (variable === undefined && names.length > 1) throw ambiguous(path, names);
  const name = variable === undefined ? names[0] : findName(names, variable);
  if (name !== undefined) return frames.filter(({ quantity }) => quantity === name);
  throw inputError(path).unknownName(
    `no variable is named ${quoted(variable!)}; there is ${someOf(names)}`,
  );
}

function ambiguous(path: string, names: string[]): InputError {
  return inputError(path).ambiguous(
    `each of ${someOf(names)} could be the rain; name one by --variable`,
  );
}

function netcdfFrames(file: NetcdfFile, choice: SeriesChoice): StoredFrame[] {
  const grids = findGridSeries(file);
  if (grids.length === 0)
    throw inputError(file.path).wrongFormat(
      'is no KNMI or ODIM composite, and no netCDF grid with a time and straight x and y axes',
    );
  const isAllEchoes =
    choice.variable === undefined && grids.every(({ units }) => isReflectivity(units));
  const found = isAllEchoes ? grids : findRain(grids, [file.path], choice);
  if (found.length === 1) return readNetcdfFrames(file, found[0]);
  throw ambiguous(
    file.path,
    found.map(({ name }) => name),
  );
}
