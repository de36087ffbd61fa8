import { expect, test } from 'vitest';
import { findEvents } from '../../../src/calibration/events/folder.js';
import { fileWith, readRows } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { nodesOf, recordOf } from '../../support/records.js';

const read = (text, threshold = {}, ids = ['a', 'b', 'c', 'd']) =>
  recordOf(fileWith('r.csv', text), nodesOf(ids), threshold);

const AMOUNTS = `node_id,flood_bool,flood_volume_m3,flood_depth_m,first_flood_min
a,1,5,0.3,12
b,1,20,0.05,7.5
c,0,,,
d,1,,,3
`;

test.each([
  ['1', '0', ''],
  ['1.0', '0.0', 'NaN'],
  ['TRUE', 'False', 'NA'],
  ['"1,0"', '"0,0"', '#N/A'],
])('%s is flooded, %s dry, and an empty cell or absent node unknown', async (yes, no, none) => {
  const record = await read(`node_id,flood_bool\nb,${no}\na,${yes}\nc,${none}\nz,1\nz,1\n`);
  expect(record).toMatchObject({ flooded: [1, 0, -1, -1], unknownIds: ['z'], warnings: [] });
});

test('an id matches with or without decimals, and otherwise only as written', async () => {
  const text = 'Node ID;Flood bool\n10004.0;1\n5;1\n07;1\n8;0\n8.0;1\n';
  const record = await read(text, {}, ['10004', '5.0', '007', '8', '8.0']);
  expect(record).toMatchObject({ flooded: [1, 1, -1, 0, 1], unknownIds: ['07'] });
});

test.each([
  [{}, [1, 1, 0, 1], [12, 7.5, NaN, 3]],
  [{ minVolumeM3: 5 }, [0, 1, 0, -1], [NaN, 7.5, NaN, NaN]],
  [{ minDepthM: 0.1 }, [1, 0, 0, -1], [12, NaN, NaN, NaN]],
  [{ minDepthM: 0.1, minVolumeM3: 5 }, [0, 0, 0, -1], [NaN, NaN, NaN, NaN]],
])('under the threshold %j, amounts must be over every limit', async (limits, flooded, minutes) => {
  expect(await read(AMOUNTS, limits)).toMatchObject({ flooded, minutes, warnings: [] });
});

test('a threshold without its column is a warning, or an error if nothing else decides', async () => {
  const { flooded, warnings } = await read('node_id,flood_bool\na,1\n', { minDepthM: 0.1 });
  expect(flooded[0]).toBe(1);
  expect(warnings).toEqual([expect.stringMatching(/--min-depth cannot.*flood_bool alone decides/)]);

  const volumes = 'node_id,flood_volume_m3\na,3\nb,0\n';
  expect((await read(volumes, { minVolumeM3: 0 })).flooded).toEqual([1, 0, -1, -1]);
  await expect(read(volumes, { minDepthM: 0.1 })).rejects.toThrow('no column flood_depth_m');
  await expect(read(volumes)).rejects.toThrow('r.csv:1: expected a column flood_bool');
});

test('rows that agree may repeat, and give the earliest time', async () => {
  const record = await read(
    'node_id,flood_bool,first_flood_min\na,1,9\na,1,4\na,1,-999\na,1,\na,,\n',
  );
  expect([record.flooded[0], record.minutes[0]]).toEqual([1, 4]);
});

test('every fault is named with its line', async () => {
  const text = 'node_id,flood_bool,first_flood_min\na,1\na,0\nb,2\n,1\nc,1,soon\n';
  const { faults } = await read(text).catch((error) => error);
  expect(faults.map((fault) => fault.replace(/.*r\.csv:/, ''))).toEqual([
    "3: node 'a' is dry here and flooded on line 2; keep one row",
    "4: column 'flood_bool' holds '2'; expected 1, 0, true, false or nothing",
    "5: column 'node_id' is empty",
    "6: column 'first_flood_min' holds 'soon'; expected a number of 0 or more, or nothing",
  ]);
});

test('a record of another model, an unknown format and a negative limit are refused', async () => {
  await expect(read('node_id,flood_bool\nz,1\n')).rejects.toThrow(/none of the model's.*has 'z'/);
  await expect(read('node_id,flood_bool\n')).rejects.toThrow('no rows below the header');
  await expect(recordOf('C1.out', nodesOf(['a']))).rejects.toThrow('C1.out: expected a .csv');
  await expect(read(AMOUNTS, { minDepthM: -1 })).rejects.toThrow('--min-depth is -1');
});

testWith('data')("Gent's 40 calibration records are read row for row", async () => {
  const events = findEvents(referenceData('cities/gent/calibration'), expect.unreachable);
  expect(events.map(({ event }) => event)).toEqual(
    Array.from({ length: 40 }, (_, i) => `C${i + 1}`),
  );
  for (const { recordPath } of events) {
    const rows = readRows(recordPath);
    const { flooded } = await recordOf(recordPath, nodesOf(rows.map((row) => row.node_id)));
    expect(flooded.join()).toBe(rows.map((row) => Number(row.flood_bool)).join());
  }
});
