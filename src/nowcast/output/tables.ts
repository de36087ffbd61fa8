import { csvCell } from '../../formats/csv.js';
import type { FileWriter } from '../../formats/file-writer.js';
import type { Forecast } from '../forecast.js';
import { PROBABILITY_DECIMALS, STATISTICS, type TimedNode } from './node-records.js';

/** A row per node and a column per member. A node without a prediction has empty cells. */
export function writeSummaryCsv(out: FileWriter, { nodeIds, memberIds, results }: Forecast): void {
  out.text(`node_id,${memberIds.map(csvCell).join(',')}\n`);
  for (let row = 0; row < nodeIds.length; row++) {
    out.text(csvCell(nodeIds[row]));
    for (let member = 0; member < results.length; member++) {
      writeCell(out, results[member].probability[row], PROBABILITY_DECIMALS);
    }
    out.text('\n');
  }
}

export function writeNodesCsv(
  out: FileWriter,
  { model, isCalibrated }: Forecast,
  nodes: TimedNode[],
): void {
  const calibration = isCalibrated ? 'calibrated' : 'uncalibrated';
  out.text(`node_id,x,y,${STATISTICS.join(',')},flood_time,lead_time_min,model,note\n`);
  nodes.forEach(({ node, floodTime = '', leadTimeMin }, row) => {
    out.text(csvCell(node.id));
    writeCell(out, model.table.x[row], 3);
    writeCell(out, model.table.y[row], 3);
    for (const name of STATISTICS) writeCell(out, node[name], PROBABILITY_DECIMALS);
    out.text(`,${floodTime}`);
    writeCell(out, leadTimeMin, 0);
    out.text(`,${calibration},${csvCell(node.note)}\n`);
  });
}

function writeCell(out: FileWriter, value: number | undefined, decimals: number): void {
  out.text(',');
  if (value !== undefined && Number.isFinite(value)) out.number(value, decimals);
}
