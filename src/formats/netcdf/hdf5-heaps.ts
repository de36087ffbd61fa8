// HDF5 keeps strings and dimension lists in global heaps. They have no checksum, and the library
// walks a damaged one for ever, so they are checked before it sees the file.
import { statSync } from 'node:fs';
import { inputError } from '../../base/errors.js';
import { readStart } from '../text/files.js';

/** Heaps follow the definitions that use them, and searching all of a large file would be slow. */
const SEARCHED_BYTES = 1 << 23;
const SIGNATURE = 'GCOL\x01\0\0\0';
/** Of a heap and of each object in it alike. The last eight are a size. */
const HEADER_BYTES = 16;

export function checkHeaps(path: string, diskPath: string, format: string): void {
  const bytes = readStart(diskPath, Math.min(SEARCHED_BYTES, statSync(diskPath).size));
  for (let at = bytes.indexOf(SIGNATURE); at >= 0; at = bytes.indexOf(SIGNATURE, at + 1)) {
    if (!isSound(bytes.subarray(at)))
      throw inputError(path).damaged(
        `damaged ${format} file: the heap at byte ${at} does not add up`,
      );
  }
}

/** Whether the objects, as far as they were read, follow each other up to the heap's end. */
function isSound(heap: Buffer): boolean {
  if (heap.length < HEADER_BYTES) return true;
  const sizeAt = (at: number): number => Number(heap.readBigUInt64LE(at + 8));
  const end = sizeAt(0);
  let at = HEADER_BYTES;
  while (at + HEADER_BYTES <= Math.min(end, heap.length)) {
    // Object 0 is the free space, whose size includes its header.
    if (heap.readUInt16LE(at) === 0) return at + sizeAt(at) === end;
    at += HEADER_BYTES + 8 * Math.ceil(sizeAt(at) / 8);
  }
  return at <= end;
}
