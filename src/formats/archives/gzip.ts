import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { type InputError, inputError, messageOf, withThousands } from '../../base/errors.js';

/** Enough for a header with a long name and 512 bytes of content, yet at most 4 MB unpacked. */
const START_BYTES = 4096;

export function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

/** What the first few kilobytes unpack to. */
export function gunzipStart(path: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes.subarray(0, START_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch (error) {
    throw damaged(path, error);
  }
}

export function gunzip(path: string, bytes: Buffer, mostBytes: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: mostBytes, chunkSize: 1 << 20 });
  } catch (error) {
    if (!(error instanceof RangeError)) throw damaged(path, error);
    throw inputError(path).overLimit(
      `unpacks to over the limit of ${withThousands(mostBytes)} bytes`,
    );
  }
}

export async function* gunzipInParts(path: string, bytes: Buffer): AsyncGenerator<Buffer> {
  try {
    yield* createGunzip({ chunkSize: 1 << 20 }).end(bytes) as AsyncIterable<Buffer>;
  } catch (error) {
    throw damaged(path, error);
  }
}

function damaged(path: string, error: unknown): InputError {
  return inputError(path).damaged(
    `its gzip data is cut short or damaged (${messageOf(error)}); get the file again`,
  );
}
