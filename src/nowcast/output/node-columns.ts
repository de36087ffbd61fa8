import { type NodeColumn, PROBABILITY_DECIMALS } from '../../engines/engine.js';
import { STATISTICS } from '../../engines/ensemble-statistics.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import { NODE_STATUSES } from '../../network/node-table.js';
import type { Forecast } from '../forecast.js';

/** What the CSV and the GeoJSON file say about each node. */
export function nodeColumns(forecast: Forecast, t0Ms: number): NodeColumn[] {
  const { status } = forecast.model.table;
  // Programs that go by position find `model` and `note` where the first release had them.
  const details = Object.values(forecast.details?.columns ?? {});
  const later = details.splice(details.findIndex(({ name }) => name === 'outside_calibration') + 1);
  return [
    ...STATISTICS.map((name) => ({
      name,
      numbers: forecast.statistics[name],
      decimals: PROBABILITY_DECIMALS,
    })),
    ...timeColumns(forecast, t0Ms),
    ...details,
    {
      name: 'model',
      texts: [forecast.isCalibrated ? 'calibrated' : 'uncalibrated'],
      codes: new Uint8Array(status.length),
    },
    { name: 'note', texts: NODE_STATUSES.map(({ note }) => note), codes: status },
    ...later,
    ...placeColumns(forecast.model.placeNames),
  ];
}

function placeColumns(placeNames: string[] | undefined): NodeColumn[] {
  if (!placeNames) return [];
  const texts = [...new Set(placeNames)];
  const codeByText = new Map(texts.map((text, code) => [text, code]));
  return [
    { name: 'place', texts, codes: Int32Array.from(placeNames, (text) => codeByText.get(text)!) },
  ];
}

function timeColumns(forecast: Forecast, t0Ms: number): NodeColumn[] {
  const { originMs, nodeIds } = forecast;
  const stamps = [''];
  const codeByMinute = new Map([[NaN, 0]]);
  const codes = new Int32Array(nodeIds.length);
  const leadTimeMin = new Float32Array(nodeIds.length);
  const originMin = (originMs - t0Ms) / MS_PER_MINUTE;
  for (let row = 0; row < nodeIds.length; row++) {
    const minute = forecast.floodMinute(row);
    if (!codeByMinute.has(minute))
      codeByMinute.set(minute, stamps.push(formatIso(originMs + minute * MS_PER_MINUTE)) - 1);
    codes[row] = codeByMinute.get(minute)!;
    leadTimeMin[row] = originMin + minute;
  }
  return [
    { name: 'flood_time', texts: stamps, codes },
    { name: 'lead_time_min', numbers: leadTimeMin, decimals: 0 },
  ];
}
