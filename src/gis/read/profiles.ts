import { median } from '../../base/numbers.js';
import { type Friction, FRICTION_LAWS } from '../../hydraulics/friction.js';
import { heightM, isClosed, type Profile } from '../../hydraulics/profile.js';
import { bare } from './columns.js';
import type { Reading } from './reading.js';
import { sizesM } from './sizes.js';
import type { Row, Table } from './table.js';

const SIZE_FIELDS = ['diameter', 'width', 'height'] as const;

const ROUND = /^(|circ.*|round|rond|ellip.*|oval|ovaal)$/;
const EGG = /^(egg|ei)/;
const RECTANGLE = /^(o?rec|box|square|vierkant)/;
const CHANNEL = /river|channel|ditch|\bopen\b/i;

/** Pipes whose usual height lies outside this range are in a unit that was guessed wrong. */
const USUAL_HEIGHT_M = [0.08, 5];

/** Reads the sizes of links. Those of the same size share one profile. */
export class Profiles {
  private readonly byId = new Map<string, Profile>();
  private readonly guessedHeightsM = new Map<Table<'links'>, number[]>();

  constructor(private readonly reading: Reading) {}

  of(row: Row<'links'>, id: string): Profile | undefined {
    const [diameterM, givenWidthM, givenHeightM] = sizesM(row, [...SIZE_FIELDS], (field) =>
      row.unit(field, 'size'),
    );
    const shape = bare(lastWord(row.peek('shape') ?? ''));
    const isOpen =
      /^(no|false|0|open)$/i.test(row.peek('closed') ?? '') ||
      /^(orec|open|trap)/.test(shape) ||
      (!row.column('closed') && !diameterM && CHANNEL.test(row.peek('type') ?? row.table.name));
    const widthM = ROUND.test(shape) ? (diameterM ?? givenWidthM) : (givenWidthM ?? diameterM);
    const isCircle = /^(circ|ro)/.test(shape) || (shape === '' && diameterM && !givenHeightM);
    const sizeM = widthM ?? givenHeightM;
    if (sizeM === undefined) return undefined;

    const tallM = isCircle ? sizeM : (givenHeightM ?? (EGG.test(shape) ? 1.5 * sizeM : sizeM));
    let profile: Profile;
    if (RECTANGLE.test(shape) || (!isCircle && isOpen)) profile = rectangle(sizeM, tallM, !isOpen);
    else if (EGG.test(shape)) profile = oval('egg', widthM ?? tallM / 1.5, tallM);
    else if (tallM === sizeM)
      profile = { id: `circle_${sizeM}`, shape: 'circle', diameterM: sizeM };
    else profile = oval('ellipse', sizeM, tallM);

    const isKnownShape = [ROUND, EGG, RECTANGLE].some((pattern) => pattern.test(shape));
    if (!isKnownShape || (shape === '' && profile.shape === 'table'))
      this.reading.note('link', id, 'of another shape, taken as an ellipse or an open rectangle');
    const field = SIZE_FIELDS.find((candidate) => row.column(candidate))!;
    if (row.unit(field, 'size') === undefined && isClosed(profile)) {
      if (!this.guessedHeightsM.get(row.table)?.push(heightM(profile)))
        this.guessedHeightsM.set(row.table, [heightM(profile)]);
    }
    if (!this.byId.has(profile.id)) this.byId.set(profile.id, profile);
    return this.byId.get(profile.id);
  }

  checkGuessedUnits(): void {
    for (const [{ path }, heightsM] of this.guessedHeightsM) {
      const usualM = median(heightsM)!;
      const finding = `${path}: its sizes have no unit, and the median pipe is read as ${usualM} m high`;
      if (usualM >= USUAL_HEIGHT_M[0] && usualM <= USUAL_HEIGHT_M[1])
        this.reading.warn(finding, { code: 'assumedUnit' });
      else this.reading.faults.at().badUnit(`${finding}; set units.size in --config`);
    }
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
  const law = FRICTION_LAWS.find((known) => bare(known) === name) ?? OTHER_LAW_NAMES[name];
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
