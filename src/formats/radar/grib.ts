// GRIB2 on a grid of longitudes and latitudes, as NOAA's MRMS is. Offsets count from a section's start.
import { inputError } from '../../base/errors.js';
import { checkLimit, MOST_GRIB_FIELDS } from '../../base/limits.js';
import type { Grid } from '../series/types.js';
import { MS_PER_MINUTE, utcDay } from '../text/dates.js';
import { checkedCoding, decode } from './coding.js';
import { regularGrid, wholeOf } from './grid.js';
import { readPng } from './png.js';
import type { GridWindow, StoredFrame } from './types.js';

const [IDENTIFICATION, GRID, PRODUCT, PACKING, BITMAP, DATA] = [1, 3, 4, 5, 6, 7];
/** The bytes that are read of each section, by its number. */
const LEAST_BYTES = [0, 21, 5, 14, 22, 11, 6, 5];
const [SIMPLE_PACKING, PNG_PACKING] = [0, 41];
const NO_BITMAP = 255;
const CONVERT = 'convert it to netCDF';

type Parameter = Pick<StoredFrame, 'quantity' | 'units' | 'periodS'>;

const QPE_KINDS = [
  'RadarOnly',
  'GaugeCorr',
  'GaugeOnly',
  'MountainMapper',
  'MultiSensor_Pass1',
  'MultiSensor_Pass2',
];
const QPE_HOURS = [1, 3, 6, 12, 24, 48, 72];

/** By discipline, category and number. Discipline 209 is MRMS's own. */
const PARAMETERS = new Map<string, Parameter>([
  ['0.1.7', { quantity: 'PRATE', units: 'kg m-2 s-1' }],
  ['209.6.1', { quantity: 'PrecipRate', units: 'mm/h' }],
  ['209.6.45', { quantity: 'RadarOnly_QPE_15M', units: 'mm', periodS: 900 }],
  ...QPE_KINDS.flatMap((kind, i) =>
    QPE_HOURS.map((hours, j): [string, Parameter] => [
      `209.6.${2 + i * QPE_HOURS.length + j}`,
      {
        quantity: `${kind}_QPE_${String(hours).padStart(2, '0')}H`,
        units: 'mm',
        periodS: 3600 * hours,
      },
    ]),
  ),
  ['209.3.57', { quantity: 'ReflectivityAtLowestAltitude', units: 'dBZ' }],
  ['209.8.8', { quantity: 'SeamlessHSR', units: 'dBZ' }],
  ['209.10.0', { quantity: 'MergedReflectivityQCComposite', units: 'dBZ' }],
  ['209.11.0', { quantity: 'MergedBaseReflectivityQC', units: 'dBZ' }],
]);

const MINUTES_PER_UNIT: Partial<Record<number, number>> = { 0: 1, 1: 60, 2: 1440, 13: 1 / 60 };

/** A frame for each field. One of an unknown parameter has its numbers as a name, and no units. */
export function readGrib(path: string, bytes: Buffer): StoredFrame[] {
  const frames: StoredFrame[] = [];
  for (let start = 0; start >= 0;) {
    const rest = bytes.subarray(start);
    if (rest.length >= 16 && rest[7] !== 2)
      throw inputError(path).wrongFormat(
        `is GRIB edition ${rest[7]}, and only 2 is read; ${CONVERT}`,
      );
    const length = rest.length < 16 ? Infinity : Number(rest.readBigUInt64BE(8));
    if (
      length > rest.length ||
      length < 20 ||
      rest.toString('latin1', length - 4, length) !== '7777'
    )
      throw inputError(path).cutShort(`the message at byte ${start} is cut short or damaged`);

    // A section holds for each field after it, until it is given again.
    const sections: Buffer[] = [];
    for (let at = 16; at < length - 4;) {
      const [size, number] = [rest.readUInt32BE(at), rest[at + 4]];
      const isInOrder =
        number !== DATA ||
        [IDENTIFICATION, GRID, PRODUCT, PACKING, BITMAP].every((n) => sections[n]);
      if (!(number > 0 && size >= LEAST_BYTES[number] && at + size <= length - 4 && isInOrder))
        throw inputError(path).damaged(`the section at byte ${start + at} is damaged`);
      sections[number] = rest.subarray(at, (at += size));
      if (number === DATA) frames.push(frameOf(path, rest[6], [...sections]));
      checkLimit(path, frames.length, MOST_GRIB_FIELDS, 'fields');
    }
    start = bytes.indexOf('GRIB', start + length);
  }
  if (frames.length === 0) throw inputError(path).missingData('holds no field');
  return frames;
}

