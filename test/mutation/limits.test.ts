// Files that claim gigabytes or nest without end. Each is refused before the claim is acted on.
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readBui } from '../../src/formats/deltares/bui.js';
import { readCurvilinearGrid } from '../../src/formats/deltares/meteo-grid.js';
import { readPolyfile } from '../../src/formats/deltares/polyfile.js';
import { readXml } from '../../src/formats/markup/xml.js';
import { withNetcdf } from '../../src/formats/netcdf/open.js';
import { encodeNetcdf } from '../../src/formats/netcdf/writer.js';
import { readPiTimeSeries } from '../../src/formats/pi/time-series.js';
import { readPickle } from '../../src/formats/pickle/read.js';
import { openAsciiGrid } from '../../src/formats/spatial/ascii-grid.js';
import { decodeGeometry } from '../../src/formats/spatial/geopackage.js';
import { readShapefile } from '../../src/formats/spatial/shapefile.js';
import { readLooseTable } from '../../src/formats/tables/loose-table.js';
import { readText } from '../../src/formats/text/files.js';
import { readGeoJson } from '../../src/gis/geojson.js';
import { InputError } from '../../src/index.js';
import { readBuildConfig } from '../../src/model/config-file.js';
import { Attributes } from '../../src/study/operations/attributes.js';
import { compileQuery } from '../../src/study/operations/query.js';
import { piXml, pythonNetcdf } from '../support/fews.js';
import { fileWith, folderWith } from '../support/files.js';
import { runPython, testWith } from '../support/needs.js';

const DEEP = 50_000;
const nested = (open, close, depth = DEEP) => open.repeat(depth) + close.repeat(depth);
const latin1 = (text) => Buffer.from(text, 'latin1');
const openNetcdf = (path) => withNetcdf(path, () => {});

async function expectRefusal(read, path, cause) {
  const error = await (async () => read(path))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(cause);
  expect(error.message).toContain(path.replace(/\.\w+$/, ''));
}

/** One variable over one dimension, whose length stands at byte 24. */
function netcdfClaiming(length, dimensions = ['n']) {
  const bytes = encodeNetcdf({
    dimensions: { n: 1 },
    variables: [{ name: 'v', type: 'double', dimensions, values: [1] }],
  });
  bytes.writeUInt32BE(length, 24);
  return bytes;
}

/** Nine levels of ten aliases each. */
const ALIASES = Array.from(
  { length: 9 },
  (_, i) => `a${i}: &a${i} [${Array(10).fill(i ? `*a${i - 1}` : 'x')}]\n`,
).join('');

test.each([
  ['long.nc', openNetcdf, netcdfClaiming(2e9), /cut short in variable 'v'/],
  ['rank.nc', openNetcdf, netcdfClaiming(1, Array(33).fill('n')), /limit of 32 items/],
  ['text.pickle', readPickle, latin1('\x80\x04X\xff\xff\xff\x7fa.'), /cut short/],
  ['memo.pickle', readPickle, latin1('\x80\x02Nr\xff\xff\xff\x7f.'), /too many values/],
  ['marks.pickle', readPickle, latin1(`\x80\x02${'('.repeat(1e6)}.`), /too many values/],
  ['deep.xml', readXml, nested('<a>', '</a>'), /nested/],
  ['entity.xml', readXml, '<!DOCTYPE a [\n<!ENTITY b "c">]><a>&b;</a>', /:2: declares an entity/],
  [
    'deep.geojson',
    readGeoJson,
    `{"type":"Feature","properties":{"a":${nested('[', ']')}}}`,
    /100 levels/,
  ],
  ['flow.yaml', readBuildConfig, `name: ${nested('[', ']', 5000)}`, /nested/],
  ['block.yaml', readBuildConfig, `${'- '.repeat(10_000)}a\nb: c`, /nested/],
  ['cycle.yaml', readBuildConfig, 'name: &a [*a]', /100 levels/],
  ['aliases.yaml', readBuildConfig, ALIASES, /alias/],
  ['stations.bui', readBui, "1 4000000000 'a'", /ends before the station names/],
  ['cells.grd', readCurvilinearGrid, '90000 90000\n0 0 0\n1 2', /need 16200000000 coordinates/],
  [
    'cells.asc',
    (path) => [...openAsciiGrid(path).rows()],
    'ncols 4000000000\nnrows 9\nxllcorner 0\nyllcorner 0\ncellsize 1\n1',
    /ends after 1/,
  ],
  ['points.pli', readPolyfile, 'a\n4000000000 2\n1 2', /ends before point 2/],
  [
    'years.xml',
    readPiTimeSeries,
    piXml({ 1: { a: [1] } }).xml.replace('endDate date="2024', 'endDate date="2124'),
    /steps, over the limit/,
  ],
])('%s is refused', (name, read, content, cause) =>
  expectRefusal(read, fileWith(name, content), cause),
);

