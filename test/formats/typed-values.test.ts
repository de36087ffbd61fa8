// Values that could be misread: each is read right, or refused with its place.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Faults } from '../../src/base/errors.js';
import { readRecordCsv } from '../../src/calibration/events/record-csv.js';
import { readPointFile } from '../../src/dflowfm/read/point-file.js';
import { readLocations } from '../../src/dflowfm/tools/profiles/locations.js';
import { readSurvey } from '../../src/dflowfm/tools/survey.js';
import { Fields } from '../../src/formats/deltares/fields.js';
import { parseIni } from '../../src/formats/deltares/ini.js';
import { readSobekRecords } from '../../src/formats/deltares/sobek-records.js';
import { csvCell, csvCells } from '../../src/formats/tables/csv-cells.js';
import { CsvReader } from '../../src/formats/tables/csv.js';
import { parseStamp } from '../../src/formats/text/dates.js';
import { decodeText } from '../../src/formats/text/encodings.js';
import { readLayer } from '../../src/gis/read-layer.js';
import { readBuildConfig } from '../../src/model/config-file.js';
import { readRainMapping } from '../../src/rain/place/mapping-csv.js';
import { readIdfTable } from '../../src/rain/read/idf-csv.js';
import { readRainTable } from '../../src/rain/read/table/read.js';
import { joinAttributes } from '../../src/study/join.js';
import { readRecipe } from '../../src/study/recipe.js';
import { fileWith, folderWith } from '../support/files.js';
import { T0_MS } from '../support/rain.js';

const bytes = (text) => Buffer.from(text, 'latin1');
const readRain = (path) => readRainTable(path, { t0Ms: T0_MS, warn: () => {} });
const ROWS = '2024-06-18 15:00,1.5\n2024-06-18 15:05,2\n';

function readRecords(path) {
  const ids = ['007', '123456', '12E3', 'b'];
  return readRecordCsv(path, { ids, x: [], y: [] }, {}, () => {});
}

test.each([
  ['caf\xc3\xa9 \xc5\x81 \xb0 \x80', 'café Ł ° €'],
  ['\xc9\xbb caf\xe9 \xe8', 'É» café è'],
  [
    '<?xml version="1.0" encoding="windows-1251"?>\xc4\xe0',
    '<?xml version="1.0" encoding="windows-1251"?>Да',
  ],
])('decodes %j', (stored, text) => {
  expect(decodeText(bytes(stored))).toBe(text);
});

test.each([
  ['dinsdag 18 juni 2024 15:00', '2024-06-18T15:00Z'],
  ['di 18-6-2024 15u00', '2024-06-18T15:00Z'],
  ['mar. 18 juin 2024 15h00', '2024-06-18T15:00Z'],
  ['Mar 18 2024 3 PM', '2024-03-18T15:00Z'],
  ['Tuesday, June 18th, 2024 12:05 AM', '2024-06-18T00:05Z'],
  ['1er août 2024', '2024-08-01T00:00Z'],
  ['18-juil.-24 15:00', '2024-07-18T15:00Z'],
  ['3 févr. 2024 24:00', '2024-02-04T00:00Z'],
  ['18. März 2024 15:00 +05:30', '2024-03-18T09:30Z'],
  ['20240618 15:00', '2024-06-18T15:00Z'],
])('%s is %s', (text, iso) => {
  expect(parseStamp(text)).toBe(Date.parse(iso));
});

test.each([
  '18 jui 2024',
  '18 marble 2024',
  '18/06/202',
  '2024-06-18 24:30',
  '2024-06-18 15:00+99',
  '2024-06-18 15',
])('%s is no time', (text) => expect(parseStamp(text)).toBeNaN());

test.each([
  'Datum;Tijd;a\n18-6-2024;15:00;1,5\n18-6-2024;15:05;2\n',
  'date,time,a\n6/18/24,3:00 PM,"1,500"\n6/18/24,3:05 PM,2\n',
  'date,a\n24-06-18 15:00,1.5\n24-06-18 15:05,2\n',
  'GMT+1,a\n2024-06-18 16:00,1.5\n2024-06-18 16:05,2\n',
  'date,a\nUTC-5,mm/h\n2024-06-18 10:00,1.5\n2024-06-18 10:05,2\n',
  'time (UTC+2),a\n2024-06-18T17:00+02:00,1.5\n2024-06-18T15:05Z,2\n',
  `date,a (mm/h)\n${ROWS}`,
  `Station,De Bilt\ndate,a\n${ROWS}`,
])('reads the rain %j', async (text) => {
  expect(await readRain(fileWith('t.csv', text))).toMatchObject({
    startMs: T0_MS,
    stepS: 300,
    columns: ['a'],
    intensityMmPerH: Float64Array.of(1.5, 2),
  });
});

