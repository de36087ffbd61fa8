import { STATISTICS } from '../../engines/ensemble-statistics.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import { NODE_STATUSES } from '../../network/node-table.js';
import { DRIVERS, type Forecast } from '../forecast.js';

/** As many as single precision holds. */
export const PROBABILITY_DECIMALS = 7;

/** Numbers, or a few texts and which of them each node has. An empty text is no value. */
export type NodeColumn = { name: string } & (
  | { numbers: Float64Array | Float32Array; decimals: number }
  | { texts: readonly string[]; codes: Int32Array | Uint8Array }
);

/** What the CSV and the GeoJSON file say about each node. */
export function nodeColumns(forecast: Forecast, t0Ms: number): NodeColumn[] {
  const { status } = forecast.model.table;
  return [
    ...STATISTICS.map((name) => ({
      name,
      numbers: forecast.statistics[name],
      decimals: PROBABILITY_DECIMALS,
    })),
    ...timeColumns(forecast, t0Ms),
    ...adaptiveColumns(forecast),
    {
      name: 'model',
      texts: [forecast.isCalibrated ? 'calibrated' : 'uncalibrated'],
      codes: new Uint8Array(status.length),
    },
    { name: 'note', texts: NODE_STATUSES.map(({ note }) => note), codes: status },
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

function adaptiveColumns(forecast: Forecast): NodeColumn[] {
  const { details, model } = forecast;
  if (!details) return [];
  const wherePredicted = (values: Float64Array): Float64Array =>
    values.map((value, row) => value + 0 * details.low[row]);
  return [
    { name: 'low', numbers: details.low, decimals: PROBABILITY_DECIMALS },
    { name: 'high', numbers: details.high, decimals: PROBABILITY_DECIMALS },
    { name: 'load_mm_h', numbers: details.loadMmPerH, decimals: 2 },
    { name: 'threshold_mm_h', numbers: wherePredicted(model.thresholdMmPerH!), decimals: 2 },
    { name: 'response_time_min', numbers: wherePredicted(model.responseTimeMin!), decimals: 1 },
    {
      name: 'driver',
      texts: ['', ...DRIVERS],
      codes: new Uint8Array(details.low.length).map((_, row) => forecast.driverAt(row) + 1),
    },
    {
      name: 'outside_calibration',
      numbers: model.isCalibrated ? details.outside : details.outside.map(() => NaN),
      decimals: 3,
    },
  ];
}
