// Every text reader, over the ways in which people and their programs save a file.
import { describe, expect, test } from 'vitest';
import { Faults } from '../../src/base/errors.js';
import { readRecordCsv } from '../../src/calibration/events/record-csv.js';
import { readXyn } from '../../src/dflowfm/read/observations/xyn.js';
import { readPointFile } from '../../src/dflowfm/read/point-file.js';
import { readManningTable } from '../../src/dflowfm/tools/land-cover/table.js';
import { readLocations } from '../../src/dflowfm/tools/profiles/locations.js';
import { readSurvey } from '../../src/dflowfm/tools/survey.js';
import { readBui } from '../../src/formats/deltares/bui.js';
import { Fields } from '../../src/formats/deltares/fields.js';
import { readIni } from '../../src/formats/deltares/ini.js';
import { readPolyfile } from '../../src/formats/deltares/polyfile.js';
import { readSobekRecords } from '../../src/formats/deltares/sobek-records.js';
import { readXml } from '../../src/formats/markup/xml.js';
import { readGeoJson } from '../../src/gis/geojson.js';
import { inspectCsv } from '../../src/inspect/tables.js';
import { readBuildConfig } from '../../src/model/config-file.js';
import { readRainMapping } from '../../src/rain/place/mapping-csv.js';
import { readIdfTable } from '../../src/rain/read/idf-csv.js';
import { readRainTable } from '../../src/rain/read/table/read.js';
import { InpFile } from '../../src/swmm/read/inp-file.js';
import { SwmmReport } from '../../src/swmm/read/report-tables.js';
import { fileWith } from '../support/files.js';
import { T0_MS } from '../support/rain.js';

