import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RADAR_EVENTS } from '../../../scripts/lib/radar-events.js';
import { scoreHours } from '../../../scripts/lib/rain-scores.js';
import { frameFile, frameName, showersAt, SIZE } from '../../../scripts/lib/showers.js';
import { writeAtomically } from '../../../src/base/atomic.js';
import { areSame, highest, lowest, sum } from '../../../src/base/numbers.js';
import { withNetcdf } from '../../../src/formats/netcdf/open.js';
import { loadModel } from '../../../src/model/store/load.js';
import { forecastRain } from '../../../src/nowcast/radar.js';
import { fieldOf } from '../../../src/rain/forecast/field.js';
import { meanOf } from '../../../src/rain/period.js';
import { stampIn } from '../../../src/rain/radar/feed-files.js';
import { readRain } from '../../../src/rain/read/read.js';
import { writeEnsemble } from '../../../src/rain/write/ensemble-file.js';
import { folderWith, writeFiles } from '../../support/files.js';
import { testWith } from '../../support/needs.js';
import { builtRoot } from '../../support/networks.js';
import { T0, T0_MS } from '../../support/rain.js';
import { feedOf } from '../../support/showers.js';

const SHOWERS = [
  [20, 32, 40, 7],
  [14, 20, 10, 9],
  [24, 45, 20, 6],
];
/** Eastward, at 24 km/h. */
const WIND = [0.4, 0];
const CELLS = SIZE * SIZE;

async function ensembleOf(radar, options = {}) {
  const out = join(folderWith(), 'rain.nc');
  const result = await forecastRain({ radar: [radar].flat(), t0: T0, out, ...options });
  const read = (file) => {
    const variable = file.variables.get('precip_intensity');
    const [, stepCount] = variable.shape;
    const values = file.readNumbers(variable);
    const frame = (member, step) =>
      values.subarray((member * stepCount + step) * CELLS).subarray(0, CELLS);
    const meanFrame = (step) =>
      meanOf(Array.from({ length: variable.shape[0] }, (_, member) => frame(member, step)));
    return {
      variable,
      values,
      frame,
      meanFrame,
      times: [...file.readNumbers(file.variables.get('time'))],
    };
  };
  return {
    ...result,
    out,
    codes: result.warningDetails.map(({ code }) => code),
    ...(await withNetcdf(out, read)),
  };
}

/** The column of the centre of mass. */
const columnOfRain = (frame) =>
  sum(frame.map((value, at) => value * (at % SIZE) || 0)) / sum(frame.map((value) => value || 0));
const NOW = showersAt(0, SHOWERS, WIND).values;