function frameOf(path: string, discipline: number, sections: Buffer[]): StoredFrame {
  const [identification, product] = [sections[IDENTIFICATION], sections[PRODUCT]];
  const code = `${discipline}.${product[9]}.${product[10]}`;
  const template = product.readUInt16BE(7);
  if (template !== 0)
    throw inputError(path).wrongFormat(
      `has product template 4.${template}, and only 4.0, that of MRMS, is read; ${CONVERT}`,
    );
  // The seconds are left out: they tell when a mosaic was finished.
  const [month, day, hour, minute] = identification.subarray(14, 18);
  const stampMs =
    utcDay(identification.readUInt16BE(12), month, day) + (60 * hour + minute) * MS_PER_MINUTE;
  const lead = product.readUInt32BE(18);
  const timeMs = stampMs + (lead && lead * (MINUTES_PER_UNIT[product[17]] ?? NaN) * MS_PER_MINUTE);
  if (!(timeMs < Date.UTC(9999, 0) && hour < 24 && minute < 60))
    throw inputError(path).badTime('its reference time or its lead is not valid');
  const grid = gridOf(path, sections[GRID]);
  return {
    ...{ path, format: 'GRIB2', grid, timeMs },
    ...(PARAMETERS.get(code) ?? { quantity: code }),
    issuedMs: timeMs > stampMs ? stampMs : undefined,
    read: (window) => readField(path, sections, wholeOf(grid), window),
  };
}

/** GRIB keeps a sign in the first bit. */
function signedAt(section: Buffer, at: number, byteCount: number): number {
  const [value, signBit] = [section.readUIntBE(at, byteCount), 2 ** (8 * byteCount - 1)];
  return value >= signBit ? signBit - value : value;
}

function gridOf(path: string, section: Buffer): Grid {
  const template = section.readUInt16BE(12);
  const [scanning, northward] = [section[71], 0x40];
  if (template !== 0 || section.length < 72 || (scanning & 0xf0 & ~northward) !== 0)
    throw inputError(path).wrongFormat(
      `has grid template 3.${template}, and only 3.0 is read, with rows from west to east; ${CONVERT}`,
    );
  const [columnCount, rowCount] = [section.readUInt32BE(30), section.readUInt32BE(34)];
  if (columnCount * rowCount !== section.readUInt32BE(6))
    throw inputError(path).damaged('its rows and columns do not add up to its count of cells');
  const [latitude, longitude, across, along] = [46, 50, 63, 67].map(
    (at) => signedAt(section, at, 4) / 1e6,
  );
  const up = scanning & northward ? along : -along;
  return regularGrid(
    path,
    'EPSG:4326',
    {
      edge: (longitude > 180 ? longitude - 360 : longitude) - across / 2,
      step: across,
      count: columnCount,
    },
    { edge: latitude - up / 2, step: up, count: rowCount },
    'degrees',
  );
}

/** A value is (reference + number · 2^binary scale) / 10^decimal scale. */
function readField(
  path: string,
  sections: Buffer[],
  whole: GridWindow,
  window: GridWindow,
): Float32Array {
  const [packing, bitmap, data] = [sections[PACKING], sections[BITMAP], sections[DATA].subarray(5)];
  const template = packing.readUInt16BE(9);
  const hasBitmap = bitmap[5] !== NO_BITMAP;
  if (
    packing.length < 21 ||
    (template !== SIMPLE_PACKING && (template !== PNG_PACKING || hasBitmap))
  )
    throw inputError(path).wrongFormat(
      `is packed by template 5.${template}, and only 5.0, and 5.41 without a bitmap, are read; ${CONVERT}`,
    );
  const divisor = 10 ** signedAt(packing, 17, 2);
  const coding = checkedCoding(path, {
    gain: 2 ** signedAt(packing, 15, 2) / divisor,
    offset: packing.readFloatBE(11) / divisor,
    noData: [],
  });
  const bitCount = packing[19];
  const stored =
    template === PNG_PACKING && bitCount > 0
      ? readPng(path, data, whole, window)
      : readBits(path, data, bitCount, hasBitmap ? bitmap.subarray(6) : undefined, whole, window);
  return decode(stored, coding, false);
}

/** With a bitmap, only the cells whose bit is set have a number. */
function readBits(
  path: string,
  data: Buffer,
  bitCount: number,
  bitmap: Buffer | undefined,
  whole: GridWindow,
  { firstRow, firstColumn, rowCount, columnCount }: GridWindow,
): Float64Array {
  const bitAt = (bytes: Buffer, bit: number): number => {
    if (bit < 8 * bytes.length && bitCount <= 32)
      return (bytes[Math.floor(bit / 8)] >> (7 - (bit % 8))) & 1;
    throw inputError(path).cutShort('its values are cut short or damaged');
  };
  const values = new Float64Array(rowCount * columnCount);
  for (let to = 0, cell = 0, index = 0; to < values.length; to++, cell++) {
    const wanted =
      (firstRow + Math.floor(to / columnCount)) * whole.columnCount +
      firstColumn +
      (to % columnCount);
    if (!bitmap) index = wanted;
    else for (; cell < wanted; cell++) index += bitAt(bitmap, cell);
    if (bitmap && !bitAt(bitmap, wanted)) {
      values[to] = NaN;
      continue;
    }
    for (let bit = 0; bit < bitCount; bit++)
      values[to] = 2 * values[to] + bitAt(data, index * bitCount + bit);
    index++;
  }
  return values;
}
