// The forecast as netCDF time series per node or outlet, which FEWS imports by location id.
import type { VariableToWrite } from '../formats/netcdf/description.js';
import { encodeNetcdf } from '../formats/netcdf/writer.js';
import type { Run } from '../nowcast/run.js';
import {
  coordinate,
  globalAttributes,
  PROBABILITY_ATTRIBUTES,
  projectionVariable,
  timeVariables,
} from './netcdf-parts.js';
import { nodeSeries, outletSeries, type WaterSeries } from './water-series.js';

const ID_WIDTH = 64;
const CONVENTIONS = { Conventions: 'CF-1.6', featureType: 'timeSeries' };

export function encodeStationNetcdf(run: Run): Buffer {
  const { model, course } = run.forecast;
  const { longitude, latitude } = model;
  const { ids, x, y } = model.table;
  const values = new Float32Array(course.length * ids.length);
  course.forEach((byNode, lead) => values.set(byNode, lead * ids.length));

  const degrees =
    longitude && latitude
      ? [
          coordinate('lat', 'stations', 'latitude', 'degrees_north', latitude),
          coordinate('lon', 'stations', 'longitude', 'degrees_east', longitude),
        ]
      : [];
  const coordinates = `${degrees.length > 0 ? 'lat lon ' : ''}x y station_id analysis_time`;
  return encodeNetcdf({
    dimensions: { time: course.length, analysis_time: 1, stations: ids.length },
    attributes: { ...CONVENTIONS, ...globalAttributes(model) },
    variables: [
      ...timeVariables(run),
      projectionVariable(model.crs),
      ...degrees,
      coordinate('x', 'stations', 'projection_x_coordinate', 'm', x),
      coordinate('y', 'stations', 'projection_y_coordinate', 'm', y),
      idVariable(ids, 'node id'),
      {
        name: 'probability',
        type: 'float',
        dimensions: ['time', 'stations'],
        attributes: { ...PROBABILITY_ATTRIBUTES, coordinates },
        values,
      },
      ...nodeSeries(run.forecast).map((series) =>
        waterVariable(series, course.length, coordinates),
      ),
    ],
  });
}

export function encodeOutletNetcdf(run: Run): Buffer {
  const { model, leadTimesMin } = run.forecast;
  const kinds = outletSeries(run.forecast);
  const allIds = [...new Set(kinds.flatMap(({ ids }) => ids))];
  const variables = kinds.flatMap(({ ids, series }) => {
    const places = new Map(ids.map((id, place) => [id, place]));
    return series.map((own) => {
      const values = [
        Float32Array.from(allIds, (id) => own.values[0][places.get(id) ?? -1] ?? NaN),
      ];
      return waterVariable({ ...own, values }, leadTimesMin.length, 'station_id analysis_time');
    });
  });
  return encodeNetcdf({
    dimensions: { time: leadTimesMin.length, analysis_time: 1, stations: allIds.length },
    attributes: { ...CONVENTIONS, ...globalAttributes(model) },
    variables: [...timeVariables(run), idVariable(allIds, 'outfall or weir id'), ...variables],
  });
}

function idVariable(ids: string[], longName: string): VariableToWrite {
  return {
    name: 'station_id',
    type: 'char',
    dimensions: ['stations'],
    attributes: { long_name: longName, cf_role: 'timeseries_id' },
    values: ids,
    leastWidth: ID_WIDTH,
  };
}

/** FEWS imports only what has a time, so a figure for the whole run stands at the last one. */
function waterVariable(
  series: WaterSeries,
  timeCount: number,
  coordinates: string,
): VariableToWrite {
  const count = series.values[0].length;
  const values = new Float32Array(timeCount * count).fill(NaN);
  const first = timeCount - series.values.length;
  series.values.forEach((byStation, i) => values.set(byStation, (first + i) * count));
  const { _FillValue } = PROBABILITY_ATTRIBUTES;
  return {
    name: series.name,
    type: 'float',
    dimensions: ['time', 'stations'],
    attributes: { long_name: series.longName, units: series.units, _FillValue, coordinates },
    values,
  };
}
