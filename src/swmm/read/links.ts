import { MOST_MAGNITUDE } from '../../base/limits.js';
import { sumOf } from '../../base/numbers.js';
import { bottomLevelM, heightM, wetSection } from '../../hydraulics/profile.js';
import type { Structure } from '../../hydraulics/structure.js';
import type { LinkData } from '../../network/types.js';
import type { Curve, SwmmContext, SwmmNode } from './context.js';
import { CrossSectionReader } from './cross-sections.js';
import type { InpRow } from './inp-file.js';
import { raiseLid } from './nodes.js';
import { PumpReader } from './pumps.js';
import { readWeir } from './weirs.js';

/** SWMM gives a structure no length. */
const STRUCTURE_LENGTH_M = 0;

/** A rating formula is sampled from 5 mm to 100 m, which follows a square root to within 0.2%. */
const RATING_HEADS_M = [0, ...Array.from({ length: 45 }, (_, i) => 0.005 * 1.25 ** i)];

type Unplaced<T> = T extends Structure ? Omit<T, 'id' | 'chainageM'> : never;

export function readLinks(context: SwmmContext): LinkData[] {
  const sections = new CrossSectionReader(context);
  const reader = new LinkReader(context, sections);
  const seen = new Set<string>();
  const read = (
    section: string,
    describe: (row: InpRow, from: SwmmNode, to: SwmmNode) => Partial<LinkData>,
  ): LinkData[] =>
    context.file.rows(section).flatMap((row) => {
      if (seen.size === seen.add(row.keyword(0)).size) row.fault('another link has this id');
      const [from, to] = [context.nodeNamed(row, 1), context.nodeNamed(row, 2)];
      if (!from || !to) return [];
      return {
        id: row.id,
        from: from.data.id,
        to: to.data.id,
        lengthM: STRUCTURE_LENGTH_M,
        ...describe(row, from, to),
      };
    });
  const readStructures = (
    section: string,
    describe: (row: InpRow, from: SwmmNode, to: SwmmNode) => Unplaced<Structure>,
  ): LinkData[] =>
    read(section, (row, from, to) => ({
      structures: [{ id: row.id, chainageM: 0, ...describe(row, from, to) }],
    }));

  const conduits = read('CONDUIT', (row, from, to) => reader.conduit(row, from, to));
  sections.warnOfEllipses();
  const others = [
    ...readStructures('ORIFICE', (row, from, to) => reader.orifice(row, from, to)),
    ...readStructures('WEIR', (row, from, to) => reader.weir(row, from, to)),
    ...readStructures('OUTLET', (row, from, to) => reader.outlet(row, from, to)),
  ];
  // A pump's curve may depend on the lid of its node, which the other links have now raised.
  const pumps = new PumpReader(context);
  return [...conduits, ...readStructures('PUMP', (row, from) => pumps.read(row, from)), ...others];
}

class LinkReader {
  private readonly losses: Map<string, InpRow[]>;
  private readonly hasElevationOffsets: boolean;

  constructor(
    private readonly context: SwmmContext,
    private readonly sections: CrossSectionReader,
  ) {
    this.losses = context.file.grouped('LOSS');
    const offsets = context.file.option('LINK_OFFSETS');
    this.hasElevationOffsets =
      offsets?.choice(1, 'the value', ['DEPTH', 'ELEVATION']) === 'ELEVATION';
  }

  conduit(row: InpRow, from: SwmmNode, to: SwmmNode): Partial<LinkData> {
    const { units } = this.context;
    const { profile, barrelCount, frictionAt, meander = 1 } = this.sections.of(row);
    const lengthM = (row.positive(3, 'the length') * units.lengthM) / meander;
    const friction = frictionAt?.(() => row.positive(4, 'the roughness'));
    const invertsM = [this.levelM(row, 5, from), this.levelM(row, 6, to)];
    const topM = profile ? bottomLevelM(profile) + heightM(profile) : 0;
    [from, to].forEach((node, end) => raiseLid(node, invertsM[end] + topM));
    const losses = this.losses.get(row.keyword(0))?.at(-1);

    return {
      lengthM,
      sections:
        profile &&
        invertsM.map((shiftM, end) => ({
          chainageM: end * lengthM,
          shiftM,
          profile,
          friction: friction!,
        })),
      barrelCount: barrelCount > 1 ? barrelCount : undefined,
      minorLoss: sumOf([1, 2, 3], (index) => losses?.amount(index, 'a loss', 0) ?? 0) || undefined,
      isDummy: !profile || undefined,
      hasFlapGate: losses?.is(4, 'YES') || undefined,
      // SWMM holds each barrel to the limit.
      flowLimitM3PerS:
        Math.max(0, row.number(8, 'the maximum flow', 0)) * barrelCount * units.flowM3PerS ||
        undefined,
    };
  }

