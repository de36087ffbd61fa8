import { describe, expect, test } from 'vitest';
import { transformer, WGS84 } from '../../../src/gis/crs.js';
import { fileWith } from '../../support/files.js';
import { testWith } from '../../support/needs.js';
import {
  framesAt,
  framesOf,
  gribOf,
  hdf5Of,
  knmiImage,
  knmiOf,
  odimDataset,
  odimOf,
  pngOf,
  radolanOf,
  rainfieldsOf,
  tiffOf,
} from '../../support/radar.js';
import { T0_MS } from '../../support/rain.js';

const minutesOf = (frames) => frames.map(({ timeMs }) => (timeMs - T0_MS) / 60_000);
const firstRow = (columnCount) => ({ firstRow: 0, firstColumn: 0, rowCount: 1, columnCount });
const LOWER_RIGHT = { firstRow: 1, firstColumn: 1, rowCount: 1, columnCount: 2 };
const ONES = [1, 1, 1, 1, 1, 1];

describe('KNMI', () => {
  test('a composite gives its rain, and not its quality', async () => {
    const images = {
      image1: knmiImage([0, 1, 100, 65534, 65535, 50]),
      image2: knmiImage(ONES, 'QUALITY_[-]'),
    };
    const frames = await framesOf(knmiOf(images));
    expect(frames).toMatchObject([
      { timeMs: T0_MS, periodS: 300, mmPerH: [0, 0.12, 12, NaN, NaN, 6] },
    ]);
    expect([...frames[0].grid.x, ...frames[0].grid.y]).toEqual([
      360_500, 361_500, 362_500, -4_080_500, -4_081_500,
    ]);
    expect(frames[0].grid.crs).toContain('+a=6378140 +b=6356750');
  });

  test('a forecast has a frame for each image, each over one step', async () => {
    const leads = Array.from({ length: 11 }, (_, i) => 5 * i);
    const images = leads.map((lead, i) => [
      `image${i + 1}`,
      {
        ...knmiImage(
          ONES.map(() => 25 * i),
          'ACCUMULATION_[MM]',
        ),
        image_datetime_valid: `18-JUN-2024;15:${String(lead).padStart(2, '0')}:00.000`,
      },
    ]);
    const frames = await framesOf(knmiOf(Object.fromEntries(images), '15:00', '15:50'));
    expect(minutesOf(frames)).toEqual(leads);
    expect(frames.map(({ mmPerH }) => mmPerH[0])).toEqual(leads.map((_, i) => 3 * i));
    expect(frames.map(({ issuedMs }) => issuedMs)).toEqual([undefined, ...Array(10).fill(T0_MS)]);
  });

  test('reflectivity follows the Z-R relation, and its lowest value is dry', async () => {
    // 20 and 40 dBZ are Z = 100 and 10,000.
    const bytes = knmiOf({
      image1: knmiImage([0, 104, 144, 65535, 0, 0], 'REFLECTIVITY_[DBZ]', 'GEO = 0.5 * PV + -32.0'),
    });
    expect((await framesOf(bytes, { zr: [100, 2] }))[0].mmPerH).toEqual([0, 1, 10, NaN, 0, 0]);
    expect((await framesOf(bytes))[0].mmPerH[2]).toBeCloseTo(50 ** (1 / 1.6), 3);
  });
});

