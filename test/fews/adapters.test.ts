import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeNetcdf } from '../../src/formats/netcdf/writer.js';
import { readPiTimeSeries } from '../../src/formats/pi/time-series.js';
import { inspect, NowcastRunner } from '../../src/index.js';
import { draincast, PROJECT } from '../support/cli.js';
import { MINUTE_MS, piXml, readWithPython, runXml, scalarNetcdf } from '../support/fews.js';
import { contentsOf, copyOf, folderWith, readRows, writeFiles } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0, T0_MS } from '../support/rain.js';

const EXPORT = `input/${T0}_precipitation_on_catchments.nc`;
const member = (factor) => ({
  a: scaled(SHOWER, factor),
  b: scaled(SHOWER, 0.6 * factor),
  '007': scaled(SHOWER, 1.2),
});
const MEMBERS = { 3: member(0.3), 7: member(0.6), 10: member(1.2) };
const output = (root, name) => join(root, 'output', `${T0}_${name}`);
const rootWith = async (files) =>
  writeFiles(await builtRoot(overloadedStreet(), { name: 'Our street' }), files);
const validate = (schema, path) =>
  execFileSync(
    'xmllint',
    ['--nonet', '--noout', '--schema', referenceData(`fews/xsd/${schema}.xsd`), path],
    { stdio: 'pipe' },
  );

test('the pre-adapter gives mm/h stamped at the start, and leaves no earlier member', async () => {
  const root = folderWith({
    [EXPORT]: scalarNetcdf(MEMBERS),
    [`input/${T0}_ens99.csv`]: 'stale',
    'input/202401010000_ens1.csv': 'of another T0',
    'input/grid_to_node_mapping.csv': 'node_id,rg_id\na,gauge\n',
  });
  await new NowcastRunner(root, { t0: T0 }).runPreadaptor();
  const input = contentsOf(join(root, 'input'));
  expect(Object.keys(input).filter((name) => name.includes('_ens'))).toEqual([
    '202401010000_ens1.csv',
    ...['10', '3', '7'].map((id) => `${T0}_ens${id}.csv`),
  ]);
  const rows = readRows(join(root, 'input', `${T0}_ens10.csv`));
  expect(rows.map((row) => Number(row.a))).toEqual(scaled(SHOWER, 1.2));
  expect(rows[1]).toEqual({ date: '2024-06-18 15:05:00', a: '12', b: '7.2', '007': '12' });
  expect(String(input['grid_to_node_mapping.csv'])).toBe('node_id,rg_id\na,a\nb,b\n007,007\n');
  expect(String(input['grid_to_node_mapping.own.csv'])).toContain('gauge');
});

testWith('netCDF4', 'ncgen')(
  'the post-adapter writes the course over lead time, for ncdump and netCDF4',
  async () => {
    const root = await rootWith({
      [EXPORT]: scalarNetcdf(MEMBERS),
      [`output/${T0}_predictions_at_nodes_3.nc`]: 'stale',
    });
    expect(draincast(root, '--mode', 'nowcast', '--t0', T0, '--fews').status).toBe(0);
    const names = readdirSync(join(root, 'output')).filter((name) => name.endsWith('.nc'));
    expect(names).toEqual([
      ...['', '_0', '_1', '_2', '_ensemble'].map((end) => `${T0}_predictions_at_nodes${end}.nc`),
      `${T0}_predictions_at_outlets.nc`,
      'Our street_grid.nc',
    ]);
    for (const name of names.filter((name) => !name.includes('outlets')))
      expect(String(execFileSync('ncdump', [join(root, 'output', name)]))).toContain('"007"');

    const variables = [
      'mesh1d_probability',
      'time',
      'analysis_time',
      'realization',
      'mesh1d_node_id',
      'mesh1d_edge_nodes',
      'projected_coordinate_system',
    ];
    const file = readWithPython(output(root, 'predictions_at_nodes_ensemble.nc'), ...variables);
    const { dimensions, values } = file.mesh1d_probability;
    expect(dimensions).toEqual(['time', 'realization', 'node']);
    expect([file.time.values[0], file.time.values.at(-1), ...file.analysis_time.values]).toEqual(
      ['15:00', '15:40', '15:00'].map((time) => `2024-06-18 ${time}:00`),
    );
    expect(file.realization.values).toEqual([3, 7, 10]);
    expect(file.mesh1d_node_id.values).toEqual(['a', 'b', '007', 'out']);
    expect(file.mesh1d_edge_nodes.values).toEqual([
      [0, 1],
      [1, 2],
      [2, 3],
    ]);
    expect(file.projected_coordinate_system.epsg).toBe('28992');

    const summary = readRows(output(root, 'ypred_summary.csv'));
    Object.keys(MEMBERS).forEach((id, r) => {
      expect(values[0][r]).toEqual([0, 0, 0, null]);
      for (const node of [0, 1, 2])
        expect(values.at(-1)[r][node]).toBeCloseTo(Number(summary[node][id]), 6);
      const own = readWithPython(
        output(root, `predictions_at_nodes_${r}.nc`),
        'mesh1d_probability',
      ).mesh1d_probability;
      expect(own).toMatchObject({
        dimensions: ['time', 'node'],
        values: values.map((byMember) => byMember[r]),
      });
    });
    expect(new Set(values.map((byMember) => byMember[1][1])).size).toBeGreaterThan(2);

    const stations = readWithPython(
      output(root, 'predictions_at_nodes.nc'),
      'probability',
      'station_id',
    );
    expect(stations.station_id).toMatchObject({
      cf_role: 'timeseries_id',
      values: ['a', 'b', '007', 'out'],
    });
    values.forEach(([x, y, z], lead) =>
      expect(stations.probability.values[lead][1]).toBeCloseTo((x[1] + y[1] + z[1]) / 3, 6),
    );
  },
);