describe('the ensemble of showers that move east', () => {
  const radar = feedOf([-10, -5, 0], SHOWERS, WIND);

  test('has the layout of the contract, and reads back as rain on the same grid', async () => {
    const { variable, times, out, codes } = await ensembleOf(radar, { members: 6, leadMin: 30 });
    expect(variable).toMatchObject({
      dimensions: ['ens_number', 'time', 'y', 'x'],
      shape: [6, 6, SIZE, SIZE],
    });
    expect(times).toEqual([300, 600, 900, 1200, 1500, 1800]);
    expect(codes).toEqual([]);
    const rain = await readRain([out], { t0: T0, model: loadModel(await builtRoot()) });
    expect(rain).toMatchObject({
      startMs: T0_MS,
      stepS: 300,
      stepCount: 6,
      columns: ['row32_col32'],
    });
  });

  test('moves with them, keeps their water, and spreads with the lead time', async () => {
    const { meanFrame, frame } = await ensembleOf(radar);
    expect(columnOfRain(meanFrame(5)) - columnOfRain(NOW)).toBeCloseTo(12, -0.5);
    expect(sum(meanFrame(5)) / sum(NOW)).toBeCloseTo(1, 0.7);
    const apartAt = (step) =>
      sum(frame(0, step).map((value, at) => Math.abs(value - frame(5, step)[at])));
    expect(apartAt(0)).toBeGreaterThan(0);
    expect(apartAt(11)).toBeGreaterThan(2 * apartAt(0));
  });

  test('is the same for a seed on any number of threads, and another for another seed', async () => {
    const long = { members: 120, leadMin: 120 };
    const [one, two, other] = await Promise.all(
      [{ threads: 1 }, { threads: 2 }, { seed: 2 }].map((own) =>
        ensembleOf(radar, { ...long, ...own }),
      ),
    );
    expect(areSame(one.values, two.values)).toBe(true);
    expect(areSame(one.values, other.values)).toBe(false);
  });

  test('owes nothing to a frame after T0, or to a file that is no radar', async () => {
    const later = feedOf([-10, -5, 0, 5], SHOWERS, WIND, (values, minute) =>
      minute > 0 ? values.fill(99) : values,
    );
    writeFiles(later, {
      [frameName(10)]: 'CDF\x01 cut',
      'README.txt': 'radar',
      [`${frameName(0)}.part`]: 'CDF\x01',
    });
    const [plain, withLater] = [await ensembleOf(radar), await ensembleOf(later)];
    expect(areSame(plain.values, withLater.values)).toBe(true);
    expect(withLater.codes).toEqual([]);
    expect((await ensembleOf(later, { t0: 'latest' })).t0).toBe('202406181505');
  });
});

test.each([
  ['a missing frame', [-15, -10, 0], [], 4],
  ['a late radar', [-20, -15, -10], ['radarLate'], 4],
  ['a single frame', [0], ['motionUnknown'], 0],
])('with %s the rain lies where it should after ten minutes', async (_, minutes, codes, shift) => {
  const result = await ensembleOf(feedOf(minutes, SHOWERS, WIND));
  expect(result.codes).toEqual(codes);
  expect(Math.abs(columnOfRain(result.meanFrame(1)) - columnOfRain(NOW) - shift)).toBeLessThan(1.5);
});

test('a half-written or empty latest frame counts as late, and is named', async () => {
  const radar = feedOf([-15, -10, -5], SHOWERS, WIND);
  writeFiles(radar, { [frameName(0)]: frameFile(0, NOW).subarray(0, 9000) });
  expect((await ensembleOf(radar)).codes).toEqual(['radarUnreadable', 'radarLate']);
  writeFiles(radar, {
    [frameName(0)]: frameFile(
      0,
      NOW.map(() => NaN),
    ),
  });
  expect((await ensembleOf(radar)).codes).toEqual(['radarLate']);
});

test('files named in local time are found by their own times', async () => {
  const files = [-10, -5, 0].map((minute) => [
    frameName(minute + 120),
    frameFile(minute, showersAt(minute, SHOWERS, WIND).values),
  ]);
  expect((await ensembleOf(folderWith(Object.fromEntries(files)))).codes).toEqual([]);
});

test('a feed that has stopped is refused, with its last time', async () => {
  await expect(ensembleOf(feedOf([-45, -40, -35], SHOWERS, WIND))).rejects.toThrow(
    'has no frame with data in the 30 minutes up to 2024-06-18T15:00:00Z; the nearest is of 2024-06-18T14:25:00Z',
  );
});

test('a dry sky gives dry members, and says what that is worth', async () => {
  const { values, codes } = await ensembleOf(feedOf([-10, -5, 0], [], WIND));
  expect(values.every((value) => value === 0)).toBe(true);
  expect(codes).toEqual(['drySky']);
});

test('no data stays no data, and rain that comes from there is not taken as dry', async () => {
  const everywhere = [[32, 32, 10, 200], ...SHOWERS.map(([x, ...rest]) => [x + 20, ...rest])];
  const blind = (values) => values.map((value, at) => (at % SIZE < 24 ? NaN : value));
  const last = (await ensembleOf(feedOf([-10, -5, 0], everywhere, WIND, blind))).meanFrame(11);
  expect(last[32 * SIZE + 23]).toBeNaN();
  expect(last[32 * SIZE + 24]).toBeGreaterThan(8);
});

