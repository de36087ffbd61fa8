import { fromNumpy } from '../formats/numpy.js';
import { PythonObject } from '../formats/pickle.js';

/** A dict, or any dict-like object, as a Map. */
export function asDict(value: unknown): Map<unknown, unknown> | undefined {
  if (value instanceof Map) return value as Map<unknown, unknown>;
  return value instanceof PythonObject ? value.items : undefined;
}

/** Follows attribute names and dict keys down from an object. */
export function lookUp(start: unknown, ...names: string[]): unknown {
  return names.reduce((value, name) => {
    const attributes = value instanceof PythonObject ? asDict(value.state) : undefined;
    return attributes?.get(name) ?? asDict(value)?.get(name);
  }, start);
}

/** NaN for None and for whatever else is no number. */
export function asNumber(value: unknown): number {
  const plain = typeof value === 'number' ? value : fromNumpy(value);
  if (typeof plain === 'number') return plain;
  return typeof plain === 'string' && plain.trim() !== '' ? Number(plain) : NaN;
}

/** Ids may have been read into Python as text or as numbers. */
export function asId(value: unknown): string | undefined {
  const plain = fromNumpy(value);
  return typeof plain === 'string' || Number.isFinite(plain) ? String(plain) : undefined;
}

export function asList(value: unknown): unknown[] | undefined {
  const plain = fromNumpy(value);
  return Array.isArray(plain) ? plain : undefined;
}
