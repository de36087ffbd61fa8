import { isUtf8 } from 'node:buffer';

/** UTF-8 or UTF-16, with or without a byte-order mark; failing those, what XML declares, or Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const order = utf16ByteOrder(bytes);
  let text: string;
  if (order) {
    text = (order === 'big' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  } else {
    const body = bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : 0);
    text = decodeAsDeclared(body) ?? decodeNarrowText(body);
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

/** What Windows-1252 has at 0x80 to 0x9f, its only difference from Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A character of several bytes in UTF-8, or else one byte beyond ASCII. */
const WIDE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** UTF-8 where at least half of the characters beyond ASCII are that. Other bytes are Windows-1252. */
export function decodeNarrowText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const text = bytes.toString('latin1');
  let wideLead = 0;
  for (const [found] of text.matchAll(WIDE_OR_STRAY)) wideLead += found.length > 1 ? 1 : -1;
  return text.replace(wideLead >= 0 ? WIDE_OR_STRAY : /[\x80-\x9f]/g, (found) =>
    found.length > 1
      ? Buffer.from(found, 'latin1').toString('utf8')
      : (WINDOWS_1252.at(found.charCodeAt(0) - 0x80) ?? found),
  );
}

/** Valid UTF-8 goes first, since editors convert a file and leave its declaration. */
function decodeAsDeclared(bytes: Buffer): string | undefined {
  const name = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 100))?.[1];
  if (name === undefined || isUtf8(bytes)) return undefined;
  try {
    const decoder = new TextDecoder(name);
    return /^utf|1252/.test(decoder.encoding) ? undefined : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
