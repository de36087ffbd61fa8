import type { PickleValue } from './read.js';

/** A Python or NumPy number, or a text that spells one. NaN for anything else. */
export function asNumber(value: PickleValue): number {
  const text = Number.isNaN(value.number) ? textOf(value) : undefined;
  return text?.trim() ? Number(text) : value.number;
}

/** A Python or NumPy text, or a number as text. Empty for anything else. */
export function asText(value: PickleValue): string {
  return textOf(value) ?? (Number.isFinite(value.number) ? String(value.number) : '');
}

function textOf(value: PickleValue): string | undefined {
  if (value.makerName !== 'scalar') return value.text;
  const [dtype, data] = value.args;
  const bytes = data && codeOf(dtype)?.startsWith('U') ? bytesOf(data) : undefined;
  if (!bytes) return undefined;
  const points = Array.from({ length: bytes.length >> 2 }, (_, i) => bytes.readUInt32LE(4 * i));
  return points
    .map((point) => (point > 0 && point <= 0x10ffff ? String.fromCodePoint(point) : ''))
    .join('');
}

/** The values of a list, or of a NumPy array of objects, as texts. */
export function asTexts(value: PickleValue): string[] {
  const items = value.type === 'list' ? value.items : (value.state.items.at(4)?.items ?? []);
  return items.map(asText);
}

/** The values of a list, or of a NumPy array of doubles in the order in which they are stored. */
export function asNumbers(value: PickleValue): number[] {
  if (value.type === 'list') return value.items.map(asNumber);
  const [data, dtype] =
    value.makerName === '_frombuffer' ? value.args : [4, 2].map((i) => value.state.items.at(i));
  const bytes = data && dtype && codeOf(dtype) === 'f8' ? bytesOf(data) : undefined;
  if (!bytes) return [];
  const isBigEndian = dtype!.state.items.at(1)?.text === '>';
  return Array.from({ length: bytes.length >> 3 }, (_, i) =>
    isBigEndian ? bytes.readDoubleBE(8 * i) : bytes.readDoubleLE(8 * i),
  );
}

function codeOf(dtype: PickleValue): string | undefined {
  return dtype.args.at(0)?.text;
}

function bytesOf(data: PickleValue): Buffer | undefined {
  if (data.type === 'bytes' || data.type === 'text') return data.content;
  // Protocol 2 has no bytes type, and spells them `encode(text, 'latin1')`.
  const text = data.makerName === 'encode' ? data.args.at(0)?.text : undefined;
  return text === undefined ? undefined : Buffer.from(text, 'latin1');
}
