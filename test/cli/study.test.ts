import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { loadModel, NetworkModel } from '../../src/index.js';
import { draincast } from '../support/cli.js';
import {
  contentsOf,
  copyOf,
  edit,
  fileWith,
  folderWith,
  readJsonFile,
  readRows,
} from '../support/files.js';
import { runPython, testWith } from '../support/needs.js';
import { builtRoot, manhole, outfall, pipe, pump, street, weir } from '../support/networks.js';

const ODD_ID = '=<b>&"x"';

function succeed(...args) {
  const result = draincast(...args);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

const infoOf = (root) => JSON.parse(succeed('network', 'info', root, '--json').stdout);
const markCalibrated = (root) =>
  edit(join(root, 'model', 'model.json'), (text) =>
    text.replace('"isCalibrated": false', '"isCalibrated": true'),
  );

let built;
beforeAll(() => {
  const { crs, nodes, links } = street();
  nodes.push(
    manhole(ODD_ID, 0, 4, { y: 100 }),
    manhole('well', 200, 0, { y: 100 }),
    outfall('river', 200, 200),
  );
  links.push(
    pipe(ODD_ID, 'a', 4, 3, { id: 'odd' }),
    pump('well', '007'),
    weir('well', 'river', 1.5),
  );
  built = folderWith();
  new NetworkModel({ crs, nodes, links }).write(built);
});

test('one command works on the stored result of another, and leaves the model alone', () => {
  const root = copyOf(built);
  succeed('network', 'subgraph', root, '--edges', "kind == 'pipe'", '--name', 'pipes');
  expect(succeed('network', 'prune', root, '--of', 'pipes', '--limit', '1500').stdout).toContain(
    'prune: 4 nodes, 3 edges',
  );
  expect(
    NetworkModel.read(root).getSubgraph('prune').graph.getNodeAttribute('a', 'runoffAreaM2'),
  ).toBe(2000);
  expect(readFileSync(join(root, 'network', 'prune_removed.csv'), 'utf8')).toContain(
    `node,"'=<b>&""x""",node,a`,
  );
  expect(contentsOf(join(root, 'model'))).toEqual(contentsOf(join(built, 'model')));
});

test.each([
  [['network', 'subgraph', '--edges', 'size > 1'], 'they have areaM2'],
  [['network', 'dag', '--method', 'quick'], 'use simple, flowpath'],
  [['network', 'dag', '--targets', 'nowhere'], "no node 'nowhere'"],
  [['network', 'dag', '--name', '../model'], 'may hold only'],
  [['network', 'dag', '--loads', 'kind'], 'must be a number'],
  [['network', 'prune'], 'give one for the edges or the nodes'],
])('%j exits 2', (args, message) => {
  const { status, stderr } = draincast(...args, built);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('a join by id reports what did not match, and keeps the calibration', () => {
  const root = copyOf(built);
  markCalibrated(root);
  const file = fileWith('people.csv', 'Node_ID;people;kind\n007;12,5;flat\nb;3;\n7;1;\n');
  const { join: report } = JSON.parse(
    succeed('network', 'join', root, '--file', file, '--to', 'nodes', '--json').stdout,
  );
  expect(report).toMatchObject({
    matched: 2,
    unmatchedRows: ['7'],
    unmatchedObjects: expect.arrayContaining(['a']),
  });
  const model = NetworkModel.read(root);
  expect(model.dag({ loads: ['people'] }).graph.getNodeAttribute('out', 'upstreamPeople')).toBe(
    15.5,
  );
  expect(model.subgraph({ nodes: "joined_kind == 'flat'" }).graph.nodes()).toEqual(['007']);
  expect(loadModel(root).isCalibrated).toBe(true);
});

test('a joined column never takes over a short name, and simplify adds it up when asked', async () => {
  const model = new NetworkModel(street());
  await model.join({
    file: fileWith('a.csv', 'id,street_level,people\na,99,1\nb,99,2\n007,n/a,4\n'),
    to: 'nodes',
  });
  expect(model.subgraph({ nodes: 'street_level > 90' }).graph.order).toBe(0);
  const { graph } = model.simplify({ keep: 0.5, loads: ['people'] }).model;
  expect(graph.mapNodes((_, { properties }) => properties?.people)).toEqual([7, undefined]);
  expect(model.warnings.at(-1)).toContain("lose their 'joined_street_level'");
});

test('a result from before the network changed comes with a warning', () => {
  const root = copyOf(built);
  succeed('network', 'dag', root);
  expect(succeed('network', 'partition', root, '--of', 'dag').stderr).toBe('');
  new NetworkModel(street()).write(root);
  expect(succeed('network', 'partition', root, '--of', 'dag').stderr).toContain(
    'before the network last changed',
  );
});

test('a join by place takes the nearest feature within reach', async () => {
  const model = new NetworkModel({ ...street(), crs: undefined });
  const features = [
    [50, 3],
    [60, 1],
    [150, 9],
  ].map((coordinates, crack) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates },
    properties: { crack },
  }));
  const file = fileWith('cracks.geojson', JSON.stringify({ type: 'FeatureCollection', features }));
  expect(await model.join({ file, to: 'edges', snapM: 5 })).toMatchObject({
    matched: 1,
    unmatchedRows: ['1', '3'],
  });
  expect(model.graph.getEdgeAttribute('a-b', 'properties')).toEqual({ crack: 1 });
});

