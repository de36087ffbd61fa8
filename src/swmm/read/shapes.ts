// The cross-sections that SWMM works out from a shape and its sizes.
import { clamp, mean } from '../../base/numbers.js';
import { type Profile, wetSection } from '../../hydraulics/profile.js';
import { chordM, oval, sampleLevels, tableProfile } from '../../hydraulics/shapes.js';
import type { Point } from '../../network/types.js';
import type { Curve, SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';
import { STANDARD_SIZES } from './standard-sizes.js';
import { FOOT_M } from './units.js';

/** Shapes that follow from their height: area over height², hydraulic radius over height, and where they are widest. */
const STANDARD_SHAPES = {
  EGG: [0.5105, 0.1931, 0.64],
  HORSESHOE: [0.8293, 0.2538, 0.5],
  GOTHIC: [0.6554, 0.2269, 0.45],
  CATENARY: [0.70277, 0.23172, 0.25],
  SEMIELLIPTICAL: [0.785, 0.242, 0.15],
  BASKETHANDLE: [0.7862, 0.2464, 0.2],
  SEMICIRCULAR: [1.2697, 0.2946, 0.15],
};
/** An ellipse has these over its shorter axis, whatever its other axis is said to be. */
const ELLIPSE = { area: 1.2692, radius: 0.3061, widest: 0.5 };
/** An arch has its area over height times width, and its radius over its height. */
const ARCH = { area: 0.7879, radius: 0.2991, widest: 0.28 };
/** An ellipse is told of if its axes would give it an area that differs by more than this share. */
const ELLIPSE_TOLERANCE = 0.1;

export const SHAPES = [
  ...(['CIRCULAR', 'FORCE_MAIN', 'FILLED_CIRCULAR', 'RECT_CLOSED', 'RECT_OPEN'] as const),
  ...([
    'TRAPEZOIDAL',
    'TRIANGULAR',
    'PARABOLIC',
    'POWER',
    'RECT_TRIANGULAR',
    'RECT_ROUND',
  ] as const),
  ...(['MODBASKETHANDLE', 'HORIZ_ELLIPSE', 'VERT_ELLIPSE', 'ARCH', 'CUSTOM'] as const),
  ...(Object.keys(STANDARD_SHAPES) as (keyof typeof STANDARD_SHAPES)[]),
];
type ShapeName = (typeof SHAPES)[number];

export interface Shape {
  profile: Profile;
  /** When full, where SWMM does not take it from this outline. */
  hydraulicRadiusM?: number;
  /** An ellipse whose two axes do not fit the area that SWMM gives it. */
  isOddEllipse?: boolean;
}

/** `row` is its line in [XSECTIONS]. */
export function readShape(context: SwmmContext, row: InpRow, name: ShapeName, id: string): Shape {
  const { lengthM } = context.units;
  const heightM = row.positive(2, 'the height') * lengthM;
  const widthM = (): number => row.positive(3, 'the width') * lengthM;
  const table = (levelsM: number[], widthsM: number[], isClosed: boolean): Shape => ({
    profile: tableProfile(id, levelsM, widthsM, isClosed),
  });

  switch (name) {
    case 'CIRCULAR':
    case 'FORCE_MAIN':
      return { profile: { id, shape: 'circle', diameterM: heightM } };
    case 'FILLED_CIRCULAR': {
      const sedimentM = row.atLeastZero(3, 'the sediment', 0) * lengthM;
      if (sedimentM >= heightM) row.fault('the sediment fills the whole pipe');
      const levelsM = sampleLevels(sedimentM, heightM);
      const { profile } = table(
        levelsM,
        levelsM.map((z) => chordM(heightM, z)),
        true,
      );
      // SWMM takes the width of the bed at about twice the sediment's depth.
      const bedM = chordM(heightM, (2 * sedimentM * heightM) / (heightM + sedimentM));
      const { flowAreaM2, perimeterM } = wetSection(profile);
      return {
        profile,
        hydraulicRadiusM: flowAreaM2 / (perimeterM - chordM(heightM, sedimentM) + bedM),
      };
    }
    case 'RECT_CLOSED':
      return { profile: { id, shape: 'rectangle', widthM: widthM(), heightM, isClosed: true } };
    case 'RECT_OPEN': {
      const wallCount = 2 - clamp(row.number(4, 'the sides removed', 0), 0, 2);
      return {
        profile: { id, shape: 'rectangle', widthM: widthM(), heightM, isClosed: false },
        hydraulicRadiusM: (widthM() * heightM) / (widthM() + wallCount * heightM),
      };
    }
    case 'TRAPEZOIDAL': {
      const [bottom, left, right] = [3, 4, 5].map((index) => row.amount(index, 'a size', 0));
      if (bottom + left + right === 0) row.fault('the trapezoid has no width');
      const widthsM = [bottom * lengthM, bottom * lengthM + heightM * (left + right)];
      const perimeterM = widthsM[0] + heightM * (Math.hypot(1, left) + Math.hypot(1, right));
      return {
        ...table([0, heightM], widthsM, false),
        hydraulicRadiusM: (mean(widthsM) * heightM) / perimeterM,
      };
    }
    case 'TRIANGULAR':
      return table([0, heightM], [0, widthM()], false);
    case 'PARABOLIC':
    case 'POWER': {
      const exponent = name === 'POWER' ? row.positive(4, 'the exponent') : 2;
      const levelsM = sampleLevels(0, heightM);
      return table(
        levelsM,
        levelsM.map((z) => widthM() * (z / heightM) ** (1 / exponent)),
        false,
      );
    }
    case 'RECT_TRIANGULAR': {
      const triangleM = Math.min(row.amount(4, 'a size', 0) * lengthM, heightM);
      return table([0, triangleM, heightM], [0, widthM(), widthM()], true);
    }
    case 'RECT_ROUND':
    case 'MODBASKETHANDLE': {
      // A rectangle with a circular bottom, or the same upside down.
      const radiusM = Math.max(row.number(4, 'the radius', 0) * lengthM, widthM() / 2);
      const arcM = radiusM - Math.sqrt(radiusM ** 2 - (widthM() / 2) ** 2);
      const depthsM = [...sampleLevels(0, Math.min(arcM, heightM)), heightM];
      const widthsM = depthsM.map((d) => chordM(2 * radiusM, Math.min(d, arcM)));
      return name === 'RECT_ROUND'
        ? table(depthsM, widthsM, true)
        : table(depthsM.map((d) => heightM - d).reverse(), widthsM.reverse(), true);
    }
    case 'HORIZ_ELLIPSE':
    case 'VERT_ELLIPSE':
    case 'ARCH':
      return ellipseOrArch(row, name, id, lengthM);
    case 'CUSTOM': {
      const points = customPoints(context.curveNamed(row, 3));
      return table(
        points.map(([z]) => z * heightM),
        points.map(([, w]) => w * heightM),
        true,
      );
    }
    default: {
      const [area, radius, widest] = STANDARD_SHAPES[name];
      return {
        profile: oval(id, heightM, area * heightM ** 2, widest),
        hydraulicRadiusM: radius * heightM,
      };
    }
  }
}

/** A size code overrides the sizes, and a height without a width is a code. */
function ellipseOrArch(
  row: InpRow,
  name: keyof typeof STANDARD_SIZES,
  id: string,
  unitM: number,
): Shape {
  const [height, width] = [row.number(2, 'the height'), row.number(3, 'the width', 0)];
  const code = width === 0 ? height : row.number(4, 'the size code', 0);
  const { area, radius, widest } = name === 'ARCH' ? ARCH : ELLIPSE;
  if (code > 0) {
    const sizes = STANDARD_SIZES[name];
    const size = sizes[Math.floor(code) - 1];
    if (!size)
      row.fault(
        `the size code ${code} is unknown; use 1 to ${sizes.length}, or a height and a width with a code of 0`,
      );
    const [heightIn, areaFt2, radiusFt] = size ?? sizes[0];
    return {
      profile: oval(id, (heightIn * FOOT_M) / 12, areaFt2 * FOOT_M ** 2, widest),
      hydraulicRadiusM: radiusFt * FOOT_M,
    };
  }
  const [heightM, widthM] = [height * unitM, row.amount(3, 'the width') * unitM];
  const axisM = name === 'VERT_ELLIPSE' ? widthM : heightM;
  const areaM2 = area * axisM * (name === 'ARCH' ? widthM : axisM);
  return {
    profile: oval(id, heightM, areaM2, widest),
    hydraulicRadiusM: radius * axisM,
    isOddEllipse: Math.abs(((Math.PI / 4) * heightM * widthM) / areaM2 - 1) > ELLIPSE_TOLERANCE,
  };
}

/** Widths by height, from 0 to 1. SWMM moves the first point past 1 down to 1, and reads no further. */
function customPoints({ xs, ys }: Curve): Point[] {
  const below = xs.flatMap((x, i): Point[] => (x < 1 ? [[x, ys[i]]] : []));
  const top: Point = [1, ys.at(below.length) ?? ys.at(-1)!];
  return xs[0] > 0 ? [[0, 0], ...below, top] : [...below, top];
}
