import { interpolate } from '../../base/numbers.js';
import { CRITICAL_WEIR_COEFFICIENT, type Weir } from '../../hydraulics/structure.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';

const WEIR_TYPES = ['TRANSVERSE', 'SIDEFLOW', 'V-NOTCH', 'TRAPEZOIDAL', 'ROADWAY'] as const;
type WeirType = (typeof WEIR_TYPES)[number];

/** A weir whose width or coefficient changes with the head is matched at this one. */
const TYPICAL_WEIR_HEAD_M = 0.3;

/** For a road whose surface decides its coefficient: 3.0 in US units. */
const ROAD_COEFFICIENT = 1.66;

/** `section` is its line in [XSECTIONS]. */
export function readWeir(
  context: SwmmContext,
  row: InpRow,
  section: InpRow | undefined,
  crestLevelM: number,
): Omit<Weir, 'id' | 'chainageM'> {
  const { lengthM } = context.units;
  const type = row.choice(3, 'the type', WEIR_TYPES);
  const opening = section?.amount(2, 'a size') ?? 1;
  const head = Math.min(TYPICAL_WEIR_HEAD_M / lengthM, opening || Infinity);
  const coefficient = weirCoefficient(context, row, type, head);
  const topM = crestLevelM + opening * lengthM;
  const canSurcharge = !row.is(9, 'NO') && type !== 'ROADWAY';
  return {
    type: 'weir',
    isSharp: true,
    ...(opening > 0 && { heightM: opening * lengthM }),
    ...(section && opening > 0 && notchOf(row, type, section, head)),
    direction: row.is(6, 'YES') ? 'forward' : 'both',
    crestLevelM,
    crestWidthM: (section ? levelCrestWidth(row, type, section, head) : 1) * lengthM,
    gateLevelM: canSurcharge && opening > 0 ? topM : undefined,
    dischargeCoefficient: (coefficient * Math.sqrt(lengthM)) / CRITICAL_WEIR_COEFFICIENT,
  };
}

/** In the file's units. */
function weirCoefficient(context: SwmmContext, row: InpRow, type: WeirType, head: number): number {
  if (
    type === 'ROADWAY' &&
    row.amount(10, 'the road width', 0) > 0 &&
    ['PAVED', 'GRAVEL'].includes(row.keyword(11))
  )
    return ROAD_COEFFICIENT / Math.sqrt(context.units.lengthM);
  if (row.keyword(12) === '' || row.is(12, '*')) return row.amount(5, 'the discharge coefficient');
  const { xs, ys } = context.curveNamed(row, 12);
  return interpolate(xs, ys, head);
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
