import { counted, someOf } from '../../base/errors.js';
import { GRAVITY_M_PER_S2, VISCOSITY_M2_PER_S } from '../../hydraulics/constants.js';
import { type Friction, swameeJainFactor } from '../../hydraulics/friction.js';
import { type Profile, wetSection } from '../../hydraulics/profile.js';
import { ChannelReader } from './channels.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';
import { readShape, SHAPES } from './shapes.js';
import { FOOT_M } from './units.js';

/** The friction slope at which a Hazen-Williams C becomes a Manning's n. Ten times as much changes n by 9%. */
const FORCE_MAIN_GRADIENT = 0.01;
/** The velocity at which a Darcy-Weisbach force main gets its viscous friction. */
const FORCE_MAIN_VELOCITY_M_PER_S = 1.5;

const KINDS = [...SHAPES, 'IRREGULAR', 'STREET', 'DUMMY'] as const;

/** A dummy link, which passes whatever reaches it, has none of these. */
interface SwmmSection {
  profile?: Profile;
  /** From the conduit's own Manning's n, which is read only if it is needed. */
  frictionAt?: (roughness: () => number) => Friction;
  /** SWMM shortens the conduit by this factor. */
  meander?: number;
  isOddEllipse?: boolean;
}

/** Reads cross-sections. Links of one size share one profile. */
export class CrossSectionReader {
  private readonly rows: Map<string, InpRow[]>;
  private readonly channels: ChannelReader;
  private readonly known = new Map<string, SwmmSection>();
  private readonly oddEllipseIds: string[] = [];
  private readonly hasDarcyMains: boolean;

  constructor(private readonly context: SwmmContext) {
    this.rows = context.file.grouped('XSECT');
    this.channels = new ChannelReader(context);
    this.hasDarcyMains = context.file.option('FORCE_MAIN_EQUATION')?.is(1, 'D-W') ?? false;
  }

  rowOf(link: InpRow): InpRow | undefined {
    const row = this.rows.get(link.keyword(0))?.at(-1);
    if (!row) link.fault('has no line in [XSECTIONS]');
    return row;
  }

  of(link: InpRow): SwmmSection & { barrelCount: number } {
    const row = this.rowOf(link);
    if (!row) return { barrelCount: 1 };
    const key = row.fields.slice(1, 6).join(' ');
    if (!this.known.has(key)) this.known.set(key, this.read(row));
    const section = this.known.get(key)!;
    if (section.isOddEllipse) this.oddEllipseIds.push(link.id);
    return {
      ...section,
      barrelCount: section.profile?.shape === 'survey' ? 1 : barrelCountOf(row),
    };
  }

  /** One warning for all the links read so far. */
  warnOfEllipses(): void {
    const [{ path, warn }, ids] = [this.context.file, this.oddEllipseIds];
    if (ids.length > 0)
      warn(
        `${path}: the axes of ${counted(ids.length, 'ellipse')} are not as 1 to 1.6, so as in SWMM the area follows from the height of a lying one and the width of an upright one: ${someOf(ids)}`,
        { code: 'implausible', ids },
      );
  }

  private read(row: InpRow): SwmmSection {
    const kind = row.choice(1, 'the shape', KINDS);
    const id = `${kind.toLowerCase()}_${this.known.size + 1}`;
    if (kind === 'DUMMY') return {};
    if (kind === 'IRREGULAR' || kind === 'STREET') {
      const channel = this.channels[kind === 'STREET' ? 'street' : 'transect'](row, id);
      return channel
        ? { ...channel, frictionAt: (own) => manning(channel.roughness || own()) }
        : {};
    }
    const { profile, hydraulicRadiusM, isOddEllipse } = readShape(this.context, row, kind, id);
    const special = kind === 'FORCE_MAIN' ? this.forceMainFriction(row) : undefined;
    // With n scaled by R^(2/3), our outline conveys as much as SWMM's section when full.
    const { flowAreaM2, perimeterM } = wetSection(profile);
    const ratio = hydraulicRadiusM ? flowAreaM2 / perimeterM / hydraulicRadiusM : 1;
    const scale = Number((ratio ** (2 / 3)).toPrecision(4));
    return { profile, isOddEllipse, frictionAt: (own) => special ?? manning(scale * own()) };
  }

  /** Under the dynamic wave, a force main has a roughness of its own: a height for Darcy-Weisbach, else a Hazen-Williams C. */
  private forceMainFriction(row: InpRow): Friction | undefined {
    const { units, isDynamicWave } = this.context;
    const roughness = row.amount(3, 'the roughness', 0);
    if (roughness === 0 || !isDynamicWave) return undefined;
    const diameterM = row.positive(2, 'the height') * units.lengthM;
    if (this.hasDarcyMains)
      return withViscousFriction(diameterM, (roughness * units.rainMm) / 1000);
    return manning((1.067 / roughness) * (diameterM / FOOT_M / FORCE_MAIN_GRADIENT) ** 0.04);
  }
}

/** SWMM reads the digits with which it starts. */
function barrelCountOf(row: InpRow): number {
  const count = Number.parseInt(row.fields[6]);
  return count > 0 ? count : Math.floor(row.amount(6, 'the number of barrels', 1)) || 1;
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
