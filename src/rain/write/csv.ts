import type { Write } from '../../base/atomic.js';
import { type Floats, transposeInto } from '../../base/numbers.js';
import { csvCells } from '../../formats/tables/csv-cells.js';
import { printRows } from '../../formats/tables/print-rows.js';
import { formatIso } from '../../formats/text/dates.js';
import type { RainFrame } from '../ensemble.js';
import type { RainMapping } from '../place/mapping-csv.js';

/** As many as single precision holds of heavy rain. */
const DECIMALS = 5;

/** Gives a function that writes one member as `readRainCsv` reads it. */
export function rainCsvWriter({
  startMs,
  stepS,
  stepCount,
  columns,
}: RainFrame): (write: Write, intensityMmPerH: Floats) => void {
  const header = ['date', ...csvCells(columns)].join(',');
  // The printer takes each cell as a row, with either a comma or a new line and its stamp in front.
  const texts = [','];
  const codes = new Int32Array(stepCount * columns.length);
  for (let step = 0; step < stepCount; step++) {
    const stamp = formatIso(startMs + 1000 * stepS * step)
      .replace('T', ' ')
      .slice(0, -1);
    codes[step * columns.length] = texts.push(`\n${stamp},`) - 1;
  }
  const numbers = new Float64Array(codes.length);
  return (write, intensityMmPerH) => {
    transposeInto(numbers, intensityMmPerH, columns.length);
    write(header);
    printRows(write, numbers.length, [
      { texts, codes },
      { numbers, decimals: DECIMALS },
    ]);
    write('\n');
  };
}

export function mappingCsv({ nodes, zones }: RainMapping): string {
  const zoneCells = csvCells(zones);
  return `node_id,rg_id\n${csvCells(nodes)
    .map((node, i) => `${node},${zoneCells[i]}\n`)
    .join('')}`;
}
