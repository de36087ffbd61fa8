import { inputError, quoted } from '../../base/errors.js';
import type { Geometry } from './wkb.js';

const TYPES = ['Point', 'LineString', 'Polygon'].flatMap((type) => [type, `Multi${type}`]);

const START =
  /^(?:SRID=(\d+);\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON))\s*(?:ZM?|M)?\s*(?=\(|EMPTY$)/i;

export function isWktGeometry(text: string): boolean {
  return START.test(text);
}

/** The EPSG code that PostGIS puts in front of a geometry. */
export function projectionOfWkt(text: string): string | undefined {
  const code = Number(START.exec(text)?.[1]);
  return code > 0 ? `EPSG:${code}` : undefined;
}

/** A geometry in well-known text, as `LINESTRING (0 0, 5 1)`. */
export function readWkt(text: string, place: string): Geometry {
  const fail = (): never => {
    throw inputError(place).badValue(`${quoted(text)} is no point, line or polygon in WKT`);
  };
  const [start, , word] = START.exec(text) ?? fail();
  const type = TYPES.find((name) => name.toUpperCase() === word.toUpperCase())!;
  const body = text.slice(start.length);
  if (!body.startsWith('(')) return { type, coordinates: [] };

  // Each position becomes a list, and then the whole is JSON. Points may have brackets of their own.
  const bare = type.endsWith('Point') ? `(${body.replace(/[()]/g, '')})` : body;
  const json = bare.replace(/[()]|[^(),]+/g, (token) => {
    if (token === '(' || token === ')') return token === '(' ? '[' : ']';
    return token.trim() && JSON.stringify(token.trim().split(/\s+/).map(Number));
  });
  if (!body.endsWith(')')) fail();
  try {
    const lists = JSON.parse(json) as unknown[];
    return { type, coordinates: type !== 'Point' ? lists : lists.length === 1 ? lists[0] : fail() };
  } catch {
    return fail();
  }
}
