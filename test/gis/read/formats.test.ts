import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readLayer } from '../../../src/gis/read-layer.js';
import { build } from '../../../src/model/build.js';
import { loadModel } from '../../../src/model/store/load.js';
import { folderWith } from '../../support/files.js';
import {
  infoWorksLayers,
  layerFolder,
  line,
  ORIGIN,
  point,
  readLayers,
  readSource,
  square,
} from '../../support/layers.js';
import { testWith } from '../../support/needs.js';

const withGdal = testWith('ogr2ogr');

/** Has GDAL write layers as Shapefiles, or into city.gpkg, and gives the folder. */
function converted(layers, extension, flags = [], out = folderWith()) {
  const source = layerFolder(layers);
  for (const name of Object.keys(layers)) {
    const target = join(out, extension === 'gpkg' ? 'city.gpkg' : `${name}.${extension}`);
    const into = extension === 'gpkg' ? ['-append', '-nln', name] : [];
    execFileSync('ogr2ogr', [...into, ...flags, target, join(source, `${name}.geojson`)], {
      stdio: 'pipe',
    });
  }
  return out;
}

const UTF8 = ['-lco', 'ENCODING=UTF-8'];
const hydraulics = ({ crs, nodes, links }) => ({
  crs,
  items: [...nodes, ...links].map((item) => ({ ...item, properties: item.properties?.owner })),
});

withGdal.each([
  ['shp', UTF8],
  ['shp', ['-lco', 'ENCODING=CP1252', '-dim', 'XYZM']],
  ['gpkg', []],
  ['gpkg', ['-dim', 'XYZ', '-nlt', 'PROMOTE_TO_MULTI']],
  ['gpkg', ['-nlt', 'CONVERT_TO_CURVE']],
])('%s written with %j gives the same network as GeoJSON', async (extension, flags) => {
  const folder = converted(infoWorksLayers(), extension, flags);
  const network = await readSource(extension === 'gpkg' ? join(folder, 'city.gpkg') : folder);
  expect(hydraulics(network)).toEqual(hydraulics(await readLayers(infoWorksLayers())));
});

withGdal.each([28992, 27700, 25831, 32631, 2154, 3812, 23031, 2263, 3857, 4326])(
  'a .prj without a code resolves to EPSG:%i',
  async (code) => {
    const flags = [code === 2263 ? '-a_srs' : '-t_srs', `EPSG:${code}`];
    const folder = converted({ zones: [square(0, 0, 10)] }, 'shp', flags);
    expect((await readLayer(join(folder, 'zones.shp'), undefined)).crs).toBe(`EPSG:${code}`);
  },
);

const street = () => ({ nodes: [point(0, 0, { id: 'Łódź' }), point(100, 0, { id: 'b' })] });
const pipes = () => ({ pipes: [line([0, 0, 100, 0], { id: 'p', diameter_mm: 300 })] });

withGdal.each([
  ['EPSG:4326', 'EPSG:32631'],
  ['EPSG:3857', 'EPSG:32631'],
  ['+proj=tmerc +lon_0=3.7 +lat_0=51 +ellps=GRS80 +units=us-ft', 'EPSG:32631'],
])('layers in %s are measured in true metres', async (from, crs) => {
  const network = await readSource(converted(pipes(), 'shp', ['-t_srs', from]));
  expect(network.crs).toBe(crs);
  expect(network.link.p.lengthM).toBeCloseTo(100, 0);
});

withGdal('layers in different projections and formats snap together', async () => {
  const folder = converted(street(), 'geojson', ['-lco', 'RFC7946=YES']);
  const { link, node } = await readSource(converted(pipes(), 'shp', [], folder));
  expect(link.p).toMatchObject({ from: 'Łódź', to: 'b', barrel: { profile: { diameterM: 0.3 } } });
  expect(node.b.x).toBeCloseTo(ORIGIN[0] + 100, 1);

  rmSync(join(folder, 'pipes.prj'));
  await expect(readSource(folder)).rejects.toThrow(/pipes.shp: names no projection.*--crs/);
  expect((await readSource(folder, { crs: '31370' })).link.p.to).toBe('b');
});

