import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type FileToWrite, type Write, writeAtomically } from '../../base/atomic.js';
import { type Floats, transposeInto } from '../../base/numbers.js';
import { csvCells } from '../../formats/tables/csv-cells.js';
import { printRows } from '../../formats/tables/print-rows.js';
import { formatIso } from '../../formats/text/dates.js';
import type { RainEnsemble, RainFrame } from '../ensemble.js';
import { generatedMappingFiles } from '../place/mapping-files.js';
import { findMemberTables } from '../read/files.js';

/** Writes a CSV file per member, and the mapping. No other member of this T0 is left. */
export function writeRainInput(root: string, t0: string, rain: RainEnsemble): string[] {
  const folder = join(root, 'input');
  const writeMember = rainCsvWriter(rain);
  const ids = idsForFileNames(rain.members.map(({ id }) => id));
  const files = rain.members.map(({ intensityMmPerH }, i): FileToWrite => [
    join(folder, `${t0}_ens${ids[i]}.csv`),
    (write) => writeMember(write, intensityMmPerH),
  ]);
  if (rain.mapping) files.push(...generatedMappingFiles(folder, rain.mapping));
  const paths = files.map(([path]) => path);
  const tidy = (): void => {
    for (const path of findMemberTables(folder, t0))
      if (!paths.includes(path)) rmSync(path, { force: true });
  };
  writeAtomically(files, { isDurable: false, tidy });
  return paths;
}

/** Ids that read back from a file's name: digits alone, or a letter first, and no underscore or point. */
function idsForFileNames(ids: string[]): string[] {
  const plain = ids.map((id) =>
    id.replace(/[^a-z\d]/gi, '-').replace(/^(?!\d+$)(?=[\d-]|emble)/i, 'm'),
  );
  const areDistinct = new Set(plain.map((id) => id.toLowerCase())).size === ids.length;
  return areDistinct ? plain : ids.map((_, i) => String(i));
}

/** As many as single precision holds of heavy rain. */
const DECIMALS = 5;

/** Gives a function that writes one member as `readRainTable` reads it. */
function rainCsvWriter(frame: RainFrame): (write: Write, intensityMmPerH: Floats) => void {
  const { startMs, stepS, stepCount, columns } = frame;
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