describe('ODIM', () => {
  test('an attribute holds below its group, until a lower one replaces it', async () => {
    const dataset1 = odimDataset('ACRR', [0, 2, 4, 255, 6, 8]);
    dataset1.what.gain = 0.5;
    const bytes = odimOf({ dataset1 }, { what: { gain: 7, offset: 1 } });
    expect((await framesOf(bytes))[0].mmPerH).toEqual([0, 24, 36, NaN, 48, 60]);
    expect((await framesOf(bytes, {}, LOWER_RIGHT))[0].mmPerH).toEqual([48, 60]);
  });

  test('a rate goes before a reflectivity, unless that is named', async () => {
    const bytes = odimOf({
      dataset1: odimDataset(
        'TH',
        ONES.map(() => 40),
      ),
      dataset2: odimDataset('RATE', ONES),
    });
    expect((await framesOf(bytes))[0].mmPerH).toEqual(ONES);
    expect((await framesOf(bytes, { variable: 'TH', zr: [100, 2] }))[0].mmPerH[0]).toBe(10);
  });

  test('datasets after the nominal time are a forecast, and a scan that runs past it is not', async () => {
    const leads = await framesOf(
      odimOf({
        dataset1: odimDataset('ACRR', ONES),
        dataset2: odimDataset('ACRR', ONES, '1500', '1505'),
      }),
    );
    expect(leads).toMatchObject([
      { timeMs: T0_MS, issuedMs: undefined },
      { timeMs: T0_MS + 300_000, issuedMs: T0_MS },
    ]);
    const scan = await framesOf(odimOf({ dataset1: odimDataset('DBZH', ONES, '1500', '1504') }));
    expect(scan).toMatchObject([{ timeMs: T0_MS, issuedMs: undefined }]);
  });

  test('corners at the centres of the corner cells give the same grid', async () => {
    const where = { LL_lon: 4.5, LL_lat: 51.5, UR_lon: 6.5, UR_lat: 52.5 };
    const [{ grid }] = await framesOf(odimOf({ dataset1: odimDataset('RATE', ONES) }, { where }));
    expect([...grid.x, ...grid.y]).toEqual([4.5, 5.5, 6.5, 52.5, 51.5]);
  });
});

describe('RADOLAN', () => {
  test('flags tell no data and clutter from values that were filled in', async () => {
    const stored = [0, 100, 0x29c4, 0x1000 | 100, 0x8000 | 100, 0x8000 | 2490];
    const frames = await framesOf(radolanOf('RY', stored), {}, firstRow(6));
    expect(frames).toMatchObject([{ timeMs: T0_MS, mmPerH: [0, 12, NaN, 12, 12, NaN] }]);
  });

  test.each([
    ['WX', [0, 145, 249, 250], 'PR E+00INT   5', [0, 10, NaN, NaN]],
    ['WN', [0, 1450, 0x29c4, 1050], 'PR E-01INT   5', [0, 10, NaN, 1]],
  ])('%s is a reflectivity', async (product, stored, fields, mmPerH) => {
    const bytes = radolanOf(product, stored, { fields, size: [1100, 900] });
    expect(await framesOf(bytes, { zr: [100, 2] }, firstRow(4))).toMatchObject([{ mmPerH }]);
  });

  test.each([
    ['SF', 'PR E-01INT1440', 86_400],
    ['W1', 'PR E-01INT1008', 7 * 86_400],
    ['SM', 'PR E-01INT  31U1', 31 * 86_400],
    ['YW', 'PR E-02INT   5U0', 300],
  ])('%s with %s has its period', async (product, fields, periodS) => {
    expect(await framesOf(radolanOf(product, [], { fields }), {}, firstRow(1))).toMatchObject([
      { periodS },
    ]);
  });

  test('a lead makes a forecast', async () => {
    const bytes = radolanOf('RQ', [25], { fields: 'PR E-01INT  60VV 120' });
    expect(await framesOf(bytes, {}, firstRow(1))).toMatchObject([
      { timeMs: T0_MS + 7_200_000, issuedMs: T0_MS, mmPerH: [2.5] },
    ]);
  });
});

