// Tables as surveyors and modellers type them: with any separator, and perhaps without a header.
import { inputError, quoted } from '../../base/errors.js';
import { readText } from '../text/files.js';
import { numberIn, TableNumbers } from './cell-numbers.js';
import { refuseTotals } from './totals-row.js';
import { isUnitRow } from './unit-row.js';

interface LooseRow {
  /** File and line. */
  place: string;
  cells: string[];
  /** NaN if the cell holds none. */
  number(column: number): number;
}

export interface LooseTable {
  /** In lower case, without units: the line that names x and y, or the last above the rows if it fits them. */
  header?: string[];
  rows: LooseRow[];
}

const SPACES = /\s+/;
const SPREADSHEET_ERROR = /^#(N\/[AB]|NV|[A-Z][A-Z./0]+[!?])([\s,;]|$)/;
const IN_BRACKETS = /(?<!\s)\s*[([][^()[\]]*[)\]]/g;
const OTHER_LENGTH_UNIT = /[([]\s*([mck]m|ft|feet|deg\w*|°)\s*[)\]]/i;

/** The rows start at the first line with two numbers or more. Comments and empty lines are passed over. */
export function readLooseTable(path: string): LooseTable {
  const lines = readText(path)
    .split('\n')
    .map((text, i) => ({ place: `${path}:${i + 1}`, text: text.trim() }))
    .filter(({ text }) => /[^\s,;"]/.test(text));
  // Under a header that starts with the id, `#2` is one.
  const idHeaderAt = lines.findIndex(({ text }) => /^"?(id|name|naam)\b/i.test(text));
  const isComment = (text: string, at: number): boolean =>
    /^(#|\*|\/\/)/.test(text) &&
    !SPREADSHEET_ERROR.test(text) &&
    !(idHeaderAt >= 0 && at > idHeaderAt && /^#\d/.test(text));
  const data = lines.filter(({ text }, at) => !isComment(text, at));
  const separator = separatorOf(data.map(({ text }) => text));
  const cellsOf = (text: string): string[] => splitCells(text, separator);

  const first = data.findIndex(({ text }) => cellsOf(text).filter(isNumber).length >= 2);
  if (first < 0)
    throw inputError(path).missingData(
      lines.length === 0 ? 'the file is empty' : 'found no rows of numbers',
    );
  // A first row with a slip in it would pass for a title.
  const model = cellsOf(data[first].text);
  const isLikeRow = (cells: string[]): boolean =>
    cells.length === model.length &&
    (separator === SPACES
      ? cells.every((cell, i) => !isNumber(model[i]) || /^-?\d/.test(cell))
      : cells.some(isNumber));
  const start = first > 0 && isLikeRow(cellsOf(data[first - 1].text)) ? first - 1 : first;

  const numbers: TableNumbers = new TableNumbers(() => rows.map(({ cells }) => cells), '.,');
  const rows = data.slice(start).map(({ place, text }): LooseRow => {
    const cells = cellsOf(text);
    refuseTotals(place, cells[0]);
    return { place, cells, number: (i) => numbers.read(cells[i] ?? '', i, { place }) };
  });
  const names = namesIn(lines.slice(0, lines.indexOf(data[start])), separator);
  // Between spaces, a longer line is a title. Elsewhere, a row may leave its last cells empty.
  const fits = ({ length }: string[]): boolean =>
    separator === SPACES ? length === model.length : length >= model.length;
  const namesAxes = (cells: string[]): boolean =>
    fits(cells) && cells.includes('x') && cells.includes('y');
  return { header: names.findLast(namesAxes) ?? names.slice(-1).find(fits), rows };
}

/** The cells of the lines that could be a header. Units in or under the last must be metres. */
function namesIn(lines: { place: string; text: string }[], separator: RegExp): string[][] {
  const names: string[][] = [];
  for (const { place, text } of lines.toReversed()) {
    const line = text.replace(/^[#*/\s]+/, '').toLowerCase();
    const cells = splitCells(line, separator);
    const isUnits = isUnitRow(cells) && !cells.includes('y');
    const unit = OTHER_LENGTH_UNIT.exec(isUnits ? `(${cells.join(')(')})` : line)?.[1];
    if (unit && names.length === 0)
      throw inputError(place).badUnit(`a column is in ${quoted(unit)}; give it in m`);
    if (!isUnits) names.push(splitCells(line.replace(IN_BRACKETS, ''), separator));
  }
  return names.reverse();
}

function isNumber(cell: string): boolean {
  return !Number.isNaN(numberIn(cell));
}

function splitCells(line: string, separator: RegExp): string[] {
  const cells = [''];
  // Every second part is in quotation marks, where nothing separates.
  line
    .replace(/(?<![\s,;])[\s,;]+$/, '')
    .split(/"([^"]*)"/)
    .forEach((part, i) => {
      const [head, ...others] = i % 2 === 1 ? [part] : part.split(separator);
      cells[cells.length - 1] += head;
      for (const cell of others) cells.push(cell);
    });
  return cells.map((cell) => cell.trim().replace(/^'(.*)'$/, '$1'));
}

/** By the last line. A comma is a decimal sign where something else separates the cells. */
function separatorOf(lines: string[]): RegExp {
  const line = lines.at(-1)?.replace(/"[^"]*"/g, '0') ?? '';
  if (line.includes(';')) return /;/;
  if (/^[^,]*\t|\d,\d+\t/.test(line)) {
    // Two tabs hold an empty cell, unless they only line the columns up.
    const tabbed = lines.filter((text) => text.includes('\t'));
    const widths = new Set(tabbed.map((text) => text.split(/\t+/).length));
    return widths.size === 1 ? /\t\s*/ : /\t/;
  }
  return line.includes(',') && !/^[^,]*\d(,\d+)? +[-\d]/.test(line) ? /,/ : SPACES;
}
