import { type Faults, quoted } from '../../../base/errors.js';
import { commentLines } from '../../../formats/deltares/polyfile.js';
import { readText } from '../../../formats/text/files.js';
import { parseNumber } from '../../../formats/text/plain-text.js';
import { faultOf } from './rules.js';
import type { Named, ObservationFile, ObservationPoint } from './types.js';

const ROW = /^([^\s,]+)[\s,]+([^\s,]+)[\s,]+(.*)/;
/** `1,5 2,5 a` must not pass for the point (1, 5). */
const DECIMAL_COMMA = /^[+-]?\d+,\d+\s+[+-]?\d\S*\s|^[^\s,]+\s+[+-]?\d+,\d+\s/;
/** As in Fortran, a quotation mark within a name is doubled. */
const QUOTED_NAME = /^(['"])(.*?)\1\s*(?:[#*!](.*))?$/;

/** Rows of x, y and a name, which may be in quotes. A faulty row is noted and left out. */
export function readXyn(path: string, faults: Faults): ObservationFile {
  const points: ObservationPoint[] = [];
  let description: string[] = [];
  for (const [index, line] of readText(path).split('\n').entries()) {
    const text = line.trim();
    if (/^[*#]/.test(text)) description.push(text.slice(1));
    if (/^([*#]|$)/.test(text)) continue;

    const [, x = '', y = '', rest = ''] = ROW.exec(text) ?? [];
    const [, quote, inner, comment] = QUOTED_NAME.exec(rest) ?? [];
    if (comment) description.push(comment);
    const name = quote ? inner.replaceAll(quote + quote, quote).trim() : rest;
    const point = { name, description, x: parseNumber(x), y: parseNumber(y) };
    const fault = DECIMAL_COMMA.test(text) ? 'use decimal points' : faultOf(point);
    if (fault)
      faults
        .at(path, index + 1)
        .badValue(`expected x, y and a name, not ${quoted(text)}; ${fault}`);
    else points.push(point);
    description = [];
  }
  return { kind: 'points', points, footer: description };
}

export function serializeXyn(
  points: (Named & { x: number; y: number })[],
  footer?: string[],
): string {
  const rows = points.flatMap(({ name, description, x, y }) => [
    ...commentLines('*', description),
    `${x} ${y} '${name.replaceAll("'", "''")}'`,
  ]);
  return [...rows, ...commentLines('*', footer)].map((row) => `${row}\n`).join('');
}