test.each([
  ['big.txt', readText, 600e6, /600,000,000 bytes, over the limit of 500,000,000/],
  ['big.pickle', readPickle, 3e9, /limit of 400,000,000/],
  ['big.yaml', readBuildConfig, 2e6, /limit of 1,000,000/],
])('%s is refused by its size', (name, read, byteCount, cause) => {
  const path = fileWith(name, '');
  truncateSync(path, byteCount);
  return expectRefusal(read, path, cause);
});

testWith('netCDF4')('a netCDF-4 variable that claims gigabytes is refused on opening', () => {
  const path = join(folderWith(), 'a.nc');
  const script = `
import sys, netCDF4
with netCDF4.Dataset(sys.argv[1], 'w') as file:
    file.createDimension('n', 2 * 10**9)
    file.createVariable('v', 'f8', ['n'], zlib=True)`;
  runPython('netCDF4', script, path);
  return expectRefusal(openNetcdf, path, /'v': has 2,000,000,000 values along one dimension/);
});

testWith('netCDF4')('a netCDF-4 heap with an object of no size is refused', () => {
  const bytes = readFileSync(pythonNetcdf({ id: ['str', ['stations'], ['a', 'b'], {}] }));
  const firstObject = bytes.indexOf('GCOL') + 16;
  bytes.fill(0, firstObject, firstObject + 16);
  return expectRefusal(openNetcdf, fileWith('a.nc', bytes), /heap at byte/);
});

/** A file of one empty line, and a table without fields. */
function shapefileClaiming({ pointCount = 0, rowBytes = 1 }) {
  const [shp, dbf] = [Buffer.alloc(152), Buffer.alloc(34)];
  for (const [at, value] of [
    [0, 9994],
    [24, 76],
    [100, 1],
    [104, 22],
  ])
    shp.writeInt32BE(value, at);
  for (const [at, value] of [
    [32, 3],
    [108, 3],
    [148, pointCount],
  ])
    shp.writeInt32LE(value, at);
  for (const [at, value] of [
    [4, 1],
    [8, 33],
    [10, rowBytes],
    [32, 0x0d],
  ])
    dbf[at] = value;
  return join(folderWith({ 'a.shp': shp, 'a.dbf': dbf }), 'a.shp');
}

test('a shapefile is refused for points that it lacks, or rows without bytes', async () => {
  expect((await readShapefile(shapefileClaiming({}))).rows).toHaveLength(1);
  await expectRefusal(
    readShapefile,
    shapefileClaiming({ pointCount: 3e7 }),
    /feature 1 claims more/,
  );
  await expectRefusal(readShapefile, shapefileClaiming({ rowBytes: 0 }), /a row has no bytes/);
});

test.each([
  ['\x01\x06\0\0\0\x01\0\0\0'.repeat(DEEP), /100 levels/],
  ['\x01\x02\0\0\0\xff\xff\xff\xff', /cut short/],
])('GeoPackage geometry %# is refused', (wkb, cause) =>
  expectRefusal(
    (place) => decodeGeometry(latin1(`GP\0\x01\0\0\0\0${wkb}`), place),
    'a.gpkg',
    cause,
  ),
);

test.each(['(', 'not ', '-', '1 in (('])(
  'a query that nests %j without end is refused',
  (opening) => {
    const compile = () => compileQuery(opening.repeat(DEEP), new Attributes('edge', []));
    expect(compile).toThrow(/at most 100 levels/);
  },
);

test('a long run of spaces within a line is read', () => {
  const gap = ' '.repeat(2e6);
  expect(readLooseTable(fileWith('a.xyz', `1\t2${gap}x\t3`)).rows[0].cells).toHaveLength(3);
  expect(readPolyfile(fileWith('a.pli', `a\n1 2\n1${gap}2`))[0].points).toEqual([
    { values: [1, 2] },
  ]);
});
