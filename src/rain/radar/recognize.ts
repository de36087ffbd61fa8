// Tells radar files from the other files of rain, by their content.
import { InputError } from '../../base/errors.js';
import { isPacked } from '../../formats/archives/unpack.js';
import { openHdf5 } from '../../formats/netcdf/hdf5-reader.js';
import { openNetcdf } from '../../formats/netcdf/open.js';
import { type NetcdfFile, textAttribute } from '../../formats/netcdf/types.js';
import { isKnmi } from '../../formats/radar/knmi.js';
import { findGridSeries, scalarTimeOf } from '../../formats/radar/netcdf.js';
import { isOdim } from '../../formats/radar/odim.js';
import { formatOf } from '../../formats/radar/signatures.js';
import { findNetcdfSeries } from '../../formats/series/netcdf.js';
import { readStart } from '../../formats/text/files.js';
import { isReflectivity } from './rates.js';

/** A workbook is a zip archive too. */
const WORKBOOK = /\.xls[xm]$/i;

/**
 * Whether a file starts as one of the formats does, netCDF included, or as an archive does. That is
 * quick, and only opening it tells whether it holds rain.
 */
export function isRadarFile(path: string): boolean {
  try {
    const start = readStart(path, 1024);
    return formatOf(start) !== undefined || (isPacked(start) && !WORKBOOK.test(path));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * Whether a file is to be read as radar frames rather than as series. A netCDF grid of rain through
 * time can be either, and is taken as frames only with `prefersFrames`.
 */
export async function needsRadarReader(path: string, prefersFrames = false): Promise<boolean> {
  if (!isRadarFile(path)) return false;
  const format = formatOf(readStart(path, 1024));
  if (format !== 'hdf5' && format !== 'netcdf') return true;
  const hdf5 =
    format === 'hdf5' && (await openHdf5(path, path, /\.nc4?$/i.test(path) ? undefined : 'HDF5'));
  const file = hdf5 || (await openNetcdf(path));
  try {
    return (
      (hdf5 && (isKnmi(hdf5) || isOdim(hdf5) || !hdf5.isNetcdf)) || holdsFrames(file, prefersFrames)
    );
  } finally {
    file.close();
  }
}

function holdsFrames(file: NetcdfFile, prefersFrames: boolean): boolean {
  const hasEchoes = [...file.variables.values()].some((variable) =>
    isReflectivity(textAttribute(variable, 'units')),
  );
  // Most files are settled here, without reading their axes twice.
  if (!prefersFrames && !hasEchoes && !scalarTimeOf(file)) return false;
  const grids = findGridSeries(file).filter(({ memberIds = [] }) => memberIds.length <= 1);
  return (
    grids.length > 0 &&
    (prefersFrames || findNetcdfSeries(file).every(({ units }) => isReflectivity(units)))
  );
}