test.each([
  ['EPSG:28992', 'm', 'EPSG:28992'],
  ['EPSG:28992', 'km', '+init=epsg:28992 +units=km'],
  ['+proj=laea +units=m +R=6370040', 'km', '+proj=laea +R=6370040 +units=km'],
  ['+proj=laea +R=6370.04', 'km', '+proj=laea +R=6370.04'],
])('%s with axes in %s is named for GDAL as %s', async (crs, unit, srid) => {
  const out = join(folderWith(), 'rain.nc');
  const grid = {
    kind: 'grid',
    crs,
    unit,
    count: 1,
    x: Float64Array.of(0),
    y: Float64Array.of(0),
    degrees: () => undefined,
  } as const;
  const steps = { startMs: T0_MS, stepS: 300, stepCount: 1 };
  writeAtomically([[out, (write) => writeEnsemble(write, grid, steps, [Float32Array.of(1)], {})]]);
  expect(await withNetcdf(out, (file) => file.variables.get('crs').attributes.get('srid'))).toBe(
    srid,
  );
});

test('hail is capped', async () => {
  const { values, codes } = await ensembleOf(feedOf([-10, -5, 0], [[20, 32, 900, 7]], WIND), {
    capMmPerH: 80,
  });
  expect([highest(values), codes]).toEqual([80, ['rainCapped']]);
});

test('around a network, fine cells are merged and the window is 256 km wide', async () => {
  const axis = Array.from({ length: 600 }, (_, i) => 500 * (i - 300));
  const stripes = fieldOf({ width: 600, height: 600 }, (x) => 4 * (x % 2)).values;
  const radar = folderWith({ [frameName(0)]: frameFile(0, stripes, { x: axis, y: axis }) });
  const { variable, values } = await ensembleOf(radar, {
    around: await builtRoot(),
    members: 1,
    leadMin: 5,
  });
  expect(variable.shape).toEqual([1, 1, 256, 256]);
  expect([lowest(values), highest(values)].map((value) => value.toFixed(1))).toEqual([
    '2.0',
    '2.0',
  ]);
});

test.each([
  [{ leadMin: 121 }, '--lead-min is 121, and must be a whole number from 1 to 120'],
  [{ feedMember: true }, 'has no forecast frames'],
  [{ gauges: 'g.csv' }, '--gauges needs --gauge-sites'],
])('%j is refused', async (options, message) => {
  await expect(ensembleOf(feedOf([0], SHOWERS, WIND), options)).rejects.toThrow(message);
});

test.each([
  ['RAD_NL25_RAC_RT_202107141500.h5', '2021-07-14T15:00:00Z'],
  ['raa01-yw2017.002_10000-1708160135-dwd---bin.gz', '2017-08-16T01:35:00Z'],
  ['PrecipRate_00.00_20190610-000200.grib2', '2019-06-10T00:02:00Z'],
  ['T_PAAH21_C_EUOC_20180824181500.hdf', '2018-08-24T18:15:00Z'],
  ['2_20180616_100600.prcp-cscn.nc', '2018-06-16T10:06:00Z'],
  ['mch_20160711.nc', undefined],
])('the time in the name %s is %s', (name, iso) => {
  expect(stampIn(name)).toBe(iso && Date.parse(iso));
});

testWith('data')('on a storm that chose none of its constants, it beats STEPS', async () => {
  const event = RADAR_EVENTS.find(({ name }) => name === 'opera_20180824');
  const { crpsMm, volume, above } = await scoreHours(event);
  expect(crpsMm).toBeLessThan(event.steps.crpsMm);
  expect(Math.abs(volume - 1)).toBeLessThan(0.1);
  expect(above).toBeLessThan(event.steps.above);
});
