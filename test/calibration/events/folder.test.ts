import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { findEvents } from '../../../src/calibration/events/folder.js';
import { findRainFiles } from '../../../src/rain/read/storm-files.js';
import { folderWith } from '../../support/files.js';

const folderOf = (...paths) => folderWith(Object.fromEntries(paths.map((path) => [path, ''])));

function pairs(events, ...paths) {
  const folder = folderOf(...events.map((event) => `rainfall/rainfall_${event}.csv`), ...paths);
  const warnings = [];
  const found = findEvents(folder, (text) => warnings.push(text.replace(`${folder}: `, '')));
  const records = found.map(({ event, recordPath }) => [event, relative(folder, recordPath)]);
  return { records: Object.fromEntries(records), warnings };
}

test('storms are found in the folder and its rainfall/, in natural order and any case', () => {
  const folder = folderOf(
    'Rainfall/RAINFALL_C10.CSV',
    'rainfall_c9.bui',
    'rainfall_C2.csv',
    'a.csv',
  );
  expect(findRainFiles(folder)).toEqual([
    { event: 'C2', path: join(folder, 'rainfall_C2.csv') },
    { event: 'c9', path: join(folder, 'rainfall_c9.bui') },
    { event: 'C10', path: join(folder, 'Rainfall/RAINFALL_C10.CSV') },
  ]);
});

test.each([
  'floodrecords/floodrecords_#.csv',
  'FloodRecords/#.CSV',
  'floodrecords_#.csv',
  '#/floodrecords.csv',
  'floodrecords/floodrecords_#.rpt',
  'floodrecords/floodrecords_#_map.nc',
  'floodrecords/floodrecords_#.nc',
  'floodrecords/#_fou.nc',
  '#_FlowFM_his.nc',
  '#.rpt',
  'floodrecords/model_#.rpt',
  '#/FlowFM_map.nc',
  'floodrecords/#/dflowfm/output/FlowFM_map.nc',
  'DFM_OUTPUT_#/FlowFM_map.nc',
  '#/model_C1_map.nc',
])('a record may be called %s, and C1 is not C10', (name) => {
  const [C1, C10] = ['C1', 'C10'].map((event) => name.replace('#', event));
  expect(pairs(['C1', 'C10'], C1, C10)).toEqual({ records: { C1, C10 }, warnings: [] });
});

test('the longest event name in a file name wins', () => {
  const records = { T2: 'm_T2.rpt', T2_wet: 'm_T2_wet.rpt', 'T2.5': 'm_T2.5.rpt', 5: 'm_5.rpt' };
  expect(pairs(Object.keys(records), ...Object.values(records)).records).toEqual(records);
});

test('CSV is preferred, then map, fou and his', () => {
  const files = ['floodrecords_A.csv', 'A/m_map.nc', 'A_fou.nc', 'A_his.nc'];
  const chosen = files.map((_, first) => pairs(['A'], ...files.slice(first)).records.A);
  expect(chosen).toEqual(files);
});

test('storms and records without a partner are named, and other files pass unremarked', () => {
  const others = ['notes.csv', 'm_net.nc', '._C1.rpt'];
  expect(pairs(['C1', 'C2'], 'C2.rpt', 'model_C10.rpt', ...others)).toEqual({
    records: { C2: 'C2.rpt' },
    warnings: [
      "left out 1 storm without a flood record: 'C1'",
      "left out 1 flood record without a storm: 'model_C10.rpt'",
    ],
  });
});

test('a folder without a pair, or with two of a kind, is refused', () => {
  expect(() => pairs(['C1'], 'C10.rpt')).toThrow(/no storm has a flood record.*'C10.rpt'/);
  expect(() => pairs(['C1'], 'C1/m_0000_map.nc', 'C1/m_0001_map.nc')).toThrow(
    'has 2 flood records',
  );
  expect(() => pairs(['C1'], 'rainfall_c1.bui')).toThrow('keep one of the two');
  expect(() => findRainFiles(folderOf('a.csv'))).toThrow('no storms');
  expect(() => findRainFiles(join(folderOf(), 'absent'))).toThrow('absent: no such folder');
});
