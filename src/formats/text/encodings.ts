import { isUtf8 } from 'node:buffer';
import { codePageOf, decodeAs, fromWindows1252, givenEncoding, warnOfGuess } from './code-pages.js';

/** UTF-8 or UTF-16, with or without a byte-order mark; failing those, what XML declares, or a code page. */
export function decodeText(bytes: Buffer, path?: string): string {
  const order = utf16ByteOrder(bytes);
  let text: string;
  if (order) {
    text = (order === 'big' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  } else {
    const body = bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : 0);
    text = decodeAsDeclared(body) ?? decodeNarrowText(body, path);
  }
  const withoutMark = text.startsWith('\ufeff') ? text.slice(1) : text;
  // DOS editors close a file with Ctrl-Z.
  return withoutMark.endsWith('\x1a') ? withoutMark.slice(0, -1) : withoutMark;
}

/** By its byte-order mark, or the zero beside a first ASCII character. Undefined for any other encoding. */
export function utf16ByteOrder(bytes: Buffer): 'little' | 'big' | undefined {
  const [first, second] = bytes;
  if (bytes.length % 2 === 1) return undefined;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'little';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'big' : undefined;
}

/** A character of several bytes in UTF-8, or else one byte beyond ASCII. */
const WIDE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** UTF-8 where at least half of the characters beyond ASCII are that, with Windows-1252 for the others. Else a code page. */
export function decodeNarrowText(bytes: Buffer, path?: string): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const text = bytes.toString('latin1');
  let wideLead = 0;
  for (const [found] of text.matchAll(WIDE_OR_STRAY)) wideLead += found.length > 1 ? 1 : -1;
  if (wideLead < 0 || givenEncoding()) return decodeAs(codePageOf(bytes, path), bytes);
  const strays = new Set<string>();
  const mixed = text.replace(WIDE_OR_STRAY, (found) => {
    if (found.length > 1) return Buffer.from(found, 'latin1').toString('utf8');
    strays.add(fromWindows1252(found));
    return fromWindows1252(found);
  });
  if (path !== undefined) warnOfGuess(path, 'a mix of UTF-8 and windows-1252', [...strays]);
  return mixed;
}

/** Valid UTF-8 goes first, since editors convert a file and leave its declaration. */
function decodeAsDeclared(bytes: Buffer): string | undefined {
  const name = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 100))?.[1];
  if (name === undefined || isUtf8(bytes)) return undefined;
  try {
    const decoder = new TextDecoder(name);
    return decoder.encoding.startsWith('utf') ? undefined : decodeAs(decoder.encoding, bytes);
  } catch {
    return undefined;
  }
}
