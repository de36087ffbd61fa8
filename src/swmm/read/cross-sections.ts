import { counted, quoted, someOf } from '../../base/errors.js';
import { highest, lowest } from '../../base/numbers.js';
import { GRAVITY_M_PER_S2, VISCOSITY_M2_PER_S } from '../../hydraulics/constants.js';
import { type Friction, swameeJainFactor } from '../../hydraulics/friction.js';
import { type Profile, wetSection } from '../../hydraulics/profile.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';
import { STANDARD_SIZES } from './standard-sizes.js';
import { FOOT_M } from './units.js';

/** SWMM's standard shapes: the full area over height², and the height of the widest point over the height. */
const STANDARD_SHAPES = new Map([
  ['EGG', [0.5105, 0.64]],
  ['HORSESHOE', [0.8293, 0.5]],
  ['GOTHIC', [0.6554, 0.45]],
  ['CATENARY', [0.70277, 0.25]],
  ['SEMIELLIPTICAL', [0.785, 0.15]],
  ['BASKETHANDLE', [0.7862, 0.2]],
  ['SEMICIRCULAR', [1.2697, 0.15]],
]);

/** The shapes with a height and a width of their own: the height of the widest point over the height. */
const OVAL_SHAPES = new Map([
  ['HORIZ_ELLIPSE', 0.5],
  ['VERT_ELLIPSE', 0.5],
  ['ARCH', 0.28],
]);

/** The friction slope at which a Hazen-Williams C becomes a Manning's n. Ten times as much changes n by 9%. */
const FORCE_MAIN_GRADIENT = 0.01;

/** The velocity at which a Darcy-Weisbach force main gets its viscous friction. */
const FORCE_MAIN_VELOCITY_M_PER_S = 1.5;

const CURVE_POINTS = 16;

interface SwmmSection {
  /** Undefined for a dummy link, which passes whatever reaches it. */
  profile?: Profile;
  barrelCount: number;
  /** Where the cross-section brings its own. */
  friction?: Friction;
  /** A transect's overbanks have a roughness of their own, which is left out. */
  hasOverbankRoughness?: boolean;
}

/** Reads cross-sections. Links of one size share one profile. */
export class CrossSectionReader {
  private readonly rows: Map<string, InpRow[]>;
  private readonly known = new Map<string, Omit<SwmmSection, 'barrelCount'>>();
  private readonly overbankLinkIds: string[] = [];

  constructor(private readonly context: SwmmContext) {
    this.rows = context.file.grouped('XSECT');
  }

  rowOf(link: InpRow): InpRow | undefined {
    const row = this.rows.get(link.keyword(0))?.at(-1);
    if (!row) link.fault('has no line in [XSECTIONS]');
    return row;
  }

  of(link: InpRow): SwmmSection {
    const row = this.rowOf(link);
    if (!row) return { barrelCount: 1 };
    const key = row.fields.slice(1, 6).join(' ');
    if (!this.known.has(key))
      this.known.set(key, this.read(`${row.keyword(1).toLowerCase()}_${this.known.size + 1}`, row));
    const isSingle = ['IRREGULAR', 'STREET'].includes(row.keyword(1));
    const barrelCount = isSingle ? 1 : Math.floor(row.amount(6, 'the number of barrels', 1)) || 1;
    const section = this.known.get(key)!;
    if (section.hasOverbankRoughness) this.overbankLinkIds.push(link.id);
    return { ...section, barrelCount };
  }

  /** One warning for all the links read so far. */
  warnOfOverbanks(): void {
    const { file, warn } = this.context;
    const ids = this.overbankLinkIds;
    if (ids.length > 0)
      warn(
        `${file.path}: the overbanks of ${counted(ids.length, 'link')} get the main channel's roughness instead of their own: ${someOf(ids)}`,
        { code: 'overbankRoughnessLeftOut', place: file.path, ids },
      );
  }

  private read(id: string, row: InpRow): Omit<SwmmSection, 'barrelCount'> {
    const shape = row.keyword(1);
    if (shape === 'DUMMY') return {};
    if (shape === 'IRREGULAR') return this.transect(id, row);
    if (shape === 'STREET') return this.street(id, row);
    const profile = this.regular(id, shape, row);
    if (!profile) row.fault(`the shape ${quoted(shape)} is unknown`);
    return { profile, friction: shape === 'FORCE_MAIN' ? this.forceMainFriction(row) : undefined };
  }

  /** A force main has a roughness of its own: a height for Darcy-Weisbach, else a Hazen-Williams C. */
  private forceMainFriction(row: InpRow): Friction | undefined {
    const { file, units } = this.context;
    const roughness = row.amount(3, 'the roughness', 0);
    if (roughness === 0) return undefined;
    const diameterM = row.positive(2, 'the height') * units.lengthM;
    if (file.option('FORCE_MAIN_EQUATION')?.keyword(1) === 'D-W')
      return withViscousFriction(diameterM, (roughness * units.rainMm) / 1000);
    return manning((1.067 / roughness) * (diameterM / FOOT_M / FORCE_MAIN_GRADIENT) ** 0.04);
  }

