import { quoted } from '../../base/errors.js';
import { median } from '../../base/numbers.js';
import { type Friction, FRICTION_LAWS } from '../../hydraulics/friction.js';
import type { Profile } from '../../hydraulics/profile.js';
import { bare } from './columns.js';
import { pipeSizesM } from './sizes.js';
import type { Row, Table } from './table.js';

const CIRCLE = /^(cir|c$|ro|forcemain|filledcirc)/;
const ROUND = /^(|c|cir|circ.*|round|rond|forcemain|filledcirc.*|.*ellip.*|oval|ovaal)$/;
const EGG = /^(egg|ei)/;
const RECTANGLE = /^(o?rec|box|square|vierkant)/;
const OPEN = /^(orec|open|rectopen|trap|triang|parab|irregular)/;
/** Stricter than those above, since a type may be anything. */
const SHAPE_AS_TYPE = /^(o?rec$|rect|box|square|egg|circ(le|ular)?$|round$|ellip|oval|trapez)/;
const CHANNEL = /river|channel|ditch|\bopen\b|open.?drain/i;

/** Only a layer with 3Di's columns has its codes. */
export const isOf3di = ({ table }: Row<'links'>): boolean =>
  table.hasColumn(/^(cross_section_shape|connection_node_|lower_stop)/i);

const LAWS_OF_3DI: Record<string, Friction['law']> = {
  1: 'Chezy',
  2: 'Manning',
  3: 'Chezy',
  4: 'Manning',
};

const SHAPES_OF_3DI: Record<string, string> = {
  0: 'rectclosed',
  1: 'rectopen',
  2: 'circle',
  3: 'egg',
  8: 'invertedegg',
};

/** A link's shape without case and punctuation, from its own column, its type or a size such as `Egg 600/900`. */
export function shapeOf(row: Row<'links'>): string {
  const text = row.peek('shape');
  if (text === undefined) {
    const inSize = bare(row.peek('diameter') ?? '');
    if ([EGG, RECTANGLE].some((pattern) => pattern.test(inSize))) return inSize;
    const types = row.table.columnsOf('type').map((column) => bare(row.textIn(column) ?? ''));
    return types.find((type) => SHAPE_AS_TYPE.test(type)) ?? '';
  }
  return (isOf3di(row) && SHAPES_OF_3DI[text]) || bare(lastWord(text));
}

export const isEgg = (shape: string): boolean => EGG.test(shape);
export const isCircular = (shape: string): boolean => CIRCLE.test(shape);

export function isOpenChannel(row: Row<'links'>): boolean {
  if (/^(no|false|0|open)$/i.test(row.peek('closed') ?? '') || OPEN.test(shapeOf(row))) return true;
  const hasDiameter = row.column('diameter') && row.numberIn(row.column('diameter')) !== 0;
  return !row.column('closed') && !hasDiameter && CHANNEL.test(row.peek('type') ?? row.table.name);
}

/** Beside the width of boxes and channels, a depth of the same order is their height. */
export function settleHeightColumn(table: Table<'links'>): void {
  const depth = table.columnsOf('depth').at(0);
  if (!depth || table.columnsOf('height').length > 0) return;
  const rows = table.rows.filter((row) => row.numberIn(depth) && row.column('width'));
  const ratio = median(
    rows.map((row) => row.numberIn(depth)! / row.numberIn(row.column('width'))!),
  );
  const areFlatSided = rows.every((row) => RECTANGLE.test(shapeOf(row)) || isOpenChannel(row));
  if (!areFlatSided || !(ratio! > 0.1 && ratio! < 5)) return;
  table.setColumns('height', [depth]);
  table.reading.warn(
    `${table.path}: ${quoted(depth.name)} is read as the height of the section, and not as its depth below the street (columns.links.height in --config)`,
    { code: 'implausible' },
  );
}

/** Reads the sizes of links. Those of the same size share one profile. */
export class Profiles {
  private readonly byId = new Map<string, Profile>();

