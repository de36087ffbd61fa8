import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { districtFiles } from '../../scripts/example/district.js';
import { transformer, WGS84 } from '../../src/gis/crs.js';
import { draincast, EXAMPLE } from '../support/cli.js';
import {
  contentsOf,
  edit,
  fileWith,
  folderWith,
  readJsonFile,
  readRows,
  writeFiles,
} from '../support/files.js';
import { builtRoot, flowFmFolder, overloadedStreet, street } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

const outputOf = (root, name) => join(root, 'output', `${T0}_${name}`);
const sourceOf = (network = street()) => join(flowFmFolder(network), 'dimr_config.xml');
const infoOf = (root) => JSON.parse(draincast('network', 'info', root, '--json').stdout);
const withRain = (root) =>
  writeFiles(root, {
    [`input/${T0}_ens1.csv`]: rainCsv({ all: SHOWER }),
    [`input/${T0}_ens2.csv`]: rainCsv({ all: scaled(SHOWER, 2) }),
  });

test('the example is what its generator writes', () => {
  const text = (entries) =>
    Object.fromEntries(
      entries.map(([path, content]) => [path, Buffer.from(content).toString('latin1')]),
    );
  expect(text(Object.entries(contentsOf(EXAMPLE)))).toEqual(text(districtFiles()));
});

test('the demo nowcasts a looped district under 20 different members', () => {
  const root = folderWith();
  const { status, stdout } = draincast('demo', '--out', root);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Most at risk:\n.*\n {2}M\d{4} +\d+%/);
  const info = infoOf(root);
  expect(info).toMatchObject({ undrainedNodes: 0, structures: { pump: 3, weir: 6 } });
  expect(info.manholes).toBeGreaterThanOrEqual(1500);
  expect(info.links - info.nodes).toBeGreaterThan(100);
  const rows = readRows(outputOf(root, 'ypred_summary.csv'));
  expect(
    new Set(Array.from({ length: 20 }, (_, i) => rows.map((row) => row[i + 1]).join())).size,
  ).toBe(20);
});

test('the CSV and GeoJSON results agree, and say that the model is uncalibrated', async () => {
  const root = withRain(await builtRoot(overloadedStreet()));
  const { stdout, stderr } = draincast('nowcast', root, '--t0', T0);
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('uncalibrated'),
    expect.stringContaining('uncalibrated'),
  ]);

  const members = readRows(outputOf(root, 'ypred_summary.csv'));
  const nodes = readRows(outputOf(root, 'nodes.csv'));
  const { features } = readJsonFile(outputOf(root, 'nodes.geojson'));
  expect(members.map((row) => row.node_id)).toEqual(['a', 'b', '007', 'out']);
  expect(nodes[2]).toMatchObject({
    node_id: '007',
    x: '200',
    min: members[2][1],
    max: members[2][2],
    model: 'uncalibrated',
  });
  expect(Number(nodes[2].mean)).toBeCloseTo((Number(members[2][1]) + Number(members[2][2])) / 2, 6);
  expect(Date.parse(nodes[2].flood_time)).toBe(
    Date.UTC(2024, 5, 18, 15, Number(nodes[2].lead_time_min)),
  );
  expect(features[2].properties).toMatchObject({
    node_id: '007',
    mean: Number(nodes[2].mean),
    flood_time: nodes[2].flood_time,
  });
  expect(features[2].geometry.coordinates).toEqual(
    transformer('EPSG:28992', WGS84)([200, 0]).map((value) => expect.closeTo(value, 6)),
  );
  expect([members[3][1], nodes[3].note, features[3].properties.mean]).toEqual([
    '',
    'an outfall',
    null,
  ]);
  expect(readJsonFile(outputOf(root, 'run.json'))).toMatchObject({
    calibrated: false,
    members: ['1', '2'],
  });
});

