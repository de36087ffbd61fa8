import { closeSync, openSync, readSync } from 'node:fs';
import { readText, unreadable } from './files.js';
import { splitFields } from './plain-text.js';

const CHUNK_BYTES = 1 << 16;

/** The words of an ASCII file of any size, line by line. A long line comes in several parts. */
export function* streamWords(path: string): Generator<[line: number, words: string[]], void> {
  let line = 1;
  let rest = '';
  function* linesOf(text: string): Generator<[number, string[]]> {
    for (const [index, part] of text.split(/\r\n?|\n/).entries()) {
      if (index > 0) line++;
      const words = splitFields(part);
      if (words.length > 0) yield [line, words];
    }
  }
  for (const chunk of chunksOf(path)) {
    // The last word may go on in the next chunk, and so may a CR LF.
    const text = rest + chunk;
    const lastGap = Math.max(
      ...[' ', '\t', '\n'].map((gap) => text.lastIndexOf(gap)),
      text.lastIndexOf('\r', text.length - 2),
    );
    const end = lastGap < 0 && text.length > CHUNK_BYTES ? text.length : lastGap + 1;
    rest = text.slice(end);
    yield* linesOf(text.slice(0, end));
  }
  // DOS editors close a file with Ctrl-Z.
  yield* linesOf(rest.replace('\x1a', ''));
}

function* chunksOf(path: string): Generator<string> {
  const bytes = Buffer.alloc(CHUNK_BYTES);
  let descriptor: number | undefined;
  let isNarrow: boolean;
  try {
    descriptor = openSync(path, 'r');
    let count = readSync(descriptor, bytes);
    isNarrow = !bytes.subarray(0, count).includes(0);
    let start = bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : 0;
    for (; isNarrow && count > 0; count = readSync(descriptor, bytes), start = 0)
      yield bytes.toString('latin1', start, count);
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  // UTF-16 comes from editors, so it is small enough to decode whole.
  if (!isNarrow) yield readText(path);
}
