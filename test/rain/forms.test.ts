import { cpSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { transformer, WGS84 } from '../../src/gis/crs.js';
import { build, hindcast, loadModel, predict, readRain } from '../../src/index.js';
import { parseRainUnit } from '../../src/rain/read/units.js';
import { draincast, EXAMPLE } from '../support/cli.js';
import { MINUTE_MS, piXml, pythonNetcdf, scalarNetcdf } from '../support/fews.js';
import { fileWith, folderWith, readRows } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { rainCsv, SHOWER, T0, T0_MS } from '../support/rain.js';

// Rain that differs by member and by square kilometre, over the example district and around it.
const XS = [141_500, 142_500, 143_500, 144_500, 145_500, 146_500];
const YS = [501_500, 502_500, 503_500, 504_500, 505_500];
const MEMBERS = [1981, 1982, 1983];
const STEPS = [...SHOWER.keys()];
const intensity = (member, step, row, column) =>
  0.12 * SHOWER[step] * (1 + member + ((3 * row + 2 * column) % 7));

let root, model, byNode, expected;

beforeAll(async () => {
  root = folderWith();
  await build(join(EXAMPLE, 'dimr_config.xml'), root);
  model = loadModel(root);
  const { ids, x, y } = model.table;
  const seriesAt = (member, row) =>
    STEPS.map((step) =>
      intensity(member, step, Math.floor(y[row] / 1000) - 501, Math.floor(x[row] / 1000) - 141),
    );
  byNode = Object.fromEntries(
    MEMBERS.map((id, member) => [
      id,
      Object.fromEntries(ids.map((node, row) => [node, seriesAt(member, row)])),
    ]),
  );
  const paths = MEMBERS.map((id) => fileWith(`${T0}_ens${id}.csv`, rainCsv(byNode[id])));
  expected = await predict(model, await readRain(paths), { t0: T0 });
  expect(expected.probabilities('1982').filter((p) => p > 0.05 && p < 0.95).length).toBeGreaterThan(
    30,
  );
});

async function expectSameForecast(paths, options = {}) {
  const forecast = await predict(
    model,
    await readRain([paths].flat(), { model, t0: T0, ...options }),
    { t0: T0 },
  );
  expect(forecast.memberIds).toEqual(expected.memberIds);
  expect(forecast.warnings).toEqual(expected.warnings);
  expect([forecast.originMs, forecast.leadTimesMin]).toEqual([T0_MS, expected.leadTimesMin]);
  forecast.results.forEach(({ probability, floodMinute }, member) => {
    const wanted = expected.results[member];
    expect(
      Math.max(...probability.map((p, row) => Math.abs(p - wanted.probability[row]) || 0)),
    ).toBeLessThan(2e-5);
    expect(floodMinute).toEqual(wanted.floodMinute);
  });
}

const timeIn = (units, valueAt) => ['f8', ['time'], STEPS.map(valueAt), { units }];
const TIME = timeIn('seconds since 2024-06-18 15:00:00', (step) => 300 * (step + 1));
const REALIZATION = ['i4', ['realization'], MEMBERS, {}];
const gridValues = (scale, rows = [...YS.keys()]) =>
  MEMBERS.map((_, member) =>
    STEPS.map((step) =>
      rows.map((row) => XS.map((_, column) => scale * intensity(member, step, row, column))),
    ),
  );
const GRID = ['realization', 'time', 'y', 'x'];

test('scalar netCDF, PI XML and PI XML with a .bin give what CSV gives', async () => {
  await expectSameForecast(fileWith('rain.nc', scalarNetcdf(byNode)));
  await expectSameForecast(fileWith('rain.xml', piXml(byNode, { zoneHours: -5.5 }).xml));
  const { xml, bin } = piXml(byNode, { zoneHours: 1, hasEvents: false });
  await expectSameForecast(join(folderWith({ 'rain.xml': xml, 'Rain.BIN': bin }), 'rain.xml'));
  await expectSameForecast(
    MEMBERS.map((id) => fileWith(`a_ens${id}.nc`, scalarNetcdf({ [id]: byNode[id] }))),
  );
});

testWith('netCDF4')(
  'so do stations in any dimension order, packed, as a rate and in another time zone',
  async () => {
    const { ids } = model.table;
    const values = ids.map((id) =>
      STEPS.map((step) => MEMBERS.map((member) => byNode[member][id][step])),
    );
    const variables = {
      time: timeIn('minutes since 2024-06-18 10:00:00.0 -0500', (step) => 5 * (step + 1)),
      realization: REALIZATION,
      station_id: ['str', ['s'], ids, { cf_role: 'timeseries_id' }],
      level: ['f4', ['s', 'time', 'realization'], values, { units: 'm' }],
      rain_rate: [
        'i2',
        ['s', 'time', 'realization'],
        values,
        { units: 'mm/hr', scale_factor: 0.06, add_offset: 600 },
      ],
    };
    await expectSameForecast(pythonNetcdf(variables));

    const bounds = ['f8', ['time', 'two'], STEPS.map((step) => [step / 12, (step + 1) / 12]), {}];
    const time = [
      'f8',
      ['time'],
      STEPS.map((step) => step / 12),
      { units: 'hours since 2024-6-18 15:0:0', bounds: 'bnds' },
    ];
    await expectSameForecast(pythonNetcdf({ ...variables, time, bnds: bounds }));
  },
);

testWith('netCDF4')(
  'so does a grid: in metres, in kilometres with descending rows, or with columns first',
  async () => {
    const common = {
      time: TIME,
      realization: REALIZATION,
      crs: ['i4', [], 0, { epsg_code: 'EPSG:28992' }],
    };
    const axes = { x: ['f8', ['x'], XS, { units: 'm' }], y: ['f8', ['y'], YS, { units: 'm' }] };
    const depths = ['f4', GRID, gridValues(1 / 12), { units: 'MM', grid_mapping: 'crs' }];
    await expectSameForecast(
      pythonNetcdf({ ...common, ...axes, P: depths }, {}, 'NETCDF3_CLASSIC'),
    );

    const inKm = (name, values) => [
      'f4',
      [name],
      values.map((value) => value / 1000),
      { units: 'km' },
    ];
    const flux = ['f8', GRID, gridValues(1 / 3600, [4, 3, 2, 1, 0]), { units: 'kg m-2 s-1' }];
    await expectSameForecast(
      pythonNetcdf({ ...common, x: inKm('x', XS), y: inKm('y', YS.toReversed()), pr: flux }),
    );

    const turned = XS.map((_, x) =>
      STEPS.map((step) => YS.map((_, y) => MEMBERS.map((_, m) => intensity(m, step, y, x)))),
    );
    await expectSameForecast(
      pythonNetcdf({
        ...common,
        ...axes,
        rain: ['f4', ['x', 'time', 'y', 'realization'], turned, { units: 'mm h-1' }],
      }),
    );
  },
);

testWith('netCDF4')(
  'so does a grid in another projection, however the file says which',
  async () => {
    // The model's own projection with another origin, in kilometres, has the same cells.
    const projection =
      '+proj=sterea +lat_0=52.15616055555555 +lon_0=5.38763888888889 +k=0.9999079 +x_0=0 +y_0=0 +ellps=bessel ' +
      '+towgs84=565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725 +units=km';
    const common = {
      time: TIME,
      realization: REALIZATION,
      rain: ['f4', GRID, gridValues(1), { units: 'mm/h' }],
    };
    const moved = (name, values, originM) => [
      'f8',
      [name],
      values.map((value) => value - originM),
      { units: 'm' },
    ];
    await expectSameForecast(
      pythonNetcdf(
        { ...common, x: moved('x', XS, 155_000), y: moved('y', YS, 463_000) },
        { projection },
      ),
    );
  },
);

/** Each cell's value is its own number, so the rain tells which cell a node took. */
async function cellsTaken(variables, attributes, rowCount, columnCount) {
  const numbers = Array.from({ length: rowCount }, (_, y) =>
    Array.from({ length: columnCount }, (_, x) => y * columnCount + x),
  );
  const rain = [
    'f4',
    ['time', 'y', 'x'],
    STEPS.map(() => numbers),
    { units: 'mm/h', grid_mapping: 'mapping' },
  ];
  const { mapping, columns, members } = await readRain(
    [pythonNetcdf({ time: TIME, rain, ...variables }, attributes)],
    { model },
  );
  return mapping.zones.map(
    (zone) => members[0].intensityMmPerH[columns.indexOf(zone) * STEPS.length],
  );
}

testWith('netCDF4')(
  'a node takes the cell that holds it, in degrees and in a CF grid mapping',
  async () => {
    const { longitude, latitude } = model;
    const range = (first, step) => Array.from({ length: 30 }, (_, i) => first + step * i);
    const degrees = {
      x: ['f8', ['x'], range(5.0, 0.01), { units: 'degrees_east' }],
      y: ['f8', ['y'], range(52.6, -0.005), { units: 'degrees_north' }],
    };
    const inDegrees = Array.from(
      longitude,
      (lon, row) => 30 * Math.round((52.6 - latitude[row]) / 0.005) + Math.round((lon - 5) / 0.01),
    );
    expect(await cellsTaken(degrees, {}, 30, 30)).toEqual(inDegrees);
    expect(new Set(inDegrees).size).toBeGreaterThan(4);

    const toPolar = transformer(
      WGS84,
      '+proj=stere +lat_0=90 +lon_0=0 +lat_ts=60 +a=6378137 +b=6356752',
    );
    const points = Array.from(longitude, (lon, row) => toPolar([lon, latitude[row]]));
    const [west, north] = [
      Math.round(points[0][0] / 1000) - 15,
      Math.round(points[0][1] / 1000) + 15,
    ];
    const inPolar = points.map(
      ([x, y]) => 30 * Math.round(north - y / 1000) + Math.round(x / 1000 - west),
    );
    const axes = {
      x: ['f8', ['x'], range(west, 1), { units: 'km' }],
      y: ['f8', ['y'], range(north, -1), { units: 'km' }],
    };
    const mapping = {
      grid_mapping_name: 'polar_stereographic',
      straight_vertical_longitude_from_pole: 0,
      latitude_of_projection_origin: 90,
      standard_parallel: 60,
      semi_major_axis: 6378137,
      semi_minor_axis: 6356752,
    };
    expect(await cellsTaken({ ...axes, mapping: ['i4', [], 0, mapping] }, {}, 30, 30)).toEqual(
      inPolar,
    );
    const knmi =
      '+proj=stere +lat_0=90 +lon_0=0.0 +lat_ts=60.0 +a=6378.137 +b=6356.752 +x_0=0 +y_0=0';
    expect(await cellsTaken(axes, { projection: knmi }, 30, 30)).toEqual(inPolar);
  },
);

testWith('data')(
  "pysteps' own longitudes and its projection put Eindhoven's nodes in the same cells",
  async () => {
    const network = overloadedStreet();
    network.nodes.forEach((node, i) =>
      Object.assign(node, { x: 155_300 + 3100 * i, y: 380_200 + 1900 * i }),
    );
    const eindhoven = loadModel(await builtRoot(network));
    const path = referenceData('fews/radar/pysteps_layout_derived.nc');
    const byDegrees = await readRain([path], { model: eindhoven });
    const byProjection = await readRain([path], { model: { ...eindhoven, longitude: undefined } });
    expect(byDegrees).toMatchObject({
      startMs: Date.UTC(2010, 7, 26, 0, 25),
      stepS: 300,
      stepCount: 6,
      warnings: [],
    });
    expect(byDegrees.columns).toHaveLength(4);
    expect(byProjection).toEqual(byDegrees);
    await expect(readRain([path], { model })).rejects.toThrow('the grid misses the network');
  },
);

testWith('data')('real exports are read as rain, by their own names, units and zones', async () => {
  const read = (name, options) => readRain([referenceData(`fews/${name}`)], options);
  const don = await read('netcdf/scalar/don_rain.nc');
  expect(don).toMatchObject({ startMs: Date.UTC(2020, 2, 19, 0), stepS: 3600, stepCount: 25 });
  expect(new Set(don.members[0].intensityMmPerH)).toEqual(new Set([1.5]));
  expect((await read('netcdf/scalar/tva_catchment_rain_forecast.nc')).columns).toHaveLength(206);
  expect((await read('netcdf/grid/3di_precipitation.nc', { model })).stepCount).toBe(217);
  await expect(read('netcdf/scalar/durban_rain_5min.nc')).rejects.toThrow(
    /99\.\d% of the rain .* is missing/,
  );
  await expect(read('netcdf/scalar/dcsm_waterlevel.nc')).rejects.toThrow(
    "found no rain; there is 'waterlevel (m)'",
  );
  await expect(read('netcdf/grid/taiwan_precipitation.nc', { model })).rejects.toThrow(
    'misses the network',
  );
  const taiwan = await read('pi/timeseries/taiwan_rainfall.xml', { maxMissing: 0.5 });
  expect([Math.max(...taiwan.members[0].intensityMmPerH), taiwan.missingShare.toFixed(1)]).toEqual([
    47,
    '0.5',
  ]);
});

test('nowcast finds a netCDF file by its T0, and hindcast gives an ensemble its mean', async () => {
  const folder = folderWith({
    [`input/radar_${T0}.nc`]: scalarNetcdf(byNode),
    'storms/rainfall_A.xml': piXml(byNode).xml,
  });
  cpSync(join(root, 'model'), join(folder, 'model'), { recursive: true });
  expect(draincast('nowcast', folder, '--t0', T0).status).toBe(0);
  await hindcast(folder, join(folder, 'storms'), join(folder, 'out'));
  const hindcasts = readRows(join(folder, 'out', 'floodprobability_A.csv'));
  readRows(join(folder, 'output', `${T0}_nodes.csv`)).forEach(({ mean }, row) => {
    expect(Number(mean)).toBeCloseTo(expected.statistics.mean[row] || 0, 5);
    expect(Number(hindcasts[row].flood_probability_predicted)).toBeCloseTo(Number(mean), 5);
  });
});

const read = (members, options) =>
  readRain([fileWith('rain.nc', scalarNetcdf(members))], { t0: T0, ...options });
const valuesOf = (rain, member = 0) => Array.from(rain.members[member].intensityMmPerH, Math.round);

test('a short gap is bridged in time, and a long one filled from the other places', async () => {
  const rain = await read({
    0: { a: [12, NaN, NaN, 48, 0, 0], b: [24, 24, 36, 24, 0, 0], c: [60, NaN, NaN, NaN, NaN, 0] },
  });
  expect(valuesOf(rain)).toEqual([
    12, 24, 36, 48, 0, 0, 24, 24, 36, 24, 0, 0, 60, 24, 36, 36, 0, 0,
  ]);
  expect(rain.warnings).toEqual([
    expect.stringContaining('6 rain values over the network are missing'),
  ]);
  expect(rain.missingShare).toBeCloseTo(1 / 3);
});

test('an empty member and empty last steps are left out, with warnings', async () => {
  const full = { a: [12, 24, 36, 48, 60, 72, 84, NaN] };
  const rain = await read({ 1: full, 2: full, 3: full, 4: { a: full.a.map(() => NaN) } });
  expect([rain.stepCount, rain.members.length]).toEqual([7, 3]);
  expect(rain.warnings.join()).toMatch(
    /missing after 2024-06-18T15:35:00Z.*left out 1 member .*'4'/,
  );
});

test('too much missing rain is refused, unless it falls elsewhere', async () => {
  const members = { 0: { a: [12, 12, 12], b: [NaN, NaN, NaN] } };
  await expect(read(members)).rejects.toThrow(
    '50% of the rain over the network is missing, and the limit is 40%',
  );
  expect(valuesOf(await read(members, { maxMissing: 0.5 }))).toEqual([12, 12, 12, 12, 12, 12]);
  const mapping = fileWith('map.csv', `node_id,rg_id\n${model.table.ids[0]},a\n`);
  expect((await read(members, { model, mapping })).warnings).toEqual([]);
  await expect(read({ 0: { a: [NaN, NaN] } }, { maxMissing: 1 })).rejects.toThrow(
    'the rain is all missing',
  );
});

testWith('netCDF4')('default fill values and missing_value are missing, not rain', async () => {
  const series = [[12], [NaN], [36], [0], [0], [0], [0], [0]];
  for (const [type, attributes] of [
    ['f4', {}],
    ['f8', {}],
    ['i2', {}],
    ['i4', {}],
    ['u2', {}],
    ['f4', { missing_value: -99.9 }],
    ['u1', { _FillValue: 255 }],
  ]) {
    const path = pythonNetcdf({
      time: TIME,
      station_id: ['str', ['s'], ['a'], {}],
      P: [type, ['time', 's'], series, { units: 'mm/h', ...attributes }],
    });
    const rain = await readRain([path]);
    expect([valuesOf(rain).slice(0, 3), rain.warnings.length], type).toEqual([[12, 24, 36], 1]);
  }
});

test('filling keeps every value that was there, and stays within their range', async () => {
  const value = fc.oneof(
    { weight: 4, arbitrary: fc.nat(20).map((n) => 12 * n) },
    { weight: 1, arbitrary: fc.constant(NaN) },
  );
  const series = fc
    .array(value, { minLength: 6, maxLength: 6 })
    .map((values) => [12, ...values, 24]);
  await fc.assert(
    fc.asyncProperty(series, series, async (a, b) => {
      const given = [...a, ...b];
      const known = given.filter((v) => v >= 0);
      valuesOf(await read({ 0: { a, b } }, { maxMissing: 1 })).forEach((filled, i) => {
        if (given[i] >= 0) expect(filled).toBe(given[i]);
        expect(filled >= Math.min(...known) && filled <= Math.max(...known)).toBe(true);
      });
    }),
    { numRuns: 40 },
  );
});

test('observed rain in one file leads into each member of the forecast in another', async () => {
  const observed = scalarNetcdf(
    { 0: { b: [6, 12], a: [18, 24] } },
    { startMs: T0_MS - 20 * MINUTE_MS, stepMin: 10, name: 'P_obs' },
  );
  const forecast = scalarNetcdf({ 1: { a: [36, 0], b: [0, 0] }, 2: { a: [48, 0], b: [12, 0] } });
  const rain = await readRain([fileWith('f.nc', forecast), fileWith('o.nc', observed)], { t0: T0 });
  expect(rain).toMatchObject({ startMs: T0_MS - 20 * MINUTE_MS, stepS: 300, warnings: [] });
  expect(valuesOf(rain, 1)).toEqual([18, 18, 24, 24, 48, 0, 6, 6, 12, 12, 12, 0]);
});

const past = (series) =>
  scalarNetcdf(
    { 0: { a: series } },
    { startMs: T0_MS - 5 * series.length * MINUTE_MS, name: 'P_obs' },
  );
const readBoth = (observed, forecast, options) =>
  readRain(
    [
      fileWith(Buffer.isBuffer(observed) ? 'o.nc' : 'o.xml', observed),
      fileWith('f.nc', scalarNetcdf(forecast, options)),
    ],
    { t0: T0 },
  );

test('the forecast is judged apart from the past', async () => {
  const hours = Array(72).fill(12);
  await expect(readBoth(past(hours), { 1: { a: [NaN, NaN] } })).rejects.toThrow(
    "f.nc: in 'P_fc' the rain is all missing",
  );
  await expect(readBoth(past(hours), { 1: { a: [12, NaN, NaN] } })).rejects.toThrow(
    '66.7% of the rain',
  );
  const outage = await readBoth(past([0, ...hours.map(() => NaN), 0]), { 1: { a: [12, 24] } });
  expect(outage.warnings).toEqual([expect.stringContaining('72 rain values')]);

  for (const nothing of [
    past([NaN, NaN]),
    piXml({ 0: { a: [NaN, NaN] } }, { startMs: T0_MS - 10 * MINUTE_MS }).xml,
  ]) {
    const rain = await readBoth(nothing, { 1: { a: [12, 24] } });
    expect([valuesOf(rain), rain.warnings]).toEqual([
      [12, 24],
      [expect.stringContaining('all missing')],
    ]);
  }
});

test('a member without a forecast is left out, and one that ends early follows the others', async () => {
  const rain = await readBoth(past([48]), {
    1: { a: [0, 12, 0] },
    2: { a: [NaN, NaN, NaN] },
    3: { a: [0, 36, 0] },
    4: { a: [60, NaN, NaN] },
    5: { a: [0, 24, 0] },
  });
  expect(rain.members.map(({ id }) => id)).toEqual(['1', '3', '4', '5']);
  expect(valuesOf(rain, 2)).toEqual([48, 60, 24, 0]);
});

test('observed rain holds up to T0 under a forecast that was issued before it', async () => {
  const rain = await readBoth(
    past([12, 24]),
    { 1: { a: [96, 96, 96, 36] } },
    { startMs: T0_MS - 15 * MINUTE_MS },
  );
  expect(valuesOf(rain)).toEqual([96, 12, 24, 36]);
});

testWith('netCDF4')(
  'observed and forecast rain on different grids are joined by place',
  async () => {
    const half = (name, steps, rows) =>
      pythonNetcdf({
        time: ['f8', ['time'], steps.map((step) => 300 * (step + 1)), TIME[3]],
        realization: REALIZATION,
        crs: ['i4', [], 0, { epsg_code: 'EPSG:28992' }],
        x: ['f8', ['x'], XS, {}],
        y: ['f8', ['y'], rows.map((row) => YS[row]), {}],
        [name]: [
          'f4',
          GRID,
          gridValues(1, rows).map((member) => steps.map((step) => member[step])),
          { units: 'mm/h' },
        ],
      });
    await expectSameForecast([
      half('P_obs', [0, 1, 2, 3], [0, 1, 2, 3, 4]),
      half('precip', [4, 5, 6, 7], [4, 3, 2, 1, 0]),
    ]);
  },
);

const { xml, bin } = piXml({ 0: { a: [12, 24] } });
test.each([
  [
    'a negative depth',
    { 'a.nc': scalarNetcdf({ 0: { a: [0, -12] } }) },
    "is -1 mm at 'a', 2024-06-18T15:10:00Z",
  ],
  [
    'no rain units',
    { 'a.nc': scalarNetcdf({ 0: { a: [0, 1] } }, { units: 'dBZ' }) },
    "is in 'dBZ'",
  ],
  ['one time', { 'a.nc': scalarNetcdf({ 0: { a: [1] } }) }, 'does not tell the time step'],
  ['a cut file', { 'a.nc': scalarNetcdf({ 0: { a: [0, 1] } }).subarray(0, -4) }, 'cut short'],
  [
    'text for a value',
    { 'a.xml': xml.replace('value="2"', 'value="two"') },
    "the value 'two' at 2024-06-18 15:10:00",
  ],
  [
    'a repeated event',
    { 'a.xml': xml.replace('15:10:00" value', '15:05:00" value') },
    'does not come after',
  ],
  ['a cut PI file', { 'a.xml': xml.slice(0, -20) }, 'not valid XML'],
  ['no .bin', { 'a.xml': xml.replace(/<event.*\/>/g, '') }, 'or in a .bin beside it'],
  [
    'a short .bin',
    { 'a.xml': xml.replace(/<event.*\/>/g, ''), 'a.bin': bin.subarray(4) },
    'holds 1 values, but',
  ],
  [
    'a century of steps',
    { 'a.xml': xml.replace('<endDate date="2024', '<endDate date="9024') },
    'which is the limit',
  ],
])('%s is refused', async (_, files, message) => {
  await expect(readRain([join(folderWith(files), Object.keys(files)[0])])).rejects.toThrow(message);
});

test.each([
  ['MM', 1, undefined],
  ['kg m-2', 1, undefined],
  ['mm/hr', 1, 3600],
  ['mm h^-1', 1, 3600],
  ['mm per hour', 1, 3600],
  ['mm/5min', 1, 300],
  ['m s-1', 1000, 1],
  ['kg/m2/s', 1, 1],
  ['in/hr', 25.4, 3600],
  ['mm/day', 1, 86_400],
])('the unit %s', (text, mm, perS) => expect(parseRainUnit(text)).toEqual({ mm, perS }));