  orifice(row: InpRow, from: SwmmNode, to: SwmmNode): Unplaced<Structure> {
    const { profile } = this.sections.of(row);
    const crestLevelM = this.crestLevelM(row, 4, from, to);
    const isInFloor = row.choice(3, 'the type', ['SIDE', 'BOTTOM']) === 'BOTTOM';
    const { flowAreaM2, perimeterM } = profile
      ? wetSection(profile)
      : { flowAreaM2: 1, perimeterM: 1 };
    // Water enters a hole in the floor over its whole rim.
    const openingM = isInFloor || !profile ? flowAreaM2 / perimeterM : heightM(profile);
    if (!isInFloor) raiseLid(from, crestLevelM + openingM);
    return {
      type: 'orifice',
      isSharp: true,
      direction: row.is(6, 'YES') ? 'forward' : 'both',
      crestLevelM,
      crestWidthM: flowAreaM2 / openingM,
      gateLevelM: crestLevelM + openingM,
      dischargeCoefficient: row.amount(5, 'the discharge coefficient'),
    };
  }

  weir(row: InpRow, from: SwmmNode, to: SwmmNode): Unplaced<Structure> {
    const crestLevelM = this.crestLevelM(row, 4, from, to);
    const weir = readWeir(this.context, row, this.sections.rowOf(row), crestLevelM);
    raiseLid(from, crestLevelM + (weir.heightM ?? 0));
    return weir;
  }

  outlet(row: InpRow, from: SwmmNode, to: SwmmNode): Unplaced<Structure> {
    const { lengthM, flowM3PerS } = this.context.units;
    const isTable = row.choice(4, 'the type', ['FUNCTIONAL', 'TABULAR']) === 'TABULAR';
    const sillLevelM = this.crestLevelM(row, 3, from, to);
    raiseLid(from, sillLevelM);
    const heads = RATING_HEADS_M.map((headM) => headM / lengthM);
    const { xs, ys } = isTable ? this.context.curveNamed(row, 5) : ratingFormula(row, heads);
    return {
      type: 'regulator',
      direction: row.is(isTable ? 6 : 7, 'YES') ? 'forward' : 'both',
      sillLevelM,
      ...(row.keyword(4).split('/')[1] !== 'HEAD' && { isByDepth: true }),
      headsM: xs.map((head) => head * lengthM),
      flowsM3PerS: ys.map((flow) => Math.max(0, flow) * flowM3PerS),
    };
  }

  /** SWMM's dynamic wave lifts a crest to the invert of the node below it. */
  private crestLevelM(row: InpRow, index: number, from: SwmmNode, to: SwmmNode): number {
    return Math.max(
      this.levelM(row, index, from),
      this.context.isDynamicWave ? to.invertM : -Infinity,
    );
  }

  /** An offset as a level. As in SWMM, it is never below the node's invert. */
  private levelM(row: InpRow, index: number, { invertM }: SwmmNode): number {
    const valueM = row.number(index, 'the offset', -Infinity) * this.context.units.lengthM;
    return Math.max(invertM, this.hasElevationOffsets ? valueM : invertM + valueM);
  }
}

/** Without a head nothing flows, whatever the exponent. */
function ratingFormula(row: InpRow, heads: number[]): Pick<Curve, 'xs' | 'ys'> {
  const [coefficient, exponent] = [
    row.atLeastZero(5, 'the coefficient'),
    row.number(6, 'the exponent'),
  ];
  const flowAt = (head: number): number =>
    Math.min(coefficient * head ** exponent, MOST_MAGNITUDE) || 0;
  return { xs: heads, ys: heads.map((head) => (head > 0 || exponent === 0 ? flowAt(head) : 0)) };
}