  of(row: Row<'links'>, id: string): Profile | undefined {
    const [shape, isOpen] = [shapeOf(row), isOpenChannel(row)];
    const isBox = shape === '' ? undefined : RECTANGLE.test(shape);
    const sizes = pipeSizesM(row, id, { isOpen, isBox });
    const { diameterM, widthM: secondM, heightM: givenHeightM } = sizes;
    // The second size of SWMM's round shapes is a roughness or the depth of silt.
    const isNoWidth = isCircular(shape) && /geom2$/i.test(row.column('width')?.name ?? '');
    const givenWidthM = isNoWidth ? undefined : secondM;
    const widthM = ROUND.test(shape) ? (diameterM ?? givenWidthM) : (givenWidthM ?? diameterM);
    const isCircle = isCircular(shape) || (shape === '' && diameterM && !givenHeightM);
    const sizeM = widthM ?? givenHeightM;
    if (sizeM === undefined) return undefined;

    const tallM = isCircle ? sizeM : (givenHeightM ?? (isEgg(shape) ? 1.5 * sizeM : sizeM));
    let profile: Profile;
    if (RECTANGLE.test(shape) || (!isCircle && isOpen)) profile = rectangle(sizeM, tallM, !isOpen);
    else if (isEgg(shape) && sizeM > tallM) {
      profile = oval('egg', tallM, sizeM);
      row.table.reading.doubt('egg section', id, 'wider than high, so with the two sizes swapped');
    } else if (isEgg(shape)) profile = oval('egg', widthM ?? tallM / 1.5, tallM);
    else if (tallM === sizeM)
      profile = { id: `circle_${sizeM}`, shape: 'circle', diameterM: sizeM };
    else profile = oval('ellipse', sizeM, tallM);

    const { reading } = row.table;
    const isKnownShape = [ROUND, EGG, RECTANGLE].some((pattern) => pattern.test(shape));
    if (!isKnownShape || (shape === '' && profile.shape === 'table'))
      reading.note('link', id, 'of another shape, taken as an ellipse or an open rectangle');
    else if (shape === '' && profile.shape === 'circle' && !diameterM && widthM && givenHeightM)
      reading.note(
        'pipe',
        id,
        'with a width and a height but no shape, taken as round (columns.links.shape in --config)',
      );
    else if (isBox && !(widthM && givenHeightM) && !/^(square|vierkant)/.test(shape))
      reading.doubt(
        'box section',
        id,
        'with one size, taken as square (columns.links.height in --config)',
      );
    if (!this.byId.has(profile.id)) this.byId.set(profile.id, profile);
    return this.byId.get(profile.id);
  }
}

/** GWSW gives its kinds as web addresses. */
export function lastWord(text: string): string {
  return text.slice(text.lastIndexOf('/') + 1);
}

function rectangle(widthM: number, heightM: number, isClosed: boolean): Profile {
  const id = `${isClosed ? 'box' : 'channel'}_${widthM}x${heightM}`;
  return { id, shape: 'rectangle', widthM, heightM, isClosed };
}

const OVAL_STEPS = 16;

/** Two half ellipses. They hold 2.6% more than the standard egg, which is widest at two thirds. */
function oval(kind: 'ellipse' | 'egg', widthM: number, heightM: number): Profile {
  const widestAt = kind === 'egg' ? 2 / 3 : 1 / 2;
  const angles = Array.from({ length: OVAL_STEPS + 1 }, (_, i) => (Math.PI * i) / OVAL_STEPS);
  const levelsM = angles.map(Math.cos).map((down) => {
    return heightM * (widestAt - down * (down > 0 ? widestAt : 1 - widestAt));
  });
  const widthsM = angles.map((angle) => +(widthM * Math.sin(angle)).toFixed(6));
  return {
    id: `${kind}_${widthM}x${heightM}`,
    shape: 'table',
    levelsM,
    flowWidthsM: widthsM,
    totalWidthsM: widthsM,
    isClosed: true,
  };
}

/** InfoWorks means 1/n by MANNING, and n by N. */
const OTHER_LAW_NAMES: Record<string, Friction['law']> = {
  cw: 'WhiteColebrook',
  colebrookwhite: 'WhiteColebrook',
  n: 'Manning',
};

/** Undefined where the layer gives none, or not clearly enough to tell its law. */
export function readFriction(row: Row<'links'>): Friction | undefined {
  const name = bare(row.peek('frictionLaw') ?? '');
  const law =
    FRICTION_LAWS.find((known) => bare(known) === name) ??
    OTHER_LAW_NAMES[name] ??
    (isOf3di(row) ? LAWS_OF_3DI[name] : undefined);
  const stated = (law: Friction['law'], value?: number): Friction | undefined =>
    value ? { law, value } : undefined;

  const value = row.nonNegative('friction');
  if (value && law === 'Manning' && value > 1) return stated('Strickler', value);
  // A wall is not a decimetre rough, so that such a value is in millimetres.
  if (value && law === 'WhiteColebrook' && value >= 0.1) return stated(law, value / 1000);
  if (value && law) return stated(law, value);
  if (value && name === '' && value >= 0.009 && value < 0.1) return stated('Manning', value);

  const colebrook = stated('WhiteColebrook', (row.nonNegative('colebrookMm') ?? 0) / 1000);
  const manning = stated('Manning', row.nonNegative('manning'));
  const strickler = stated('Strickler', row.nonNegative('strickler'));
  if (name === '') return colebrook ?? manning ?? strickler;
  if (law === 'WhiteColebrook') return colebrook;
  if (name === 'n') return manning;
  return law === 'Manning' || law === 'Strickler' ? (strickler ?? manning) : undefined;
}