test('an edit to the graph is stored, but replaces a calibration only by force', async () => {
  const root = await builtRoot();
  markCalibrated(root);
  const model = NetworkModel.read(root);
  model.graph.dropNode('a');
  expect(() => model.write(root)).toThrow('holds a calibrated model');
  model.write(root, { force: true });
  expect(loadModel(root)).toMatchObject({
    isCalibrated: false,
    table: { ids: ['b', '007', 'out'] },
  });
});

test('simplify gives a run folder and its cost, and never replaces its source', () => {
  const out = folderWith();
  expect(succeed('simplify', built, '--out', out, '--keep', '0.7').stdout).toMatch(
    /outfall volume.*\n.*peak at out/,
  );
  const [before, after] = [infoOf(built), infoOf(out)];
  expect([after.nodes, after.runoffAreaM2]).toEqual([5, before.runoffAreaM2]);
  expect(readJsonFile(join(out, 'network', 'simplify.json')).nodes).toEqual({
    full: 7,
    simplified: 5,
  });
  expect(
    readFileSync(join(out, 'network', 'simplify_removed.csv'), 'utf8').match(/^node,/gm),
  ).toHaveLength(2);
  expect(draincast('simplify', built, '--out', built).status).toBe(2);
});

test.each(['dflowfm', 'swmm', 'geojson'])(
  'what is exported as %s builds to the same totals',
  (format) => {
    const [out, root] = [join(folderWith(), 'new'), folderWith()];
    succeed('export', built, '--format', format, '--out', out);
    succeed('build', out, '--out', root);
    const [before, after] = [infoOf(built), infoOf(root)];
    for (const key of ['nodes', 'links', 'outfalls', 'structures', 'runoffAreaM2'])
      expect(after[key], key).toEqual(before[key]);
    expect(after.storageM3).toBeCloseTo(before.storageM3, 2);
    expect(draincast('export', built, '--format', format, '--out', out).stderr).toContain(
      '--force',
    );
  },
);

testWith('networkx')('networkx reads the GraphML', () => {
  const out = join(folderWith(), 'a.graphml');
  expect(succeed('export', built, '--format', 'graphml', '--out', out).stderr).toContain(
    'Runoff keeps its area, but not',
  );
  const script = `import json, networkx, sys
g = networkx.read_graphml(sys.argv[1])
print(json.dumps([list(g), g.size(), g.edges['a', 'b']['diameterM']]))`;
  expect(JSON.parse(runPython('networkx', script, out))).toEqual([
    NetworkModel.read(built).graph.nodes(),
    6,
    0.3,
  ]);
});

testWith('ogr2ogr')('GDAL reads the layers', () => {
  const out = folderWith();
  succeed('export', built, '--format', 'geojson', '--out', out);
  expect(readdirSync(out).sort()).toEqual(
    ['branches', 'edges', 'manholes', 'nodes', 'pumps', 'weirs'].map((name) => `${name}.geojson`),
  );
  const csv = join(out, 'weirs.csv');
  execFileSync('ogr2ogr', ['-select', 'id,crest_level_m', csv, join(out, 'weirs.geojson')]);
  expect(readRows(csv)).toEqual([{ id: 'well-river-weir', crest_level_m: '1.5' }]);
});

testWith('xmllint')('ids stay text in pictures', () => {
  const [root, folder] = [copyOf(built), folderWith()];
  succeed('network', 'diagram', root, '--targets', ODD_ID, '--picture', join(folder, 'a.svg'));
  const text = execFileSync('xmllint', ['--xpath', 'string(/*)', join(folder, 'a.svg')], {
    encoding: 'utf8',
  });
  expect(text).toContain(`sink ${ODD_ID}`);
});

test('a recipe repeats a study, from its source on', () => {
  const folder = folderWith({
    'study.yml': `source: sewer.inp
steps:
  - dag
  - partition: { method: flowpath, of: dag, contract: true, picture: parts.svg }
  - simplify: { keep: 0.8, keepNodes: [007], out: small }
  - export: { format: graphml, out: small.graphml, force: true }
`,
    'bad.yml': 'steps:\n  - dag:\n      metod: simple\n',
  });
  succeed('export', built, '--format', 'swmm', '--out', join(folder, 'sewer.inp'));
  const run = (name) =>
    draincast('network', 'run', join(folder, 'full'), '--config', join(folder, name));
  const first = run('study.yml');
  expect(first.stdout, first.stderr).toContain('partition: 2 nodes, 0 edges, 2 parts');
  const files = contentsOf(folder);
  expect(run('study.yml').status).toBe(0);
  expect(contentsOf(folder)).toEqual(files);
  expect(existsSync(join(folder, 'parts.svg'))).toBe(true);
  expect(files['small.graphml'].toString().match(/<node /g)).toHaveLength(6);
  expect(run('bad.yml').stderr).toMatch(/bad.yml:3: .*metod/);
});
