// The ensemble's mean as a time series per node, which FEWS imports by location id.
import type { Write } from '../base/atomic.js';
import { escapeXml } from '../formats/markup/xml-text.js';
import { encodeNetcdf } from '../formats/netcdf/writer.js';
import { PI_NAMESPACE, piTime } from '../formats/pi/common.js';
import { type Piece, printRows } from '../formats/tables/print-rows.js';
import type { Run } from '../nowcast/run.js';
import {
  coordinate,
  globalAttributes,
  leadTimesMs,
  PROBABILITY_ATTRIBUTES,
  projectionVariable,
  timeVariables,
} from './netcdf-parts.js';

/** The netCDF variable, and the PI parameter. */
const PARAMETER = 'probability';
const ID_WIDTH = 64;
const PI_DECIMALS = 7;
const PI_MISSING = -999;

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
    attributes: { Conventions: 'CF-1.6', featureType: 'timeSeries', ...globalAttributes(model) },
    variables: [
      ...timeVariables(run),
      projectionVariable(model.crs),
      ...degrees,
      coordinate('x', 'stations', 'projection_x_coordinate', 'm', x),
      coordinate('y', 'stations', 'projection_y_coordinate', 'm', y),
      {
        name: 'station_id',
        type: 'char',
        dimensions: ['stations'],
        attributes: { long_name: 'node id', cf_role: 'timeseries_id' },
        values: ids,
        leastWidth: ID_WIDTH,
      },
      {
        name: PARAMETER,
        type: 'float',
        dimensions: ['time', 'stations'],
        attributes: { ...PROBABILITY_ATTRIBUTES, coordinates },
        values,
      },
    ],
  });
}

export function writeStationXml(write: Write, { forecast, t0Ms }: Run, zoneHours: number): void {
  const timesMs = leadTimesMs(forecast);
  const stepS = timesMs.length > 1 ? (timesMs[1] - timesMs[0]) / 1000 : forecast.model.routingStepS;
  const at = (timeMs: number): string => {
    const { date, time } = piTime(timeMs, zoneHours);
    return `date="${date}" time="${time}"`;
  };
  write(`<?xml version="1.0" encoding="UTF-8"?>
<TimeSeries xmlns="${PI_NAMESPACE}" version="1.5">
  <timeZone>${zoneHours}</timeZone>
`);
  printRows(write, forecast.nodeIds.length, [
    `  <series>
    <header>
      <type>instantaneous</type>
      <locationId>`,
    { texts: forecast.nodeIds.map(escapeXml) },
    `</locationId>
      <parameterId>${PARAMETER}</parameterId>
      <timeStep unit="second" multiplier="${stepS}"/>
      <startDate ${at(timesMs[0])}/>
      <endDate ${at(timesMs.at(-1)!)}/>
      <forecastDate ${at(t0Ms)}/>
      <missVal>${PI_MISSING}</missVal>
      <units>-</units>
    </header>
`,
    ...forecast.course.flatMap((numbers, lead): Piece[] => [
      `    <event ${at(timesMs[lead])} value="`,
      { numbers, decimals: PI_DECIMALS, missing: String(PI_MISSING) },
      '"/>\n',
    ]),
    '  </series>\n',
  ]);
  write('</TimeSeries>\n');
}
