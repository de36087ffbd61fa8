import { STATISTICS } from '../../engine/ensemble-statistics.js';
import { NODE_STATUSES } from '../../engine/node-table.js';
import type { Write } from '../../formats/atomic.js';
import { csvCell, csvCells } from '../../formats/csv.js';
import { type Piece, printRows } from '../../formats/print-rows.js';
import type { Forecast } from '../forecast.js';
import type { FloodTimes } from './flood-times.js';

/** As many as single precision holds. */
export const PROBABILITY_DECIMALS = 7;

export function writeCsv(
  write: Write,
  rowCount: number,
  columns: [heading: string, cells: Piece][],
): void {
  write(`${columns.map(([heading]) => csvCell(heading)).join(',')}\n`);
  printRows(
    write,
    rowCount,
    columns.flatMap(([, cells], i) => [cells, i + 1 < columns.length ? ',' : '\n']),
  );
}

/** A row per node and a column per member. A node without a prediction has empty cells. */
export function writeSummaryCsv(write: Write, { nodeIds, memberIds, results }: Forecast): void {
  writeCsv(write, nodeIds.length, [
    ['node_id', { texts: csvCells(nodeIds) }],
    ...memberIds.map((id, i): [string, Piece] => [
      id,
      { numbers: results[i].probability, decimals: PROBABILITY_DECIMALS },
    ]),
  ]);
}

export function writeNodesCsv(write: Write, forecast: Forecast, times: FloodTimes): void {
  const { ids, x, y, status } = forecast.model.table;
  writeCsv(write, ids.length, [
    ['node_id', { texts: csvCells(ids) }],
    ['x', { numbers: x, decimals: 3 }],
    ['y', { numbers: y, decimals: 3 }],
    ...STATISTICS.map((name): [string, Piece] => [
      name,
      { numbers: forecast.statistics[name], decimals: PROBABILITY_DECIMALS },
    ]),
    ['flood_time', { texts: times.stamps, codes: times.codes }],
    ['lead_time_min', { numbers: times.leadTimeMin, decimals: 0 }],
    ['model', forecast.isCalibrated ? 'calibrated' : 'uncalibrated'],
    ['note', { texts: NODE_STATUSES.map(({ note }) => csvCell(note)), codes: status }],
  ]);
}
