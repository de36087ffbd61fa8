import { expect, test } from 'vitest';
import { readManningTable } from '../../src/dflowfm/tools/land-cover/table.js';
import { readLocations } from '../../src/dflowfm/tools/profiles/locations.js';
import { readSurvey } from '../../src/dflowfm/tools/survey.js';
import { readBui } from '../../src/formats/deltares/bui.js';
import { readMeteo } from '../../src/formats/deltares/meteo.js';
import { readPolyfile } from '../../src/formats/deltares/polyfile.js';
import { readRunFile } from '../../src/formats/pi/run-file.js';
import { openAsciiGrid } from '../../src/formats/spatial/ascii-grid.js';
import { InputError, readObservationFile, readRain } from '../../src/index.js';
import { readBuildConfig } from '../../src/model/config-file.js';
import { levelsIn } from '../../src/nowcast/levels.js';
import { readRainMapping } from '../../src/rain/place/mapping-csv.js';
import { readIdfTable } from '../../src/rain/read/idf-csv.js';
import { Attributes } from '../../src/study/operations/attributes.js';
import { compileQuery } from '../../src/study/operations/query.js';
import { piXml, runXml } from '../support/fews.js';
import { rainCsv, scaled, SHOWER, T0, T0_MS } from '../support/rain.js';
import { nodesOf, recordOf } from '../support/records.js';
import { expectSurvives, mutantsOf } from './mutate.js';

const rain = (path) => readRain([path]);
const record = (path) => recordOf(path, nodesOf(['a', 'b', 'c']));
const grid = (path) => {
  const opened = openAsciiGrid(path);
  return { ...opened, cells: [...opened.rows()].flat() };
};

const MEMBERS = { 1: { a: SHOWER, b: SHOWER }, 2: { a: SHOWER, b: scaled(SHOWER, 3) } };
const REPORT = `Ponding Allowed ........ YES

******************
Node Depth Summary
******************

------------------------------
Node Type Meters Meters Meters days hr:min
------------------------------
a JUNCTION 0.10 0.50 1.20 0 00:20
b JUNCTION 0.10 0.50 1.20 0 00:20

*********************
Node Flooding Summary
*********************

------------------------------
Hours Rate Occurrence Volume
Node Flooded CMS days hr:min 10^6 ltr Meters
------------------------------
a 0.50 0.090 0 10:05 0.009 0.500

***********************
Outfall Loading Summary
***********************
`;
const TIMES = ['0', '1.5']
  .map((hours) => `TIME = ${hours} hours since 2024-06-18 00:00:00 +02:00\n1 2\n-99 4\n`)
  .join('');

test.each([
  [`${T0}_ens1.csv`, rainCsv({ a: SHOWER, b: scaled(SHOWER, 0.25) }), rain],
  [
    `${T0}_ens2.csv`,
    rainCsv({ '"a"': SHOWER, b: scaled(SHOWER, 0.25) })
      .replaceAll(',', ';')
      .replaceAll('.', ','),
    rain,
  ],
  [
    'levels.csv',
    'date (UTC+1),out,"sea (cm)"\n2024-06-18 15:00,0.5,-20\n2024-06-18 15:10,,35\n2024-06-18 17:45,1.25,-999\n',
    (path) => levelsIn(path, T0_MS, () => {}),
  ],
  ['mapping.csv', 'node_id,rg_id,area_m2\na,1,10.5\na,2,30\n"b",2,7\n', readRainMapping],
  [
    'record.csv',
    'node_id,flood_bool,first_flood_min\na,1,25\nb,0,\nc,1,7.5\n',
    record,
    ['minutes'],
  ],
  [
    'idf.csv',
    'duration_min,2,T10,100 years\n10,50,80,120\n30,25,40,60\n60,15,25,38\n',
    readIdfTable,
  ],
  ['manning.csv', 'class,manning\n1,0.03\n2,0.1\n', readManningTable],
  ['lines.pliz', '* dike\nL1\n2 3\n0 0 1.5\n10 5 2 end\nL2\n2 2\n1,2\n3,4\n', readPolyfile],
  ['points.xyn', "10.5 20 'first one'\n30 40 second\n", readObservationFile],
  [
    'points_obs.ini',
    '[General]\nfileVersion = 2.00\nfileType = obsPoint\n[ObservationPoint]\nname = a\nbranchId = b\nchainage = 12.5\n[ObservationPoint]\nname = c\nx = 1\ny = 2\n',
    readObservationFile,
  ],
  ['rain.bui', "* storm\n1\n2\n'a'\n'b'\n1 300\n2024 6 18 15 0 0 0 0 10 0\n0.5 1\n2 0\n", readBui],
  ['model.rpt', REPORT, record, ['minutes']],
  [
    'wind.amu',
    `filetype = meteo_on_equidistant_grid\nNODATA_value = -99\nn_cols = 2\nn_rows = 2\n${TIMES}`,
    (path) => readMeteo(path).values.map((values) => ({ values })),
    ['values'],
  ],
  [
    'cover.asc',
    'ncols 3\nnrows 2\nxllcenter 10\nyllcorner 20\ncellsize 5\nNODATA_value -9\n1 2 -9\n4 5 6\n',
    grid,
    ['cells', 'noData'],
  ],
  ['survey.xyz', 'x y z\n0 0 3\n2 1 0.5\n4 2 0\n7 3 3\n', readSurvey],
  ['locations.xyz', 'x,y,id,length\n0,0,a,50\n50,5,b,\n150,5,c,100\n', readLocations],
  ['rain.xml', piXml(MEMBERS).xml, rain],
  [
    'run.xml',
    runXml({ zoneHours: 1, lines: [['inputNetcdfFile', 'a.nc']], properties: { a: 1 } }),
    readRunFile,
  ],
  [
    'build.yaml',
    'name: town\nroutingStepMin: 5\noutfalls: [a, 007]\noutfallLevels:\n  a: 1.5\n',
    readBuildConfig,
  ],
])('a damaged %s is read or refused', (name, text, read, gaps = []) =>
  expectSurvives({ [name]: text }, read, { gaps }),
);

test('a damaged PI header or its .bin is read or refused', () => {
  const { xml, bin } = piXml(MEMBERS, { hasEvents: false });
  return expectSurvives({ 'rain.xml': xml, 'rain.bin': bin }, rain);
});

test('a damaged curvilinear meteo file or its .grd is read or refused', () =>
  expectSurvives(
    {
      'wind.amu': `filetype = meteo_on_curvilinear_grid\ngrid_file = g.grd\n${TIMES}`,
      'g.grd':
        'Missing Value = -9\n2 2\n0 0 0\nETA= 1 10 20\nETA= 2 10 20\nETA= 1 5 5\nETA= 2 15 15\n',
    },
    readMeteo,
    // A point at the missing value has no place.
    { gaps: ['x', 'y'] },
  ));

test('a damaged query is answered or refused', () => {
  const edges = [{ id: '007', lengthM: 2, kind: 'pipe' }, { id: 'b' }];
  const query =
    "not (length * 2 - 1 > 1.5\nor id in ['b', 007])\nand -length < 3 <= 4 / 2\nor kind != null";
  const outcomes = new Set();
  for (const [bytes] of mutantsOf(Buffer.from(query), 600)) {
    try {
      const matches = compileQuery(bytes.toString(), new Attributes('edge', edges));
      for (const edge of edges) outcomes.add(matches(edge));
    } catch (error) {
      outcomes.add(error.constructor);
    }
  }
  expect(outcomes).toEqual(new Set([true, false, InputError]));
});