describe('GRIB2', () => {
  const NUMBERS = Buffer.from(Uint16Array.of(0, 30, 40, 20, 300, 130).buffer).swap16();

  test('simple packing gives rates, with no data below zero', async () => {
    const [{ mmPerH, timeMs, grid }] = await framesOf(gribOf(NUMBERS));
    expect([mmPerH, timeMs]).toEqual([[NaN, 0, 1, NaN, 27, 10], T0_MS]);
    expect(grid.x[2]).toBeCloseTo(-99.975, 9);
    expect(grid.y[1]).toBeCloseTo(39.985, 9);
  });

  test.each([
    [45, 900, 40],
    [37, 3600, 10],
    [5, 43_200, 0.83333],
  ])('parameter %i is a depth over %i s', async (parameter, periodS, mmPerH) => {
    const [frame] = await framesOf(gribOf(NUMBERS, { parameter }));
    expect([frame.periodS, frame.mmPerH[5]]).toEqual([periodS, mmPerH]);
  });

  test('numbers of 12 bits go to the cells that a bitmap marks', async () => {
    const bytes = gribOf(Buffer.from('01e02812c082', 'hex'), { bits: 12, bitmap: 0b0110_1100 });
    expect((await framesOf(bytes))[0].mmPerH).toEqual([NaN, 0, 1, NaN, 27, 10]);
    expect((await framesOf(bytes, {}, LOWER_RIGHT))[0].mmPerH).toEqual([27, 10]);
  });

  // The low bytes are 30, 40, 50 above and 60, 70, 90 below.
  test.each([
    ['none', [0, 0, 60, 0, 70, 0, 90]],
    ['left', [1, 0, 60, 0, 10, 0, 20]],
    ['up', [2, 0, 30, 0, 30, 0, 40]],
    ['average', [3, 0, 45, 0, 20, 0, 30]],
    ['Paeth', [4, 0, 30, 0, 10, 0, 20]],
  ])('PNG packing with the filter %s', async (_, row) => {
    const bytes = gribOf(pngOf([[1, 0, 30, 0, 10, 0, 10], row]), { packing: 41 });
    expect((await framesOf(bytes))[0].mmPerH).toEqual([0, 1, 2, 3, 4, 6]);
    expect((await framesOf(bytes, {}, LOWER_RIGHT))[0].mmPerH).toEqual([4, 6]);
  });
});

describe('GeoTIFF', () => {
  const gdalTest = testWith('gdal_translate');
  const NAME = 'rain_202406181500.tif';
  const read = (bytes, options, window) => framesAt(fileWith(NAME, bytes), options, window);
  // Varied enough to fill LZW's table, and with a tile's worth of no data.
  const ROWS = Array.from({ length: 70 }, (_, row) =>
    Array.from({ length: 90 }, (_, column) =>
      row < 32 && column < 32 ? -1 : (row * 7919 + column ** 3) % 2999,
    ),
  );

  gdalTest.each([
    'Int16 BLOCKYSIZE=16',
    'Int16 COMPRESS=LZW BLOCKYSIZE=70',
    'Int32 COMPRESS=PACKBITS ENDIANNESS=BIG',
    'Int16 COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG',
    'Float32 COMPRESS=LZW PREDICTOR=3',
    'Float64 COMPRESS=DEFLATE PREDICTOR=2 BIGTIFF=YES',
    'Float32 TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=16 SPARSE_OK=TRUE COMPRESS=DEFLATE',
  ])('reads %s, whole and in part', async (form) => {
    const [type, ...creation] = form.split(' ');
    const bytes = tiffOf(ROWS, '-ot', type, ...creation.flatMap((option) => ['-co', option]));
    const rows = ROWS.map((row) => row.map((value) => (value < 0 ? NaN : value)));
    expect((await read(bytes, { units: 'mm/h' }))[0].mmPerH).toEqual(rows.flat());
    const window = { firstRow: 30, firstColumn: 29, rowCount: 40, columnCount: 37 };
    expect((await read(bytes, { units: 'mm/h' }, window))[0].mmPerH).toEqual(
      rows.slice(30).flatMap((row) => row.slice(29, 66)),
    );
  });

  gdalTest("GDAL's scale, offset and metadata apply, and a pixel may be a point", async () => {
    const flags = [
      '-a_scale',
      '0.5',
      '-a_offset',
      '-1',
      '-mo',
      'units=mm/10min',
      '-mo',
      'AREA_OR_POINT=Point',
    ];
    const [frame] = await read(tiffOf([[2, 4, -1]], ...flags));
    expect(frame).toMatchObject({ timeMs: T0_MS, periodS: 600, mmPerH: [0, 6, NaN] });
    expect([frame.grid.crs, frame.grid.x[0], frame.grid.y[0]]).toEqual([
      'EPSG:28992',
      150_500,
      460_500,
    ]);
  });

  gdalTest.each([
    '+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 +R=6370040',
    '+proj=laea +lat_0=55 +lon_0=10 +x_0=1950000 +y_0=-2100000 +ellps=WGS84',
    '+proj=lcc +lat_1=49 +lat_2=51 +lat_0=50.5 +lon_0=4 +x_0=649328 +y_0=665262 +ellps=GRS80',
    '+proj=aea +lat_1=-18 +lat_2=-36 +lat_0=-37 +lon_0=144 +ellps=GRS80',
    '+proj=merc +lat_ts=50 +lon_0=15 +ellps=WGS84',
  ])('a projection without a code is that of its keys: %s', async (crs) => {
    const [{ grid }] = await read(tiffOf([[1]], '-a_srs', crs), { units: 'mm/h' });
    const [found, wanted] = [grid.crs, crs].map((own) =>
      transformer(own, WGS84)([150_000, 460_000]),
    );
    expect(Math.hypot(found[0] - wanted[0], found[1] - wanted[1])).toBeLessThan(1e-7);
  });

  gdalTest('a unit or a time is never guessed', async () => {
    const bytes = tiffOf([[1]]);
    await expect(read(bytes)).rejects.toThrow(/has no units; give --units/);
    await expect(read(bytes, { units: 'mm' })).rejects.toThrow(/does not say over what period/);
    await expect(framesOf(bytes, { units: 'mm/h' })).rejects.toThrow(
      /states no time; put the time/,
    );
    const dated = tiffOf([[1]], '-mo', 'TIFFTAG_DATETIME=2024:06:18 15:10:00');
    expect(minutesOf(await framesOf(dated, { units: 'mm/h' }))).toEqual([10]);
    expect(minutesOf(await read(dated, { units: 'mm/h' }))).toEqual([0]);
  });
});

