import { join } from 'node:path';
import { expect, test } from 'vitest';
import { draincast } from '../../support/cli.js';
import { folderWith, writeFiles } from '../../support/files.js';
import {
  feature,
  layerFolder,
  line,
  ORIGIN,
  pairs,
  point,
  readLayers,
  row,
  square,
} from '../../support/layers.js';

const nodes = [point(0, 0, { id: 'a' }), point(50, 0, { id: 'b' }), point(100, 0, { id: 'c' })];
const pipes = [line([0, 0, 50, 0], { id: 'p' }), line([50, 0, 100, 0], { id: 'q' })];
const ends = ({ links }) => links.map(({ from, to }) => `${from}>${to}`);

test('lines without ids snap to nodes, and get a node where none is in reach', async () => {
  const layers = { nodes, pipes: [line([0.3, 0, 50, 0.2]), line([98, 0, 50, 0])] };
  const network = await readLayers(layers);
  expect(ends(network)).toEqual(['a>b', 'at_105098.0_194000.0>b']);
  expect(network.warnings).toContain('1 node added where a link ends over 0.5 m');
  expect(ends(await readLayers(layers, { snapM: 3 }))).toEqual(['a>b', 'c>b']);
});

test('ids join links that have no line, or one that is drawn backwards', async () => {
  const network = await readLayers({
    nodes,
    links: [
      row({ id: 'p', from: 'a', to: 'b' }),
      line([100, 0, 90, 0, 60, 0, 50, 0], { id: 'q', from: 'b', to: 'c' }),
    ],
  });
  expect(network.link.p).toMatchObject({ from: 'a', to: 'b', lengthM: 50 });
  expect(network.link.q).toMatchObject({ from: 'b', to: 'c', lengthM: 50 });
  expect(network.link.q.vertices.map(([x]) => x - ORIGIN[0])).toEqual([60, 90]);
});

test('links alone make their manholes', async () => {
  const network = await readLayers({
    export: [
      row({ from: 'x', to: 'y' }),
      line([0, 0, 50, 0], { from: 'x', to: 'y' }),
      line([50.1, 0, 90, 0]),
    ],
  });
  expect(ends(network)).toEqual(['x>y', 'y>at_105090.0_194000.0', 'x>y']);
  expect(network.nodes.map((node) => node.isManhole)).toEqual([true, true, true]);
});

test('the parts of a MultiLineString are one link where they meet, and several where not', async () => {
  const multi = (id, ...parts) => feature('MultiLineString', parts.map(pairs), { id });
  const { link } = await readLayers({
    nodes,
    pipes: [
      multi('p', [20, 0, 30, 0], [50, 0, 30, 0], [0, 0, 20, 0]),
      multi('q', [50, 0, 100, 0], [0, 9, 0, 0]),
    ],
  });
  expect(link).toMatchObject({
    p: { from: 'a', to: 'b', lengthM: 50 },
    q: { to: 'c' },
    q_2: { to: 'a' },
  });
});

test('of several id columns, the one that links use wins', async () => {
  const manholes = [point(0, 0, { id: 1, naam: 'a' }), point(50, 0, { id: 2, naam: 'b' })];
  const network = await readLayers({ manholes, pipes: [row({ beginpunt: 'a', eindpunt: 'b' })] });
  expect(network.nodes).toMatchObject([{ id: 'a', properties: { id: 1 } }, { id: 'b' }]);
});

test('a layer of outfalls adds nodes or marks them, even with ids that clash', async () => {
  const { node } = await readLayers({
    manholes: nodes,
    outfalls: [point(100, 0, { id: 'O1', water_level: 2 }), point(0, 30, { id: 'a' })],
    pipes: [...pipes, line([0, 0, 0, 30])],
  });
  const outlets = Object.entries(node).map(([id, { outlet }]) => [id, outlet]);
  expect(outlets).toEqual([
    ['a', undefined],
    ['b', undefined],
    ['c', { waterLevelM: 2 }],
    ['a_2', {}],
  ]);
});

