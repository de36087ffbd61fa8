import type { Database } from 'sql.js';
import { inputError, messageOf } from '../../base/errors.js';
import { findName } from '../../base/lists.js';
import { DISK, type FileStore } from '../archives/file-store.js';
import { type Geometry, readWkb } from './wkb.js';

interface GeoPackageTable {
  name: string;
  /** `EPSG:n`, or else well-known text. */
  projection?: string;
  rows: { geometry?: Uint8Array; properties: Record<string, unknown> }[];
}

/** The feature and attribute tables of a GeoPackage. */
export async function readGeoPackage(
  path: string,
  store: FileStore = DISK,
): Promise<GeoPackageTable[]> {
  const bytes = store.bytes(path);
  const log = store.companion(path, 'gpkg-wal');
  if (log !== undefined && store.bytes(log).length > 0) {
    throw inputError(path).cutShort(
      `its latest edits are still in ${path}-wal; open and close it in the program that made them`,
    );
  }
  const { default: initSqlJs } = await import('sql.js');
  const database = new (await initSqlJs()).Database(bytes);
  try {
    return select(
      database,
      `SELECT c.table_name, g.column_name, s.organization, s.organization_coordsys_id, s.definition
       FROM gpkg_contents c
       LEFT JOIN gpkg_geometry_columns g ON g.table_name = c.table_name
       LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id AND s.srs_id > 0
       WHERE c.data_type IN ('features', 'attributes') ORDER BY c.table_name`,
    ).map((entry) => readTable(database, entry as Record<string, string | null>));
  } catch (error) {
    throw inputError(path).damaged(`not a readable GeoPackage (${messageOf(error)})`);
  } finally {
    database.close();
  }
}

function readTable(database: Database, entry: Record<string, string | null>): GeoPackageTable {
  const name = entry.table_name!;
  const rows = select(database, `SELECT * FROM "${name.replaceAll('"', '""')}"`);
  const geometryColumn = findName(Object.keys(rows.at(0) ?? {}), entry.column_name ?? '') ?? '';
  const definition = entry.definition?.includes('[') ? entry.definition : undefined;
  return {
    name,
    projection:
      entry.organization?.toUpperCase() === 'EPSG'
        ? `EPSG:${entry.organization_coordsys_id}`
        : definition,
    rows: rows.map(({ [geometryColumn]: geometry, ...properties }) => ({
      geometry: geometry instanceof Uint8Array ? geometry : undefined,
      properties,
    })),
  };
}

function select(database: Database, sql: string): Record<string, unknown>[] {
  const { columns, values } = database.exec(sql).at(0) ?? { columns: [], values: [] };
  return values.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])));
}

const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

/** A geometry is 8 bytes of header, an envelope whose kind the header gives, and well-known binary. */
export function decodeGeometry(blob: Uint8Array, place: string): Geometry | null {
  const envelopeBytes = ENVELOPE_BYTES.at((blob[3] >> 1) & 7);
  if (envelopeBytes === undefined)
    throw inputError(place).damaged('its geometry is damaged: the kind of envelope is unknown');
  return readWkb(blob.subarray(8 + envelopeBytes), place);
}
