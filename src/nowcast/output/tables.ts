import type { Write } from '../../base/atomic.js';
import {
  type NodeColumn,
  type OutletForecast,
  PROBABILITY_DECIMALS,
} from '../../engines/engine.js';
import { csvCell, csvCells } from '../../formats/tables/csv-cells.js';
import { type Piece, printRows } from '../../formats/tables/print-rows.js';
import { MS_PER_MINUTE } from '../../formats/text/dates.js';
import type { Forecast } from '../forecast.js';

type Column = [heading: string, cells: Piece];

const COURSE_DECIMALS = 4;

export function writeCsv(write: Write, rowCount: number, columns: Column[]): void {
  write(`${columns.map(([heading]) => csvCell(heading)).join(',')}\n`);
  printRows(
    write,
    rowCount,
    columns.flatMap(([, cells], i) => [cells, i + 1 < columns.length ? ',' : '\n']),
  );
}

function writeByNode(write: Write, { nodeIds }: Forecast, columns: Column[]): void {
  writeCsv(write, nodeIds.length, [['node_id', { texts: csvCells(nodeIds) }], ...columns]);
}

/** A column per member. A node without a prediction has empty cells. */
export function writeSummaryCsv(write: Write, forecast: Forecast): void {
  const { memberIds, results } = forecast;
  writeByNode(
    write,
    forecast,
    memberIds.map((id, i) => [
      id,
      { numbers: results[i].probability, decimals: PROBABILITY_DECIMALS },
    ]),
  );
}

/** A column per lead time, headed by its minutes from T0. */
export function writeLeadTimesCsv(write: Write, forecast: Forecast, t0Ms: number): void {
  const originMin = (forecast.originMs - t0Ms) / MS_PER_MINUTE;
  const { course } = forecast;
  writeByNode(
    write,
    forecast,
    forecast.leadTimesMin.map((leadMin, i) => [
      String(originMin + leadMin),
      { numbers: course[i], decimals: COURSE_DECIMALS },
    ]),
  );
}

export function writeNodesCsv(write: Write, forecast: Forecast, columns: NodeColumn[]): void {
  const { x, y } = forecast.model.table;
  writeByNode(write, forecast, [
    ['x', { numbers: x, decimals: 3 }],
    ['y', { numbers: y, decimals: 3 }],
    ...columns.map((column): Column => [
      column.name,
      'texts' in column ? { ...column, texts: column.texts.map(csvCell) } : column,
    ]),
  ]);
}

export function writeOutletsCsv(write: Write, outlets: OutletForecast[]): void {
  const numbers = (key: Exclude<keyof OutletForecast, 'id' | 'kind'>, decimals: number): Piece => ({
    numbers: Float64Array.from(outlets, (outlet) => outlet[key]),
    decimals,
  });
  writeCsv(write, outlets.length, [
    ['id', { texts: csvCells(outlets.map(({ id }) => id)) }],
    ['kind', { texts: outlets.map(({ kind }) => kind) }],
    ['volume_m3', numbers('volumeM3', 1)],
    ['volume_p10_m3', numbers('volumeP10M3', 1)],
    ['volume_p90_m3', numbers('volumeP90M3', 1)],
    ['peak_flow_m3_s', numbers('peakFlowM3PerS', 4)],
    ['peak_flow_p90_m3_s', numbers('peakFlowP90M3PerS', 4)],
  ]);
}
