// DWD's RADOLAN and RADVOR composites: a header in text, and then the rows from the south.
import { inputError, withThousands } from '../../base/errors.js';
import type { UnpackedFile } from '../archives/unpack.js';
import type { Grid } from '../series/types.js';
import { MS_PER_MINUTE, parseStamp } from '../text/dates.js';
import { regularGrid } from './grid.js';
import type { GridWindow, StoredFrame } from './types.js';

const START = /^([A-Z%][A-Z\d])(\d\d)(\d{4})\d{5}(\d\d)(\d\d)BY *(\d+)/;
const END_OF_HEADER = 0x03;

const REFLECTIVITY = /^([REW]X|WN|F[XZ])$/;
/** The others hold classes, shares, differences or counts. */
const DEPTH = /^(R[BHJKLMNOQSUVWYZ]|E[BHWYZ]|S[2FHJMQYZ3]|D[23]|W[1-4]|YW)$/;

const [VALUE_BITS, NO_DATA_BIT, CLUTTER_BIT] = [0x0fff, 0x2000, 0x8000];
/** Clutter with this value has none. Any other value under that flag was filled in. */
const CLUTTER = CLUTTER_BIT | 2490;
const [CLUTTER_BYTE, NO_DATA_BYTE] = [249, 250];

const STEREOGRAPHIC = '+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10';
/** Each with the place of 9° E, 51° N. Version 5 went from the sphere to the ellipsoid. */
const SPHERE = { crs: `${STEREOGRAPHIC} +R=6370040`, xM: -73_462.167, yM: -4_208_644.724 };
const ELLIPSOID = {
  crs: `${STEREOGRAPHIC} +x_0=543196.835217764 +y_0=3622588.861931 +ellps=WGS84`,
  xM: 469_500,
  yM: -599_500,
};
/** By rows and columns, how far that place lies from the west and the south edge. */
const REFERENCE_KM: Partial<Record<string, [number, number]>> = {
  '900x900': [450, 450],
  '1100x900': [370, 550],
  '1200x1100': [470, 600],
  '1500x1400': [600, 800],
};

export function isRadolan(start: Buffer): boolean {
  return START.test(start.toString('latin1', 0, 40));
}

export function readRadolan(file: UnpackedFile): StoredFrame[] {
  const { path, start } = file;
  const headerBytes = start.indexOf(END_OF_HEADER) + 1;
  if (headerBytes === 0) throw inputError(path).cutShort('its RADOLAN header has no end');
  const header = start.toString('latin1', 0, headerBytes);
  const [opening, product, day, time, month, year, fileBytes] = START.exec(header) ?? [''];
  const isReflectivity = REFLECTIVITY.test(product);
  if (!isReflectivity && !DEPTH.test(product))
    throw inputError(path).wrongFormat(
      `the RADOLAN product ${product} is no depth of rain or reflectivity; give RY, YW, RV, RW or WN`,
    );
  // The list of radars is free text.
  const fields = header.slice(opening.length).split(/MS *\d+</)[0];
  const field = (name: string, pattern: RegExp): string[] => {
    const found = pattern.exec(fields);
    if (found) return found.slice(1);
    throw inputError(path).damaged(`its RADOLAN header has no valid ${name}`);
  };
  const stampMs = parseStamp(`20${year}${month}${day}${time}`);
  if (Number.isNaN(stampMs)) throw inputError(path).badTime('its RADOLAN header has no valid time');
  const leadMin = fields.includes('VV') ? Number(field('VV', /VV *(\d+)(?:[A-Z]|$)/)[0]) : 0;
  const [interval, inDays] = field('INT', /INT *(\d+)(?:U(1)|[A-Z])/);
  const minutesPerUnit = inDays ? 1440 : /^W\d/.test(product) ? 10 : 1;
  const precision = 10 ** Number(field('PR', /PR *E([+-]0\d)/)[0]);
  const [rowCount, columnCount] = field('GP', /GP *(\d+)x *(\d+)/).map(Number);
  const grid = gridOf(path, rowCount, columnCount, Number(/VS *(\d+)/.exec(fields)?.[1]));

  const valueBytes = /^[REW]X$/.test(product) ? 1 : 2;
  const valueOf = (stored: number): number => {
    const isMissing =
      valueBytes === 1
        ? stored === CLUTTER_BYTE || stored === NO_DATA_BYTE
        : (stored & NO_DATA_BIT) !== 0 || stored === CLUTTER;
    const value = (stored & VALUE_BITS) * precision;
    if (isMissing) return NaN;
    return !isReflectivity ? value : value === 0 ? -Infinity : value / 2 - 32.5;
  };
  const read = (window: GridWindow): Float32Array => {
    const bytes = file.bytes().subarray(headerBytes);
    // Some files go on after their values, so the header's own count tells whether these fit.
    const [statedBytes, gridBytes] = [Number(fileBytes) - headerBytes, valueBytes * grid.count];
    if (bytes.length < gridBytes || Math.abs(statedBytes - gridBytes) >= columnCount)
      throw inputError(path)[bytes.length < gridBytes ? 'cutShort' : 'damaged'](
        `has ${withThousands(Math.min(bytes.length, statedBytes))} bytes of values, where its grid takes ${withThousands(gridBytes)}`,
      );
    const values = new Float32Array(window.rowCount * window.columnCount);
    for (let row = 0, to = 0; row < window.rowCount; row++) {
      let at = valueBytes * ((window.firstRow + row) * columnCount + window.firstColumn);
      for (let column = 0; column < window.columnCount; column++, at += valueBytes)
        values[to++] = valueOf(valueBytes === 1 ? bytes[at] : bytes[at] | (bytes[at + 1] << 8));
    }
    return values;
  };
  return [
    {
      ...{ path, format: 'RADOLAN binary', quantity: product, grid, read },
      units: isReflectivity ? 'dBZ' : 'mm',
      timeMs: stampMs + leadMin * MS_PER_MINUTE,
      periodS: 60 * minutesPerUnit * Number(interval) || undefined,
      issuedMs: leadMin > 0 ? stampMs : undefined,
    },
  ];
}

function gridOf(path: string, rowCount: number, columnCount: number, version: number): Grid {
  const reference = REFERENCE_KM[`${rowCount}x${columnCount}`];
  if (!reference)
    throw inputError(path).badProjection(
      `the place of a RADOLAN grid of ${rowCount}x${columnCount} is unknown; those known are ${Object.keys(REFERENCE_KM).join(', ')}`,
    );
  const { crs, xM, yM } = version >= 5 ? ELLIPSOID : SPHERE;
  return regularGrid(
    path,
    crs,
    { edge: xM - 1000 * reference[0], step: 1000, count: columnCount },
    { edge: yM - 1000 * reference[1], step: 1000, count: rowCount },
  );
}
