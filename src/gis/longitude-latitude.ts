import type { Point } from '../network/types.js';
import { transformer, WGS84 } from './crs.js';

/** About 3 mm, and below the last printed digit. */
const TOLERANCE_DEGREES = 3e-8;

/** Where a fit is checked, from -1 to 1 across its box. A cubic strays most near these. */
const CHECKS = [-0.75, 0, 0.75];
const KNOTS = [-1, -1 / 3, 1 / 3, 1];

/**
 * Longitudes and latitudes for GeoJSON; NaN where a node has no place. Over a city a projection is
 * so smooth that a bicubic through 16 exact points serves, at a fraction of the cost.
 */
export function toLongitudeLatitude(
  crs: string,
  { x, y }: { x: Float64Array; y: Float64Array },
): { longitude: Float64Array; latitude: Float64Array } {
  const exact = transformer(crs, WGS84);
  const [across, up] = [spanOf(x), spanOf(y)];
  const exactAt = (u: number, v: number): Point =>
    exact([across.middle + u * across.half, up.middle + v * up.half]);
  const [longitudeAt, latitudeAt] = [0, 1].map((axis) => bicubic((u, v) => exactAt(u, v)[axis]));
  const isSmooth = CHECKS.every((u) =>
    CHECKS.every((v) => {
      const [longitude, latitude] = exactAt(u, v);
      return (
        Math.hypot(longitudeAt(u, v) - longitude, latitudeAt(u, v) - latitude) < TOLERANCE_DEGREES
      );
    }),
  );

  const longitude = new Float64Array(x.length);
  const latitude = new Float64Array(x.length);
  if (!isSmooth) {
    for (let i = 0; i < x.length; i++) [longitude[i], latitude[i]] = exact([x[i], y[i]]);
    return { longitude, latitude };
  }
  for (let i = 0; i < x.length; i++) {
    const u = (x[i] - across.middle) / across.half;
    const v = (y[i] - up.middle) / up.half;
    longitude[i] = longitudeAt(u, v);
    latitude[i] = latitudeAt(u, v);
  }
  return { longitude, latitude };
}

function spanOf(values: Float64Array): { middle: number; half: number } {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return { middle: (least + most) / 2, half: (most - least) / 2 || 1 };
}

function bicubic(f: (u: number, v: number) => number): (u: number, v: number) => number {
  const rows = KNOTS.map((v) => cubicThrough(KNOTS.map((u) => f(u, v))));
  const c = Float64Array.from(
    [0, 1, 2, 3].flatMap((power) => cubicThrough(rows.map((row) => row[power]))),
  );
  return (u, v) => {
    let value = 0;
    for (let i = 12; i >= 0; i -= 4)
      value = value * u + c[i] + v * (c[i + 1] + v * (c[i + 2] + v * c[i + 3]));
    return value;
  };
}

/** The coefficients, lowest power first, of the cubic with these values at the knots. */
function cubicThrough([a, b, c, d]: number[]): number[] {
  return [
    (9 * (b + c) - a - d) / 16,
    (27 * (c - b) + a - d) / 16,
    (9 * (a - b - c + d)) / 16,
    (9 * (d - a) + 27 * (b - c)) / 16,
  ];
}
