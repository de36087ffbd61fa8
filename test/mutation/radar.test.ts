import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { inspect } from '../../src/index.js';
import { testWith } from '../support/needs.js';
import {
  bzip2Of,
  framesAt,
  framesOf,
  gribOf,
  knmiImage,
  knmiOf,
  odimDataset,
  odimOf,
  pngOf,
  radolanOf,
  rainfieldsOf,
  tarOf,
  tiffOf,
} from '../support/radar.js';
import { expectSurvives } from './mutate.js';

const VALUES = [0, 40, 50, 60, 255, 70];
const CORNER = { firstRow: 0, firstColumn: 0, rowCount: 1, columnCount: 1 };
const SLOW_MS = 120_000;

const survives = (bytes, rounds = 300) =>
  expectSurvives({ frame: bytes }, (path) => framesAt(path, {}, CORNER).then(numbersOf), {
    rounds,
    gaps: ['mmPerH'],
  });
const numbersOf = (frames) =>
  frames.map(({ timeMs, periodS, mmPerH, grid }) => ({
    timeMs,
    periodS,
    mmPerH,
    x: grid.x,
    y: grid.y,
  }));

test.each([
  ['KNMI', () => knmiOf({ image1: knmiImage(VALUES) })],
  ['ODIM', () => odimOf({ dataset1: odimDataset('ACRR', VALUES) })],
  ['GRIB2 with a bitmap', () => gribOf(Buffer.from(VALUES), { bits: 8, bitmap: 0xfc })],
  [
    'GRIB2 with a PNG',
    () =>
      gribOf(
        pngOf([
          [1, ...VALUES],
          [4, ...VALUES],
        ]),
        { packing: 41 },
      ),
  ],
  ['tar', () => tarOf({ a: gribOf(Buffer.from(VALUES), { bits: 8 }) })],
])('a damaged file in %s is read or refused', (_, bytes) => survives(bytes()), SLOW_MS);

test('a damaged netCDF frame is read or refused', () =>
  expectSurvives({ 'a.nc': rainfieldsOf(VALUES) }, (path) => framesAt(path), {
    rounds: 400,
    gaps: ['mmPerH', 'x', 'y'],
  }));

test(
  'a damaged RADOLAN header is read or refused',
  () => {
    const bytes = radolanOf('RV', VALUES, { fields: 'PR E-02INT   5VV 060' });
    const end = bytes.indexOf(3);
    const read = (path) =>
      framesOf(Buffer.concat([readFileSync(path), bytes.subarray(end)]), {}, CORNER).then(
        numbersOf,
      );
    return expectSurvives({ header: bytes.subarray(0, end) }, read, {
      rounds: 200,
      gaps: ['mmPerH'],
    });
  },
  SLOW_MS,
);

testWith('gdal_translate').each(['LZW', 'DEFLATE', 'PACKBITS'])(
  'a damaged GeoTIFF in %s is read or refused',
  (compression) => {
    const flags = [
      '-co',
      `COMPRESS=${compression}`,
      '-mo',
      'units=mm/h',
      '-mo',
      'time=202406181500',
    ];
    return survives(tiffOf([VALUES, VALUES], ...flags), 600);
  },
  SLOW_MS,
);

async function expectChecked(compress) {
  const frame = rainfieldsOf(VALUES);
  const read = async (path) =>
    void expect(await inspect(path)).toMatchObject({
      frames: 1,
      maxMmPerH: 1275,
      meanMmPerH: 395.8333,
    });
  await expectSurvives({ frame: compress(frame) }, read);
  await expectSurvives({ frames: compress(tarOf({ frame })) }, read);
}

test(
  'damaged gzip is refused, or its content is as it was',
  () => expectChecked(gzipSync),
  SLOW_MS,
);

testWith('bzip2')(
  'damaged bzip2 is refused, or its content is as it was',
  () => expectChecked(bzip2Of),
  SLOW_MS,
);
