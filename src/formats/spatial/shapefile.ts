import { isAscii, isUtf8 } from 'node:buffer';
import { parse } from 'node:path';
import type { Source } from 'shapefile';
import { inputError, messageOf, quoted } from '../../base/errors.js';
import { DISK, type FileStore } from '../archives/file-store.js';
import { codePageOf, givenEncoding } from '../text/code-pages.js';
import type { Geometry } from './wkb.js';

interface Shapefile {
  /** The well-known text of its `.prj`. */
  projection?: string;
  rows: { geometry: Geometry | null; properties: Record<string, unknown> }[];
}

const SHP_MAGIC = 9994;
const SHP_HEADER_BYTES = 100;
const [LINE, POLYGON, MULTIPOINT] = [3, 5, 8];
const DELETED = 0x2a;

/** By the language driver byte of a `.dbf`, which serves where there is no `.cpg`. */
const CODE_PAGE_OF_DRIVER: Record<number, string> = {
  0x13: '932',
  0x4d: '936',
  0x4e: '949',
  0x4f: '950',
  0xc8: '1250',
  0xc9: '1251',
  0xca: '1254',
  0xcb: '1253',
};

const ENCODING_OF_CODE_PAGE: Record<string, string> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

/** Reads a `.shp` with the `.dbf`, `.cpg` and `.prj` beside it. */
export async function readShapefile(path: string, store: FileStore = DISK): Promise<Shapefile> {
  const { name } = parse(path);
  const [dbf, cpg, prj] = ['dbf', 'cpg', 'prj'].map((end) => store.companion(path, end));
  const geometries = await readShapes(path, store.bytes(path));
  if (dbf === undefined) throw inputError(path).noFile(`its table, ${name}.dbf, is missing`);
  const records = await readRecords(dbf, cpg, store);
  if (records.length !== geometries.length) {
    throw inputError(path).mismatch(
      `has ${geometries.length} shapes, but its .dbf has ${records.length} rows; export it again`,
    );
  }
  return {
    projection: (prj && store.text(prj).trim()) || undefined,
    rows: records.flatMap((properties, i) =>
      properties ? { geometry: geometries[i], properties } : [],
    ),
  };
}

async function readShapes(path: string, bytes: Buffer): Promise<(Geometry | null)[]> {
  if (bytes.length < SHP_HEADER_BYTES || bytes.readInt32BE(0) !== SHP_MAGIC)
    throw inputError(path).wrongFormat('not a Shapefile');
  if (bytes.length < 2 * bytes.readInt32BE(24)) throw inputError(path).cutShort('it is cut short');
  checkShapeSizes(path, bytes);
  const { openShp } = await import('shapefile');
  return readAll(path, openShp(new Uint8Array(bytes)));
}

/** The package allocates whatever a record claims, before it finds that the bytes are not there. */
function checkShapeSizes(path: string, bytes: Buffer): void {
  const end = Math.min(bytes.length, 2 * bytes.readInt32BE(24));
  for (let at = SHP_HEADER_BYTES, feature = 1; at + 12 <= end; feature++) {
    const length = 2 * bytes.readUInt32BE(at + 4);
    const record = bytes.subarray(at + 8, at + 8 + length);
    if (record.length < length || length < claimedBytes(record))
      throw inputError(path).damaged(
        `feature ${feature} claims more bytes than it has; export the layer again`,
      );
    at += 8 + length;
  }
}

/** A type, then for all but points a box, the counts, 4 bytes a part and 16 a point. */
function claimedBytes(record: Buffer): number {
  const integerAt = (at: number): number => (at + 4 <= record.length ? record.readUInt32LE(at) : 0);
  // Types with heights or measures are 10 or 20 higher.
  const kind = integerAt(0) % 10;
  if (kind === MULTIPOINT) return 40 + 16 * integerAt(36);
  return kind === LINE || kind === POLYGON ? 44 + 4 * integerAt(36) + 16 * integerAt(40) : 4;
}

/** A row that is marked as deleted gives undefined. */
async function readRecords(
  path: string,
  cpgPath: string | undefined,
  store: FileStore,
): Promise<(Record<string, unknown> | undefined)[]> {
  const bytes = store.bytes(path);
  if (bytes.length < 32) throw inputError(path).cutShort('it is cut short');
  const [start, rowBytes] = [bytes.readUInt16LE(8), bytes.readUInt16LE(10)];
  if (rowBytes === 0) throw inputError(path).damaged('its header is damaged: a row has no bytes');
  const end = start + rowBytes * bytes.readUInt32LE(4);
  if (bytes.length < end) throw inputError(path).cutShort('it is cut short');

  const encoding = encodingOf(path, bytes.subarray(start, end), bytes[29], cpgPath, store);
  const { openDbf } = await import('shapefile');
  const rows = await readAll(path, openDbf(new Uint8Array(bytes.subarray(0, end)), { encoding }));
  return rows.map((row, i) => {
    if (bytes[start + i * rowBytes] === DELETED) return undefined;
    return Object.fromEntries(Object.entries(row).map(([key, value]) => [key, plain(value)]));
  });
}

function plain(value: unknown): unknown {
  if (typeof value === 'string') return value.replaceAll('\0', '');
  if (!(value instanceof Date)) return value;
  // The package gives local midnight, and a date before 1900 for an empty field.
  const day = Date.UTC(value.getFullYear(), value.getMonth(), value.getDate());
  return day >= Date.UTC(1900, 0) ? new Date(day).toISOString().slice(0, 10) : null;
}

function encodingOf(
  path: string,
  rows: Buffer,
  driver: number,
  cpgPath: string | undefined,
  store: FileStore,
): string {
  const stated = cpgPath && store.text(cpgPath).trim().toLowerCase();
  const page =
    stated ||
    (isUtf8(rows)
      ? 'utf-8'
      : (givenEncoding() ?? CODE_PAGE_OF_DRIVER[driver] ?? codePageOf(rows, path)));
  const bare = page.replace(/^(ansi|oem|cp|windows|iso)[ _-]?(?=\d)/, '');
  const label =
    ENCODING_OF_CODE_PAGE[bare] ??
    bare.replace(/^8859[_-]?/, 'iso-8859-').replace(/^(125\d|874)$/, 'windows-$1');
  try {
    return new TextDecoder(label).encoding;
  } catch {
    if (isAscii(rows)) return 'utf-8';
    throw inputError(cpgPath).wrongFormat(
      `the encoding ${quoted(page)} is not supported; save the layer as UTF-8`,
    );
  }
}

async function readAll<T>(path: string, opening: Promise<Source<T>>): Promise<T[]> {
  const items: T[] = [];
  try {
    const source = await opening;
    for (let next = await source.read(); !next.done; next = await source.read())
      items.push(next.value);
  } catch (error) {
    throw inputError(path).damaged(
      `feature ${items.length + 1} is unreadable (${messageOf(error)})`,
    );
  }
  return items;
}
