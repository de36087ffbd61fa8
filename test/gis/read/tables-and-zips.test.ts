import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readWkt } from '../../../src/formats/spatial/wkt.js';
import { readLayer } from '../../../src/gis/read-layer.js';
import { zipOf } from '../../support/archives.js';
import { contentsOf, fileWith, folderWith, writeFiles } from '../../support/files.js';
import { readAnySource } from '../../support/hydx.js';
import { infoWorksLayers, layerFolder } from '../../support/layers.js';
import { runPython, testWith } from '../../support/needs.js';

const NODES = [
  ['id', 'X', 'Y', 'type', 'bottom_level', 'ground_level'],
  ['007', 105000.5, 194000, 'manhole', 8.125, 10],
  ['1.10', 105100.5, 194000, 'outfall', 7, 9.5],
];
const PIPES = [
  ['id', 'from_node', 'to_node', 'diameter_mm', 'invert_up', 'invert_down'],
  ['100.001', '007', '1.10', 400, 8.25, 7.5],
];
const csv = (rows, delimiter = ',', sign = '.') =>
  rows
    .map((row) =>
      row.map((cell) => (typeof cell === 'number' ? `${cell}`.replace('.', sign) : cell)),
    )
    .map((row) => `${row.join(delimiter)}\n`)
    .join('');
const TABLES = { 'nodes.csv': csv(NODES), 'pipes.csv': csv(PIPES) };
const STRAYS = {
  'rain.csv': 'time,gauge\n2024-06-18 15:00,3\n',
  'notes.csv': 'Ask "Jan\n',
  'budget.xls': 'old',
  'photos.zip': zipOf({ 'a.jpg': 'x' }),
};
const IN_BELGIUM = { crs: 'EPSG:31370' };

function expectTwoNodesAndAPipe({ node, links }) {
  expect(node['007']).toMatchObject({
    x: 105000.5,
    y: 194000,
    chambers: [{ levelsM: [8.125, 10] }],
  });
  expect(node['1.10'].outlet).toBeDefined();
  expect(links).toMatchObject([{ id: '100.001', from: '007', to: '1.10', lengthM: 100 }]);
  expect(links[0].sections.map(({ shiftM }) => shiftM)).toEqual([8.25, 7.5]);
  expect(links[0].sections[0].profile.diameterM).toBe(0.4);
}

const TITLE = 'Sewers of Gent\nProject;2024-12\nName;Jan\n\n';

test.each([
  ['commas', TABLES],
  ['tabs', { 'nodes.tsv': csv(NODES, '\t'), 'pipes.tsv': csv(PIPES, '\t') }],
  [
    'titles and decimal commas',
    { 'nodes.csv': TITLE + csv(NODES, ';', ','), 'pipes.csv': TITLE + csv(PIPES, ';', ',') },
  ],
  ['names that say nothing', { 'a.csv': csv(NODES), 'b.csv': csv(PIPES) }],
  ['a unit twice', { ...TABLES, 'pipes.csv': csv(PIPES.toSpliced(1, 0, ['', '', '', 'mm', '-'])) }],
  ['stray files', { ...TABLES, ...STRAYS }],
  ['a zip around them', { 'all.zip': zipOf(TABLES) }],
  [
    'a row of units and the places of labels',
    {
      ...TABLES,
      'pipes.csv': csv([
        [...PIPES[0].with(3, 'diameter'), 'x', 'y'],
        ['', '', '', 'cm', 'm TAW', 'm', 'm', 'm'],
        [...PIPES[1].with(3, 40), 105050, 194000],
      ]),
    },
  ],
])('tables with %s give the network', async (_, files) => {
  expectTwoNodesAndAPipe(await readAnySource(folderWith(files), IN_BELGIUM));
});

const WORKBOOK = `
import sys, json, openpyxl
book = openpyxl.Workbook()
book.active.append(['Surveyed in 2024'])
for name, rows in json.loads(sys.argv[2]).items():
    sheet = book.create_sheet(name)
    for row in [[name], ['Name', 'Jan'], []] + rows: sheet.append([None] + row)
book.save(sys.argv[1])
`;

testWith('openpyxl')('the sheets of a workbook give the network', async () => {
  const path = join(folderWith(), 'town.xlsx');
  runPython('openpyxl', WORKBOOK, path, JSON.stringify({ Manholes: NODES, Pipes: PIPES }));
  const network = await readAnySource(path, IN_BELGIUM);
  expectTwoNodesAndAPipe(network);
  expect(network.warnings).toContain('town.xlsx#Sheet is left out');
});

test('a column of WKT gives shapes and their projection', async () => {
  const line = 'SRID=31370;LINESTRING Z (105000.5 194000 8, 105000.5 194030 8, 105100.5 194000 7)';
  const pipes = csv([
    [...PIPES[0], 'geom'],
    [...PIPES[1], `"${line}"`],
  ]);
  const { crs, links } = await readAnySource(folderWith({ ...TABLES, 'pipes.csv': pipes }));
  expect(crs).toBe('EPSG:31370');
  expect(links[0].vertices).toEqual([[105000.5, 194030]]);
});

test('longitudes and latitudes are projected', async () => {
  const nodes = 'id,Latitude,Longitude\n007,51,3\n1.10,51.001,3\n';
  const { crs, links } = await readAnySource(folderWith({ ...TABLES, 'nodes.csv': nodes }));
  expect(crs).toBe('EPSG:32631');
  expect(links[0].lengthM).toBeCloseTo(111.2, 1);
});

