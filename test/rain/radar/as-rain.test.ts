// Radar files wherever rain is read, and in inspect.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { encodeNetcdf } from '../../../src/formats/netcdf/writer.js';
import { build, hindcast, inspect, readRain } from '../../../src/index.js';
import { zipOf } from '../../support/archives.js';
import { draincast, EXAMPLE } from '../../support/cli.js';
import { fileWith, folderWith, readJsonFile, readRows, writeFiles } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { hdf5Of, odimDataset, odimOf, rainfieldsOf, tarOf } from '../../support/radar.js';
import { rainCsv, T0, T0_MS } from '../../support/rain.js';

const clock = (minutes) =>
  new Date(T0_MS + 60_000 * minutes).toISOString().slice(11, 16).replace(':', '');

/** The same value in all cells but the south-east one, which has no data, and the one above it. */
function frameOf(endMin, value, { issuedMin = endMin, quantity = 'RATE', periodMin = 5 } = {}) {
  const values = [value, value, 1, value, value, 255];
  const dataset1 = odimDataset(quantity, values, clock(endMin - periodMin), clock(endMin));
  return odimOf(
    { dataset1, how: { simulated: String(issuedMin < endMin) } },
    { what: { time: `${clock(issuedMin)}00` } },
  );
}

const modelAt = (...points) => ({
  crs: 'EPSG:4326',
  table: {
    ids: points.map((_, i) => `n${i}`),
    x: Float64Array.from(points, ([x]) => x),
    y: Float64Array.from(points, ([, y]) => y),
    runoffAreaM2: Float64Array.from(points, () => 1),
  },
});
const read = (files, options = {}) =>
  readRain(
    files.map((bytes) => fileWith('frame', bytes)),
    { model: modelAt([4.5, 51.5]), ...options },
  );
const valuesOf = ({ members }) => members.flatMap(({ intensityMmPerH }) => [...intensityMmPerH]);
const codesOf = ({ warningDetails = [] }) => warningDetails.map(({ code }) => code);

test('frames in any order are one series, each over the step that ends at its time', async () => {
  const rain = await read([frameOf(5, 20), gzipSync(frameOf(0, 10))], {
    model: modelAt([4.5, 51.5], [6.5, 52.5]),
  });
  expect(rain).toMatchObject({
    startMs: T0_MS - 300_000,
    stepS: 300,
    columns: ['row0_col2', 'row1_col0'],
    warnings: [],
  });
  expect(valuesOf(rain)).toEqual([1, 1, 10, 20]);
});

test('a missing frame is missing rain, and a cell without data is not dry', async () => {
  const files = [frameOf(0, 10), frameOf(5, 20), frameOf(15, 40)];
  const rain = await read(files);
  expect([valuesOf(rain), codesOf(rain)]).toEqual([[10, 20, 30, 40], ['rainFilledIn']]);
  await expect(read(files, { maxMissing: 0.1 })).rejects.toThrow(
    /of the rain over the network is missing/,
  );
  await expect(read(files, { model: modelAt([6.5, 51.5]) })).rejects.toThrow(/all missing/);
});

test('only the newest forecast follows the observed frames', async () => {
  const archiveOf = (issuedMin, ...values) =>
    tarOf(
      Object.fromEntries(
        values.map((value, i) => [i, frameOf(issuedMin + 5 * i, value, { issuedMin })]),
      ),
    );
  const rain = await read([archiveOf(0, 2, 3, 4), archiveOf(-5, 1, 91, 92, 93, 94)], { t0: T0 });
  expect(valuesOf(rain)).toEqual([1, 2, 3, 4]);
  expect(rain).toMatchObject({ startMs: T0_MS - 600_000, observedUntilMs: T0_MS, warnings: [] });
});

test('hail is capped with a warning, at a rate that can be set', async () => {
  const files = [frameOf(0, 150), frameOf(5, 240)];
  const rain = await read(files);
  expect(valuesOf(rain)).toEqual([150, 150]);
  expect(rain.warningDetails).toMatchObject([{ code: 'rainCapped', count: 1 }]);
  expect(rain.warnings[0]).toContain('the highest was 240');
  expect(valuesOf(await read(files, { capMmPerH: 300 }))).toEqual([150, 240]);
});

test('of sums that overlap, each minute counts once', async () => {
  const sums = [0, 5, 10, 15, 20].map((endMin) =>
    frameOf(endMin, endMin + 1, { quantity: 'ACRR', periodMin: 10 }),
  );
  const rain = await read(sums);
  expect([rain.stepS, valuesOf(rain), codesOf(rain)]).toEqual([
    600,
    [6, 66, 126],
    ['framesOverlap'],
  ]);
});

test('netCDF files of one frame each are a series', async () => {
  const files = [0, 6].map((endMin) => rainfieldsOf([0, 0, 0, 0, endMin + 1, 0], { endMin }));
  const rain = await read(files, { model: modelAt([144.75, -37.85]) });
  expect([rain.stepS, valuesOf(rain)]).toEqual([360, [5, 35]]);
});

