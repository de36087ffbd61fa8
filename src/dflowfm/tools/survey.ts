import { basename } from 'node:path';
import { inputError, quoted } from '../../base/errors.js';
import { type LooseTable, readLooseTable } from '../../formats/tables/loose-table.js';
import type { Survey } from '../../hydraulics/normal-depth.js';

const LEVEL_HEADING = /^(z|level|bed ?level|elevation|height|hoogte|niveau)$/;
const DISTANCE_HEADING = /^(x|y|distance|offset|station|chainage|afstand)$/;
const NO_DATA_LEVELS = [-999, -999.9, -999.99, -999.999, -9999];

/** A surveyor strays a little. A step back of this share of the whole width is a point out of order. */
const MOST_BACKWARD_SHARE = 0.05;
const LEAST_WIDTH_M = 0.05;

/** Points from one bank to the other, as x, y and z, or as a distance and z. */
export function readSurvey(path: string): Survey {
  const table = readLooseTable(path);
  const columns = columnsOf(table);
  const width = table.rows[0].cells.length;
  const points = table.rows.map((row) => {
    const { place, cells } = row;
    const values = columns.map((column) => row.number(column));
    if (cells.length !== width || values.includes(NaN))
      throw inputError(place).badValue(`expected ${width} numbers, not ${quoted(cells.join(' '))}`);
    const levelM = values.pop()!;
    if (NO_DATA_LEVELS.includes(levelM))
      throw inputError(place).badValue(`${levelM} stands for no data; take the point out`);
    const [x, y = 0] = values;
    return { place, x, y, levelM };
  });
  if (points.length < 3)
    throw inputError(path).missingData('a section needs at least three points');

  const [acrossX, acrossY] = [points.at(-1)!.x - points[0].x, points.at(-1)!.y - points[0].y];
  let offsetM = 0;
  const offsetsM = points.map(({ place, x, y }, i) => {
    const before = points[Math.max(0, i - 1)];
    const [dx, dy] = [x - before.x, y - before.y];
    if (dx * acrossX + dy * acrossY < -MOST_BACKWARD_SHARE * (acrossX ** 2 + acrossY ** 2))
      throw inputError(place).badValue('the section turns back; list the points from bank to bank');
    return (offsetM += Math.hypot(dx, dy));
  });
  if (offsetM < LEAST_WIDTH_M)
    throw inputError(path).badProjection(
      `the section is ${+offsetM.toPrecision(2)} wide; give x and y in metres, not degrees`,
    );
  const levelsM = points.map(({ levelM }) => levelM);
  return { id: basename(path), shape: 'survey', offsetsM, levelsM };
}

/** Those of the position, then that of the level. */
function columnsOf({ header = [], rows }: LooseTable): number[] {
  const level = header.findIndex((name) => LEVEL_HEADING.test(name));
  const plan = ['x', 'y'].map((name) => header.indexOf(name));
  const distance = header.findIndex((name) => DISTANCE_HEADING.test(name));
  if (level >= 0 && !plan.includes(-1)) return [...plan, level];
  if (level >= 0 && distance >= 0) return [distance, level];

  const width = rows[0].cells.length;
  if (width > 3 || (level >= 0 && level !== width - 1))
    throw inputError(rows[0].place).badValue(`has ${width} columns; head three of them x, y and z`);
  return [0, 1, 2].slice(0, width);
}