describe('netCDF', () => {
  test.each([
    ['y', 'x'],
    ['x', 'y'],
  ])('a frame with a scalar time, stored by %s and %s', async (...dimensions) => {
    const values = dimensions[0] === 'y' ? [0, 1, -1, 2, 3, 4] : [0, 2, 1, 3, -1, 4];
    const bytes = rainfieldsOf(values, { dimensions });
    expect(await framesOf(bytes)).toMatchObject([
      { timeMs: T0_MS, periodS: 360, mmPerH: [0, 5, NaN, 10, 15, 20] },
    ]);
    expect((await framesOf(bytes, {}, LOWER_RIGHT))[0].mmPerH).toEqual([15, 20]);
  });
});

const rate = () => odimDataset('RATE', ONES);

test.each([
  [() => odimOf({ dataset1: rate() }, { what: { object: 'PVOL' } }), {}, /polar scans .*\(PVOL\)/],
  [
    () => odimOf({ dataset1: odimDataset('VRADH', ONES) }),
    {},
    /there is 'VRADH \(dataset1\/data1\)'/,
  ],
  [
    () => odimOf({ dataset1: rate(), dataset2: rate() }),
    {},
    /could be the rain; name one by --variable/,
  ],
  [
    () => odimOf({ dataset1: odimDataset('ACRR', ONES, '1500') }),
    {},
    /does not say over what period/,
  ],
  [
    () => odimOf({ dataset1: rate() }, { where: { UL_lon: 20, UL_lat: 53 } }),
    {},
    /do not fit its projection/,
  ],
  [() => odimOf({ dataset1: rate() }), { zr: [200, 1.6] }, /not reflectivity; leave out --zr/],
  [() => odimOf({ dataset1: rate() }), { zr: [200, 0] }, /two numbers above 0/],
  [
    () => knmiOf({ image1: knmiImage(ONES, 'PRECIP_[MM]', 'GEO=10^PV') }),
    {},
    /calibration_formulas is 'GEO=10\^PV'/,
  ],
  [() => hdf5Of({ picture: Uint8Array.from(ONES) }), {}, /is no KNMI or ODIM composite/],
  [() => radolanOf('RE', []), {}, /product RE is no depth of rain/],
  [() => radolanOf('RY', []), { variable: 'RW' }, /no variable is named 'RW'; there is 'RY'/],
  [() => radolanOf('RY', []).subarray(0, 9000), {}, /where its grid takes 1,620,000/],
  [() => radolanOf('RY', [], { size: [10, 10] }), {}, /grid of 10x10 is unknown/],
  [() => gribOf(Buffer.alloc(12), { parameter: 0 }), {}, /'209.6.0' has no units/],
  [() => gribOf(Buffer.alloc(12), { packing: 40 }), {}, /template 5.40/],
  [() => Buffer.from('date,rain\n'), {}, /holds no radar composite/],
])('refusal %# names its cause', async (bytes, options, message) => {
  await expect(framesOf(bytes(), options)).rejects.toThrow(message);
});
