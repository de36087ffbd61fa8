import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type AdmZip from 'adm-zip';
import { InputError, inputError, messageOf } from '../../base/errors.js';
import {
  checkLimit,
  MOST_TEXT_BYTES,
  MOST_UNPACKED_BYTES,
  MOST_ZIP_ENTRIES,
} from '../../base/limits.js';
import { findName } from '../../base/lists.js';
import { decodeNarrowText, decodeText } from '../text/encodings.js';
import { readBytes } from '../text/files.js';
import type { FileStore } from './file-store.js';

const [STORED, DEFLATED] = [0, 8];

/** What macOS adds to an archive, and other hidden files. */
const LITTER = /\/(__MACOSX\/|\.[^./])/;

/** A zip archive. Its members are unpacked on demand and in memory, never to disk. */
export class ZipArchive implements FileStore {
  /** Of its files but the hidden ones, sorted: the archive's own path, a slash, and the member's name. */
  readonly paths: string[];
  private readonly entries = new Map<string, AdmZip.IZipEntry>();
  private readonly unpacked = new Set<string>();
  private unpackedBytes = 0;

  constructor(
    readonly path: string,
    bytes: Buffer = readBytes(path),
  ) {
    for (const entry of entriesOf(path, bytes)) {
      const name = decodeNarrowText(entry.rawEntryName).replaceAll('\\', '/');
      if (!name.endsWith('/')) this.entries.set(`${path}/${name.replace(/^\.?\//, '')}`, entry);
    }
    this.paths = [...this.entries.keys()]
      .filter((own) => !LITTER.test(own.slice(path.length)))
      .sort();
  }

  /** The path of the member with a name, in any letter case. */
  find(name: string): string | undefined {
    return findName([...this.entries.keys()], `${this.path}/${name}`);
  }

  companion(path: string, extension: string): string | undefined {
    return findName(this.paths, `${path.slice(0, -extname(path).length)}.${extension}`);
  }

  /** Unpacked, as its entry claims. */
  sizeOf(path: string): number {
    return this.entryAt(path).header.size;
  }

  bytes(path: string): Buffer {
    const entry = this.entryAt(path);
    const { size, method, encrypted } = entry.header;
    if (encrypted)
      throw inputError(path).wrongFormat('it is encrypted; unpack the archive with its password');
    if (method !== STORED && method !== DEFLATED)
      throw inputError(path).wrongFormat(
        `it is packed by method ${method}, and only Deflate is read; unpack the archive`,
      );
    // The package unpacks no more than an entry claims, so the claims bound the work.
    if (!this.unpacked.has(path)) this.unpackedBytes += size;
    this.unpacked.add(path);
    checkLimit(this.path, this.unpackedBytes, MOST_UNPACKED_BYTES, 'bytes to unpack');
    try {
      const bytes = entry.getData();
      if (bytes.length !== size) throw new Error(`${bytes.length} bytes of ${size}`);
      return bytes;
    } catch (error) {
      throw inputError(path).damaged(`it is damaged (${causeOf(error)}); get the file again`);
    }
  }

  text(path: string): string {
    checkLimit(path, this.sizeOf(path), MOST_TEXT_BYTES, 'bytes');
    const text = decodeText(this.bytes(path), path);
    if (text.includes('\0')) throw inputError(path).wrongFormat('this is not a text file');
    return text.replace(/\r\n?/g, '\n');
  }

  private entryAt(path: string): AdmZip.IZipEntry {
    const entry = this.entries.get(path);
    if (!entry) throw inputError(path).noFile('no such file in the archive');
    return entry;
  }
}

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 2) === 'PK';
}

function entriesOf(path: string, bytes: Buffer): AdmZip.IZipEntry[] {
  if (bytes.length === 0) throw inputError(path).emptyFile('the file is empty');
  if (!isZip(bytes)) throw inputError(path).wrongFormat('not a zip archive');
  const Zip = createRequire(import.meta.url)('adm-zip') as typeof AdmZip;
  try {
    const zip = new Zip(bytes, { noSort: true });
    checkLimit(path, zip.getEntryCount(), MOST_ZIP_ENTRIES, 'entries');
    return zip.getEntries();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw inputError(path).damaged(
      `it is cut short or damaged (${causeOf(error)}); get the file again`,
    );
  }
}

function causeOf(error: unknown): string {
  return messageOf(error)
    .replace('ADM-ZIP: ', '')
    .replace(/\p{Cc}/gu, '?');
}
