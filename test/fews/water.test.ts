import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runFewsModule } from '../../src/fews/general-adapter.js';
import { readPiTimeSeries } from '../../src/formats/pi/time-series.js';
import { draincast } from '../support/cli.js';
import { piXml, readWithPython, runXml, scalarNetcdf } from '../support/fews.js';
import { readRows, writeFiles } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';
import { levelCsv, levelXml, tidalRoot } from './tide.js';

const MEMBERS = Object.fromEntries([1, 2, 3].map((id) => [id, { all: scaled(SHOWER, id / 5) }]));
const tide = (zoneHours) =>
  levelXml(
    {
      sea: [
        [0, 3.5],
        [45, 3.5],
      ],
    },
    { zoneHours },
  );
const rain = (zoneHours) =>
  piXml(MEMBERS, { zoneHours }).xml.replace(/<timeZone>.*?<\/timeZone>/, '');
const shared = (zoneHours) =>
  rain(zoneHours).replace('</TimeSeries>', tide(zoneHours).replace(/^<[^>]*>/, ''));
const output = (root, name) => join(root, 'output', `${T0}_${name}`);

/** A run two hours east of Greenwich, which lists the files at its top. */
async function runWith(files, properties = {}, { lines = [], method = undefined } = {}) {
  const inputs = Object.keys(files)
    .filter((name) => /^\w+\.(xml|nc)$/.test(name))
    .map((name) => [name.endsWith('.nc') ? 'inputNetcdfFile' : 'inputTimeSeriesFile', name]);
  const run = runXml({ zoneHours: 2, lines: [...inputs, ...lines], properties });
  const root = await tidalRoot({ ...files, 'run.xml': run }, { method });
  return { root, ...(await runFewsModule(join(root, 'run.xml'))) };
}

const TIDE_NC = scalarNetcdf({ 1: { sea: SHOWER.map(() => 12 * 3500) } }, { name: 'H_fc' });
test.each([
  ['a file of their own', { 'rain.xml': rain(2), 'sea.xml': tide(2) }, {}, true],
  ['the file of the rain', { 'both.xml': shared(2) }, {}, true],
  ['netCDF in millimetres', { 'sea.nc': TIDE_NC, 'rain.xml': rain(2) }, {}, true],
  [
    'the only export',
    { 'sea.xml': tide(2), [`input/${T0}_ens1.csv`]: rainCsv(MEMBERS[1]) },
    {},
    true,
  ],
  [
    'the property',
    { 'rain.xml': rain(2), 'h.csv': levelCsv({ sea: 3.5 }) },
    { levels: 'h.csv' },
    true,
  ],
  ['nowhere, if the property says none', { 'both.xml': shared(2) }, { levels: 'None' }, false],
])('levels come from %s', async (_, files, properties, isFlooded) => {
  const { root, forecast } = await runWith(files, properties);
  expect(forecast.node('007').floodVolumeM3 > 1).toBe(isFlooded);
  expect(forecast.node('c').floodVolumeM3).toBe(0);
  expect(draincast('report', root, '--t0', T0)).toMatchObject({ status: 0 });
});

test('the properties set the method, the serious volume and the tolerance', async () => {
  const files = { 'both.xml': shared(2) };
  const properties = { method: 'Hydraulic', serious_m3: 2, tolerance: 0.5 };
  const { root, forecast } = await runWith(files, properties, { method: 'adaptive' });
  expect(forecast.water.seriousM3).toBe(2);
  expect(draincast('report', root, '--t0', T0).status).toBe(0);
  await expect(runWith(files, { tolerance: 99 })).rejects.toThrow('from 0.05 to 10');
  await expect(runWith(files, { method: 'x' })).rejects.toThrow("method is 'x'; expected one of");
});

test('an adaptive model gives only the probability, and says that it leaves the levels', async () => {
  const files = { 'both.xml': shared(2) };
  const { root, forecast } = await runWith(files, { pi_xml: true }, { method: 'adaptive' });
  expect(forecast.warningDetails.map(({ code }) => code)).toContain('levelsUnused');
  const { series } = readPiTimeSeries(output(root, 'predictions_at_nodes.xml'));
  expect(new Set(series.map(({ parameterId }) => parameterId))).toEqual(new Set(['probability']));
});

