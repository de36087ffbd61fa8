// The shape that a cross-section definition gives.
import { highest, isAscending, lowest } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import type { Profile } from '../../hydraulics/profile.js';

/** Older files name a table after the shape that it was made from. Newer ones call that its template. */
const OLDER_TABLES = ['tabulated', 'trapezium', 'ellipse', 'arch', 'cunette', 'steelCunette'];

const TYPES = ['circle', 'egg', 'rectangle', 'zw', 'zwRiver', 'yz', 'xyz'] as const;
export type ProfileType = (typeof TYPES)[number];

/** A table that narrows to this at the top is a pipe, whether or not it says so. */
const CLOSED_TOP_WIDTH_M = 0.011;

/** D-Flow FM carries an open profile on upwards. One without a height needs that to hold any water. */
export const WALL_HEIGHT_M = 1;

export function readProfileType(fields: Fields): ProfileType | undefined {
  const stated = fields.optionalText('type')?.toLowerCase();
  return OLDER_TABLES.some((name) => name.toLowerCase() === stated)
    ? 'zw'
    : fields.choice('type', TYPES);
}

/** `onWalls` is called if it has no height of its own. */
export function readProfile(
  id: string,
  type: ProfileType,
  fields: Fields,
  onWalls: () => void,
): Profile {
  switch (type) {
    case 'circle':
      return { id, shape: 'circle', diameterM: fields.positive('diameter') };
    case 'egg':
      return egg(id, fields.positive('diameter'));
    case 'rectangle': {
      const [widthM, isClosed] = [fields.positive('width'), fields.flag('closed', true)];
      const hasHeight = isClosed || Boolean(fields.optionalNumber('height'));
      if (!hasHeight) onWalls();
      const heightM = hasHeight ? fields.positive('height') : WALL_HEIGHT_M;
      return { id, shape: 'rectangle', widthM, heightM, isClosed };
    }
    case 'zw':
    case 'zwRiver':
      return readTable(id, fields, onWalls);
    case 'yz':
    case 'xyz': {
      const offsetsM =
        type === 'yz'
          ? fields.numbers('yCoordinates', fields.optionalNumber('yzCount'))
          : offsetsAlongM(fields);
      const levelsM = fields.numbers('zCoordinates', offsetsM.length);
      if (!isLevel(levelsM) || levelsM.length < 2)
        return { id, shape: 'survey', offsetsM, levelsM };
      onWalls();
      const topM = levelsM[0] + WALL_HEIGHT_M;
      return {
        id,
        shape: 'survey',
        offsetsM: [offsetsM[0], ...offsetsM, offsetsM[offsetsM.length - 1]],
        levelsM: [topM, ...levelsM, topM],
      };
    }
  }
}

function isLevel(levelsM: number[]): boolean {
  return levelsM.length > 0 && highest(levelsM) === lowest(levelsM);
}

function offsetsAlongM(fields: Fields): number[] {
  const xs = fields.numbers('xCoordinates', fields.optionalNumber('xyzCount'));
  const ys = fields.numbers('yCoordinates', xs.length);
  let offsetM = 0;
  return xs.map((x, i) => (offsetM += i > 0 ? Math.hypot(x - xs[i - 1], ys[i] - ys[i - 1]) : 0));
}

function readTable(id: string, fields: Fields, onWalls: () => void): Profile {
  const levelsM = fields.numbers('levels', fields.optionalNumber('numLevels'));
  const flowWidthsM = fields.numbers('flowWidths', levelsM.length);
  const totalWidthsM = fields.has('totalWidths')
    ? fields.numbers('totalWidths', levelsM.length)
    : [...flowWidthsM];
  if (!isAscending(levelsM)) fields.fault('levels', 'levels must ascend');
  if (lowest([...flowWidthsM, ...totalWidthsM]) < 0)
    fields.fault('flowWidths', 'a width is negative');
  if (isLevel(levelsM)) {
    onWalls();
    levelsM.push(levelsM[0] + WALL_HEIGHT_M);
    for (const widthsM of [flowWidthsM, totalWidthsM]) widthsM.push(widthsM[widthsM.length - 1]);
  }
  const topWidthM = Math.max(flowWidthsM.at(-1)!, totalWidthsM.at(-1)!);
  const isClosed = fields.flag('closed', false) || topWidthM < CLOSED_TOP_WIDTH_M;
  return { id, shape: 'table', levelsM, flowWidthsM, totalWidthsM, isClosed };
}

/** Enough to come within 0.2% of the true area. */
const EGG_STEPS = 48;

/** The standard egg, 1.5 times as high as wide: arcs with radii of r/2 at the invert, 3r at the sides and r at the crown. */
function egg(id: string, widthM: number): Profile {
  const r = widthM / 2;
  const halfChord = (radius: number, offset: number): number =>
    Math.sqrt(Math.max(0, radius ** 2 - offset ** 2));
  const halfWidthM = (z: number): number => {
    if (z <= r / 5) return halfChord(r / 2, z - r / 2);
    return z <= 2 * r ? halfChord(3 * r, z - 2 * r) - 2 * r : halfChord(r, z - 2 * r);
  };
  // The steps are finest at the invert and the crown, where the width changes fastest.
  const levelsM = Array.from(
    { length: EGG_STEPS + 1 },
    (_, i) => 1.5 * r * (1 - Math.cos((Math.PI * i) / EGG_STEPS)),
  );
  const widthsM = levelsM.map((z) => +(2 * halfWidthM(z)).toFixed(6));
  return {
    id,
    shape: 'table',
    levelsM,
    flowWidthsM: widthsM,
    totalWidthsM: widthsM,
    isClosed: true,
  };
}