test('the steps in processes of their own write what --fews writes', async () => {
  const members = { dry_run: member(0.3), '2b': member(1.2) };
  const together = await rootWith({ [EXPORT]: scalarNetcdf(members) });
  const apart = copyOf(together);
  const run = (root, ...flags) => draincast('nowcast', root, '--t0', T0, ...flags);
  expect(run(apart, '--step', 'post').stderr).toContain('run the nowcast for 202406181500 first');
  expect(
    [
      run(together, '--fews'),
      ...['pre', 'run', 'post'].map((step) => run(apart, '--step', step)),
    ].map(({ status }) => status),
  ).toEqual([0, 0, 0, 0]);
  expect(Object.keys(contentsOf(apart))).toEqual(Object.keys(contentsOf(together)));
  const [one, other] = await Promise.all(
    [together, apart].map((root) => inspect(output(root, 'predictions_at_nodes_ensemble.nc'))),
  );
  expect(one.memberIds).toEqual(['2b', 'dry_run']);
  expect(one.variables[0].sum).toBeGreaterThan(5);
  expect(other.variables[0].sum).toBeCloseTo(one.variables[0].sum, 4);

  writeFiles(apart, { [`input/${T0}_ensm2b.csv`]: rainCsv(member(2)) });
  expect(run(apart, '--step', 'post')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has changed since this nowcast'),
  });
});

test("the pre-adapter's mapping serves its own files only", async () => {
  const gauges = { wet: scaled(SHOWER, 2), dry: scaled(SHOWER, 0) };
  const root = await rootWith({
    'input/grid_to_node_mapping.csv': 'node_id,rg_id\na,wet\nb,dry\n007,dry\n',
    'gauges.nc': scalarNetcdf({ 1: gauges }),
    'gauges.csv': rainCsv(gauges),
    [EXPORT]: scalarNetcdf(MEMBERS),
  });
  const onGauges = async (name) =>
    (await new NowcastRunner(root, { t0: T0, rain: [join(root, name)] }).run()).forecast.node('a')
      .loadMmPerH;
  const before = await onGauges('gauges.csv');
  for (let run = 0; run < 2; run++) await new NowcastRunner(root, { t0: T0 }).runFews();
  expect(before).toBeGreaterThan(10);
  expect(await onGauges('gauges.csv')).toBe(before);
  expect(await onGauges('gauges.nc')).toBeCloseTo(before, 4);

  utimesSync(join(root, EXPORT), new Date(), new Date(Date.now() + 60_000));
  const { forecast } = await new NowcastRunner(root, { t0: T0 }).run();
  expect(forecast.warnings).toContainEqual(expect.stringContaining('is newer than the CSV files'));
});

testWith('data')(
  "a HybridUrb model gets a course that rises to HybridUrb's probability",
  async () => {
    const root = copyOf(referenceData('hybridurb-run'));
    const { forecast } = await new NowcastRunner(root, {
      t0: '201605300900',
      course: 'members',
    }).run();

    const { course, probability } = forecast.results[0];
    const rows = [...probability.keys()].filter((row) => probability[row] > 0.2);
    expect(rows.length).toBeGreaterThan(50);
    for (const row of rows) {
      const own = forecast.leadTimesMin.map((_, lead) => course[lead * probability.length + row]);
      expect(own).toEqual(own.toSorted((a, b) => a - b));
      expect([own[0], own.at(-1)]).toEqual([0, probability[row]]);
    }
  },
);

const WORK_DIR = 'D:\\FEWS\\Modules\\draincast';
const inWorkDir = (lines) => lines.map(([name, path]) => [name, `${WORK_DIR}\\${path}`]);

