import type { FileWriter } from '../../formats/file-writer.js';
import type { Forecast } from '../forecast.js';
import { PROBABILITY_DECIMALS, STATISTICS, type TimedNode } from './node-records.js';

const STATISTIC_KEYS = STATISTICS.map((name) => `,"${name}":`);

/** Points in WGS 84, or in the model's own coordinates where its projection is unknown. */
export function writeNodesGeoJson(
  out: FileWriter,
  { model, isCalibrated }: Forecast,
  nodes: TimedNode[],
): void {
  const { longitude: xs = model.table.x, latitude: ys = model.table.y } = model;
  const decimals = model.longitude ? 7 : 3;
  const calibration = `,"model":"${isCalibrated ? 'calibrated' : 'uncalibrated'}","note":`;
  const writeNumber = (value: number | undefined, places: number): void =>
    value === undefined ? out.text('null') : out.number(value, places);

  out.text('{"type":"FeatureCollection","features":[');
  nodes.forEach(({ node, floodTime, leadTimeMin }, row) => {
    if (row > 0) out.text(',');
    out.text('\n{"type":"Feature","geometry":');
    if (Number.isFinite(xs[row] + ys[row])) {
      out.text('{"type":"Point","coordinates":[');
      out.number(xs[row], decimals);
      out.text(',');
      out.number(ys[row], decimals);
      out.text(']}');
    } else {
      out.text('null');
    }

    out.text(',"properties":{"node_id":');
    out.text(JSON.stringify(node.id));
    for (let i = 0; i < STATISTICS.length; i++) {
      out.text(STATISTIC_KEYS[i]);
      writeNumber(node[STATISTICS[i]], PROBABILITY_DECIMALS);
    }
    out.text(',"flood_time":');
    out.text(JSON.stringify(floodTime ?? null));
    out.text(',"lead_time_min":');
    writeNumber(leadTimeMin, 0);
    out.text(calibration);
    out.text(JSON.stringify(node.note));
    out.text('}}');
  });
  out.text('\n]}\n');
}
