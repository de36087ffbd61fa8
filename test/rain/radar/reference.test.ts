// Real composites, against the values that h5py, netCDF4, ecCodes, GDAL and PROJ give.
import { join } from 'node:path';
import { expect } from 'vitest';
import { transformer, WGS84 } from '../../../src/gis/crs.js';
import { inspect } from '../../../src/index.js';
import { locateNodes } from '../../../src/rain/place/locate-nodes.js';
import { withRadarFrames } from '../../../src/rain/radar/frames.js';
import { readJsonFile } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';

const SLOW_MS = 240_000;
const inRadar = (name) => join(referenceData('radar'), name);
const expected = () => readJsonFile(inRadar('expected.json'));

function expectRain(mmPerH, wanted, label) {
  if (wanted === null) expect(mmPerH, label).toBeNaN();
  else if (wanted === 0) expect(mmPerH, label).toBe(0);
  else expect(Math.abs(mmPerH - wanted), label).toBeLessThan(1e-4 + 1e-6 * wanted);
}

async function expectFrame(frame, file) {
  const { grid, path } = frame;
  const endMs =
    Date.parse(file.member && file.end ? file.end : file.time) + 60_000 * (file.lead_min ?? 0);
  expect([frame.timeMs, frame.periodS ?? null], path).toEqual([endMs, file.period_s]);
  expect(frame.issuedMs, path).toBe(
    endMs > Date.parse(file.time) ? Date.parse(file.time) : undefined,
  );
  expect([grid.y.length, grid.x.length], path).toEqual([file.rows, file.cols]);

  const values = frame.readMmPerH();
  let [noData, wet, sum, max] = [0, 0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) noData++;
    else sum += values[i];
    if (values[i] >= Math.fround(0.95)) wet++;
    if (values[i] > max) max = values[i];
  }
  expect([noData, wet], path).toEqual([file.no_data_count, file.count_ge_0_95_mm_h]);
  expectRain(max, file.max_mm_h, path);
  expect(sum / (values.length - noData), path).toBeCloseTo(file.mean_mm_h, 5);

  const toDegrees = transformer(grid.crs, WGS84);
  for (const { name, row, col, mm_h: mmPerH, centre_lonlat: centre } of file.pixels) {
    const window = { firstRow: row, firstColumn: col, rowCount: 1, columnCount: 1 };
    expectRain(frame.readMmPerH(window)[0], mmPerH, `${path}, ${name}`);
    expectRain(values[row * file.cols + col], mmPerH, `${path}, ${name}`);
    toDegrees([grid.x[col], grid.y[row]]).forEach((degrees, axis) =>
      expect(Math.abs(degrees - centre[axis]), `${path}, ${name}`).toBeLessThan(1e-4),
    );
  }
  // A model's own datum must not shift its nodes.
  for (const crs of [WGS84, file.format === 'GRIB2' ? 'EPSG:5070' : 'EPSG:28992']) {
    for (const { name, lonlat, row, col, mm_h: mmPerH } of file.points) {
      const [x, y] = transformer(WGS84, crs)(lonlat).map((value) => Float64Array.of(value));
      const { places } = await locateNodes({ x, y, crs }, grid, path, expect.fail);
      expect(places[0], `${path}, ${name}, ${crs}`).toBe(row * file.cols + col);
      expectRain(values[places[0]], mmPerH, `${path}, ${name}`);
    }
  }
}

testWith('data').each([
  'KNMI HDF5',
  'ODIM HDF5',
  'RADOLAN binary',
  'GRIB2',
  'GeoTIFF',
  'CF netCDF',
])(
  'real files in %s give their values, times and places',
  async (format) => {
    const files = expected().filter((file) => file.format === format);
    expect(files.length).toBeGreaterThan(0);
    for (const name of new Set(files.map(({ file }) => file))) {
      await withRadarFrames([inRadar(name)], {}, async (frames) => {
        for (const file of files.filter((own) => own.file === name)) {
          const frame = file.member
            ? frames.find(({ path }) => path.endsWith(`#${file.member}`))
            : frames[file.frame ?? 0];
          expect(frame.format).toBe(format);
          await expectFrame(frame, file);
        }
      });
    }
  },
  SLOW_MS,
);

testWith('data')(
  'inspect gives the Swiss grid its corners in WGS 84, and the rain in Zurich',
  async () => {
    const file = expected().find((own) => own.file.includes('CPC'));
    const summary = await inspect(inRadar(file.file), { at: [8.54, 47.37] });
    expect(summary).toMatchObject({ noData: file.no_data_count, maxMmPerH: 2.4, mmPerH: 0.01 });
    expect(summary.corners.northWest).toEqual(file.corners_lonlat.UL);
    expect(summary.corners.southEast).toEqual(file.corners_lonlat.LR);
  },
);

testWith('data')(
  'an RV archive gives its observed frame alone, if its forecast is not wanted',
  async () => {
    const paths = [inRadar('radolan/DE1200_RV2210180700.tar.bz2')];
    const timesMs = await withRadarFrames(paths, { wantsForecast: () => false }, (frames) =>
      frames.map(({ timeMs }) => timeMs),
    );
    expect(timesMs).toEqual([Date.UTC(2022, 9, 18, 7)]);
  },
);

testWith('data')('Nimrod is refused by name', async () => {
  await expect(inspect(inRadar('nimrod/u1096_ng_ek00_precip_2km'))).rejects.toThrow(
    /Nimrod format is not read/,
  );
});