withGdal('a .prj that claims degrees over metres is set aside', async () => {
  const folder = converted(pipes(), 'shp', ['-a_srs', 'EPSG:4326']);
  const { crs, link, warnings } = await readSource(folder);
  expect([crs, link.p.lengthM]).toEqual([undefined, 100]);
  expect(warnings).toContain('says that it is in degrees, but its coordinates are not');
  expect((await readSource(folder, { crs: 'EPSG:31370' })).crs).toBe('EPSG:31370');
});

withGdal.each([
  ['CP1250', 'ANSI 1250'],
  ['ISO-8859-2', '88592'],
  ['UTF-8', ''],
])('text in %s is read with the .cpg %j', async (encoding, cpg) => {
  const folder = converted(street(), 'shp', ['-lco', `ENCODING=${encoding}`]);
  writeFileSync(join(folder, 'nodes.cpg'), cpg);
  expect((await readLayer(join(folder, 'nodes.shp'), undefined)).features[0].properties.id).toBe(
    'Łódź',
  );
});

withGdal('a row marked as deleted is passed over', async () => {
  const folder = converted(street(), 'shp', UTF8);
  const bytes = readFileSync(join(folder, 'nodes.dbf'));
  bytes.write('*', bytes.readUInt16LE(8));
  writeFileSync(join(folder, 'nodes.dbf'), bytes);
  const { features } = await readLayer(join(folder, 'nodes.shp'), undefined);
  expect(features).toMatchObject([
    { properties: { id: 'b' }, shape: { points: [[ORIGIN[0] + 100, ORIGIN[1]]] } },
  ]);
});

withGdal('every damaged file is named in one go', async () => {
  const folder = converted({ ...street(), ...pipes() }, 'shp', UTF8);
  truncateSync(join(folder, 'nodes.shp'), 120);
  rmSync(join(folder, 'pipes.dbf'));
  writeFileSync(join(folder, 'more.gpkg'), 'This is no database, whatever its name says.');
  await expect(readSource(folder)).rejects.toMatchObject({
    faults: [
      expect.stringContaining('more.gpkg: not a readable GeoPackage'),
      expect.stringContaining('nodes.shp: it is cut short'),
      expect.stringContaining('pipes.dbf, is missing'),
    ],
  });
});

withGdal('a region and rain zones come from a Shapefile and a GeoPackage', async () => {
  const zones = [square(0, 0, 100, { rg_id: 'west' }), square(100, 0, 100, { rg_id: 'east' })];
  const city = join(converted({ ...infoWorksLayers(), cells: zones }, 'gpkg'), 'city.gpkg');
  const region = join(
    converted({ r: [square(50, 0, 110)] }, 'shp', ['-t_srs', 'EPSG:4326']),
    'r.shp',
  );
  const root = folderWith();
  await build(city, root, { region, zones: `${city}#cells` });
  expect((await loadModel(root)).rainZones).toEqual(['west', 'east']);
  await expect(build(city, root, { zones: city })).rejects.toThrow(/name a layer.*'cells'/);
});

test('small coordinates that span a street are metres, not degrees', async () => {
  const geometry = {
    type: 'LineString',
    coordinates: [
      [0, 0],
      [40, 30],
    ],
  };
  const folder = folderWith({ 'pipes.geojson': JSON.stringify(geometry) });
  expect(await readSource(folder)).toMatchObject({ crs: undefined, links: [{ lengthM: 50 }] });
});

test("Python's bare NaN is no value, and stays text inside a string", async () => {
  const text = '{"type":"Feature","geometry":null,"properties":{"a":NaN,"b":"NaN"}}';
  const { features } = await readLayer(join(folderWith({ 'l.json': text }), 'l.json'), undefined);
  expect(features[0].properties).toEqual({ a: null, b: 'NaN' });
});
