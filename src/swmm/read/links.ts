import { quoted } from '../../base/errors.js';
import { highest, interpolate, sumOf } from '../../base/numbers.js';
import { bottomLevelM, heightM, wetSection } from '../../hydraulics/profile.js';
import {
  CRITICAL_WEIR_COEFFICIENT,
  type Pump,
  type Structure,
  type Weir,
} from '../../hydraulics/structure.js';
import type { LinkData } from '../../network/types.js';
import { levelHolding, type SwmmContext, type SwmmNode } from './context.js';
import { CrossSectionReader, manning } from './cross-sections.js';
import type { InpRow } from './inp-file.js';
import { raiseLid } from './nodes.js';

/** SWMM gives a structure no length. */
const STRUCTURE_LENGTH_M = 0;

/** A pump without a curve passes whatever reaches it. */
const IDEAL_PUMP_M3_PER_S = 1000;

/** A rating formula is sampled from 5 mm to 100 m, which follows a square root to within 0.2%. */
const RATING_HEADS_M = [0, ...Array.from({ length: 45 }, (_, i) => 0.005 * 1.25 ** i)];

/** A step in a pump's curve becomes a ramp of this height, so that a level can rest on it. */
const PUMP_STEP_M = 0.01;

const WEIR_TYPES = ['TRANSVERSE', 'SIDEFLOW', 'V-NOTCH', 'TRAPEZOIDAL', 'ROADWAY'] as const;
type WeirType = (typeof WEIR_TYPES)[number];

/** A weir whose width or coefficient changes with the head is matched at this one. */
const TYPICAL_WEIR_HEAD_M = 0.3;

/** For a road whose surface decides its coefficient: 3.0 in US units. */
const ROAD_COEFFICIENT = 1.66;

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
    describe: (row: InpRow, from: SwmmNode, to: SwmmNode) => Unplaced<Structure>,
  ): LinkData[] =>
    read(section, (row, from, to) => ({
      structures: [{ id: row.id, chainageM: 0, ...describe(row, from, to) }],
    }));

  return [
    ...read('CONDUIT', (row, from, to) => reader.conduit(row, from, to)),
    ...readStructures('PUMP', (row, from) => reader.pump(row, from)),
    ...readStructures('ORIFICE', (row, from, to) => reader.orifice(row, from, to)),
    ...readStructures('WEIR', (row, from, to) => reader.weir(row, from, to)),
    ...readStructures('OUTLET', (row, from, to) => reader.outlet(row, from, to)),
  ];
}

class LinkReader {
  private readonly sections: CrossSectionReader;
  private readonly losses: Map<string, InpRow[]>;
  private readonly hasElevationOffsets: boolean;
  private readonly isDynamicWave: boolean;

  constructor(private readonly context: SwmmContext) {
    this.sections = new CrossSectionReader(context);
    this.losses = context.file.grouped('LOSS');
    const offsets = context.file.option('LINK_OFFSETS');
    this.hasElevationOffsets =
      offsets?.choice(1, 'the value', ['DEPTH', 'ELEVATION']) === 'ELEVATION';
    this.isDynamicWave = ['DYNWAVE', 'DW'].includes(
      context.file.option('FLOW_ROUTING')?.keyword(1) ?? 'DW',
    );
  }

