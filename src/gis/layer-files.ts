import { basename, dirname, extname, parse } from 'node:path';
import { Faults, inputError, someOf } from '../base/errors.js';
import { DISK, type FileStore } from '../formats/archives/file-store.js';
import { ZipArchive } from '../formats/archives/zip.js';
import { readPolyfile } from '../formats/deltares/polyfile.js';
import { decodeGeometry, readGeoPackage } from '../formats/spatial/geopackage.js';
import { readShapefile } from '../formats/spatial/shapefile.js';
import type { Geometry } from '../formats/spatial/wkb.js';
import { csvRecords, type RecordTable, sheetRecords } from '../formats/tables/records.js';
import type { Point } from '../network/types.js';
import { readGeoJson, toShape } from './geojson.js';
import { type Layer, type LayerFeature, pointsOf } from './layer.js';
import { tableLayer } from './table-layer.js';
import { crsOfWellKnownText } from './well-known-text.js';

/** A layer that is decoded only when it is wanted, so that one of no use cannot be at fault. */
export interface LayerEntry {
  name: string;
  /** The file, and where that holds several layers `#` and the layer. */
  path: string;
  read(): Layer | Promise<Layer>;
  /** For a CSV file or a sheet, which may be about anything: opens it at its header. */
  table?: () => RecordTable;
}

export const CSV_FILE = /\.[ct]sv$/i;
export const WORKBOOK_FILE = /\.xls[xm]?$/i;
export const ZIP_FILE = /\.zip$/i;

/** Names that say that a layer is about a sewer network. */
export const NETWORK_NAME =
  /node|manhole|junction|outfall|outlet|link|pipe|conduit|sewer|main|pump|weir|orifice|catchment|put(ten)?\b|kno+p|leiding|streng|riool|uitla+t|pomp|gema+l|overstort|doorla+t/i;

/** A file in a format that only GIS layers have. */
export function isGisFile(path: string, store: FileStore = DISK): boolean {
  if (/\.json$/i.test(path)) return store.text(path).includes('"FeatureCollection"');
  return /\.(geojson|shp|gpkg)$/i.test(path);
}

/**
 * The layers of a GeoPackage, a zip archive or a workbook, or the one layer of a Shapefile, a CSV
 * file, a Deltares `.pol` or GeoJSON.
 */
export async function layersIn(file: string, store: FileStore = DISK): Promise<LayerEntry[]> {
  if (ZIP_FILE.test(file)) return layersInZip(new ZipArchive(file));
  if (WORKBOOK_FILE.test(file)) return sheetsIn(file, store);
  if (CSV_FILE.test(file)) return [csvEntry(file, store)];
  const extension = extname(file).toLowerCase();
  if (extension === '.gpkg') {
    return (await readGeoPackage(file, store)).map(({ name, projection, rows }) => {
      const path = `${file}#${name}`;
      const read = (): Layer =>
        toLayer(path, projection, rows, (blob, place) => blob && decodeGeometry(blob, place));
      return { name, path, read };
    });
  }
  const read = async (): Promise<Layer> => {
    if (extension === '.pol') return readPolygonFile(file);
    if (extension !== '.shp')
      return readGeoJson(file, store === DISK ? undefined : store.text(file));
    const { projection, rows } = await readShapefile(file, store);
    return toLayer(file, projection, rows, (geometry) => geometry);
  };
  return [{ name: parse(file).name, path: file, read }];
}

export function csvEntry(path: string, store: FileStore = DISK): LayerEntry {
  const { name } = parse(path);
  const table = (): RecordTable => csvRecords(path, store.text(path));
  const read = (): Layer => {
    const layer = tableLayer(path, name, table());
    const prj = store.companion(path, 'prj');
    const crs = layer.crs ?? crsOf((prj && store.text(prj).trim()) || undefined, layer.features);
    return { ...layer, crs };
  };
  return { name, path, read, table };
}

async function sheetsIn(file: string, store: FileStore): Promise<LayerEntry[]> {
  const { Workbook } = await import('../formats/tables/xlsx.js');
  const book = new Workbook(file, store.bytes(file));
  const filled = book.sheetNames
    .map((sheet) => ({ sheet, rows: book.rows(sheet) }))
    .filter(({ rows }) => rows.length > 0);
  return filled.map(({ sheet, rows }) => {
    const path = `${file}#${sheet}`;
    const name = filled.length === 1 ? tellingName(sheet, parse(file).name) : sheet;
    const table = (): RecordTable => sheetRecords(path, rows);
    return { name, path, table, read: () => tableLayer(path, name, table()) };
  });
}

async function layersInZip(zip: ZipArchive): Promise<LayerEntry[]> {
  const entries: LayerEntry[] = [];
  const gisFiles = zip.paths.filter((path) => isGisFile(path, zip));
  for (const file of gisFiles) {
    const own = await layersIn(file, zip);
    const isAlone = !gisFiles.some((other) => other !== file && dirname(other) === dirname(file));
    const folder = gisFiles.length === 1 ? parse(zip.path).name : basename(dirname(file));
    if (own.length === 1 && isAlone) own[0].name = tellingName(own[0].name, folder);
    entries.push(...own);
  }
  for (const file of zip.paths) {
    if (CSV_FILE.test(file)) entries.push(csvEntry(file, zip));
    // Beside GIS files, a workbook mostly explains their columns.
    else if (WORKBOOK_FILE.test(file) && gisFiles.length === 0)
      entries.push(...(await sheetsIn(file, zip)));
    else if (WORKBOOK_FILE.test(file) || ZIP_FILE.test(file)) entries.push(unopened(file));
  }
  if (entries.length > 0) return entries;
  const names = zip.paths.map((path) => path.slice(zip.path.length + 1));
  throw inputError(zip.path).missingData(
    `holds no GIS layers or tables, only ${someOf(names) || 'folders'}; unpack any other kind of model`,
  );
}

function unopened(path: string): LayerEntry {
  const fail = (): never => {
    throw inputError(path).wrongFormat('it lies within an archive; unpack that to have it read');
  };
  return { name: parse(path).name, path, read: fail, table: fail };
}

/** `Sheet1` or `geo_export_5f3a` says nothing, and then the name of what holds it alone may. */
function tellingName(own: string, holder: string): string {
  return NETWORK_NAME.test(own) || own.toLowerCase() === holder.toLowerCase()
    ? own
    : `${holder}_${own}`;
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
  return { path, crs: crsOf(projection, features), features };
}

function crsOf(projection: string | undefined, features: LayerFeature[]): string | undefined {
  const sample = pointsOf(features.find(({ shape }) => shape)?.shape).at(0);
  return projection?.includes('[') ? crsOfWellKnownText(projection, sample) : projection;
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