  /** As in SWMM, a size code overrides the sizes, and a height without a width is a code. */
  private ellipseOrArchM(shape: string, row: InpRow): [heightM: number, widthM: number] {
    const { lengthM } = this.context.units;
    const [height, width] = [row.positive(2, 'the height'), row.amount(3, 'the width', 0)];
    const code = width === 0 ? height : row.number(4, 'the size code', 0);
    if (code > 0) {
      const sizes = STANDARD_SIZES[shape];
      const size = sizes[Math.floor(code) - 1];
      if (size) return [(size[0] * FOOT_M) / 12, (size[1] * FOOT_M) / 12];
      row.fault(
        `the size code ${code} is unknown; use 1 to ${sizes.length}, or a height and a width with a code of 0`,
      );
    }
    return [height * lengthM, width * lengthM];
  }

  private regular(id: string, shape: string, row: InpRow): Profile | undefined {
    if (OVAL_SHAPES.has(shape))
      return oval(id, ...this.ellipseOrArchM(shape, row), OVAL_SHAPES.get(shape)!);
    const { lengthM } = this.context.units;
    const heightM = row.positive(2, 'the height') * lengthM;
    const widthM = (): number => row.positive(3, 'the width') * lengthM;
    const sizeM = (index: number): number => row.amount(index, 'a size', 0) * lengthM;
    const standard = STANDARD_SHAPES.get(shape.replace('SHAPED', ''));
    if (standard) return oval(id, heightM, (4 / Math.PI) * standard[0] * heightM, standard[1]);

    switch (shape) {
      case 'CIRCULAR':
      case 'FORCE_MAIN':
        return { id, shape: 'circle', diameterM: heightM };
      case 'FILLED_CIRCULAR':
        if (sizeM(3) >= heightM) row.fault('the sediment fills the whole pipe');
        return sampled(
          id,
          sizeM(3),
          heightM,
          true,
          (z) => 2 * Math.sqrt(Math.max(0, z * (heightM - z))),
        );
      case 'RECT_CLOSED':
      case 'RECT_OPEN':
        return {
          id,
          shape: 'rectangle',
          widthM: widthM(),
          heightM,
          isClosed: shape === 'RECT_CLOSED',
        };
      case 'TRAPEZOIDAL':
        if (sizeM(3) + sizeM(4) + sizeM(5) === 0) row.fault('the trapezoid has no width');
        return table(
          id,
          [0, heightM],
          [sizeM(3), sizeM(3) + (heightM * (sizeM(4) + sizeM(5))) / lengthM],
          false,
        );
      case 'TRIANGULAR':
        return table(id, [0, heightM], [0, widthM()], false);
      case 'PARABOLIC':
      case 'POWER': {
        const exponent = shape === 'POWER' ? row.positive(4, 'the exponent') : 2;
        return sampled(id, 0, heightM, false, (z) => widthM() * (z / heightM) ** (1 / exponent));
      }
      case 'RECT_TRIANGULAR':
        return table(id, [0, Math.min(sizeM(4), heightM), heightM], [0, widthM(), widthM()], true);
      case 'RECT_ROUND':
      case 'MODBASKETHANDLE': {
        // A rectangle with a circular bottom or top.
        const radiusM = Math.max(sizeM(4), widthM() / 2);
        const chordM = (d: number): number =>
          d < radiusM ? 2 * Math.sqrt(d * (2 * radiusM - d)) : Infinity;
        return sampled(id, 0, heightM, true, (z) =>
          Math.min(widthM(), chordM(shape === 'RECT_ROUND' ? z : heightM - z)),
        );
      }
      case 'CUSTOM': {
        const { xs, ys } = this.context.curveNamed(row, 3);
        const points = [
          ...(xs[0] > 0 ? [[0, 0]] : []),
          ...xs.map((x, i) => [x, ys[i]]),
          ...(xs.at(-1)! < 1 ? [[1, ys.at(-1)!]] : []),
        ];
        return table(
          id,
          points.map(([z]) => z * heightM),
          points.map(([, width]) => width * heightM),
          true,
        );
      }
      default:
        return undefined;
    }
  }

