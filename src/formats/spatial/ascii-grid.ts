import { inputError, quoted, withThousands } from '../../base/errors.js';
import { parseNumberOrNoData } from '../text/plain-text.js';
import { streamWords } from '../text/words.js';

/** An ESRI `.asc` raster. Lengths are in the unit of its coordinates. */
export interface AsciiGrid {
  columnCount: number;
  rowCount: number;
  /** The outer edges of its first column and its last row. */
  west: number;
  south: number;
  cellWidth: number;
  cellHeight: number;
  noData: number;
  /** Reads the file anew, from north to south, a row at a time. NaN is a cell without data. */
  rows(): Generator<number[]>;
}

const KEY = /^(ncols|nrows|[xy]ll(corner|center|centre)|cellsize|dx|dy|nodata(_value)?)$/i;
const NAN = /^[+-]?nan$/i;
const DEFAULT_NO_DATA = -9999;
/** Programs round the lowest single-precision number differently in the header and the cells. */
const LOWEST_FLOAT = -3.4e38;

export function openAsciiGrid(path: string): AsciiGrid {
  const header = readHeader(path);
  const number = (
    keys: string[],
    demand = 'a number',
    meets: (value: number) => boolean = Number.isFinite,
  ): number => {
    const key = keys.find((name) => header.has(name));
    if (key === undefined)
      throw inputError(path).missingData(
        `the header of an ESRI grid needs a line with ${keys.join(' or ')}`,
      );
    const { line, text } = header.get(key)!;
    const value = parseValue(text);
    if (!meets(value))
      throw inputError(path, line).badValue(`${key} must be ${demand}, and is ${quoted(text)}`);
    return value;
  };
  const count = (key: string): number =>
    number([key], 'a whole number above 0', (value) => Number.isInteger(value) && value > 0);
  const size = (key: string): number =>
    number(['cellsize', key], 'a number above 0', (value) => value > 0);
  const edge = (axis: string, cellSize: number): number =>
    number([`${axis}llcorner`, `${axis}llcenter`]) -
    (header.has(`${axis}llcorner`) ? 0 : cellSize / 2);

  const [columnCount, rowCount, cellWidth, cellHeight] = [
    count('ncols'),
    count('nrows'),
    size('dx'),
    size('dy'),
  ];
  const noDataText = header.get('nodata_value')?.text;
  const grid: AsciiGrid = {
    columnCount,
    rowCount,
    west: edge('x', cellWidth),
    south: edge('y', cellHeight),
    cellWidth,
    cellHeight,
    noData:
      noDataText === undefined
        ? DEFAULT_NO_DATA
        : NAN.test(noDataText)
          ? NaN
          : number(['nodata_value']),
    rows: () => readRows(path, grid, 2 * header.size),
  };
  return grid;
}

function readHeader(path: string): Map<string, { line: number; text: string }> {
  const header = new Map<string, { line: number; text: string }>();
  for (const [line, [word, ...values]] of streamWords(path)) {
    if (!KEY.test(word)) break;
    const key = word
      .toLowerCase()
      .replace('centre', 'center')
      .replace(/^nodata$/, 'nodata_value');
    if (values.length !== 1 || header.has(key))
      throw inputError(path, line).duplicate(`give ${word} once, with one value`);
    header.set(key, { line, text: values[0] });
  }
  return header;
}

/** Some locales write a decimal comma. `155,000` could mean either, so it is no number. */
function parseValue(text: string): number {
  return parseNumberOrNoData(
    text.includes(',') && !/^-?[1-9]\d{0,2},\d{3}$/.test(text) ? text.replace(',', '.') : text,
  );
}

/** Only the count of the values sets the rows apart, so a row may wrap over lines. */
function* readRows(
  path: string,
  { columnCount, rowCount, noData }: AsciiGrid,
  headerWords: number,
): Generator<number[]> {
  const claim = `ncols and nrows promise ${withThousands(columnCount * rowCount)} values`;
  let row: number[] = [];
  let count = -headerWords;
  for (const [line, words] of streamWords(path)) {
    for (const word of words) {
      if (++count <= 0) continue;
      const value = parseValue(word);
      if (Number.isNaN(value) && !NAN.test(word))
        throw inputError(path, line).badValue(
          `${quoted(word)} is not a number; write cells as in 12 or -1.5, with spaces between`,
        );
      if (count > columnCount * rowCount)
        throw inputError(path, line).mismatch(`${claim}, and there are more; correct the header`);
      row.push(value === noData || value < LOWEST_FLOAT ? NaN : value);
      if (row.length < columnCount) continue;
      yield row;
      row = [];
    }
  }
  if (count < columnCount * rowCount)
    throw inputError(path).cutShort(
      `${claim}, and the file ends after ${withThousands(count)}; export it again`,
    );
}