test.each([
  ['point(1 2)', 'Point', [1, 2]],
  [
    'MULTIPOINT ((1 2), (3e1 -4))',
    'MultiPoint',
    [
      [1, 2],
      [30, -4],
    ],
  ],
  [
    'MULTIPOLYGON (((0 0,1 0,0 1)) )',
    'MultiPolygon',
    [
      [
        [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
      ],
    ],
  ],
  ['LINESTRING EMPTY', 'LineString', []],
])('%s is read', (text, type, coordinates) => {
  expect(readWkt(text, 'here')).toEqual({ type, coordinates });
});

test.each([
  [
    { 'nodes.csv': csv(NODES).replace('194000', 'n.v.t.') },
    /nodes.csv:2: column 'Y' holds 'n.v.t.'/,
  ],
  [{ 'pipes.csv': 'id,wkt\np,"LINESTRING (0 0, 1"\n' }, /pipes.csv:2: .* is no point, line or/],
  [{ 'pipes.csv': `${csv(PIPES)}p,a,b,1,2,3,4\n` }, /pipes.csv:3: 7 cells, but the header has 6/],
  [{ 'nodes.csv': `${csv(NODES)}Total,2,3\n` }, /nodes.csv:4: remove this row of totals/],
  [{ 'outfalls.zip': zipOf(TABLES).subarray(0, 99) }, /outfalls.zip: it is cut short/],
])('a fault is refused with its place: %#', async (files, message) => {
  await expect(readAnySource(folderWith({ ...TABLES, ...files }))).rejects.toThrow(message);
});

test('tables and archives beside GIS files change nothing, and are named', async () => {
  const folder = layerFolder(infoWorksLayers());
  const before = await readAnySource(folder);
  const strays = { ...STRAYS, ...TABLES, 'old_pipes.zip': zipOf(contentsOf(folder)) };
  const after = await readAnySource(writeFiles(folder, { ...strays, 'network/pipes.csv': 'a' }));
  expect([after.nodes, after.links]).toEqual([before.nodes, before.links]);
  for (const name of Object.keys(strays)) expect(after.warnings).toContain(name);
});

test('a table supplies the nodes or the links that the GIS files lack', async () => {
  const { nodes, conduits } = infoWorksLayers();
  const manholes =
    'id,x,y,bottom_level,ground_level\n007,105000,194000,6,11\nB,105100,194000,5,9\n';
  const withNodes = writeFiles(layerFolder({ conduits }), { 'manholes.csv': manholes });
  expect((await readAnySource(withNodes)).node['007'].chambers[0].levelsM).toEqual([6, 11]);
  const withLinks = writeFiles(layerFolder({ nodes }), { 'pipes.csv': 'id,from,to\np,007,B\n' });
  expect((await readAnySource(withLinks)).links).toMatchObject([{ id: 'p', lengthM: 100 }]);
});

/** The files of a layer in another format, under a name and in a folder. */
function converted(layer, name, folder = '') {
  const target = folderWith();
  const source = join(layerFolder(infoWorksLayers()), `${layer}.geojson`);
  execFileSync('ogr2ogr', [join(target, name), source], { stdio: 'ignore' });
  return Object.fromEntries(
    Object.entries(contentsOf(target)).map(([own, bytes]) => [folder + own, bytes]),
  );
}

testWith('ogr2ogr')('zipped layers give what the same files give unpacked', async () => {
  const names = Object.keys(infoWorksLayers());
  const merged = (filesOf) => Object.assign({}, ...names.map(filesOf));
  const { crs, nodes, links } = await readAnySource(
    folderWith(merged((n) => converted(n, `${n}.shp`))),
  );
  expect(nodes[0].properties.owner).toContain('Liège');

  const litter = { '__MACOSX/gis/._nodes.shp': 'x', 'fields.csv': 'name,type\nid,text\n' };
  for (const source of [
    fileWith('town.zip', zipOf({ ...merged((n) => converted(n, `${n}.shp`, 'gis/')), ...litter })),
    fileWith('town.zip', zipOf(merged((n) => converted(n, 'data.shp', `${n}/`)))),
    folderWith(merged((n) => ({ [`${n}.zip`]: zipOf(converted(n, 'export.shp')) }))),
  ]) {
    const zipped = await readAnySource(source);
    expect([zipped.crs, zipped.nodes, zipped.links]).toEqual([crs, nodes, links]);
  }
});

testWith('ogr2ogr').each(['a.shp', 'a.gpkg', 'a.geojson'])(
  'zones are read from a zip with %s',
  async (name) => {
    const files = {
      ...converted('subcatchments', name),
      ...converted('nodes', 'b.shp'),
      ...TABLES,
    };
    const path = fileWith('zones.zip', zipOf(files));
    const { crs, features } = await readLayer(path, undefined);
    expect(crs).toMatch(/31370$/);
    expect(features).toMatchObject([
      { shape: { type: 'polygons' }, properties: { node_id: '007' } },
    ]);
    expect((await readLayer(`${path}#b`, undefined)).features).toHaveLength(3);
  },
);

test('an archive of something else says what it holds', async () => {
  await expect(readAnySource(fileWith('a.zip', zipOf({ 'm.inp': '[TITLE]' })))).rejects.toThrow(
    "a.zip: holds no GIS layers or tables, only 'm.inp'",
  );
});
