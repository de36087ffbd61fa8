// The files inside a file, however it is packed: gzip, bzip2, tar, zip, or one in another.
import {
  checkLimit,
  MOST_PACKINGS,
  MOST_RADAR_ARCHIVE_BYTES,
  MOST_RADAR_FILE_BYTES,
} from '../../base/limits.js';
import { readBytes, readStart } from '../text/files.js';
import { isBzip2, loadBzip2 } from './bzip2.js';
import { gunzip, gunzipInParts, gunzipStart, isGzip } from './gzip.js';
import { isTar, type Parts, tarMembers } from './tar.js';
import { ZipArchive } from './zip.js';

const START_BYTES = 4096;

export interface UnpackedFile {
  /** In an archive, with `#` and the member's name. */
  path: string;
  /** Whether it lies at `path` as it is. */
  isOnDisk?: boolean;
  /** Its first few kilobytes, which tell its format. */
  start: Buffer;
  /** Reads or unpacks it, each time anew. */
  bytes(): Buffer;
}

/** Told of the bytes that unpacking gives. It throws once they are too many. */
type Count = (byteCount: number) => void;

export function isPacked(start: Buffer): boolean {
  return isGzip(start) || isBzip2(start) || isTar(start) || startsAsZip(start);
}

/** A file that is not packed gives itself. An archive is read no further than it is asked for. */
export function unpack(path: string): AsyncGenerator<UnpackedFile, void, void> {
  let total = 0;
  const count: Count = (byteCount) =>
    checkLimit(path, (total += byteCount), MOST_RADAR_ARCHIVE_BYTES, 'bytes or more to unpack');
  const start = readStart(path, START_BYTES);
  return filesIn({ path, isOnDisk: true, start, bytes: () => readBytes(path) }, count, 0);
}

async function* filesIn(
  file: UnpackedFile,
  count: Count,
  depth: number,
): AsyncGenerator<UnpackedFile, void, void> {
  if (!isPacked(file.start)) return yield file;
  checkLimit(file.path, depth + 1, MOST_PACKINGS, 'layers of packing');
  for await (const inner of withoutOneLayer(file, count)) yield* filesIn(inner, count, depth + 1);
}

async function* withoutOneLayer(
  file: UnpackedFile,
  count: Count,
): AsyncGenerator<UnpackedFile, void, void> {
  const { path, start } = file;
  if (isTar(start)) return yield* inTar(path, [file.bytes()], () => {});
  if (startsAsZip(start)) return yield* inZip(file, count);

  let isCounted = false;
  const compressed = (innerStart: Buffer, read: () => Buffer): UnpackedFile => ({
    path,
    start: Buffer.from(innerStart.subarray(0, START_BYTES)),
    bytes() {
      const bytes = read();
      if (!isCounted) count(bytes.length);
      isCounted = true;
      return bytes;
    },
  });
  if (isGzip(start)) {
    const innerStart = gunzipStart(path, start);
    if (isTar(innerStart)) return yield* inTar(path, gunzipInParts(path, file.bytes()), count);
    return yield compressed(innerStart, () => gunzip(path, file.bytes(), MOST_RADAR_FILE_BYTES));
  }
  const blocksOf = await loadBzip2();
  const blocks = blocksOf(path, file.bytes());
  const first = (blocks.next().value as Buffer | undefined) ?? Buffer.alloc(0);
  if (isTar(first)) return yield* inTar(path, startingWith(first, blocks), count);
  yield compressed(first, () => joined(path, blocksOf(path, file.bytes())));
}

async function* inTar(
  path: string,
  parts: Parts,
  count: Count,
): AsyncGenerator<UnpackedFile, void, void> {
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const part of parts) {
      count(part.length);
      yield part;
    }
  }
  for await (const { name, bytes } of tarMembers(path, counted(), MOST_RADAR_FILE_BYTES))
    yield inMemory(`${path}#${name}`, bytes);
}

function* inZip(file: UnpackedFile, count: Count): Generator<UnpackedFile, void, void> {
  const zip = new ZipArchive(file.path, file.bytes());
  const shown = (member: string): string => `${file.path}#${member.slice(file.path.length + 1)}`;
  for (const member of zip.paths) {
    checkLimit(shown(member), zip.sizeOf(member), MOST_RADAR_FILE_BYTES, 'bytes');
    count(zip.sizeOf(member));
  }
  for (const member of zip.paths) yield inMemory(shown(member), zip.bytes(member));
}

function startsAsZip(start: Buffer): boolean {
  return start.toString('latin1', 0, 4) === 'PK\x03\x04';
}

function inMemory(path: string, bytes: Buffer): UnpackedFile {
  return { path, start: bytes.subarray(0, START_BYTES), bytes: () => bytes };
}

function* startingWith(first: Buffer, others: Iterable<Buffer>): Generator<Buffer> {
  yield first;
  yield* others;
}

function joined(path: string, parts: Iterable<Buffer>): Buffer {
  const all: Buffer[] = [];
  let total = 0;
  for (const part of parts) {
    checkLimit(path, (total += part.length), MOST_RADAR_FILE_BYTES, 'bytes or more to unpack');
    all.push(part);
  }
  return Buffer.concat(all);
}
