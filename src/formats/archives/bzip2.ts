// The library unpacks only a whole stream of a known size. Each block is therefore given to it as a
// stream of its own, which bounds the memory, lets a reader stop early, and reads joined streams.
import type Bzip2 from '@foxglove/wasm-bz2';
import { inputError } from '../../base/errors.js';

/** 48 bits each, at any bit of the file. A checksum of 32 bits follows either. */
const [BLOCK_MARK, END_MARK] = [0x314159265359, 0x177245385090];
const MARK_BITS = 48;
const CHECKSUM_BITS = 32;
/** A block has 900,000 bytes, of which five can stand for a run of 259. */
const MOST_BLOCK_BYTES = 47e6;

let loading: Promise<Bzip2> | undefined;

export function isBzip2(start: Buffer): boolean {
  return /^BZh[1-9]/.test(start.toString('latin1', 0, 4));
}

/** Loads the library, and gives a function that unpacks a file block by block. */
export async function loadBzip2(): Promise<(path: string, bytes: Buffer) => Generator<Buffer>> {
  const library = await (loading ??= loadLibrary());
  return function* (path, bytes) {
    const damaged = inputError(path).damaged(
      'its bzip2 data is cut short or damaged; get the file again',
    );
    let blockBit: number | undefined;
    // A block whose mark is damaged would be passed over, were its place not known.
    let dueBit = 32;
    for (const { bit, isEnd } of marksIn(bytes)) {
      if (blockBit === undefined && bit !== dueBit) throw damaged;
      if (blockBit !== undefined) {
        let block: Uint8Array;
        try {
          block = library.decompress(asStream(bytes, blockBit, bit), MOST_BLOCK_BYTES);
        } catch {
          throw damaged;
        }
        yield Buffer.from(block.buffer, block.byteOffset, block.length);
      }
      blockBit = isEnd ? undefined : bit;
      dueBit = 8 * Math.ceil((bit + MARK_BITS + CHECKSUM_BITS) / 8) + 32;
    }
    if (blockBit !== undefined || dueBit === 32) throw damaged;
  };
}

/** On starting, it takes over the process's uncaught errors, which belong to the host. */
async function loadLibrary(): Promise<Bzip2> {
  const { default: Library } = await import('@foxglove/wasm-bz2');
  const host: NodeJS.EventEmitter = process;
  const events = ['uncaughtException', 'unhandledRejection'];
  const known = new Set(events.flatMap((event) => host.listeners(event)));
  const library = Library.init();
  for (const event of events)
    for (const listener of host.listeners(event))
      if (!known.has(listener)) host.off(event, listener as () => void);
  return library;
}

function* marksIn(bytes: Buffer): Generator<{ bit: number; isEnd: boolean }> {
  // Whichever bit a mark starts at, it fills the two bytes that follow. That rules out most places.
  const isPossible = new Uint8Array(1 << 16);
  for (const mark of [BLOCK_MARK, END_MARK])
    for (let shift = 0; shift < 8; shift++)
      isPossible[Math.floor(mark / 2 ** (24 + shift)) % 2 ** 16] = 1;
  for (let at = 0; at + 6 < bytes.length; at++) {
    if (!isPossible[(bytes[at + 1] << 8) | bytes[at + 2]]) continue;
    for (let bit = 8 * at; bit < 8 * at + 8; bit++) {
      const mark = bitsAt(bytes, bit, MARK_BITS);
      if (mark === BLOCK_MARK || mark === END_MARK) yield { bit, isEnd: mark === END_MARK };
    }
  }
}

function bitsAt(bytes: Buffer, first: number, count: number): number {
  let value = 0;
  for (let bit = first; bit < first + count; bit++)
    value = 2 * value + ((bytes[Math.floor(bit / 8)] >> (7 - (bit % 8))) & 1);
  return value;
}

/** A header, the block, and an end. The checksum of a stream of one block is that block's. */
function asStream(bytes: Buffer, fromBit: number, toBit: number): Buffer {
  const [first, shift] = [Math.floor(fromBit / 8), fromBit % 8];
  const wholeBytes = Math.floor((toBit - fromBit) / 8);
  const stream = Buffer.alloc(wholeBytes + 15);
  stream.write('BZh9');
  for (let i = 0; i < wholeBytes; i++)
    stream[4 + i] = (bytes[first + i] << shift) | (bytes[first + i + 1] >> (8 - shift));

  let bit = 8 * (4 + wholeBytes);
  const append = (value: number, count: number): void => {
    for (let i = count - 1; i >= 0; i--, bit++)
      stream[Math.floor(bit / 8)] |= (Math.floor(value / 2 ** i) % 2) << (7 - (bit % 8));
  };
  const lastBits = (toBit - fromBit) % 8;
  append(bitsAt(bytes, toBit - lastBits, lastBits), lastBits);
  append(END_MARK, MARK_BITS);
  append(bitsAt(bytes, fromBit + MARK_BITS, CHECKSUM_BITS), CHECKSUM_BITS);
  return stream;
}