  conduit(row: InpRow, from: SwmmNode, to: SwmmNode): Partial<LinkData> {
    const { units } = this.context;
    const lengthM = row.positive(3, 'the length') * units.lengthM;
    const { profile, barrelCount, friction: ownFriction } = this.sections.of(row);
    const friction = profile && (ownFriction ?? manning(row.positive(4, 'the roughness')));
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
      hasFlapGate: losses?.keyword(4) === 'YES' || undefined,
      // SWMM holds each barrel to the limit.
      flowLimitM3PerS:
        Math.max(0, row.number(8, 'the maximum flow', 0)) * barrelCount * units.flowM3PerS ||
        undefined,
    };
  }

  pump(row: InpRow, from: SwmmNode): Unplaced<Structure> {
    const { lengthM } = this.context.units;
    const isIdeal = ['', '*'].includes(row.keyword(3));
    const [startM, stopM] = [5, 6].map(
      (index) => row.amount(index, 'a switching depth', 0) * lengthM,
    );
    const isIdle = row.keyword(4) === 'OFF' && startM === 0 && !this.isUnderControl(row);
    if (isIdle)
      this.context.warn(`${row.place} ${quoted(row.id)}: is off, and no depth or rule starts it`, {
        code: 'pumpNeverStarts',
        place: row.place,
        id: row.id,
      });
    return {
      type: 'pump',
      direction: isIdle ? 'none' : 'forward',
      ...(isIdeal ? { capacityM3PerS: IDEAL_PUMP_M3_PER_S } : this.pumpCurve(row, from)),
      ...(row.keyword(4) === 'OFF' && { isOff: true }),
      startLevelM: from.invertM + startM,
      stopLevelM: from.invertM + stopM,
    };
  }

  /** Types 1 and 2 go in steps by volume and depth, 3 and 5 by head, and 4 by depth. */
  private pumpCurve(row: InpRow, from: SwmmNode): Pick<Pump, 'capacityM3PerS' | 'curve'> {
    const { lengthM, flowM3PerS } = this.context.units;
    const { type, xs, ys } = this.context.curveNamed(row, 3);
    const capacityM3PerS = Math.max(0, highest(ys)) * flowM3PerS;
    if (ys.every((y) => y === ys[0]) || capacityM3PerS === 0) return { capacityM3PerS };
    const shares = ys.map((y) => Math.max(0, y) / highest(ys));
    if (/^PUMP[35]/.test(type))
      return { capacityM3PerS, curve: { by: 'head', xsM: xs.map((x) => x * lengthM), shares } };
    const xsM = xs.map((x) =>
      type === 'PUMP1' ? levelHolding(from, x * lengthM ** 3) : from.invertM + x * lengthM,
    );
    if (!/^PUMP[12]/.test(type)) return { capacityM3PerS, curve: { by: 'level', xsM, shares } };
    // Each flow holds up to its own point.
    const steps = {
      xsM: xsM.slice(1).flatMap((nextM, i) => [xsM[i], Math.min(xsM[i] + PUMP_STEP_M, nextM)]),
      shares: shares.slice(1).flatMap((next, i) => [shares[i], next]),
    };
    return { capacityM3PerS, curve: { by: 'level', ...steps } };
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
      direction: row.keyword(6) === 'YES' ? 'forward' : 'both',
      crestLevelM,
      crestWidthM: flowAreaM2 / openingM,
      gateLevelM: crestLevelM + openingM,
      dischargeCoefficient: row.amount(5, 'the discharge coefficient'),
    };
  }

  weir(row: InpRow, from: SwmmNode, to: SwmmNode): Unplaced<Structure> {
    const { lengthM } = this.context.units;
    const type = row.choice(3, 'the type', WEIR_TYPES);
    const section = this.sections.rowOf(row);
    const opening = section?.amount(2, 'a size') ?? 1;
    const head = Math.min(TYPICAL_WEIR_HEAD_M / lengthM, opening || Infinity);
    const coefficient = this.weirCoefficient(row, type, head);
    const crestLevelM = this.crestLevelM(row, 4, from, to);
    const topM = crestLevelM + opening * lengthM;
    raiseLid(from, topM);
    const canSurcharge = row.keyword(9) !== 'NO' && type !== 'ROADWAY';
    return {
      type: 'weir',
      isSharp: true,
      ...(opening > 0 && { heightM: opening * lengthM }),
      ...(section && opening > 0 && notchOf(row, type, section, head)),
      direction: row.keyword(6) === 'YES' ? 'forward' : 'both',
      crestLevelM,
      crestWidthM: (section ? levelCrestWidth(row, type, section, head) : 1) * lengthM,
      gateLevelM: canSurcharge && opening > 0 ? topM : undefined,
      dischargeCoefficient: (coefficient * Math.sqrt(lengthM)) / CRITICAL_WEIR_COEFFICIENT,
    };
  }

  /** In the file's units. */
  private weirCoefficient(row: InpRow, type: WeirType, head: number): number {
    if (
      type === 'ROADWAY' &&
      row.amount(10, 'the road width', 0) > 0 &&
      ['PAVED', 'GRAVEL'].includes(row.keyword(11))
    )
      return ROAD_COEFFICIENT / Math.sqrt(this.context.units.lengthM);
    if (['', '*'].includes(row.keyword(12))) return row.amount(5, 'the discharge coefficient');
    const { xs, ys } = this.context.curveNamed(row, 12);
    return interpolate(xs, ys, head);
  }

  outlet(row: InpRow, from: SwmmNode, to: SwmmNode): Unplaced<Structure> {
    const { lengthM, flowM3PerS } = this.context.units;
    const isTable = row.choice(4, 'the type', ['FUNCTIONAL', 'TABULAR']) === 'TABULAR';
    const sillLevelM = this.crestLevelM(row, 3, from, to);
    raiseLid(from, sillLevelM);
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
      sillLevelM,
      ...(!row.keyword(4).includes('HEAD') && { isByDepth: true }),
      headsM: xs.map((head) => head * lengthM),
      flowsM3PerS: ys.map((flow) => flow * flowM3PerS),
    };
  }

  private isUnderControl(pump: InpRow): boolean {
    return this.context.file.rows('CONTROL').some((rule) => rule.keyword(2) === pump.keyword(0));
  }

  /** SWMM's dynamic wave lifts a crest to the invert of the node below it. */
  private crestLevelM(row: InpRow, index: number, from: SwmmNode, to: SwmmNode): number {
    return Math.max(this.levelM(row, index, from), this.isDynamicWave ? to.invertM : -Infinity);
  }

  /** An offset as a level. As in SWMM, it is never below the node's invert. */
  private levelM(row: InpRow, index: number, { invertM }: SwmmNode): number {
    const valueM = row.number(index, 'the offset', -Infinity) * this.context.units.lengthM;
    return Math.max(invertM, this.hasElevationOffsets ? valueM : invertM + valueM);
  }
}

