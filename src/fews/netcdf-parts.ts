// What the netCDF files for FEWS share.
import { VERSION } from '../base/version.js';
import type { DatasetToWrite, VariableToWrite } from '../formats/netcdf/description.js';
import { MS_PER_MINUTE } from '../formats/text/dates.js';
import type { Model } from '../model/model.js';
import type { Forecast } from '../nowcast/forecast.js';
import type { Run } from '../nowcast/run.js';

const GRID_MAPPING = 'projected_coordinate_system';
const TIME_UNITS = 'minutes since 1970-01-01 00:00:00.0 +0000';

export function leadTimesMs({ originMs, leadTimesMin }: Forecast): number[] {
  return leadTimesMin.map((minutes) => originMs + minutes * MS_PER_MINUTE);
}

export function globalAttributes(model: Model): DatasetToWrite['attributes'] {
  const { name, method, isCalibrated } = model;
  return {
    title: name,
    source: `draincast ${VERSION}, ${method}, ${isCalibrated ? 'calibrated' : 'uncalibrated'}`,
  };
}

export function timeVariables({ forecast, t0Ms }: Run): VariableToWrite[] {
  const times = (
    name: string,
    standardName: string,
    timesMs: number[],
    axis?: string,
  ): VariableToWrite => ({
    name,
    type: 'double',
    dimensions: [name],
    attributes: { standard_name: standardName, long_name: standardName, units: TIME_UNITS, axis },
    values: timesMs.map((timeMs) => timeMs / MS_PER_MINUTE),
  });
  return [
    times('time', 'time', leadTimesMs(forecast), 'T'),
    times('analysis_time', 'forecast_reference_time', [t0Ms]),
  ];
}

export function coordinate(
  name: string,
  dimension: string,
  standardName: string,
  units: string,
  values: Float64Array,
): VariableToWrite {
  return {
    name,
    type: 'double',
    dimensions: [dimension],
    attributes: {
      standard_name: standardName,
      units,
      _FillValue: { type: 'double', values: [NaN] },
    },
    values,
  };
}

export function projectionVariable(crs: string | undefined): VariableToWrite {
  const epsg = /^EPSG:(\d+)$/.exec(crs ?? '')?.[1];
  return {
    name: GRID_MAPPING,
    type: 'int',
    dimensions: [],
    values: [0],
    attributes: {
      name: crs ?? 'Unknown projected',
      epsg: Number(epsg ?? 0),
      EPSG_code: epsg && crs,
      epsg_code: epsg && crs,
      proj4_params: crs?.includes('+proj=') ? crs : undefined,
      crs_wkt: crs?.includes('[') ? crs : undefined,
    },
  };
}

export const PROBABILITY_ATTRIBUTES = {
  long_name: 'probability of having flooded by this time',
  units: '1',
  _FillValue: { type: 'float' as const, values: [NaN] },
  grid_mapping: GRID_MAPPING,
};