test('a stamp without a time is midnight', async () => {
  const text = 'date,a\n18/06/2024 23:55,1\n19/06/2024,2\n19/06/2024 00:05,3\n';
  expect(await readRain(fileWith('t.csv', text))).toMatchObject({ stepS: 300, stepCount: 3 });
});

const areas = (delimiter, ...cells) =>
  [
    'node_id,rg_id,area'.replaceAll(',', delimiter),
    ...cells.map((cell) => ['n', 'z', cell].join(delimiter)),
  ].join('\n');

test.each([
  [areas(';', '1.234', '2.500,5'), [1234, 2500.5]],
  [areas(',', '"1,234"', '"1,000,000"'), [1234, 1e6]],
  [areas(',', '"1,234"', '"0,5"'), [1.234, 0.5]],
  [areas(';', '1,234', '1\u00a0234,5'), [1.234, 1234.5]],
  [areas(',', '1.234', '850'), [1.234, 850]],
])('reads the numbers in %j', (text, weights) => {
  expect(readRainMapping(fileWith('t.csv', text)).weights).toEqual(weights);
});

test.each([
  [readRainMapping, areas(',', '"1,234"', '850'), ":2: '1,234' may have decimals or thousands"],
  [readRainMapping, areas(';', '0,5', '1.234'), ":3: '1.234' may have decimals or thousands"],
  [readRainMapping, 'node_id,rg_id,RG_ID\na,b,c', ": two columns are named 'rg_id'"],
  [readRain, `time (CET),a\n${ROWS}`, ":1: the time zone 'CET'"],
  [readRain, `date,a\n${ROWS}later,3.5\n`, ":4: 'later' is not a date"],
  [readIdfTable, 'duration (h),2,10\n1,20,30\n2,12,18', ':1: give the durations in minutes'],
  [
    readIdfTable,
    'duration,2,10\nmin,l/s/ha,l/s/ha\n5,200,300\n10,120,180',
    ":2: column '2' is in 'l/s/ha'",
  ],
  [
    readRecords,
    'node_id,flood_bool,first_flood_min\n-,-,h\nb,1,2',
    ":2: column 'first_flood_min' is in 'h'",
  ],
  [readRecords, 'node_id,flood_bool\n7,1', ": the id '7' is unknown, and looks like '007'"],
  [
    readRecords,
    'node_id;flood_bool\n1,23E+05;1',
    ": the id '1,23E+05' is unknown, and looks like '123456'",
  ],
  [
    readRecords,
    'node_id,flood_bool\n1.20E+04,1',
    ": the id '1.20E+04' is unknown, and looks like '12E3'",
  ],
  [readSurvey, 'about 0,2\n1,0\n2,0\n3,2', ':1: expected 2 numbers'],
  [readLocations, 'id,x,y\na,1,2\nb,3,4\nTotal,4,6', ':4: remove this row of totals'],
  [readSurvey, '0,2O\n1,0\n2,0\n3,2', ':1: expected 2 numbers'],
  [readSurvey, 'x,y,z (cm)\n0,0,200\n1,0,0\n2,0,200', ":1: a column is in 'cm'"],
  [
    readSurvey,
    '155.000;2,5\n155.001;0,5\n155.002;2,5',
    ":1: '155.000' may have decimals or thousands",
  ],
  [readBuildConfig, 'name: a\nsnapM:\n', ":2: snapM: expected a number such as 1.5, not ''"],
  [readBuildConfig, 'reachM: 1,000\n', ":1: reachM: expected a number such as 1.5, not '1,000'"],
])('%o refuses %j', async (read, text, fault) => {
  await expect(async () => read(fileWith('t.csv', text))).rejects.toThrow(`t.csv${fault}`);
});

test('an unknown 7 beside a known 007 is another node, and a Dutch spreadsheet says WAAR', () => {
  expect(
    readRecords(fileWith('t.csv', 'node_id;flood_bool\n7;WAAR\n007;ONWAAR\nb;WAAR')),
  ).toMatchObject({
    flooded: Int8Array.of(0, -1, -1, 1),
    unknownIds: ['7'],
  });
});

