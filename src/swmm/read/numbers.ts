import { parseNumber } from '../../formats/text/plain-text.js';

/**
 * As SWMM reads a number: it stops at the first character beyond ASCII, and takes nothing as 0.
 * NaN for anything else.
 */
export function swmmNumber(text: string | undefined): number {
  if (text === undefined) return NaN;
  const plain = parseNumber(text);
  if (!Number.isNaN(plain)) return plain;
  const [start] = /^[^\x80-\uffff]*/.exec(text)!;
  if (/^0x[\da-f]{1,8}$/i.test(start)) return Number(start);
  return start === '' ? 0 : parseNumber(start);
}

/** What C reads as a number without a value. Scripts write it for a gap in their data. */
export function isNotANumber(text: string): boolean {
  return /^[+-]?(nan(\(\w*\))?|inf(inity)?)$/i.test(text);
}
