import { basename, extname } from 'node:path';
import { type FileToWrite, refuseToOverwrite, writeAtomically } from '../../../base/atomic.js';
import { inputError } from '../../../base/errors.js';
import { sum } from '../../../base/numbers.js';
import { type Warned, Warnings } from '../../../base/warnings.js';
import { iniSection } from '../../../formats/deltares/ini.js';
import { type AsciiGrid, openAsciiGrid } from '../../../formats/spatial/ascii-grid.js';
import { iniFile } from '../../write/ini-file.js';
import { writeRectangles, writeSamples } from './shapes.js';
import { readManningTable } from './table.js';

export interface RoughnessOptions {
  /** A CSV file with a class and its Manning's n in each row. */
  table: string;
  /** A `.pol` or `.xyz` file. */
  out: string;
  /** Also write a `.pol` for each value, and the initial fields file that names them. */
  split?: boolean;
}

export interface RoughnessResult extends Warned {
  files: string[];
  /** Those that got a value. */
  cells: number;
  noDataCells: number;
}

/** A grid that lacks more classes than this is no land cover, so the search for them stops. */
const MOST_MISSING = 200;

/** Turns an ESRI `.asc` of classes into Manning's n for D-Flow FM, holding one row in memory. */
export function roughnessFromLandCover(
  landCover: string,
  { table, out, split = false }: RoughnessOptions,
): RoughnessResult {
  const extension = extname(out).toLowerCase();
  if (extension !== '.pol' && (split || extension !== '.xyz'))
    throw inputError(out).badOption(
      split
        ? 'only polygons can be split; use .pol'
        : 'the extension tells the format; use .pol or .xyz',
    );
  const grid = openAsciiGrid(landCover);
  const manningByClass = readManningTable(table);
  const { cellsByClass, missing } = countClasses(grid, manningByClass);
  if (missing.length > 0) {
    const list = missing.join(', ') + (missing.length >= MOST_MISSING ? ' and maybe more' : '');
    throw inputError(table).missingData(
      `add a row for each class of ${landCover} that it lacks: ${list}`,
    );
  }
  const cells = sum(cellsByClass.values());
  if (cells === 0)
    throw inputError(landCover).missingData('no cell has data; check its NODATA_value');

  function* rows(only?: number): Generator<number[]> {
    for (const row of grid.rows()) {
      const values = row.map((cover) => manningByClass.get(cover) ?? NaN);
      yield only === undefined ? values : values.map((value) => (value === only ? value : NaN));
    }
  }
  const writeShapes = extension === '.pol' ? writeRectangles : writeSamples;
  const files: FileToWrite[] = [[out, (write) => writeShapes(grid, rows(), write)]];
  const values = [
    ...new Set([...cellsByClass.keys()].map((cover) => manningByClass.get(cover)!)),
  ].sort((a, b) => a - b);
  if (split) {
    const stem = out.slice(0, -extension.length);
    const pathOf = (value: number): string => `${stem}-${value}.pol`;
    for (const value of values)
      files.push([pathOf(value), (write) => writeRectangles(grid, rows(value), write)]);
    files.push([`${stem}-fields.ini`, initialFields(values, pathOf)]);
  }
  for (const [path] of files) refuseToOverwrite(path, [landCover, table]);
  writeAtomically(files);

  const warnings = new Warnings();
  if (extension === '.pol' && !split && values.length > 1)
    warnings.warn(
      `D-Flow FM takes one value for a whole polygon file, and ${out} holds ${values.length}; add --split, or write an .xyz`,
      { code: 'needsSplit' },
    );
  return {
    files: files.map(([path]) => path),
    cells,
    noDataCells: grid.columnCount * grid.rowCount - cells,
    ...warnings.result,
  };
}

function countClasses(
  grid: AsciiGrid,
  known: Map<number, number>,
): { cellsByClass: Map<number, number>; missing: number[] } {
  const cellsByClass = new Map<number, number>();
  const missing = new Set<number>();
  for (const row of grid.rows()) {
    for (const cover of row) {
      if (known.has(cover)) cellsByClass.set(cover, (cellsByClass.get(cover) ?? 0) + 1);
      else if (!Number.isNaN(cover) && missing.size < MOST_MISSING) missing.add(cover);
    }
  }
  return { cellsByClass, missing: [...missing].sort((a, b) => a - b) };
}

function initialFields(values: number[], pathOf: (value: number) => string): string {
  const sections = values.map((value) =>
    iniSection('Parameter', {
      quantity: 'frictioncoefficient',
      dataFile: basename(pathOf(value)),
      dataFileType: 'polygon',
      interpolationMethod: 'constant',
      operand: 'O',
      value,
    }),
  );
  return iniFile('iniField', '2.00', sections);
}
