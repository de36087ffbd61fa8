import { Faults, inputError } from '../base/errors.js';
import { readFilledText, readJson } from '../formats/text/files.js';
import type { Point } from '../network/types.js';
import type { Layer, LayerFeature, Shape } from './layer.js';

interface GeoJsonObject {
  type?: unknown;
  id?: unknown;
  features?: unknown;
  geometry?: GeoJsonObject | null;
  coordinates?: unknown;
  properties?: Record<string, unknown> | null;
  crs?: { properties?: { name?: unknown } };
}

/** Reads a feature collection, one feature or a bare geometry. */
export function readGeoJson(path: string, text = readFilledText(path)): Layer {
  const root = (readJson(path, withoutNaN(text)) ?? {}) as GeoJsonObject;
  if (typeof root.type !== 'string')
    throw inputError(path).missingData('not GeoJSON: it has no type');
  const single = root.type === 'Feature' ? root : { geometry: root };
  const features = (
    Array.isArray(root.features) ? root.features : [single]
  ) as (GeoJsonObject | null)[];
  const crs = root.crs?.properties?.name;
  const faults = new Faults();
  const layer = {
    path,
    crs: typeof crs === 'string' ? crs : undefined,
    features: features.map((feature, i): LayerFeature => ({
      id: ['string', 'number'].includes(typeof feature?.id) ? String(feature!.id) : undefined,
      shape: faults.attempt(() => toShape(feature?.geometry, `${path}: feature ${i + 1}`)),
      properties: feature?.properties ?? {},
    })),
  };
  faults.throwIfAny();
  return layer;
}

/** Python writes a missing number as a bare NaN, which JSON does not allow. */
function withoutNaN(text: string): string {
  if (!text.includes('NaN')) return text;
  // A string may lack its end, or else each quotation mark in a cut file would start a new search.
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|NaN/g, (token) =>
    token === 'NaN' ? 'null' : token,
  );
}

export function toShape(
  geometry: GeoJsonObject | null | undefined,
  place: string,
): Shape | undefined {
  const fail = (): never => {
    throw inputError(place).badValue(`its coordinates do not fit a ${String(geometry?.type)}`);
  };
  const listOf =
    <T>(item: (value: unknown) => T) =>
    (value: unknown): T[] =>
      Array.isArray(value) ? value.map(item) : fail();
  const point = (value: unknown): Point => {
    const [x, y] = listOf((coordinate) => coordinate)(value);
    return Number.isFinite(x) && Number.isFinite(y) ? [x as number, y as number] : fail();
  };
  const line = listOf(point);
  const rings = listOf(line);

  const { type, coordinates } = geometry ?? {};
  if (Array.isArray(coordinates) && coordinates.length === 0) return undefined;
  switch (type) {
    case 'Point':
      return { type: 'points', points: [point(coordinates)] };
    case 'MultiPoint':
      return { type: 'points', points: line(coordinates) };
    case 'LineString':
      return { type: 'lines', lines: [line(coordinates)] };
    case 'MultiLineString':
      return { type: 'lines', lines: rings(coordinates) };
    case 'Polygon':
      return { type: 'polygons', polygons: [rings(coordinates)] };
    case 'MultiPolygon':
      return { type: 'polygons', polygons: listOf(rings)(coordinates) };
    default:
      return undefined;
  }
}
