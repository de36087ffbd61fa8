import { extname, parse } from 'node:path';
import { Faults } from '../base/errors.js';
import { readPolyfile } from '../formats/deltares/polyfile.js';
import { decodeGeometry, readGeoPackage } from '../formats/spatial/geopackage.js';
import { readShapefile } from '../formats/spatial/shapefile.js';
import type { Geometry } from '../formats/spatial/wkb.js';
import type { Point } from '../network/types.js';
import { readGeoJson, toShape } from './geojson.js';
import { type Layer, pointsOf } from './layer.js';
import { crsOfWellKnownText } from './well-known-text.js';

/** A layer that is decoded only when it is wanted, so that one of no use cannot be at fault. */
export interface LayerEntry {
  name: string;
  /** The file, and for a GeoPackage `#` and the layer. */
  path: string;
  read(): Layer | Promise<Layer>;
}

/** The layers of a GeoPackage, or the one layer of a Shapefile, a Deltares `.pol` or GeoJSON. */
export async function layersIn(file: string): Promise<LayerEntry[]> {
  const extension = extname(file).toLowerCase();
  if (extension === '.gpkg') {
    return (await readGeoPackage(file)).map(({ name, projection, rows }) => {
      const path = `${file}#${name}`;
      const read = (): Layer =>
        toLayer(path, projection, rows, (blob, place) => blob && decodeGeometry(blob, place));
      return { name, path, read };
    });
  }
  const read = async (): Promise<Layer> => {
    if (extension === '.pol') return readPolygonFile(file);
    if (extension !== '.shp') return readGeoJson(file);
    const { projection, rows } = await readShapefile(file);
    return toLayer(file, projection, rows, (geometry) => geometry);
  };
  return [{ name: parse(file).name, path: file, read }];
}

function toLayer<T>(
  path: string,
  projection: string | undefined,
  rows: { geometry?: T; properties: Record<string, unknown> }[],
  decode: (geometry: T | undefined, place: string) => Geometry | null | undefined,
): Layer {
  const faults = new Faults();
  const features = rows.map(({ geometry, properties }, i) => {
    const place = `${path}: feature ${i + 1}`;
    return { shape: faults.attempt(() => toShape(decode(geometry, place), place)), properties };
  });
  faults.throwIfAny();
  const sample = pointsOf(features.find(({ shape }) => shape)?.shape).at(0);
  const crs = projection?.includes('[') ? crsOfWellKnownText(projection, sample) : projection;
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
