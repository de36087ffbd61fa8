import proj4 from 'proj4';
import { METRES_PER_DEGREE, pointDistance } from '../network/geometry.js';
import type { Point } from '../network/types.js';
import { isKnownCrs, registeredProjections, transformer, WGS84 } from './crs.js';

/** Datums by name, with the codes that win where several have the same grid and ellipsoid. */
const CODES_OF_DATUM: [RegExp, RegExp][] = [
  [/amersfoort/i, /:28992$/],
  [/belge/i, /:31370$/],
  [/osgb|great.britain/i, /:27700$/],
  [/etrs|european.terrestrial/i, /:258\d\d$/],
  [/european.(datum.)?1950|ed.?50/i, /:230\d\d$/],
  [/north.american.(datum.)?1983/i, /:269\d\d$/],
  [/wgs.?(19)?84/i, /:32[67]\d\d$/],
];

const SAME_PLACE_M = 2;
const WGS84_RADIUS_M = 6_378_137;

const resolved = new Map<string, string>();

/**
 * The EPSG code of a projection in well-known text, or else the text itself. ESRI's `.prj` files
 * leave out the datum shift, so that taken at their word they land up to 200 m off.
 */
export function crsOfWellKnownText(text: string, sample: Point | undefined): string {
  const code = /(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]$/i.exec(text)?.[1];
  if (code && isKnownCrs(`EPSG:${code}`)) return `EPSG:${code}`;
  if (/web.mercator|pseudo.mercator/i.test(text)) return 'EPSG:3857';
  // A grid with a height datum wraps the grid's own text.
  const flat = text.replace(/^COMPD_CS\["[^"]*",\s*/, '').replace(/,\s*VERT_?CS\[.*$/s, '');
  if (flat !== text) return crsOfWellKnownText(flat, sample);
  if (!sample || !isKnownCrs(text)) return text;
  if (text.startsWith('GEO')) return text.includes(String(WGS84_RADIUS_M)) ? WGS84 : text;
  if (!resolved.has(text)) resolved.set(text, registeredTwin(text, sample) ?? text);
  return resolved.get(text)!;
}

function registeredTwin(text: string, sample: Point): string | undefined {
  const own = footprintOf(text, sample);
  if (!own) return undefined;
  const twins = registeredProjections()
    .filter(([, definition]) =>
      footprintOf(definition, sample)?.every((place, i) => isSamePlace(place, own[i])),
    )
    .map(([crs]) => crs);
  const preferred = CODES_OF_DATUM.find(([datum]) => datum.test(text))?.[1];
  const named = twins.find((crs) => preferred?.test(crs));
  if (named) return named;
  const places = twins.map((crs) => transformer(crs, WGS84)(sample));
  return places.every((place) => isSamePlace(place, places[0])) ? twins.at(0) : undefined;
}

/** Where a grid puts two points on its own ellipsoid, in degrees: before any datum shift. */
function footprintOf(definition: string, [x, y]: Point): Point[] | undefined {
  try {
    const grid = new proj4.Proj(definition) as InstanceType<typeof proj4.Proj> & {
      to_meter?: number;
    };
    const scale = grid.to_meter ?? 1;
    return [0, 10_000].map((offset) => {
      const place = grid.inverse({ x: (x + offset) * scale, y: (y + offset) * scale });
      return [(place.x * 180) / Math.PI, (place.y * 180) / Math.PI];
    });
  } catch {
    return undefined;
  }
}

function isSamePlace(a: Point, b: Point): boolean {
  return pointDistance(a, b) * METRES_PER_DEGREE < SAME_PLACE_M;
}
