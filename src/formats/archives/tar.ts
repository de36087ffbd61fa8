import { inputError } from '../../base/errors.js';
import { checkLimit, MOST_ZIP_ENTRIES } from '../../base/limits.js';
import { decodeNarrowText } from '../text/encodings.js';

const BLOCK_BYTES = 512;

export type Parts = Iterable<Buffer> | AsyncIterable<Buffer>;

/** By the checksum of its first header, since the oldest form has no signature. */
export function isTar(start: Buffer): boolean {
  if (start.length < BLOCK_BYTES) return false;
  let sum = 0;
  for (let i = 0; i < BLOCK_BYTES; i++) sum += i >= 148 && i < 156 ? 0x20 : start[i];
  return sum === octalAt(start, 148, 8);
}

/** The files of a tar archive, which is read no further than they are asked for. */
export async function* tarMembers(
  path: string,
  parts: Parts,
  mostMemberBytes: number,
): AsyncGenerator<{ name: string; bytes: Buffer }> {
  const take = takerOf(parts);
  let longName: string | undefined;
  for (let count = 1; ; count++) {
    const header = await take(BLOCK_BYTES);
    if (header.length === 0 || (header.length === BLOCK_BYTES && !header.some(Boolean))) break;
    const size = isTar(header) ? octalAt(header, 124, 12) : NaN;
    if (Number.isNaN(size))
      throw inputError(path).damaged(`entry ${count} is cut short or damaged; get the file again`);
    checkLimit(path, count, MOST_ZIP_ENTRIES, 'entries');
    const name = longName ?? nameIn(header);
    checkLimit(`${path}#${name}`, size, mostMemberBytes, 'bytes');
    const bytes = await take(size);
    if (bytes.length < size)
      throw inputError(`${path}#${name}`).cutShort('the archive is cut short; get the file again');
    await take(-size & (BLOCK_BYTES - 1));

    const type = String.fromCharCode(header[156]);
    longName = undefined;
    if (type === 'L') longName = textAt(bytes, 0, BLOCK_BYTES);
    else if (type === 'x') longName = /^\d+ path=(.*)$/m.exec(bytes.toString('utf8', 0, 4096))?.[1];
    else if (type === '0' || type === '\0') yield { name: name.replace(/^\.\//, ''), bytes };
  }
  // The checksum of a compressed archive stands at its very end.
  while ((await take(1 << 20)).length > 0);
}

/** Gives the next so many bytes, or fewer at the end. */
function takerOf(parts: Parts): (byteCount: number) => Promise<Buffer> {
  const iterator =
    Symbol.asyncIterator in parts ? parts[Symbol.asyncIterator]() : parts[Symbol.iterator]();
  let rest: Buffer = Buffer.alloc(0);
  return async (byteCount) => {
    const pieces: Buffer[] = [];
    for (let due = byteCount; due > 0;) {
      if (rest.length === 0) {
        const next = await iterator.next();
        if (next.done) break;
        rest = next.value;
      }
      pieces.push(rest.subarray(0, due));
      rest = rest.subarray(due);
      due -= pieces.at(-1)!.length;
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  };
}

function nameIn(header: Buffer): string {
  const folder = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return (folder && `${folder}/`) + textAt(header, 0, 100);
}

function textAt(bytes: Buffer, at: number, length: number): string {
  const field = bytes.subarray(at, at + length);
  const text = decodeNarrowText(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
  return text.replace(/\p{Cc}/gu, '?');
}

function octalAt(header: Buffer, at: number, length: number): number {
  return parseInt(/^ *([0-7]+)/.exec(header.toString('latin1', at, at + length))?.[1] ?? '', 8);
}