const ANY_FILE = {
  plain: (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'in big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'in Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with empty lines': (text) => text.replaceAll('\n', '\n\n'),
  'without the last line end': (text) => text.trimEnd(),
  'closed by Ctrl-Z': (text) => `${text}\x1a`,
};

const dutch = (text) => text.replaceAll(',', ';').replaceAll('.', ',');
const belowHeader = (text, row) => text.replace('\n', `\n${row}\n`);

const TABLE = {
  ...ANY_FILE,
  'with tabs': (text) => text.replaceAll(',', '\t'),
  'with tabs and decimal commas': (text) => dutch(text).replaceAll(';', '\t'),
  'with semicolons and decimal commas': dutch,
  'with a sep= line': (text) => `sep=;\n${dutch(text)}`,
  'with quoted decimal commas': (text) => text.replace(/(\d+)\.(\d+)/g, '"$1,$2"'),
  'all in quotation marks': (text) => text.replace(/[^,\n]+/g, '"$&"'),
  'with spaces after commas': (text) => text.replaceAll(',', ', '),
  'with trailing delimiters': (text) => text.replaceAll('\n', ',,\n'),
  'with rows of delimiters': (text) => text.replaceAll('\n', '\n,,\n'),
  'with a title': (text) => `North district, second draft\n\n${text}`,
  'with a title, in Dutch': (text) => `Noord, Oost, Zuid, West, Centrum;;\n${dutch(text)}`,
  'with a row of units': (text, units) => belowHeader(text, units),
  'with dashes for units': (text, units) => belowHeader(text, units.replace(/[^,]+/g, '-')),
  'with units in brackets': (text, units) => belowHeader(text, units.replace(/[^,]+/g, '[$&]')),
};

const ANY_CASE = {
  ...TABLE,
  'with a header in capitals': (text) => text.replace(/.*/, (line) => line.toUpperCase()),
};

const SPACED = { ...ANY_FILE, 'with tabs': (text) => text.replaceAll(' ', '\t') };

function strictly(read) {
  return (path) => {
    const faults = new Faults();
    const result = read(path, faults);
    faults.throwIfAny();
    return result;
  };
}

const NODES = { ids: ['é1', 'b'], x: new Float64Array(2), y: new Float64Array(2) };
const STARS = '*'.repeat(9);
const RULE = '-'.repeat(30);

const READERS = [
  {
    file: 'rain.csv',
    ways: TABLE,
    text: 'moment,é,b\n2024-06-18 15:00,1.5,0\n2024-06-18 15:05,20,3.25\n',
    units: 'UTC,mm/h,mm/h',
    read: (path) => readRainTable(path, { t0Ms: T0_MS, warn: () => {} }),
    values: {
      startMs: T0_MS,
      stepS: 300,
      columns: ['é', 'b'],
      intensityMmPerH: Float64Array.of(1.5, 20, 0, 3.25),
    },
  },
  {
    file: 'mapping.csv',
    ways: ANY_CASE,
    text: 'node_id,rg_id,area_m2\né1,007,12.5\nm2,s1,1.125\n',
    units: '-,-,m²',
    read: readRainMapping,
    values: { nodes: ['é1', 'm2'], zones: ['007', 's1'], weights: [12.5, 1.125] },
  },
  {
    file: 'idf.csv',
    ways: ANY_CASE,
    text: 'duration,T2,T10\n5,80.5,120\n60,15,25.5\n',
    units: 'min,mm/h,mm/h',
    read: readIdfTable,
    values: {
      durationsMin: [5, 60],
      returnPeriodsYears: [2, 10],
      intensitiesMmPerH: [
        [80.5, 120],
        [15, 25.5],
      ],
    },
  },
  {
    file: 'records.csv',
    ways: ANY_CASE,
    text: 'node_id,flood_bool,first_flood_min\né1,1,7.5\nb,0,\n',
    units: '-,-,min',
    read: (path) => readRecordCsv(path, NODES, {}, () => {}),
    values: { flooded: Int8Array.of(1, 0), floodMinute: Float32Array.of(7.5, NaN), unknownIds: [] },
  },
  {
    file: 'classes.csv',
    ways: ANY_CASE,
    text: 'class,manning,name\n1,0.03,pré\n2,0.1,wood\n',
    units: '-,s/m^(1/3),-',
    read: (path) => [...readManningTable(path)],
    values: [
      [1, 0.03],
      [2, 0.1],
    ],
  },
  {
    file: 'inspected.csv',
    ways: TABLE,
    text: 'node_id,people\né1,2.5\nb,40\n',
    units: '-,1/ha',
    read: inspectCsv,
    values: { rows: 2, columns: [{ name: 'node_id' }, { name: 'people', min: 2.5, max: 40 }] },
  },
  {
    file: 'survey.csv',
    ways: { ...ANY_CASE, 'with units in the headings': (text) => text.replace(/[xyz]/g, '$& (m)') },
    text: 'z,x,y\n2.5,0,0\n-1.5,3,4\n2.25,6,8\n',
    units: 'm,m,m',
    read: readSurvey,
    values: { offsetsM: [0, 5, 10], levelsM: [2.5, -1.5, 2.25] },
  },
  {
    file: 'locations.csv',
    ways: ANY_CASE,
    text: 'id,y,x,length,branch\né1,2.5,10,50,\nb,4.5,20,60,main\n',
    units: '-,m,m,m,-',
    read: readLocations,
    values: [
      { id: 'é1', x: 10, y: 2.5, lengthM: 50, branchId: undefined },
      { id: 'b', x: 20, y: 4.5, lengthM: 60, branchId: 'main' },
    ],
  },
  {
    file: 'rain.bui',
    ways: SPACED,
    text: "* storm\n1\n1\n'é'\n1 300\n2024 6 18 15 0 0 0 0 10 0\n1.5\n2\n",
    read: readBui,
    values: { stations: ['é'], stepS: 300, events: [{ startMs: T0_MS, depthsMm: [[1.5], [2]] }] },
  },
  {
    file: 'model.mdu',
    ways: {
      ...SPACED,
      'in capitals': (text) => text.replace(/[a-z]{2,}/g, (word) => word.toUpperCase()),
    },
    text: '[Weir]\nid = é1 # a note\nlevels = 1.5 2\n3\n',
    read: strictly((path, faults) =>
      Fields.sections(path, readIni(path), faults, 'weir').map((weir) => [
        weir.text('id'),
        weir.numbers('levels'),
      ]),
    ),
    values: [['é1', [1.5, 2, 3]]],
  },
  {
    file: 'tide.tim',
    ways: SPACED,
    text: '* marée\n0 1.5\n60 -2\n',
    read: readPointFile,
    values: [1.5, -2],
  },
  {
    file: 'line.pli',
    ways: SPACED,
    text: 'é1\n2 2\n0 1.5\n3 4\n',
    read: readPolyfile,
    values: [{ name: 'é1', points: [{ values: [0, 1.5] }, { values: [3, 4] }] }],
  },
  {
    file: 'points.xyn',
    ways: SPACED,
    text: "1.5 2 'é1'\n",
    read: strictly(readXyn),
    values: { points: [{ name: 'é1', x: 1.5, y: 2 }] },
  },
  {
    file: 'pluvius.3b',
    ways: SPACED,
    text: "NWRW id 'é1' ar 1.5 2 nwrw\n",
    read: strictly((path, faults) =>
      [...readSobekRecords(path, 'NWRW', faults)].map((record) => [
        record.id,
        record.amounts('ar'),
      ]),
    ),
    values: [['é1', [1.5, 2]]],
  },
  {
    file: 'model.inp',
    ways: { ...SPACED, 'in small letters': (text) => text.toLowerCase() },
    text: '[JUNCTIONS]\n;;Name Invert\né1 1.5\n',
    read: (path) => new InpFile(path).rows('JUNC').map((row) => [row.id, row.number(1, 'invert')]),
    values: [['é1', 1.5]],
  },
  {
    file: 'model.rpt',
    // Only SWMM writes these, with its stars right under a title.
    ways: Object.fromEntries(
      Object.entries(ANY_FILE).filter(([way]) => way !== 'with empty lines'),
    ),
    text: `${STARS}\nFlooding\n${STARS}\n${RULE}\nNode\n${RULE}\né1 1.5\nAnalysis begun\n`,
    read: (path) => new SwmmReport(path).table('Flooding').rows,
    values: [{ text: 'é1 1.5' }],
  },
  {
    file: 'build.yml',
    ways: { ...ANY_FILE, 'with decimal commas': dutch },
    text: 'name: é1\npavedShare: 0.4\n',
    read: readBuildConfig,
    values: { name: 'é1', pavedShare: 0.4 },
  },
  {
    file: 'point.geojson',
    ways: SPACED,
    text: '{"type": "Feature", "id": "é1",\n"geometry": {"type": "Point", "coordinates": [1.5, 2]}}\n',
    read: readGeoJson,
    values: { features: [{ id: 'é1', shape: { points: [[1.5, 2]] } }] },
  },
  {
    file: 'run.xml',
    ways: SPACED,
    text: '<?xml version="1.0" encoding="UTF-8"?>\n<Run>\n<workDir>é1</workDir>\n</Run>\n',
    read: readXml,
    values: { name: 'Run', children: [{ name: 'workDir', text: 'é1' }] },
  },
];

describe.each(READERS)('$file', ({ file, ways, text, units, read, values }) => {
  test.each(Object.entries(ways))('%s', async (_, save) => {
    expect(await read(fileWith(file, save(text, units)))).toMatchObject(values);
  });
});
