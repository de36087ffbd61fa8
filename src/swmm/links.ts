import { highest } from '../formats/numbers.js';
import { heightM, wetSection } from '../hydraulics/profile.js';
import { CRITICAL_WEIR_COEFFICIENT, type Structure } from '../hydraulics/structure.js';
import type { LinkData } from '../network/types.js';
import type { SwmmContext, SwmmNode } from './context.js';
import { CrossSectionReader } from './cross-sections.js';
import type { InpRow } from './inp-file.js';

/** SWMM gives a structure no length. */
const STRUCTURE_LENGTH_M = 0;

/** A pump without a curve passes whatever reaches it. */
const IDEAL_PUMP_M3_PER_S = 1000;

const RATING_HEADS_M = [0, 0.1, 0.3, 1, 3, 10];

type Unplaced<T> = T extends Structure ? Omit<T, 'id' | 'chainageM'> : never;

export function readLinks(context: SwmmContext): LinkData[] {
  const reader = new LinkReader(context);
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
    describe: (row: InpRow, from: SwmmNode) => Unplaced<Structure>,
  ): LinkData[] =>
    read(section, (row, from) => ({
      structures: [{ id: row.id, chainageM: 0, ...describe(row, from) }],
    }));

  return [
    ...read('CONDUIT', (row, from, to) => reader.conduit(row, from, to)),
    ...readStructures('PUMP', (row, from) => reader.pump(row, from)),
    ...readStructures('ORIFICE', (row, from) => reader.orifice(row, from)),
    ...readStructures('WEIR', (row, from) => reader.weir(row, from)),
    ...readStructures('OUTLET', (row, from) => reader.outlet(row, from)),
  ];
}

class LinkReader {
  private readonly sections: CrossSectionReader;
  private readonly losses: Map<string, InpRow[]>;
  private readonly hasElevationOffsets: boolean;

  constructor(private readonly context: SwmmContext) {
    this.sections = new CrossSectionReader(context);
    this.losses = context.file.grouped('LOSS');
    this.hasElevationOffsets = context.file.option('LINK_OFFSETS')?.keyword(1) === 'ELEVATION';
  }

  conduit(row: InpRow, from: SwmmNode, to: SwmmNode): Partial<LinkData> {
    const { units } = this.context;
    const lengthM = row.positive(3, 'the length') * units.lengthM;
    const { profile, barrelCount, manning } = this.sections.of(row);
    const friction = profile && {
      law: 'Manning' as const,
      value: manning ?? row.positive(4, 'the roughness'),
    };
    const invertsM = [this.levelM(row, 5, from), this.levelM(row, 6, to)];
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
      minorLoss:
        [1, 2, 3].reduce((total, index) => total + (losses?.amount(index, 'a loss', 0) ?? 0), 0) ||
        undefined,
      hasFlapGate: losses?.keyword(4) === 'YES' || undefined,
      flowLimitM3PerS: row.amount(8, 'the maximum flow', 0) * units.flowM3PerS || undefined,
    };
  }

  pump(row: InpRow, from: SwmmNode): Unplaced<Structure> {
    const { lengthM, flowM3PerS } = this.context.units;
    const isIdeal = ['', '*'].includes(row.keyword(3));
    const [startM, stopM] = [5, 6].map(
      (index) => row.amount(index, 'a switching depth', 0) * lengthM,
    );
    return {
      type: 'pump',
      direction: 'forward',
      capacityM3PerS: isIdeal
        ? IDEAL_PUMP_M3_PER_S
        : highest(this.context.curveNamed(row, 3).ys) * flowM3PerS,
      startLevelM: from.invertM + startM,
      stopLevelM: from.invertM + stopM,
    };
  }

  orifice(row: InpRow, from: SwmmNode): Unplaced<Structure> {
    const { profile } = this.sections.of(row);
    const crestLevelM = this.levelM(row, 4, from);
    const { flowAreaM2, perimeterM } = profile
      ? wetSection(profile)
      : { flowAreaM2: 1, perimeterM: 1 };
    // Water enters a hole in the floor over its whole rim.
    const openingM =
      row.keyword(3) === 'BOTTOM' || !profile ? flowAreaM2 / perimeterM : heightM(profile);
    return {
      type: 'orifice',
      direction: row.keyword(6) === 'YES' ? 'forward' : 'both',
      crestLevelM,
      crestWidthM: flowAreaM2 / openingM,
      gateLevelM: crestLevelM + openingM,
      dischargeCoefficient: row.amount(5, 'the discharge coefficient'),
    };
  }

  weir(row: InpRow, from: SwmmNode): Unplaced<Structure> {
    const { lengthM } = this.context.units;
    const section = this.sections.rowOf(row);
    const [openingM, widthM] = [2, 3].map(
      (index) => (section?.amount(index, 'a size') ?? 1) * lengthM,
    );
    const crestLevelM = this.levelM(row, 4, from);
    const canSurcharge = row.keyword(9) !== 'NO' && row.keyword(3) !== 'ROADWAY';
    return {
      type: 'weir',
      direction: row.keyword(6) === 'YES' ? 'forward' : 'both',
      crestLevelM,
      // A notch passes, when it is full, what a crest of half its top width does.
      crestWidthM: row.keyword(3) === 'V-NOTCH' ? widthM / 2 : widthM,
      gateLevelM: canSurcharge && openingM > 0 ? crestLevelM + openingM : undefined,
      dischargeCoefficient:
        (row.amount(5, 'the discharge coefficient') * Math.sqrt(lengthM)) /
        CRITICAL_WEIR_COEFFICIENT,
    };
  }

  outlet(row: InpRow, from: SwmmNode): Unplaced<Structure> {
    const { lengthM, flowM3PerS } = this.context.units;
    const isTable = row.keyword(4).startsWith('TABULAR');
    const heads = RATING_HEADS_M.map((headM) => headM / lengthM);
    const { xs, ys } = isTable
      ? this.context.curveNamed(row, 5)
      : {
          xs: heads,
          ys: heads.map(
            (head) => row.amount(5, 'the coefficient') * head ** row.amount(6, 'the exponent'),
          ),
        };
    return {
      type: 'regulator',
      direction: row.keyword(isTable ? 6 : 7) === 'YES' ? 'forward' : 'both',
      sillLevelM: this.levelM(row, 3, from),
      headsM: xs.map((head) => head * lengthM),
      flowsM3PerS: ys.map((flow) => flow * flowM3PerS),
    };
  }

  /** An offset as a level. As in SWMM, it is never below the node's invert. */
  private levelM(row: InpRow, index: number, { invertM }: SwmmNode): number {
    const valueM = row.number(index, 'the offset', -Infinity) * this.context.units.lengthM;
    return Math.max(invertM, this.hasElevationOffsets ? valueM : invertM + valueM);
  }
}
