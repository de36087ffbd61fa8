// Text that is not Unicode: which code page it is in, by the user's word or by its bytes.
import { AsyncLocalStorage } from 'node:async_hooks';
import { inputError, quoted, someOf } from '../../base/errors.js';
import { leastBy } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';

/** The bytes beyond ASCII that are usual in each code page. Of two that fit as well, the first wins. */
const USUAL_BYTES = {
  // Accents stand singly or in pairs among plain letters, and signs not within a word.
  'windows-1252':
    /(?<![\x80-\xff])(?:[\x80\x85\x8a\x8c\x8e\x91-\x97\x99\x9a\x9c\x9e\xa0\xc0-\xff]|(?<![a-z])[\xa1-\xbf]|[\xa1-\xbf](?![a-z])|(?<=[A-Za-z])[\xc0-\xff]{2}|[\xc0-\xff]{2}(?=[A-Za-z]))(?![\x80-\xff])/g,
  // In a double-byte page, the first byte tells the everyday characters from the rare.
  shift_jis: /[\x81-\x98][\x40-\x7e\x80-\xfc]/g,
  'euc-kr': /[\xa1\xb0-\xc8][\xa1-\xfe]/g,
  gbk: /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/g,
  big5: /[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]/g,
  'windows-1250':
    /(?<=[A-Za-z])[\x8a-\x8f\x9a-\x9f\xa3\xa5\xaf\xb3\xb9-\xff]{1,3}|[\x8a-\x8f\x9a-\x9f\xa3\xa5\xaf\xb3\xb9-\xff]{1,3}(?=[A-Za-z])/g,
  'windows-1251': /[\xa8\xb8\xb9\xc0-\xff]/g,
};
/** A code page is not guessed if more of the bytes than this are unusual in it. */
const MOST_UNUSUAL_SHARE = 0.2;
/** Korean uses a part of the Chinese range, so a few characters cannot tell it from Chinese. */
const LEAST_KOREAN_BYTES = 16;
const MOST_SAMPLE_WORDS = 2000;

/** What Windows-1252 has at 0x80 to 0x9f. Some versions of Node.js decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Holds for every file that a job reads, so that no reader can forget it. */
const jobs = new AsyncLocalStorage<{ encoding?: string; warn: Warn }>();

/** Runs a job in which text that is not Unicode is in `encoding`, or else is guessed with a warning. */
export function withEncoding<T>(encoding: string | undefined, warn: Warn, job: () => T): T {
  return jobs.run({ encoding: encoding ? labelOf(encoding) : givenEncoding(), warn }, job);
}

export function givenEncoding(): string | undefined {
  return jobs.getStore()?.encoding;
}

function labelOf(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw inputError().badOption(
      `The encoding ${quoted(name)} is unknown; use a name such as ${Object.keys(USUAL_BYTES).join(', ')}`,
    );
  }
}

/** The given code page, or else the likeliest. A guess is told if there is a `path` to name. */
export function codePageOf(bytes: Buffer, path?: string): string {
  const given = givenEncoding();
  if (given) return given;
  const words = wordsBeyondAscii(bytes);
  const sample = words.join(' ');
  const countIn = (text: string): number => text.replace(/[^\x80-\xff]/g, '').length;
  const total = countIn(sample);
  const fits = Object.entries(USUAL_BYTES)
    .filter(([name]) => name !== 'euc-kr' || total >= LEAST_KOREAN_BYTES)
    .map(([name, usual]) => ({ name, unusual: countIn(sample.replace(usual, '')) / total }));
  const best = leastBy(fits, ({ unusual }) => unusual);
  const name = best && best.unusual <= MOST_UNUSUAL_SHARE ? best.name : 'windows-1252';
  const examples = words.slice(0, 3).map((word) => decodeAs(name, Buffer.from(word, 'latin1')));
  if (path !== undefined) warnOfGuess(path, name, examples);
  return name;
}

export function warnOfGuess(path: string, encoding: string, examples: string[]): void {
  jobs
    .getStore()
    ?.warn(
      `${path}: is not in UTF-8, and was read as ${encoding}, which gives ${someOf(examples)}; if that is garbled, give its --encoding`,
      { code: 'assumedEncoding', place: path, encoding },
    );
}

function wordsBeyondAscii(bytes: Buffer): string[] {
  const words = new Set<string>();
  for (const [word] of bytes.toString('latin1').matchAll(/[0-9\x40-\xff]+/g))
    if (/[\x80-\xff]/.test(word) && words.add(word).size >= MOST_SAMPLE_WORDS) break;
  return [...words];
}

export function decodeAs(encoding: string, bytes: Buffer): string {
  return encoding === 'windows-1252'
    ? bytes.toString('latin1').replace(/[\x80-\x9f]/g, fromWindows1252)
    : new TextDecoder(encoding).decode(bytes);
}

export function fromWindows1252(byte: string): string {
  return WINDOWS_1252.at(byte.charCodeAt(0) - 0x80) ?? byte;
}