test.each([
  [() => [frameOf(0, 1)], {}, /does not tell the time step/],
  [() => [frameOf(0, 1), frameOf(0, 1)], {}, /is also in/],
  [() => [frameOf(0, 1), frameOf(7, 1), frameOf(12, 1)], {}, /does not fit steps of 5 min/],
  [() => [frameOf(0, 1), frameOf(5, 1, { quantity: 'ACRR' })], {}, /has another period/],
  [() => [frameOf(0, 1), rainfieldsOf([0, 0, 0, 0, 0, 0], { endMin: 6 })], {}, /has another grid/],
  [() => [frameOf(0, 1)], { capMmPerH: 0 }, /cap on radar rain is above 0/],
  [() => [rainCsv({ a: [1, 2] })], { capMmPerH: 90 }, /leave out --cap-mm-per-h/],
  [() => [rainCsv({ a: [1, 2] })], { zr: [200, 1.6] }, /leave out --zr/],
])('series %# is refused', async (files, options, message) => {
  await expect(read(files(), options)).rejects.toThrow(message);
});

test('an archive in input/ or among the storms floods as the same rain in CSV does', async () => {
  const root = folderWith();
  await build(join(EXAMPLE, 'dimr_config.xml'), root);
  // With Z = 100 R², 40 and 60 dBZ are 10 and 100 mm/h.
  const archive = tarOf(
    Object.fromEntries(
      [40, 60, 60, 60].map((dBZ, i) => [i, frameOf(5 * i + 5, dBZ, { quantity: 'DBZH' })]),
    ),
  );
  const csv = rainCsv({ all: [10, 80, 80, 80] });
  const twin = folderWith({ [`input/${T0}_ens0.csv`]: csv });
  cpSync(root, twin, { recursive: true });
  writeFiles(root, { 'input/radar_20240618_1500.tar': archive });

  const run = draincast('nowcast', root, '--t0', T0, '--zr', '100,2', '--cap-mm-per-h', '80');
  expect(run.stderr).toContain('capped 3 values');
  expect(draincast('nowcast', twin, '--t0', T0).status).toBe(0);
  const [found, wanted] = [root, twin].map((folder) =>
    readRows(join(folder, 'output', `${T0}_nodes.csv`)),
  );
  expect(found).toEqual(wanted);
  expect(JSON.stringify(readJsonFile(join(root, 'output', `${T0}_run.json`)))).toContain(
    '"zr":[100,2],"capMmPerH":80',
  );

  const [out, twinOut] = [folderWith(), folderWith()];
  const storms = folderWith({ 'rainfall_A.tar.gz': gzipSync(archive) });
  await hindcast(root, storms, out, { zr: [100, 2], capMmPerH: 80 });
  await hindcast(root, folderWith({ 'rainfall_A.csv': csv }), twinOut);
  expect(readRows(join(out, 'floodvolume_A.csv'))).toEqual(
    readRows(join(twinOut, 'floodvolume_A.csv')),
  );
}, 240_000);

test('inspect says what an archive of frames holds, uncapped', async () => {
  const path = fileWith(
    'feed.zip',
    zipOf({ a: frameOf(0, 200), b: frameOf(5, 7, { issuedMin: 0 }) }),
  );
  expect(await inspect(path)).toMatchObject({
    ...{ kind: 'radar', format: 'ODIM HDF5', quantity: 'RATE', time: '2024-06-18T15:00:00Z' },
    ...{
      frames: 2,
      leadsMin: [5],
      rows: 2,
      columns: 3,
      noData: 1,
      maxMmPerH: 200,
      meanMmPerH: 160.2,
    },
    corners: { northWest: [4, 53], southEast: [7, 51] },
  });
  const at = (place) =>
    JSON.parse(draincast('inspect', path, '--json', '--at', place).stdout).mmPerH;
  expect(['4.1,51.1', '6.9,52.9', '6.5,51.5', '-3,52'].map(at)).toEqual([200, 1, null, null]);
});

test("at a place, an ensemble on a grid gives its first member's first step", async () => {
  const along = (name, values, attributes) => ({
    name,
    dimensions: [name],
    type: 'double',
    values,
    attributes,
  });
  const dimensions = { ens_number: 2, time: 2, lat: 2, lon: 2 };
  const values = Array.from({ length: 16 }, (_, i) => i);
  const variables = [
    along('time', [5, 10], { units: 'minutes since 2024-06-18 15:00' }),
    along('lat', [52, 51]),
    along('lon', [4, 5]),
    {
      name: 'precip',
      dimensions: Object.keys(dimensions),
      type: 'float',
      values,
      attributes: { units: 'mm' },
    },
  ];
  const path = fileWith('a.nc', encodeNetcdf({ dimensions, variables }));
  expect(await inspect(path, { at: [4.2, 51.1] })).toMatchObject({ members: 2, mmPerH: 24 });
  expect((await inspect(path, { at: [9, 51] })).mmPerH).toBeNull();
});

test.each([
  ['a.h5', () => hdf5Of({ picture: new Uint8Array(6) }), [], 'is no KNMI or ODIM composite'],
  ['a.csv', () => rainCsv({ a: [1, 2] }), ['--at', '5,52'], 'leave out --at'],
  ['a.h5', () => frameOf(0, 1), ['--at', '155000,463000'], 'in degrees'],
  ['a.h5', () => frameOf(0, 1), ['--at', '5'], 'two numbers'],
])('inspect refuses case %#, %s', (name, content, flags, message) => {
  const { status, stderr } = draincast('inspect', fileWith(name, content()), ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

testWith('data')("OpenMRG's sums are rain, in inspect and on a node", async () => {
  const path = referenceData('radar/netcdf/openmrg_rad_5min_2h.nc');
  const values = valuesOf(await readRain([path], { model: modelAt([11.97, 57.71]) }));
  expect(values[5]).toBeCloseTo(0.8647, 4);
  expect((await inspect(path, { at: [11.97, 57.71] })).mmPerH).toBeCloseTo(values[0], 5);
});
