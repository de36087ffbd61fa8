import { InputError, quoted } from './errors.js';
import { readText } from './files.js';
import { parseNumber, splitFields } from './numbers.js';

export interface PolyPoint {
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
    if (text === undefined) throw new InputError(`${path}: the file ends before ${what}`);
    const fields = splitFields(text);
    const values = fields.slice(0, count).map(parseNumber);
    if (values.length < count || values.some(Number.isNaN)) {
      throw new InputError(`${path}:${line}: ${what} needs ${count} numbers, not ${quoted(text)}`);
    }
    return fields.length > count ? { values, label: fields.slice(count).join(' ') } : { values };
  };

  for (let name = nextLine(); name !== undefined; name = nextLine()) {
    const [rows, columns] = nextNumbers(2, `the size of ${quoted(name)}`).values;
    if (!Number.isInteger(rows) || !Number.isInteger(columns) || rows < 1 || columns < 2) {
      throw new InputError(`${path}:${line}: ${quoted(name)} needs at least 1 row and 2 columns`);
    }
    const points: PolyPoint[] = [];
    while (points.length < rows) {
      points.push(nextNumbers(columns, `point ${points.length + 1} of ${quoted(name)}`));
    }
    polylines.push({ name, description: comments, points });
    comments = [];
  }
  return polylines;
}
