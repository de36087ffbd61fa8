import { inflateSync } from 'node:zlib';

/** Gives at most `mostBytes`, or throws. */
type Decompress = (packed: Buffer, mostBytes: number) => Buffer;

const inflate: Decompress = (packed, mostBytes) =>
  inflateSync(packed, { maxOutputLength: mostBytes });

/** By the value of the compression tag. */
export const DECOMPRESSORS: Partial<Record<number, Decompress>> = {
  1: (packed) => packed,
  5: unpackLzw,
  8: inflate,
  32773: unpackRuns,
  32946: inflate,
};

const [CLEAR, END, FIRST_CODE, CODE_COUNT] = [256, 257, 258, 4096];

/** Each code stands for a stretch of the output so far: an earlier code's, and one byte more. */
function unpackLzw(packed: Buffer, mostBytes: number): Buffer {
  const output = Buffer.alloc(mostBytes);
  const [starts, lengths] = [new Int32Array(CODE_COUNT), new Int32Array(CODE_COUNT)];
  let [bit, width, next, to] = [0, 9, FIRST_CODE, 0];
  while (bit + width <= 8 * packed.length && to < mostBytes) {
    const at = Math.floor(bit / 8);
    const bits = (packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2];
    const code = (bits >> (24 - (bit % 8) - width)) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      [width, next] = [9, FIRST_CODE];
      continue;
    }
    if (code >= next) throw new Error('an unknown LZW code');
    const length = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) output[to] = code;
    else for (let i = 0; i < length; i++) output[to + i] = output[starts[code] + i];
    if (next < CODE_COUNT) {
      starts[next] = to;
      lengths[next++] = length + 1;
    }
    if (next === 1 << width && width < 12) width++;
    to += length;
  }
  return output.subarray(0, to);
}

/** PackBits: a count, and then that many bytes, or one byte to repeat. */
function unpackRuns(packed: Buffer, mostBytes: number): Buffer {
  const output = Buffer.alloc(mostBytes);
  let to = 0;
  for (let at = 0; at < packed.length && to < mostBytes;) {
    const count = packed.readInt8(at++);
    if (count >= 0) to += packed.copy(output, to, at, (at += count + 1));
    else if (count > -128) output.fill(packed[at++], to, (to += 1 - count));
  }
  return output.subarray(0, to);
}
