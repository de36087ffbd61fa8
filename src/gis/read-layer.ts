import { inputError, quoted, someOf } from '../base/errors.js';
import {
  isGeographic,
  looksLikeDegrees,
  normalizeCrs,
  refuseDegreesAsMetres,
  transformer,
  WGS84,
} from './crs.js';
import { layersIn } from './layer-files.js';
import { type Layer, mapShape, pointsOf } from './layer.js';

/**
 * Reads a file of polygons, with its coordinates in `crs` where that is known. `city.gpkg#zones`
 * picks a layer of a GeoPackage, a zip archive or a workbook.
 */
export async function readLayer(path: string, crs: string | undefined): Promise<Layer> {
  const layer = await pickLayer(path);
  if (crs === undefined) return layer;

  const points = layer.features.flatMap(({ shape }) => pointsOf(shape));
  // Files in metres that say nothing, or that claim degrees, are common.
  const isInDegrees = looksLikeDegrees(points);
  const declared = declaredCrs(layer) ?? WGS84;
  refuseDegreesAsMetres(path, declared, points);
  return reproject(layer, isGeographic(declared) && !isInDegrees ? crs : declared, crs);
}

function declaredCrs({ path, crs }: Layer): string | undefined {
  try {
    return crs === undefined ? undefined : normalizeCrs(crs);
  } catch {
    throw inputError(path).badProjection(
      `its projection ${quoted(crs!)} is unknown; save it in another`,
    );
  }
}

export function reproject(layer: Layer, from: string, to: string): Layer {
  if (from === to) return { ...layer, crs: to };
  const move = transformer(from, to);
  const features = layer.features.map((feature) => ({
    ...feature,
    shape: feature.shape && mapShape(feature.shape, move),
  }));
  return { path: layer.path, crs: to, features };
}

async function pickLayer(path: string): Promise<Layer> {
  const [, file = path, name] = /^(.*\.(?:gpkg|zip|xlsx))#(.+)$/i.exec(path) ?? [];
  const entries = await layersIn(file);
  const hasOnlyTables = entries.every(({ table }) => table);
  const wanted = entries.filter((entry) =>
    name ? entry.name.toLowerCase() === name.toLowerCase() : hasOnlyTables || !entry.table,
  );
  if (wanted.length === 1) return wanted[0].read();

  const layers = await Promise.all(wanted.map(async (entry) => entry.read()));
  const polygons = layers.filter(({ features }) =>
    features.some(({ shape }) => shape?.type === 'polygons'),
  );
  if (polygons.length === 1) return polygons[0];
  const names = entries.map((entry) => entry.name);
  throw inputError(path).unknownName(
    `name a layer of polygons, as in ${file}#LAYER; it has ${someOf(names, 20) || 'no layers'}`,
  );
}
