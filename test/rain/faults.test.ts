import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRain } from '../../src/index.js';
import { findRainInput } from '../../src/rain/read/files.js';
import { fileWith, folderWith } from '../support/files.js';
import { rainCsv, T0 } from '../support/rain.js';

const read = (name, content) => readRain([fileWith(name, content)], { t0: T0 });
const ROWS = '2024-06-18 15:00,1.5,0\n2024-06-18 15:05,20,3\n';
const BUI = "1\n2\n'a'\n'b'\n1 300\n2024 6 18 15 0 0 0 0 10 0\n1 2\n3 4\n";

test.each(['date,a,b\n,mm/h,mm/h', 'date,a,b\nUTC,[mm/hr],(mm/u)', 'GMT,a,b\n-,mm/h,mm/h'])(
  'a row of units under the header is skipped: %j',
  async (header) => {
    expect(await read('rain.csv', `${header}\n${ROWS}`)).toMatchObject({
      columns: ['a', 'b'],
      members: [{ intensityMmPerH: Float64Array.of(1.5, 20, 0, 3) }],
    });
  },
);

test('a sound .bui gives intensities', async () => {
  const { members } = await read('rain.bui', BUI);
  expect(members[0].intensityMmPerH).toEqual(Float64Array.of(12, 36, 24, 48));
});

test.each([
  [BUI, '', ': the file is empty'],
  ['1 300', '1 0', ":5: the time step must be 1 or more, not '0'"],
  ['2024 6 18', '2024 13 18', ':6: no such date'],
  ['3 4\n', '', ':6: the event lasts 2 steps, but 1 follow'],
  ['3 4', '3', ": the file ends before a step's depth in mm"],
  ['1 2\n3', '1 2 9\n3', ':7: the depths of a step do not fit the 2 stations'],
  ['3 4', '3 x', ":8: a step's depth in mm must be 0 or more, not 'x'"],
  ['3 4', '3 -999', ":8: a step's depth in mm must be 0 or more, not '-999'"],
  ['3 4', '3 999', ': step 2 has over 3000 mm/h'],
])('a .bui with %j changed to %j is refused', async (sound, broken, fault) => {
  await expect(read('rain.bui', BUI.replace(sound, broken))).rejects.toThrow(`rain.bui${fault}`);
});

test('files named _ensemble_N are members N, in numeric order', async () => {
  const folder = folderWith(
    Object.fromEntries(
      [10, 2, 1].map((n) => [`${T0}_ensemble_${n}.csv`, rainCsv({ all: [n, 0] })]),
    ),
  );
  const { members } = await readRain(
    findRainInput(folder, T0, () => {}),
    { t0: T0 },
  );
  expect(members.map(({ id, intensityMmPerH }) => [id, intensityMmPerH[0]])).toEqual([
    ['1', 1],
    ['2', 2],
    ['10', 10],
  ]);
});

test('a path through a file is no such file', async () => {
  const path = join(fileWith('plain.txt', 'text'), 'rain.csv');
  await expect(readRain([path])).rejects.toThrow(`${path}: no such file`);
});
