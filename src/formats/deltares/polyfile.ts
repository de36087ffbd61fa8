import { inputError, quoted } from '../../base/errors.js';
import { readText } from '../text/files.js';
import { parseNumber, splitFields } from '../text/plain-text.js';

interface PolyPoint {
  /** x and y, then z and any data columns. */
  values: number[];
  label?: string;
}

/** A block of a `.pli`, `.pliz` or `.pol` file. */
export interface Polyline {
  name: string;
  /** The comment lines above it, without their `*`. */
  description: string[];
  points: PolyPoint[];
}

export function readPolyfile(path: string): Polyline[] {
  return readPolyDocument(path).polylines;
}

/** With the comment lines below the last block. Points are added as they are met, whatever a block claims. */
export function readPolyDocument(path: string): { polylines: Polyline[]; footer: string[] } {
  const lines = readText(path).split('\n');
  const polylines: Polyline[] = [];
  let line = 0;
  let comments: string[] = [];

  const nextLine = (): string | undefined => {
    while (line < lines.length) {
      const text = lines[line++].trim();
      if (text.startsWith('*')) comments.push(text.slice(1));
      else if (text !== '') return text;
    }
    return undefined;
  };
  const nextNumbers = (count: number, what: string): PolyPoint => {
    const text = nextLine();
    if (text === undefined)
      throw inputError(path, line).cutShort(
        `the file ends before ${what}; complete the block, or correct its number of rows`,
      );
    // Commas separate only where they do so throughout, since `1,5 2,5` has decimal commas.
    const cells = text.includes(',') ? text.split(',').map((cell) => cell.trim()) : [];
    const fields =
      cells.length > 1 && cells.every((cell) => /^\S+$/.test(cell)) ? cells : splitFields(text);
    const values = fields.slice(0, count).map(parseNumber);
    if (values.length < count || values.some(Number.isNaN)) {
      throw inputError(path, line).badValue(`${what} needs ${count} numbers, not ${quoted(text)}`);
    }
    return fields.length > count ? { values, label: fields.slice(count).join(' ') } : { values };
  };

  for (let name = nextLine(); name !== undefined; name = nextLine()) {
    const [rows, columns] = nextNumbers(2, `the size of ${quoted(name)}`).values;
    if (!Number.isInteger(rows) || !Number.isInteger(columns) || rows < 1 || columns < 2) {
      throw inputError(path, line).badValue(`${quoted(name)} needs at least 1 row and 2 columns`);
    }
    const points: PolyPoint[] = [];
    while (points.length < rows) {
      points.push(nextNumbers(columns, `point ${points.length + 1} of ${quoted(name)}`));
    }
    polylines.push({ name, description: comments, points });
    comments = [];
  }
  return { polylines, footer: comments };
}

export function serializePolyfile(polylines: Polyline[], footer: string[] = []): string {
  const blocks = polylines.flatMap(({ name, description, points }) => [
    ...commentLines('*', description),
    name,
    `${points.length} ${points[0].values.length}`,
    ...points.map(({ values, label }) => (label ? [...values, label] : values).join(' ')),
  ]);
  return [...blocks, ...commentLines('*', footer)].map((line) => `${line}\n`).join('');
}

export function commentLines(mark: string, comments: string[] = []): string[] {
  return comments.flatMap((text) => text.split(/\r\n?|\n/)).map((text) => mark + text);
}
