// Delft3D's text files of one quantity on a grid through time: .amu, .amv and .amp.
import { dirname } from 'node:path';
import type { Write } from '../../base/atomic.js';
import { type InputError, inputError, quoted } from '../../base/errors.js';
import { findFile } from '../../base/paths.js';
import { formatIso, MS_PER_MINUTE, MS_PER_UNIT, parseStamp } from '../text/dates.js';
import { readText } from '../text/files.js';
import { parseNumber } from '../text/plain-text.js';
import { type CurvilinearGrid, parseRow, readCurvilinearGrid } from './meteo-grid.js';

interface MeteoFile {
  /** As written, by the keys in lower case. */
  header: Map<string, string>;
  columnCount: number;
  rowCount: number;
  /** What `grid_file` names, if the file is curvilinear. */
  grid?: CurvilinearGrid;
  timesMs: number[];
  /** Per time, in the file's order; an equidistant grid has its top row first. NaN is missing. */
  values: Float64Array[];
}

interface Block {
  place: string;
  timeMs: number;
  rows: number[][];
}

const TIME = /^(\S+)\s+(second|minute|hour|day)s?\s+since\s+(\d{4}-.+)$/i;
const NO_DATA = -999;
/** What single precision holds; further digits would be noise. */
const SIGNIFICANT_DIGITS = 7;

export function readMeteo(path: string): MeteoFile {
  const header = new Map<string, string>();
  const blocks: Block[] = [];
  for (const [index, line] of readText(path).split('\n').entries()) {
    const place = `${path}:${index + 1}`;
    const content = line.split('#', 1)[0].trim();
    if (content === '') continue;
    const [, key, value] = /^(\w+)\s*=\s*(.*)$/.exec(content) ?? [];
    if (key?.toLowerCase() === 'time') {
      blocks.push({ place, timeMs: parseTimeMs(place, value), rows: [] });
    } else if (blocks.length > 0) blocks.at(-1)!.rows.push(parseRow(place, content));
    else if (key !== undefined) header.set(key.toLowerCase(), value);
    else
      throw inputError(place).wrongFormat(`expected 'key = value', and found ${quoted(content)}`);
  }

  const layout = readLayout(path, header);
  if (blocks.length === 0)
    throw inputError(path).missingData('there is no TIME line, and so no data');
  const [noData] = parseRow(`${path}: NODATA_value`, header.get('nodata_value') ?? '');
  const values = blocks.map(({ place, rows }) => {
    const block = Float64Array.from(rows.flat(), (value) => (value === noData ? NaN : value));
    if (block.length === layout.columnCount * layout.rowCount) return block;
    throw inputError(place).mismatch(
      `this time has ${block.length} values, and should have ${layout.columnCount} columns by ${layout.rowCount} rows`,
    );
  });
  return { header, ...layout, timesMs: blocks.map(({ timeMs }) => timeMs), values };
}

function parseTimeMs(place: string, text: string): number {
  const [, amount = '', unit = '', origin = ''] = TIME.exec(text) ?? [];
  const timeMs =
    parseStamp(origin) + parseNumber(amount) * MS_PER_UNIT[unit.charAt(0).toLowerCase()];
  if (!Number.isNaN(new Date(timeMs).getTime())) return 1000 * Math.round(timeMs / 1000);
  throw inputError(place).badTime(
    `${quoted(text)} is not a time; write, say, '6 hours since 2024-06-18 00:00:00 +00:00'`,
  );
}

function readLayout(
  path: string,
  header: Map<string, string>,
): Pick<MeteoFile, 'columnCount' | 'rowCount' | 'grid'> {
  const fault = (key: string, expected: string): InputError =>
    inputError(path).badValue(`${key} is ${quoted(header.get(key) ?? '')}; expected ${expected}`);
  const count = (key: string): number => {
    const value = parseNumber(header.get(key) ?? '');
    if (Number.isInteger(value) && value > 0) return value;
    throw fault(key, 'a whole number above 0');
  };
  if (header.has('n_quantity') && count('n_quantity') > 1) throw fault('n_quantity', '1');

  switch (header.get('filetype')?.toLowerCase()) {
    case 'meteo_on_equidistant_grid':
      return { columnCount: count('n_cols'), rowCount: count('n_rows') };
    case 'meteo_on_curvilinear_grid': {
      const name = header.get('grid_file');
      const gridPath = name && findFile(dirname(path), name);
      if (!gridPath) throw fault('grid_file', 'a .grd file that exists, named from this folder');
      const grid = readCurvilinearGrid(gridPath);
      return { columnCount: grid.columnCount, rowCount: grid.rowCount, grid };
    }
    default:
      throw fault('filetype', 'meteo_on_equidistant_grid or meteo_on_curvilinear_grid');
  }
}

/** The header lines that say where the values stand. */
export type MeteoLayout = { filetype: string } & Record<string, string | number>;

interface MeteoToWrite {
  layout: MeteoLayout;
  quantity: string;
  unit: string;
  timesMs: number[];
  /** The rows of one time. NaN is missing. */
  rowsAt: (step: number) => number[][];
}

export function writeMeteo(meteo: MeteoToWrite, write: Write): void {
  const { filetype, ...layout } = meteo.layout;
  const header = {
    FileVersion: '1.03',
    filetype,
    NODATA_value: NO_DATA,
    ...layout,
    n_quantity: 1,
    quantity1: meteo.quantity,
    unit1: meteo.unit,
  };
  const lines = Object.entries(header).map(([key, value]) => `${key} = ${value}\n`);
  write(`### START OF HEADER\n${lines.join('')}### END OF HEADER\n`);

  const origin = `${formatIso(meteo.timesMs[0]).slice(0, 10)} 00:00:00 +00:00`;
  const format = (value: number): number =>
    Number.isNaN(value) ? NO_DATA : Number(value.toPrecision(SIGNIFICANT_DIGITS));
  meteo.timesMs.forEach((timeMs, step) => {
    const minutes = (timeMs - parseStamp(origin)) / MS_PER_MINUTE;
    const rows = meteo.rowsAt(step).map((row) => `${row.map(format).join(' ')}\n`);
    write(`TIME = ${minutes} minutes since ${origin}\n${rows.join('')}`);
  });
}