/**
 * The width of the plain crest that passes what a weir does, in the file's units: at `head`, or when
 * it is full if its sides slope.
 */
function levelCrestWidth(row: InpRow, type: WeirType, section: InpRow, head: number): number {
  const width = section.amount(3, 'a size');
  if (type === 'ROADWAY') return width;
  if (type === 'V-NOTCH') return width / 2;
  if (type === 'TRAPEZOIDAL') {
    const slope = (section.amount(4, 'a slope', 0) + section.amount(5, 'a slope', 0)) / 2;
    const [middle, ends] = [5, 8].map((index) => row.amount(index, 'the discharge coefficient', 0));
    return width + (middle > 0 ? (ends / middle) * slope * section.amount(2, 'a size') : 0);
  }
  const contracted = Math.max(0, width - 0.1 * row.amount(7, 'the end contractions', 0) * head);
  return type === 'SIDEFLOW' ? contracted ** 0.83 * head ** 0.17 : contracted;
}

function notchOf(
  row: InpRow,
  type: WeirType,
  section: InpRow,
  head: number,
): Pick<Weir, 'notchShare'> {
  if (type === 'V-NOTCH') return { notchShare: 1 };
  if (type !== 'TRAPEZOIDAL') return {};
  return {
    notchShare: 1 - section.amount(3, 'a size') / levelCrestWidth(row, type, section, head) || 0,
  };
}