test('zones, regions and outlines are not subcatchments', async () => {
  const cells = (properties) => [square(0, 0, 50, properties), square(50, 0, 50, properties)];
  const network = await readLayers({
    nodes,
    pipes,
    radar_zones: cells({}),
    cells: cells({ rg_id: 1 }),
    town: [square(0, 0, 500)],
    catchment: [square(0, 0, 500)],
    trees: [point(5, 5)],
  });
  expect(network.nodes.map((node) => node.catchments)).toEqual([undefined, undefined, undefined]);
  expect(network.warnings).toMatch(/4 layers left out.*'catchment', 'cells', 'town', 'trees'/);
  expect(network.notNeeded).toEqual(['layer radar_zones']);
});

test('one file may hold all three geometries', async () => {
  const network = await readLayers({
    city: [...nodes, ...pipes, square(0, 0, 10), square(99, 0, 10)],
  });
  expect(ends(network)).toEqual(['a>b', 'b>c']);
  expect(network.node.c.catchments[0].surfaces[0].areaM2).toBe(100);
});

test('all faults come at once, each with its file, feature and cause', async () => {
  const error = await readLayers({
    nodes: [...nodes, point(9, 9, { id: 'c' }), point(7, 7, { id: 'd', bedlevel: 'deep' })],
    pipes: [
      line([0, 0, 50, 0], { id: 'p', diameter: 'wide', length: -3 }),
      row({ from: 'a', to: 'z' }),
    ],
    subcatchments: [row({ id: 's', node_id: 'a' }), square(9000, 0, 10, { imperv: 140 })],
  }).catch((thrown) => thrown);
  expect(error.faults.map((fault) => fault.replace(/^.*\//, ''))).toEqual([
    "nodes.geojson: feature 4 ('c'): feature 3 has the same id",
    "nodes.geojson: feature 5 ('d'): bedlevel 'deep' is not a number",
    "pipes.geojson: feature 1 ('p'): length '-3' is negative",
    "pipes.geojson: feature 1 ('p'): diameter 'wide' is not a number",
    "pipes.geojson: feature 2: has no line, and its to node 'z' is not on the map",
    "subcatchments.geojson: feature 1 ('s'): has neither a polygon nor an area",
    'subcatchments.geojson: feature 2: names no node, and lies far from all',
    "subcatchments.geojson: feature 2: imperv '140' is over 100%",
  ]);
});

test.each([
  [{ nodes }, {}, 'has no layer of links'],
  [{ nodes, pipes: [line([0, 900, 50, 900])] }, {}, 'no link names any of its nodes'],
  [
    { nodes, pipes },
    { layers: { links: 'tubes' } },
    "there is no layer 'tubes', only 'nodes', 'pipes'",
  ],
  [{ nodes, pipes }, { layers: { links: 'nodes' } }, 'links need lines, which it lacks'],
  [{ nodes, pipes }, { columns: { links: { width: 'W' } } }, "no column 'W'; they have 'id'"],
])('a source that makes no network is refused (%#)', async (layers, options, message) => {
  await expect(readLayers(layers, options)).rejects.toThrow(message);
});

test('the config sets layers, columns, units and the snap distance', () => {
  const folder = writeFiles(
    layerFolder({
      k: [point(0, 0, { NR: '01' }), point(100, 0, { NR: '02' })],
      old_pipes: pipes,
      l: [line([2, 0, 100, 0], { DN: 100 })],
    }),
    {
      'c.yaml':
        'layers: {nodes: k, links: [l]}\ncolumns:\n  nodes: {id: nr}\n  links: {diameter: DN}\nunits: {size: cm}\nsnapM: 3\noutfalls: [02]\n',
      'bad.yaml': 'units: {size: yard}\ncolumns:\n  links: {diametre: DN}\n',
    },
  );
  const root = folderWith();
  const run = (config) =>
    draincast('build', folder, '--out', root, '--config', join(folder, config));
  expect(run('c.yaml').status).toBe(0);
  const info = JSON.parse(draincast('network', 'info', root, '--json').stdout);
  expect(info).toMatchObject({
    nodes: 2,
    links: 1,
    outfalls: 1,
    storageM3: expect.closeTo(25 * Math.PI, 0),
  });
  expect(run('bad.yaml')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/bad.yaml:3.*diametre.*bad.yaml:1: units.size/s),
  });
});
