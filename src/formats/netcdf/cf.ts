// What the CF conventions make of stored numbers: missing values, packing and times.
import { inputError, quoted } from '../../base/errors.js';
import { MS_PER_UNIT, parseStamp } from '../text/dates.js';
import {
  type NetcdfFile,
  type NetcdfType,
  type NetcdfVariable,
  numberAttribute,
  type Slab,
  textAttribute,
} from './types.js';

/** What the library leaves where nothing was written. Bytes have no default. */
const DEFAULT_FILLS: Partial<Record<NetcdfType, number>> = {
  short: -32767,
  ushort: 65535,
  int: -2147483647,
  uint: 4294967295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
};
/** The default for floats is 9.96921e36, which FEWS also writes with fewer digits. */
const LEAST_FLOAT_FILL = 9.9e36;
const UNSIGNED_RANGES: Partial<Record<NetcdfType, number>> = { byte: 2 ** 8, short: 2 ** 16 };

/** Values with their scale and offset applied, and NaN where they are missing. */
export function readUnpacked(
  file: NetcdfFile,
  variable: NetcdfVariable,
  slab?: Slab,
  into?: Float64Array,
): Float64Array {
  const values = file.readNumbers(variable, slab, into);
  const stored = (name: string): number | undefined => {
    const value = numberAttribute(variable, name);
    return value !== undefined && variable.type === 'float' ? Math.fround(value) : value;
  };
  const fill = stored('_FillValue') ?? DEFAULT_FILLS[variable.type] ?? NaN;
  const missing = stored('missing_value') ?? NaN;
  const scale = numberAttribute(variable, 'scale_factor') ?? 1;
  const offset = numberAttribute(variable, 'add_offset') ?? 0;
  const isUnsigned = textAttribute(variable, '_Unsigned')?.toLowerCase() === 'true';
  const wrap = (isUnsigned && UNSIGNED_RANGES[variable.type]) || 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const isMissing = value === fill || value === missing || Math.abs(value) > LEAST_FLOAT_FILL;
    values[i] = isMissing ? NaN : (value < 0 ? value + wrap : value) * scale + offset;
  }
  return values;
}

const TIME_UNITS =
  /^(milliseconds?|ms|s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?)\s+since\s+(.+)$/i;
/** The years 1000 to 9999. */
const [EARLIEST_MS, LATEST_MS] = [-3.061e13, 2.534e14];

export function hasTimeUnits(variable: NetcdfVariable): boolean {
  return TIME_UNITS.test(textAttribute(variable, 'units') ?? '');
}

/** Milliseconds since 1970, to the second. Bounds take their units from the time that they bound. */
export function readTimesMs(
  file: NetcdfFile,
  variable: NetcdfVariable,
  owner = variable,
  slab?: Slab,
): number[] {
  const subject = `${file.path}: variable ${quoted(variable.name)}`;
  const units = textAttribute(owner, 'units') ?? '';
  const [, unit = '', origin = ''] = TIME_UNITS.exec(units) ?? [];
  const originMs = parseOrigin(origin);
  if (Number.isNaN(originMs)) {
    throw inputError().badUnit(
      `${subject} has the units ${quoted(units)}; expected, say, 'minutes since 1970-01-01 00:00:00'`,
    );
  }
  const calendar = textAttribute(owner, 'calendar') ?? 'standard';
  if (!/^(standard|(proleptic_)?gregorian)$/i.test(calendar))
    throw inputError().badTime(
      `${subject} counts in the calendar ${quoted(calendar)}, not in real days`,
    );

  const unitMs = /^(milli|ms)/i.test(unit) ? 1 : MS_PER_UNIT[unit[0].toLowerCase()];
  return Array.from(readUnpacked(file, variable, slab), (value, i) => {
    const timeMs = 1000 * Math.round((originMs + value * unitMs) / 1000);
    if (timeMs > EARLIEST_MS && timeMs < LATEST_MS) return timeMs;
    throw inputError().badTime(`${subject} has no valid time at position ${i}`);
  });
}

/** CF allows `1970-1-1 0:0:0`, an hour alone, and a zone straight after the date. */
function parseOrigin(text: string): number {
  const parts = /^(\d{4}-\d\d?-\d\d?)(?:[T\s]+(\d\d?)(?::(\d\d?)(?::([\d.]+))?)?)?\s*(.*)$/.exec(
    text,
  );
  if (!parts) return NaN;
  const [, date, hour = '0', minute = '0', second = '0', zone] = parts;
  const twoDigits = (number: string): string => String(Math.round(Number(number))).padStart(2, '0');
  const signedZone = /^\d/.test(zone) ? `+${zone}` : zone;
  return parseStamp(`${date} ${hour}:${twoDigits(minute)}:${twoDigits(second)} ${signedZone}`);
}