  /** From the HEC-2 style lines of [TRANSECTS]: NC roughness, X1 name, GR pairs of level and station. */
  private transect(id: string, row: InpRow): Omit<SwmmSection, 'barrelCount'> {
    const { file, units } = this.context;
    const lines = file.rows('TRANSECT');
    const start = lines.findIndex(
      (line) => line.keyword(0) === 'X1' && line.keyword(1) === row.keyword(2),
    );
    if (start < 0) {
      row.fault(`there is no transect ${quoted(row.fields[2] ?? '')}`);
      return {};
    }
    const end = lines.findIndex((line, i) => i > start && line.keyword(0) !== 'GR');
    const values = lines
      .slice(start + 1, end < 0 ? undefined : end)
      .flatMap((line) =>
        line.fields.slice(1).map((_, i) => line.number(i + 1, 'the value') * units.lengthM),
      );
    const stretch = lines[start].number(8, 'the width factor', 0) || 1;
    const levelsM = values.filter((_, i) => i % 2 === 0);
    const bottomM = lowest(levelsM);
    const stationsM = values.filter((_, i) => i % 2 === 1);
    const profile: Profile = {
      id,
      shape: 'survey',
      offsetsM: stationsM.map((offsetM) => offsetM * stretch),
      levelsM: levelsM.map((levelM) => levelM - bottomM),
    };
    if (!(wetSection(profile).flowAreaM2 > 0)) lines[start].fault('the transect has no flow area');
    const { left, right, channel } = roughnessAfter(lines.slice(0, start));
    const [leftBankM, rightBankM] = [3, 4].map(
      (index) => lines[start].number(index, 'a bank station', 0) * units.lengthM,
    );
    return {
      profile,
      friction: channel > 0 ? manning(channel) : undefined,
      hasOverbankRoughness:
        (left !== channel && lowest(stationsM) < leftBankM) ||
        (right !== channel && highest(stationsM) > rightBankM),
    };
  }

  /** A road between its kerbs, from [STREETS]: width to the crown, kerb height, cross slope, roughness. */
  private street(id: string, row: InpRow): Omit<SwmmSection, 'barrelCount'> {
    const street = this.context.file
      .rows('STREET')
      .find((line) => line.keyword(0) === row.keyword(2));
    if (!street) {
      row.fault(`there is no street ${quoted(row.fields[2] ?? '')}`);
      return {};
    }
    const [halfM, kerbM] = [1, 2].map(
      (index) => street.positive(index, 'a size') * this.context.units.lengthM,
    );
    const crownM = (halfM * street.positive(3, 'the cross slope')) / 100;
    const widthM = halfM * street.amount(7, 'the number of sides', 2);
    return {
      profile: table(id, [0, crownM, Math.max(crownM, kerbM)], [0, widthM, widthM], false),
      friction: manning(street.positive(4, 'the roughness')),
    };
  }
}

export function manning(value: number): Friction {
  return { law: 'Manning', value };
}

/**
 * Our White-Colebrook law, C = 18·log(12R/k), has no viscous term, so a smooth pipe would carry too much.
 * This gives the k at which it matches the full law, in a full pipe at a typical velocity.
 */
function withViscousFriction(diameterM: number, roughnessM: number): Friction {
  const reynoldsNumber = (FORCE_MAIN_VELOCITY_M_PER_S * diameterM) / VISCOSITY_M2_PER_S;
  const factor = swameeJainFactor(diameterM, roughnessM, reynoldsNumber);
  const chezy = Math.sqrt((8 * GRAVITY_M_PER_S2) / factor);
  return { law: 'WhiteColebrook', value: (12 * (diameterM / 4)) / 10 ** (chezy / 18) };
}

/** A 0 in an NC line keeps the earlier value. An overbank that has none takes the channel's. */
function roughnessAfter(lines: InpRow[]): { left: number; right: number; channel: number } {
  let [left, right, channel] = [0, 0, 0];
  for (const line of lines) {
    if (line.keyword(0) !== 'NC') continue;
    channel = line.amount(3, 'the roughness', 0) || channel;
    left = line.amount(1, 'the roughness', 0) || left || channel;
    right = line.amount(2, 'the roughness', 0) || right || channel;
  }
  return { left, right, channel };
}

function table(id: string, levelsM: number[], widthsM: number[], isClosed: boolean): Profile {
  return { id, shape: 'table', levelsM, flowWidthsM: widthsM, totalWidthsM: widthsM, isClosed };
}

/** More densely at the bottom and the top, where the width changes fastest. */
function sampled(
  id: string,
  bottomM: number,
  topM: number,
  isClosed: boolean,
  widthAt: (levelM: number) => number,
): Profile {
  const levelsM = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, i) => bottomM + ((topM - bottomM) * (1 - Math.cos((Math.PI * i) / CURVE_POINTS))) / 2,
  );
  return table(id, levelsM, levelsM.map(widthAt), isClosed);
}

/** Two half ellipses that meet at the widest point. */
function oval(id: string, heightM: number, widthM: number, widestShare: number): Profile {
  const widestM = widestShare * heightM;
  return sampled(id, 0, heightM, true, (z) => {
    const reach = (z - widestM) / (z < widestM ? widestM : heightM - widestM);
    return widthM * Math.sqrt(Math.max(0, 1 - reach ** 2));
  });
}
