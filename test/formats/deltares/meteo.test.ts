import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { highest, lowest, sum } from '../../../src/base/numbers.js';
import { readCurvilinearGrid } from '../../../src/formats/deltares/meteo-grid.js';
import { readMeteo, writeMeteo } from '../../../src/formats/deltares/meteo.js';
import { formatIso } from '../../../src/formats/text/dates.js';
import { fileWith, folderWith, readJsonFile } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';

const WIND = `filetype = meteo_on_equidistant_grid
NODATA_value = -99.0 # a gap
N_COLS = 2
n_rows = 2
TIME = 1.5 hours since 2024-06-18 00:00:00 +02:00
1 2
-99
4d0
`;

function expectations() {
  return readJsonFile(referenceData('fews/expected.json'));
}

testWith('data')('real meteo files give the reference headers, times and values', () => {
  const samples = Object.entries<Record<string, never>>(expectations()).filter(([name]) =>
    /\.am[uvp]$/.test(name),
  );
  expect(samples).toHaveLength(7);
  for (const [name, expected] of samples) {
    const { header, timesMs, values } = readMeteo(referenceData(`fews/${name}`));
    const all = values.flatMap((block) => [...block]);
    const peak = all.indexOf(highest(all));
    expect([...header]).toEqual(
      Object.entries(expected.header).map(([key, value]) => [key.toLowerCase(), value]),
    );
    expect(expected).toMatchObject({
      times: timesMs.length,
      first_time: formatIso(timesMs[0]),
      last_time: formatIso(timesMs.at(-1)!),
      values_per_time: values[0].length,
      first_value: all[0],
      min: lowest(all),
      max: highest(all),
      first_max_index: [Math.floor(peak / values[0].length), peak % values[0].length],
    });
    expect(sum(all) / all.length).toBeCloseTo(expected.sum / expected.valid, 3);
  }
});

testWith('data')('a real .grd file gives the reference size and corners', () => {
  const name = 'meteo/curvilinear/meteo.grd';
  const { columnCount, rowCount, x, y } = readCurvilinearGrid(referenceData(`fews/${name}`));
  expect(expectations()[name]).toMatchObject({
    columns: columnCount,
    rows: rowCount,
    first_point: [x[0], y[0]],
    last_point: [x.at(-1), y.at(-1)],
  });
});

test('zones, gaps, comments and wrapped rows are understood', () => {
  const { timesMs, values } = readMeteo(fileWith('a.amu', WIND));
  expect(timesMs.map(formatIso)).toEqual(['2024-06-17T23:30:00Z']);
  expect([...values[0]]).toEqual([1, 2, NaN, 4]);
});

test('a .grd may wrap its rows and lack points', () => {
  const text = 'Coordinate System = Cartesian\n3 1\n0 0 0\nETA= 1 0 0\n 7\nETA= 1 0 5\n 6\n';
  const { x, y } = readCurvilinearGrid(fileWith('a.grd', text));
  expect([...x, ...y]).toEqual([NaN, 0, 7, NaN, 5, 6]);
  expect(() => readCurvilinearGrid(fileWith('a.grd', text.slice(0, -3)))).toThrow(
    /need 6 coordinates .* there are 5/,
  );
});

test.each([
  ['4d0', '', /a.amu:5: this time has 3 values/],
  ['1 2', '1,5 2', /a.amu:6: '1,5' is not a number/],
  ['hours', 'weeks', /a.amu:5: .* is not a time/],
  ['n_rows = 2', '', /n_rows is ''; expected a whole number/],
  ['equidistant', 'spiderweb', /filetype is 'meteo_on_spiderweb_grid'/],
  ['equidistant', 'curvilinear', /grid_file is ''/],
  [/TIME.*/s, '', /no TIME line/],
])('a file with %s as "%s" is refused', (from, to, message) => {
  const read = () => readMeteo(fileWith('a.amu', WIND.replace(from, to)));
  expect(read).toThrow(InputError);
  expect(read).toThrow(message);
});

test('what is written reads back, to the second and to seven digits', () => {
  const value = fc.oneof(
    fc.integer({ min: -9e4, max: 9e6 }).map((hundredths) => hundredths / 100),
    fc.constant(NaN),
  );
  const row = fc.array(value, { minLength: 1, maxLength: 9 });
  fc.assert(
    fc.property(row, fc.nat(2e9), fc.nat(1e7), (row, firstS, laterS) => {
      const timesMs = [1000 * firstS, 1000 * (firstS + laterS)];
      const layout = { filetype: 'meteo_on_equidistant_grid', n_cols: row.length, n_rows: 1 };
      let text = '';
      writeMeteo(
        { layout, quantity: 'x_wind', unit: 'm s-1', timesMs, rowsAt: () => [row] },
        (piece) => (text += piece),
      );
      const read = readMeteo(join(folderWith({ 'a.amu': text }), 'a.amu'));
      expect(read.timesMs).toEqual(timesMs);
      expect([...read.values[1]]).toEqual(row);
    }),
  );
});
