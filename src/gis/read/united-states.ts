import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import type { Point } from '../../network/types.js';

/** A rough outline of the 48 states, clockwise from the Pacific. Within a few kilometres of a border it may err. */
const OUTLINE = `-126,48.4 -123.2,48.2 -123.1,49 -95,49 -89.5,48 -84.4,46.5 -82.4,45.3 -82.43,42.95
  -82.6,42.5 -83.08,42.32 -83.15,42 -82.5,41.7 -78.92,42.85 -79.1,43.5 -76.8,43.6 -74.8,45 -71.5,45
  -69.2,47.4 -67.8,47.1 -67.8,45.7 -66.9,44.7 -69,40 -79.8,27 -79.8,24.2 -97.4,25.88 -99.1,26.4
  -99.55,27.5 -101.4,29.8 -103.2,29 -106.5,31.75 -108.2,31.78 -108.2,31.33 -111,31.33 -114.8,32.5
  -114.7,32.72 -117.12,32.54 -126,32`
  .split(/\s+/)
  .map((corner) => corner.split(',').map(Number));

export function isInUnitedStates([longitude, latitude]: Point): boolean {
  const isInAlaskaOrHawaii = longitude < -141 && latitude > 18;
  return (
    isInAlaskaOrHawaii ||
    booleanPointInPolygon([longitude, latitude], {
      type: 'Polygon',
      coordinates: [[...OUTLINE, OUTLINE[0]]],
    })
  );
}