testWith(
  'data',
  'xmllint',
  'netCDF4',
  'ncgen',
)('netCDF and PI XML carry the water', async () => {
  const lines = [['outputNetcdfFile', 'out/outlets.nc']];
  const { root, forecast } = await runWith({ 'both.xml': shared(2) }, { pi_xml: true }, { lines });
  const [xml, nodes] = ['xml', 'nc'].map((end) => output(root, `predictions_at_nodes.${end}`));
  const outlets = join(root, 'out/outlets.nc');
  const schema = referenceData('fews/xsd/pi_timeseries.xsd');
  execFileSync('xmllint', ['--nonet', '--noout', '--schema', schema, xml], { stdio: 'pipe' });
  for (const path of [nodes, outlets])
    expect(String(execFileSync('ncdump', [path]))).toContain('timeseries_id');

  const node = forecast.node('007');
  const [out, weir] = ['out', 'd-out2-weir'].map((id) =>
    forecast.water.outlets.find((own) => own.id === id),
  );
  const { series } = readPiTimeSeries(xml);
  const expectLast = (path, id, expected) => {
    const file = readWithPython(path, 'station_id', ...Object.keys(expected));
    for (const [name, value] of Object.entries(expected)) {
      const own = file[name].values.map((row) => row[file.station_id.values.indexOf(id)]);
      const pi = series.find((own) => own.locationId === id && own.parameterId === name);
      expect(file[name].dimensions).toEqual(['time', 'stations']);
      expect(own.filter((value) => value !== null)).toHaveLength(pi.values.length);
      expect(pi.timesMs.at(-1)).toBe(series[0].timesMs.at(-1));
      expect(own.at(-1)).toBeCloseTo(value, 1);
      expect(pi.values.at(-1)).toBeCloseTo(value, 1);
    }
  };
  expectLast(nodes, '007', {
    flood_volume: node.floodVolumeM3,
    flood_volume_p10: node.floodVolumeP10M3,
    flood_volume_p90: node.floodVolumeP90M3,
    peak_level: node.peakLevelM,
    freeboard: node.freeboardM,
    street_depth: node.streetDepthM,
    flood_duration: node.floodDurationMin,
    serious_probability: node.seriousProbability,
    // The sea stands in the street.
    water_level: 3.5,
  });
  expectLast(outlets, out.id, {
    outfall_volume: out.volumeM3,
    outfall_peak_flow: out.peakFlowM3PerS,
  });
  expectLast(outlets, weir.id, {
    overflow_volume: weir.volumeM3,
    overflow_peak_flow: weir.peakFlowM3PerS,
  });
  expect(readFileSync(join(root, 'diag.xml'), 'utf8')).toMatch(
    /Levels read from .*both\.xml[^]*Expected flood volume [1-9][\d,]* m3; water balance error 0\.0/,
  );
});

test('--fews and its steps find the levels beside the rain, under --method', async () => {
  const run = (root, ...flags) => draincast('nowcast', root, '--t0', T0, ...flags);
  const volumesM3 = [];
  for (const steps of [[['--fews']], ['pre', 'run', 'post'].map((step) => ['--step', step])]) {
    const root = await tidalRoot({ [`input/${T0}_export.xml`]: shared(0) }, { method: 'adaptive' });
    for (const flags of steps) expect(run(root, '--method', 'hydraulic', ...flags).status).toBe(0);
    volumesM3.push(
      Number(
        readRows(output(root, 'nodes.csv')).find((row) => row.node_id === '007').flood_volume_m3,
      ),
    );

    // The post-adapter keeps to what the run had.
    writeFiles(root, { [`input/${T0}_levels.csv`]: levelCsv({ sea: 0 }) });
    expect(run(root, '--step', 'post').status).toBe(0);
    expect(run(root, '--step', 'post', '--method', 'adaptive').stderr).toContain('this --method');
  }
  expect(volumesM3[0]).toBeGreaterThan(1);
  expect(volumesM3[1]).toBeCloseTo(volumesM3[0], 1);
});
