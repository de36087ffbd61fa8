// Storage units, as chambers.
import { MOST_MAGNITUDE } from '../../base/limits.js';
import { interpolate } from '../../base/numbers.js';
import { type Chamber, chamberVolumeM3, lidLevelM } from '../../hydraulics/chamber.js';
import type { Curve, SwmmContext, SwmmNode } from './context.js';
import type { InpRow } from './inp-file.js';

/** A storage shape that is a formula is sampled at this many depths. */
const SHAPE_SAMPLES = 10;
const SHAPES = ['FUNCTIONAL', 'TABULAR', 'CYLINDRICAL', 'CONICAL', 'PARABOL', 'PYRAMIDAL'] as const;

export function basin(
  context: SwmmContext,
  row: InpRow,
  invertM: number,
  leastAreaM2: number,
): Chamber {
  const { lengthM } = context.units;
  const shape = row.choice(4, 'the shape', SHAPES);
  const isTable = shape === 'TABULAR';
  const surcharge = row.number(isTable ? 6 : 8, 'the surcharge depth', 0);
  // SWMM floods a basin at its depth plus its surcharge depth, also where that is negative.
  const depth = Math.max(0, row.atLeastZero(2, 'the depth') + Math.min(surcharge, 0));
  const curve = isTable ? context.curveNamed(row, 5) : undefined;
  const areaAt = curve ? (d: number) => areaOnCurve(curve, d) : areaFormula(row, shape);
  const inner =
    curve?.xs ?? Array.from({ length: SHAPE_SAMPLES }, (_, i) => (depth * i) / SHAPE_SAMPLES);
  const isPrism = [0, ...inner.filter((d) => d < depth)].every((d) => areaAt(d) === areaAt(depth));
  const depths = [0, ...(isPrism ? [] : inner.filter((d) => d > 0 && d < depth)), depth];
  if (!depths.every((d) => Math.abs(areaAt(d)) <= MOST_MAGNITUDE))
    row.fault('its shape gives an area without bounds; check its parameters');
  const surchargeM = surcharge * lengthM;
  return {
    id: row.id,
    levelsM: depths.map((d) => invertM + d * lengthM),
    areasM2: depths.map((d) =>
      Math.max(areaAt(d) * lengthM ** 2, isPrism && areaAt(d) === 0 ? leastAreaM2 : 0),
    ),
    interpolation: 'linear',
    streetAreaM2: 0,
    ...(surchargeM > 0 && { surchargeM }),
  };
}

/** As in SWMM, a curve starts from no area, and goes on widening past its last point. */
function areaOnCurve({ xs, ys }: Curve, depth: number): number {
  if (depth < xs[0]) return (ys[0] * depth) / xs[0];
  const last = xs.length - 1;
  if (depth <= xs[last] || last === 0) return interpolate(xs, ys, depth);
  const slope = (ys[last] - ys[last - 1]) / (xs[last] - xs[last - 1]);
  return ys[last] + (Number.isFinite(slope) && slope > 0 ? slope * (depth - xs[last]) : 0);
}

/** The plan area at a depth, in the file's units. */
function areaFormula(row: InpRow, shape: (typeof SHAPES)[number]): (depth: number) => number {
  const [a, b, c] = [5, 6, 7].map((index) => row.number(index, 'a shape parameter', 0));
  switch (shape) {
    case 'CYLINDRICAL':
      return () => (Math.PI * a * b) / 4;
    case 'CONICAL':
      return (d) => (Math.PI * (b / a) * (a + 2 * c * d) ** 2) / 4;
    case 'PARABOL':
      return (d) => (Math.PI * a * b * d) / (4 * c);
    case 'PYRAMIDAL':
      return (d) => (a + 2 * c * d) * (b + 2 * c * d);
    default:
      // A negative exponent would make the floor infinitely wide.
      return (d) =>
        a * (b < 0 ? Math.max(d, row.number(2, 'the depth') / SHAPE_SAMPLES) : d) ** b + c;
  }
}

export function splitOffStreet(chamber: Chamber): void {
  if (chamber.levelsM.length < 4) return;
  chamber.levelsM.splice(-2);
  [chamber.streetAreaM2] = chamber.areasM2.splice(-2);
}

/** The level at which SWMM has a node hold a volume. */
export function levelHolding({ data, invertM, wetWellM3 }: SwmmNode, volumeM3: number): number {
  if (Number.isNaN(volumeM3)) return NaN;
  const chamber = data.chambers?.[0];
  if (!chamber || volumeM3 <= 0) return invertM;
  let [lowM, highM] = [invertM, lidLevelM(chamber)];
  if (wetWellM3) return invertM + ((highM - invertM) * volumeM3) / wetWellM3;
  for (let i = 0; i < 40; i++) {
    const middleM = (lowM + highM) / 2;
    if (chamberVolumeM3(chamber, middleM) < volumeM3) lowM = middleM;
    else highM = middleM;
  }
  return highM;
}
