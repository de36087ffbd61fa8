// A rain ensemble on a grid, as CF netCDF in the layout of pysteps.
import type { Write } from '../../base/atomic.js';
import { VERSION } from '../../base/version.js';
import type { DatasetToWrite, VariableToWrite } from '../../formats/netcdf/description.js';
import { appendFloats, encodeNetcdf } from '../../formats/netcdf/writer.js';
import type { Grid } from '../../formats/series/types.js';
import { formatIso } from '../../formats/text/dates.js';
import type { TimeSteps } from '../period.js';
import { isInDegrees } from '../radar/window.js';

/** Each member is by step, row and column. A value is stamped at the end of its step. */
export function writeEnsemble(
  write: Write,
  grid: Grid,
  { startMs, stepS, stepCount }: TimeSteps,
  members: Float32Array[],
  attributes: DatasetToWrite['attributes'],
): void {
  const units = `seconds since ${formatIso(startMs).slice(0, 19).replace('T', ' ')}`;
  const axis = (name: 'x' | 'y'): VariableToWrite => ({
    ...{ name, type: 'double', dimensions: [name], values: grid[name] },
    attributes: isInDegrees(grid)
      ? {
          standard_name: { x: 'longitude', y: 'latitude' }[name],
          units: { x: 'degrees_east', y: 'degrees_north' }[name],
        }
      : { standard_name: `projection_${name}_coordinate`, units: grid.unit ?? 'm' },
  });
  const crsKey = /^EPSG:/.test(grid.crs ?? '')
    ? 'epsg_code'
    : grid.crs?.includes('+proj')
      ? 'proj4_params'
      : 'crs_wkt';
  const variables: VariableToWrite[] = [
    {
      name: 'ens_number',
      type: 'int',
      dimensions: ['ens_number'],
      values: members.map((_, i) => i + 1),
      attributes: { standard_name: 'realization' },
    },
    {
      name: 'time',
      type: 'double',
      dimensions: ['time'],
      values: Array.from({ length: stepCount }, (_, step) => (step + 1) * stepS),
      attributes: { standard_name: 'time', units, bounds: 'time_bounds' },
    },
    {
      name: 'time_bounds',
      type: 'double',
      dimensions: ['time', 'ends'],
      values: Array.from({ length: 2 * stepCount }, (_, i) => Math.ceil(i / 2) * stepS),
    },
    {
      name: 'analysis_time',
      type: 'double',
      dimensions: [],
      values: [0],
      attributes: { standard_name: 'forecast_reference_time', units },
    },
    axis('y'),
    axis('x'),
    {
      ...{ name: 'crs', type: 'int', dimensions: [], values: [0] },
      attributes: { [crsKey]: grid.crs, srid: crsKey === 'crs_wkt' ? undefined : sridOf(grid) },
    },
    {
      ...{ name: 'precip_intensity', type: 'float', values: 'appended' },
      dimensions: ['ens_number', 'time', 'y', 'x'],
      attributes: {
        standard_name: 'rainfall_rate',
        units: 'mm h-1',
        _FillValue: { type: 'float', values: [NaN] },
        grid_mapping: 'crs',
      },
    },
  ];
  const dimensions = {
    ens_number: members.length,
    time: stepCount,
    ends: 2,
    y: grid.y.length,
    x: grid.x.length,
  };
  write(
    encodeNetcdf({
      dimensions,
      attributes: { Conventions: 'CF-1.8', source: `draincast ${VERSION}`, ...attributes },
      variables,
    }),
  );
  appendFloats(write, members);
}

/** GDAL takes a code or a PROJ string from `srid`. It ignores the axes' unit there, so kilometres go into the string. */
function sridOf({ crs = '', unit = '' }: Grid): string {
  const isEarthInKm = /\+[aR]=6\d{3}(?!\d)/.test(crs);
  if (!/^(km|kilomet)/i.test(unit) || isEarthInKm) return crs;
  return `${crs.replace(/^EPSG:/, '+init=epsg:').replace(/\s*\+units=\S+/, '')} +units=km`;
}
