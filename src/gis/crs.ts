import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import proj4 from 'proj4';
import { inputError, quoted } from '../base/errors.js';
import { highest, lowest } from '../base/numbers.js';
import { pointDistance } from '../network/geometry.js';
import type { Point } from '../network/types.js';

export const WGS84 = 'EPSG:4326';

/** Systems with a height, by the projection in them: the Dutch, Belgian and British ones. */
const HORIZONTAL_PARTS = new Map([
  [7415, 28992],
  [6190, 31370],
  [8370, 3812],
  [7405, 27700],
]);

type Transform = (point: Point) => Point;

/** `EPSG:n` from `28992`, `epsg:28992` or an OGC name. A PROJ string stays as it is. */
export function normalizeCrs(text: string): string {
  const code = /^(?:.*EPSG[:/]+(?:[\d.]+[:/])?)?\s*(\d+)$/i.exec(text.trim())?.[1];
  const crs = /CRS:?84$/i.test(text)
    ? WGS84
    : code
      ? `EPSG:${HORIZONTAL_PARTS.get(Number(code)) ?? Number(code)}`
      : text.trim();
  definitionOf(crs);
  return crs;
}

export function isKnownCrs(crs: string): boolean {
  try {
    return definitionOf(crs) !== '';
  } catch {
    return false;
  }
}

let registerBytes: Buffer | undefined;

function readRegister(): Buffer {
  return (registerBytes ??= readFileSync(
    createRequire(import.meta.url).resolve('proj4js-definitions/proj4js-definitions.json'),
  ));
}

export function registeredProjections(): [crs: string, definition: string][] {
  return JSON.parse(readRegister().toString()) as [string, string][];
}

export function isWellKnownText(crs: string): boolean {
  return /^(PROJ|GEOG|GEOD)CR?S\s*\[/.test(crs);
}

/** Searches the register of `["EPSG:n","definition"]` pairs, which is faster than parsing it. */
function registeredDefinition(crs: string): string | undefined {
  const register = readRegister();
  const start = /^EPSG:\d+$/.test(crs) ? register.indexOf(`["${crs}",`) : -1;
  if (start < 0) return undefined;
  return (
    JSON.parse(register.toString('utf8', start, register.indexOf('"]', start) + 2)) as string[]
  )[1];
}

function definitionOf(crs: string): string {
  const definition =
    crs.includes('+proj=') || isWellKnownText(crs) ? crs : registeredDefinition(crs);
  try {
    if (definition !== undefined && proj4(definition)) return definition;
  } catch {
    // Falls through to the message for a projection that is not known.
  }
  throw inputError().badProjection(
    `The projection ${quoted(crs)} is unknown; write it as in EPSG:28992, or as a PROJ string`,
  );
}

export function isGeographic(crs: string): boolean {
  return /\+proj=(longlat|latlong)|^GEO[GD]CR?S/.test(definitionOf(crs));
}

export function transformer(from: string, to: string): Transform {
  if (from === to) return (point) => point;
  const converter = proj4(definitionOf(from), definitionOf(to));
  return ([x, y]) => {
    if (!Number.isFinite(x + y)) return [NaN, NaN];
    const result = converter.forward({ x, y });
    return [result?.x ?? NaN, result?.y ?? NaN];
  };
}

/** The UTM zone of a place, as a projection in metres for a network that came in degrees. */
export function utmZoneAt([longitude, latitude]: Point): string {
  const zone = (Math.floor((longitude + 180) / 6) % 60) + 1;
  return `EPSG:${(latitude >= 0 ? 32600 : 32700) + zone}`;
}

/** Metres on the ground per map unit at a place: 0.69 for Web Mercator in the Alps. */
export function metresPerUnit(crs: string, [x, y]: Point): number {
  const [longitude, latitude] = transformer(crs, WGS84)([x, y]);
  const local = `+proj=tmerc +lon_0=${longitude} +lat_0=${latitude} +datum=WGS84`;
  const toLocal = transformer(crs, local);
  const [here, there] = [toLocal([x, y]), toLocal([x + 1, y])];
  return pointDistance(there, here);
}

/** A city spans less than this in degrees, and a small model on a local grid more in metres. */
export const MOST_DEGREES_ACROSS = 3;

export function refuseDegreesAsMetres(path: string, crs: string, points: Point[]): void {
  if (!looksLikeDegrees(points) || isGeographic(crs)) return;
  const span = (axis: number): number => {
    const values = points.map((point) => point[axis]);
    return highest(values) - lowest(values);
  };
  const across = Math.max(span(0), span(1));
  if (across > 0 && across < MOST_DEGREES_ACROSS)
    throw inputError(path).badProjection(
      `its coordinates look like degrees, but it declares the projected ${crs}; correct its projection`,
    );
}

export function looksLikeDegrees(points: Point[]): boolean {
  return points.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90);
}
