import { extname } from 'node:path';
import { readPolyfile } from '../formats/polyfile.js';
import type { Point } from '../network/types.js';
import { looksLikeDegrees, normalizeCrs, transformer, WGS84 } from './crs.js';
import { readGeoJson } from './geojson.js';
import { type Layer, mapShape, pointsOf } from './layer.js';

/** Reads a GeoJSON or Deltares `.pol` file, with its coordinates in `crs` where that is known. */
export function readLayer(path: string, crs: string | undefined): Layer {
  const layer = extname(path).toLowerCase() === '.pol' ? readPolygonFile(path) : readGeoJson(path);
  if (crs === undefined) return layer;

  // GeoJSON is in degrees by its standard, but files in metres that do not say so are common.
  const isInDegrees = looksLikeDegrees(layer.features.flatMap(({ shape }) => pointsOf(shape)));
  const declared = layer.crs === undefined ? undefined : normalizeCrs(layer.crs);
  const own = declared === undefined || declared === WGS84 ? (isInDegrees ? WGS84 : crs) : declared;
  const move = transformer(own, crs);
  const features = layer.features.map((feature) => ({
    ...feature,
    shape: feature.shape && mapShape(feature.shape, move),
  }));
  return { path, crs, features };
}

function readPolygonFile(path: string): Layer {
  return {
    path,
    features: readPolyfile(path).map(({ name, points }) => ({
      shape: { type: 'polygons', polygons: [[points.map(({ values: [x, y] }): Point => [x, y])]] },
      properties: { rg_id: name },
    })),
  };
}