test('--region clips to a polygon in degrees or in metres', () => {
  const ring = [
    [50, -20],
    [950, -20],
    [950, 20],
    [50, 20],
    [50, -20],
  ];
  for (const coordinates of [ring, ring.map(transformer('EPSG:28992', WGS84))]) {
    const root = folderWith();
    draincast(
      'build',
      sourceOf(),
      '--out',
      root,
      '--region',
      fileWith('r.geojson', JSON.stringify({ type: 'Polygon', coordinates: [coordinates] })),
    );
    expect(infoOf(root)).toMatchObject({ nodes: 3, links: 2, runoffAreaM2: 2000 });
  }
  const far = fileWith('r.pol', 'far\n3 2\n9000 9000\n9100 9000\n9000 9100\n');
  expect(draincast('build', sourceOf(), '--out', folderWith(), '--region', far).stderr).toContain(
    'no node lies in its polygons',
  );
});

test('--config sets options, keeps ids as text and names the line of a mistake', () => {
  const folder = folderWith({
    'c.yaml': 'outfalls: [007]\nidf: idf.csv\n',
    'idf.csv': 'minutes,2,10\n10,60,90\n60,20,30\n',
    'bad.yaml': 'name: x\nreachM: far\n',
  });
  draincast('build', sourceOf(), '--out', folder, '--config', join(folder, 'c.yaml'));
  expect(infoOf(folder).outfalls).toBe(2);
  expect(readJsonFile(join(folder, 'model/model.json')).returnPeriods.returnPeriodsYears).toEqual([
    2, 10,
  ]);
  expect(
    draincast('build', sourceOf(), '--out', folder, '--config', join(folder, 'bad.yaml')).stderr,
  ).toContain('bad.yaml:2: reachM');
});

test.each([
  [['nowcast', 'ROOT'], '--t0'],
  [['nowcast', 'ROOT', '--t0', '202413011200'], 'yyyymmddHHMM'],
  [['nowcast', 'ROOT', '--t0', '202401011200'], `There is rain for '${T0}'`],
  [['nowcast', 'ROOT', '--t0', T0, '--threads', 'many'], 'whole number'],
  [['nowcast', 'ROOT', '--t0', T0, '--crs', 'EPSG:1'], "projection 'EPSG:1' is unknown"],
  [['nowcast', 'ROOT/nowhere', '--t0', T0], 'no such folder'],
  [['ROOT', '--mode', 'guess', '--t0', T0], "--mode 'guess'"],
  [['build', 'ROOT/absent.mdu', '--out', 'ROOT'], 'no such file'],
  [['convert', 'ROOT'], 'already holds a draincast model'],
  [['nowcats'], 'Did you mean nowcast'],
])('%j exits 2 with a message and no stack trace', async (args, message) => {
  const root = withRain(await builtRoot());
  const { status, stdout, stderr } = draincast(...args.map((word) => word.replace('ROOT', root)));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a failed build or nowcast leaves the model and the results as they were', async () => {
  const root = withRain(await builtRoot());
  draincast('nowcast', root, '--t0', T0);
  edit(join(root, `input/${T0}_ens2.csv`), (text) => text.replace(',180', ',wet'));
  const before = contentsOf(root);
  const broken = writeFiles(flowFmFolder(street()), { 'dflowfm/crsdef.ini': '' });
  expect([
    draincast('nowcast', root, '--t0', T0).status,
    draincast('build', broken, '--out', root).status,
  ]).toEqual([2, 2]);
  expect(contentsOf(root)).toEqual(before);
});

test('a failure of the system exits 1', async () => {
  const root = withRain(await builtRoot());
  mkdirSync(join(outputOf(root, 'nodes.csv'), 'in the way'), { recursive: true });
  expect(draincast('nowcast', root, '--t0', T0).status).toBe(1);
});

test('a calibrated model is replaced only by force, and a newer one is not read', async () => {
  const root = withRain(await builtRoot());
  const manifest = join(root, 'model/model.json');
  edit(manifest, (text) => text.replace('"isCalibrated": false', '"isCalibrated": true'));
  expect(draincast('build', sourceOf(), '--out', root).stderr).toContain('--force');
  expect(draincast('build', sourceOf(), '--out', root, '--force').status).toBe(0);
  edit(manifest, (text) => text.replace(/"formatVersion": \d+/, '"formatVersion": 99'));
  expect(draincast('nowcast', root, '--t0', T0).stderr).toContain('format version 99');
});
