// The forecast as PI time series per node or outlet, which FEWS imports by location id.
import type { Write } from '../base/atomic.js';
import { PROBABILITY_DECIMALS } from '../engines/engine.js';
import { escapeXml } from '../formats/markup/xml-text.js';
import { PI_NAMESPACE, piTime } from '../formats/pi/common.js';
import { type Piece, printRows } from '../formats/tables/print-rows.js';
import type { Run } from '../nowcast/run.js';
import { leadTimesMs } from './netcdf-parts.js';
import { nodeSeries, outletSeries, type WaterSeries } from './water-series.js';

const PI_MISSING = -999;

export function writeStationXml(write: Write, { forecast, t0Ms }: Run, zoneHours: number): void {
  const allMs = leadTimesMs(forecast);
  const stepS = allMs.length > 1 ? (allMs[1] - allMs[0]) / 1000 : forecast.model.routingStepS;
  const at = (timeMs: number): string => {
    const { date, time } = piTime(timeMs, zoneHours);
    return `date="${date}" time="${time}"`;
  };
  const writeSeries = (ids: readonly string[], series: Omit<WaterSeries, 'longName'>): void => {
    const { name, units, decimals, values } = series;
    const timesMs = allMs.slice(-values.length);
    printRows(write, ids.length, [
      `  <series>
    <header>
      <type>instantaneous</type>
      <locationId>`,
      { texts: ids.map(escapeXml) },
      `</locationId>
      <parameterId>${name}</parameterId>
      <timeStep unit="second" multiplier="${stepS}"/>
      <startDate ${at(timesMs[0])}/>
      <endDate ${at(timesMs.at(-1)!)}/>
      <forecastDate ${at(t0Ms)}/>
      <missVal>${PI_MISSING}</missVal>
      <units>${units === '1' ? '-' : units}</units>
    </header>
`,
      ...values.flatMap((numbers, i): Piece[] => [
        `    <event ${at(timesMs[i])} value="`,
        { numbers, decimals, missing: String(PI_MISSING) },
        '"/>\n',
      ]),
      '  </series>\n',
    ]);
  };

  write(`<?xml version="1.0" encoding="UTF-8"?>
<TimeSeries xmlns="${PI_NAMESPACE}" version="1.5">
  <timeZone>${zoneHours}</timeZone>
`);
  const probability = { name: 'probability', units: '1', decimals: PROBABILITY_DECIMALS };
  for (const series of [{ ...probability, values: forecast.course }, ...nodeSeries(forecast)])
    writeSeries(forecast.nodeIds, series);
  for (const { ids, series } of outletSeries(forecast))
    if (ids.length > 0) for (const own of series) writeSeries(ids, own);
  write('</TimeSeries>\n');
}