test('a remark under the header does not hide the order of the columns', () => {
  const text = 'y,x,length\nnorth,east,along\n1,2,50\n';
  expect(readLocations(fileWith('t.csv', text))).toMatchObject([{ x: 2, y: 1 }]);
});

test('a join table is refused for ids without their zeros, and for a repeated column', async () => {
  const joined = (text) =>
    joinAttributes(
      { nodes: [{ id: '007' }], source: {} },
      { file: fileWith('t.csv', text), to: 'nodes' },
    );
  await expect(joined('id;people\n7;2')).rejects.toThrow("'7' is unknown, and looks like '007'");
  await expect(joined('id;a;a\n007;2;3')).rejects.toThrow("t.csv:1: two columns are named 'a'");
});

test('an empty cell between tabs keeps its column', () => {
  const text = 'x\ty\tid\tlength\n0\t0\t\t50\n10\t0\tb\t60\n';
  expect(readLocations(fileWith('t.txt', text))).toMatchObject([
    { id: '1', lengthM: 50 },
    { id: 'b' },
  ]);
});

test.each(['60 2,5', '60,2.5', '60'])('the row %j of a .tim file is not dropped', (row) => {
  expect(() => readPointFile(fileWith('t.tim', `0 1\n${row}\n`))).toThrow(
    't.tim:2: expected numbers',
  );
});

test.each(['2,5', '2,5 3,5'])('the further values %j of an INI key are not dropped', (row) => {
  const faults = new Faults();
  Fields.sections('t.ini', parseIni(`[A]\nlevels = 1\n${row}`, 't.ini'), faults, 'a')[0].numbers(
    'levels',
  );
  expect(() => faults.throwIfAny()).toThrow("t.ini:2: [A]: levels holds '2,5'");
});

test('a runoff record in small letters is not dropped, and one in an indented comment is', () => {
  const faults = new Faults();
  const path = fileWith('t.3b', "  * NWRW id 'a' nwrw\nnwrw id 'b' nwrw\n");
  expect([...readSobekRecords(path, 'NWRW', faults)]).toEqual([]);
  expect(() => faults.throwIfAny()).toThrow('t.3b:2: a record opens with NWRW in capitals');
});

test('zones in degrees that declare metres are refused', async () => {
  const zone = {
    type: 'Polygon',
    crs: { properties: { name: 'EPSG:28992' } },
    coordinates: [
      [
        [5.1, 52],
        [5.2, 52],
        [5.2, 52.1],
        [5.1, 52],
      ],
    ],
  };
  await expect(
    readLayer(fileWith('z.geojson', JSON.stringify(zone)), 'EPSG:28992'),
  ).rejects.toThrow('z.geojson: its coordinates look like degrees');
});

test('settings find their inputs as Windows would', () => {
  const folder = folderWith({
    'gis/City.gpkg': '',
    'gis/idf.csv': '',
    'build.yml': 'zones: GIS\\city.GPKG#Zones\nidf: D:\\town\\Gis\\IDF.csv\n',
    'recipe.yml': 'build: .\\BUILD.yml\nsteps:\n  - join: { file: Gis\\Idf.csv, to: nodes }\n',
  });
  const idf = join(folder, 'gis/idf.csv');
  expect(readBuildConfig(join(folder, 'build.yml'))).toMatchObject({
    zones: join(folder, 'gis/City.gpkg#Zones'),
    idf,
  });
  expect(readRecipe(join(folder, 'recipe.yml'))).toMatchObject({
    build: join(folder, 'build.yml'),
    steps: [{ join: { file: idf } }],
  });
});

test.each(['\t=1+1', '\r=é', ' =1', '\n@a', ' a', 'a ', "' a", "'t Hoekje", '="007"'])(
  'the id %j is no formula, and reads back the same',
  (id) => {
    expect(csvCell(id)).not.toMatch(/^"?[\s=+@-]/);
    expect(csvCells(['x', id])).toEqual(['x', csvCell(id)]);
    const text = `node_id,rg_id\n${csvCell(id)},${csvCell(id)}\n`;
    expect(readRainMapping(fileWith('t.csv', text))).toMatchObject({ nodes: [id], zones: [id] });
  },
);

test('a cell that is written as a text formula gives its text', () => {
  const csv = CsvReader.withColumns(fileWith('t.csv', 'a,b\n="007","=""008"""'), 'a');
  expect([csv.next(), csv.text(0), csv.text(1)]).toEqual([true, '007', '008']);
});
