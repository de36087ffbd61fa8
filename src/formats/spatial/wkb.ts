import { inputError } from '../../base/errors.js';
import { MOST_NESTING } from '../../base/limits.js';

/** A geometry as GeoJSON spells it. */
export interface Geometry {
  type: string;
  coordinates: unknown;
}

/** By type code. A curve counts as the line through its points. */
const TYPES: Record<number, string> = {
  1: 'Point',
  2: 'LineString',
  3: 'Polygon',
  4: 'MultiPoint',
  5: 'MultiLineString',
  6: 'MultiPolygon',
  8: 'LineString',
  9: 'LineString',
  10: 'Polygon',
  11: 'MultiLineString',
  12: 'MultiPolygon',
};
const [POINT, LINE, POLYGON, COLLECTION, ARCS, COMPOUND_CURVE] = [1, 2, 3, 7, 8, 9];

/** Decodes ISO well-known binary, without its heights and measures. A mixed collection gives null. */
export function readWkb(bytes: Uint8Array, place: string): Geometry | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let offset = 0;
  const advance = (byteCount: number): number => {
    if (offset + byteCount > bytes.length)
      throw inputError(place).cutShort('its geometry is damaged: it is cut short');
    return (offset += byteCount) - byteCount;
  };

  function geometry(depth: number): Geometry | null {
    if (depth > MOST_NESTING)
      throw inputError(place).overLimit(
        `its geometry is nested over the limit of ${MOST_NESTING} levels`,
      );
    const isLittleEndian = view.getUint8(advance(1)) === 1;
    const integer = (): number => view.getUint32(advance(4), isLittleEndian);
    const code = integer();
    const kind = code % 1000;
    const dimensions = [2, 3, 3, 4].at(Math.floor(code / 1000));
    if (kind === COLLECTION) return null;
    if (!dimensions || !(kind in TYPES))
      throw inputError(place).wrongFormat(`geometry type ${code} is not a point, line or polygon`);

    const point = (): number[] => {
      const at = advance(8 * dimensions);
      return [view.getFloat64(at, isLittleEndian), view.getFloat64(at + 8, isLittleEndian)];
    };
    const listOf = <T>(item: () => T): T[] => {
      const items: T[] = [];
      for (let left = integer(); left > 0; left--) items.push(item());
      return items;
    };
    const coordinates = (): unknown => {
      // An empty point is written as NaN.
      if (kind === POINT) return point().filter((value) => !Number.isNaN(value));
      if (kind === LINE || kind === ARCS) return listOf(point);
      if (kind === POLYGON) return listOf(() => listOf(point));
      const parts = listOf(() => geometry(depth + 1)?.coordinates);
      return kind === COMPOUND_CURVE ? parts.flat() : parts;
    };
    return { type: TYPES[kind], coordinates: coordinates() };
  }
  return geometry(1);
}
