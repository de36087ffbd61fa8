import { isAscii } from 'node:buffer';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { InputError, inputError, messageOf } from '../../base/errors.js';
import { checkLimit, checkNesting, MOST_FILE_BYTES, MOST_TEXT_BYTES } from '../../base/limits.js';
import { decodeText } from './encodings.js';

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, and a file is needed',
  EACCES: 'no permission to read it',
};

/** The InputError for a file that the system would not open. */
export function unreadable(path: string, error: unknown): InputError {
  const code = (error as NodeJS.ErrnoException).code ?? '';
  return inputError(path).noFile(READ_FAILURES[code] ?? messageOf(error));
}

/** Gives memory for a file of a size. Reusing it spares the system the mapping of fresh pages. */
export type Allocate = (byteCount: number) => Uint8Array;

/** Opens a file, lends it to `read`, and closes it. */
function withOpenFile<T>(path: string, read: (descriptor: number) => T): T {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return read(descriptor);
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readBytes(path: string, allocate?: Allocate, mostBytes = MOST_FILE_BYTES): Buffer {
  return withOpenFile(path, (descriptor) => {
    const { size } = fstatSync(descriptor);
    checkLimit(path, size, mostBytes, 'bytes');
    if (!allocate || size === 0) return readFileSync(descriptor);
    const { buffer, byteOffset } = allocate(size);
    const bytes = Buffer.from(buffer, byteOffset, size);
    return bytes.subarray(0, readSync(descriptor, bytes));
  });
}

export function readStart(path: string, mostBytes: number): Buffer {
  const bytes = Buffer.allocUnsafe(mostBytes);
  return withOpenFile(path, (descriptor) => bytes.subarray(0, readSync(descriptor, bytes)));
}

/** For files that are read one after the other, each done with before the next. */
export function reusedMemory(): Allocate {
  let memory = new Uint8Array(0);
  return (byteCount) =>
    memory.length >= byteCount ? memory : (memory = new Uint8Array(2 * byteCount));
}

/** A text file in any common encoding, with every line ending as `\n`. */
export function readText(path: string, mostBytes = MOST_TEXT_BYTES): string {
  const text = readRawText(path, mostBytes);
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** With its carriage returns. */
export function readRawText(path: string, mostBytes = MOST_TEXT_BYTES): string {
  return checkedText(path, readBytes(path, undefined, mostBytes));
}

export function readFilledText(path: string): string {
  const text = readText(path);
  if (!/\S/.test(text)) throw inputError(path).emptyFile('the file is empty');
  return text;
}

function checkedText(path: string, bytes: Buffer): string {
  const text = decodeText(bytes, path);
  if (!text.includes('\0')) return text;
  // Fortran pads a value that was never set with zero bytes.
  const blanked = text.replace(/(= {0,80})\0{1,256}(?=[ \r\n#])/g, '$1');
  if (blanked.includes('\0')) throw inputError(path).wrongFormat('this is not a text file');
  return blanked;
}

/** The same as UTF-8 bytes, without a copy where the file is that already. Lines may end in `\r\n`. */
export function readUtf8(path: string, allocate?: Allocate): Buffer {
  const bytes = readBytes(path, allocate, MOST_TEXT_BYTES);
  const hasBareReturns = bytes.includes(0x0d) && !bytes.includes(0x0a);
  const isPlain = isAscii(bytes) && !bytes.includes(0) && !hasBareReturns && bytes.at(-1) !== 0x1a;
  if (isPlain) return bytes;
  const text = checkedText(path, bytes);
  return Buffer.from(hasBareReturns ? text.replaceAll('\r', '\n') : text);
}

export function readJson(path: string, text = readFilledText(path)): unknown {
  const value = parseOwnJson(path, text);
  checkNesting(path, value);
  return value;
}

/** For text that is known to be ours. Checking the nesting takes half as long as parsing. */
export function parseOwnJson(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw inputError(path).wrongFormat(`not valid JSON (${messageOf(error)})`);
  }
}