testWith('data', 'xmllint').each(['hydraulic', 'adaptive'])(
  'a run file gives times, zone and paths, and all the XML of the %s method is valid',
  async (method) => {
    const lines = inWorkDir([
      ['inputTimeSeriesFile', 'toModel\\RAIN.xml'],
      ['outputDiagnosticFile', 'log\\diag.xml'],
      ['outputStateDescriptionFile', 'out\\state.xml'],
      ['outputTimeSeriesFile', 'out\\result.xml'],
      ['outputNetcdfFile', 'out\\result.nc'],
    ]);
    const network = overloadedStreet();
    network.nodes.push({ ...network.nodes[0], id: 'a<&"b', y: 50 });
    network.links.push({ ...network.links[0], id: 'side', from: 'a<&"b' });
    const root = writeFiles(await builtRoot(network, { method }), {
      'toModel/rain.xml': piXml(MEMBERS, { zoneHours: 2 }).xml.replace(
        '<timeZone>2</timeZone>',
        '',
      ),
      'run.xml': runXml({
        zoneHours: 2,
        workDir: WORK_DIR,
        lines,
        properties: { 'odd &lt;key&gt;': 1 },
      }),
    });
    expect(draincast('fews', join(root, 'run.xml')).status).toBe(0);
    validate('pi_diag', join(root, 'log/diag.xml'));
    validate('pi_state', join(root, 'out/state.xml'));
    validate('pi_timeseries', join(root, 'out/result.xml'));

    const [xml, netcdf, diag] = await Promise.all(
      ['out/result.xml', 'out/result.nc', 'log/diag.xml'].map((name) => inspect(join(root, name))),
    );
    expect(xml).toMatchObject({
      timeZoneHours: 2,
      start: '2024-06-18T15:00:00Z',
      end: netcdf.end,
    });
    expect([...new Set(xml.stationIds)]).toEqual(netcdf.stationIds);
    expect(xml.stationIds).toContain('a<&"b');
    const probabilities = readPiTimeSeries(join(root, 'out/result.xml'))
      .series.filter(({ parameterId }) => parameterId === 'probability')
      .flatMap(({ values }) => [...values]);
    const sum = probabilities.reduce((sum, value) => sum + (value || 0), 0);
    expect(sum).toBeGreaterThan(1);
    expect(sum).toBeCloseTo(netcdf.variables[0].sum, 4);
    expect(diag.lines).toContainEqual({
      level: 'warning',
      description: expect.stringContaining("'odd <key>'"),
    });
    expect(diag.lines.filter(({ level }) => level === 'fatal' || level === 'error')).toEqual([]);
  },
);

testWith('data', 'xmllint')('the example General Adapter configuration is valid', () => {
  expect(() =>
    validate('generalAdapterRun', join(PROJECT, 'docs', 'fews-general-adapter.xml')),
  ).not.toThrow();
});

test('a netCDF run file serves as well', async () => {
  const time = (name, timeMs) => ({
    name,
    type: 'double',
    dimensions: [],
    attributes: { units: 'minutes since 1970-01-01 00:00:00.0 +0000' },
    values: [timeMs / MINUTE_MS],
  });
  const root = await rootWith({ 'rain.nc': scalarNetcdf(MEMBERS, { name: 'x1' }) });
  const variables = [
    time('start_time', T0_MS),
    time('end_time', T0_MS + 30 * MINUTE_MS),
    { name: 'work_dir', type: 'char', dimensions: [], values: [root] },
    {
      name: 'properties',
      type: 'int',
      dimensions: [],
      values: [0],
      attributes: { rain: 'rain.nc', UGRID: 'false', threads: 1 },
    },
  ];
  writeFiles(root, { 'toModel/run.nc': encodeNetcdf({ dimensions: {}, variables }) });
  expect(draincast('fews', join(root, 'toModel/run.nc')).status).toBe(0);
  expect(await inspect(output(root, 'predictions_at_nodes.nc'))).toMatchObject({
    start: '2024-06-18T15:00:00Z',
    end: '2024-06-18T15:30:00Z',
  });
  expect(existsSync(output(root, 'predictions_at_nodes_0.nc'))).toBe(false);
  expect(readFileSync(join(root, 'diag.xml'), 'utf8')).toContain('with 3 members');
});

const LINES = [
  ['inputNetcdfFile', 'rain.nc'],
  ['outputDiagnosticFile', 'log/d.xml'],
];
test.each([
  ['no rain file', { 'run.xml': runXml({ lines: LINES }) }, 'log/d.xml', 'rain.nc: no such file'],
  [
    'a cut run file',
    { 'run.xml': runXml({ lines: LINES }).slice(0, -9) },
    'log/d.xml',
    'not valid XML',
  ],
  ['an empty run file', { 'run.xml': '' }, 'diag.xml', 'the file is empty'],
  ['no run file', {}, 'diag.xml', 'run.xml: no such file'],
  [
    'a bad property',
    { 'run.xml': runXml({ properties: { max_missing: 'x\u0001' } }) },
    'diag.xml',
    "max_missing is 'x?'",
  ],
  [
    'rain of another day',
    { 'run.xml': runXml({ lines: LINES }), 'rain.nc': scalarNetcdf(MEMBERS, { startMs: 0 }) },
    'log/d.xml',
    "check the export's period",
  ],
])('%s exits with 2, and the diagnostics say why', async (_, files, name, message) => {
  const root = await rootWith(files);
  expect(draincast('fews', join(root, 'run.xml'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect((await inspect(join(root, name))).lines.at(-1)).toEqual({
    level: 'error',
    description: expect.stringContaining(message),
  });
  expect(existsSync(join(root, 'output'))).toBe(false);
});
