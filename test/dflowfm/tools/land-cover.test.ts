import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPolyfile } from '../../../src/formats/deltares/polyfile.js';
import { roughnessFromLandCover } from '../../../src/index.js';
import { inspectAsciiGrid } from '../../../src/inspect/dflowfm-files.js';
import { draincast } from '../../support/cli.js';
import { filesUnder, fileWith, folderWith } from '../../support/files.js';
import { testWith } from '../../support/needs.js';

const header = (columns, rows) =>
  `ncols ${columns}\nnrows ${rows}\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n`;
const GRID = `${header(3, 2)}1 1 2\n1 -1 2\n`;
const TABLE = 'class,manning\n1,0.03\n2,0.1\n';
const SAMPLES = '105 215 0.03\n115 215 0.03\n125 215 0.1\n105 205 0.03\n125 205 0.1\n';

function convert(grid, table = TABLE, name = 'n.xyz') {
  const folder = folderWith({ 'cover.asc': grid, 'table.csv': table });
  const out = join(folder, name);
  roughnessFromLandCover(join(folder, 'cover.asc'), { table: join(folder, 'table.csv'), out });
  return out;
}
const samplesOf = (grid, table) => readFileSync(convert(grid, table), 'utf8');

test.each([
  [GRID, TABLE],
  [
    'NCOLS 3\r\nNROWS 2\r\nXLLCENTER 105\r\nYLLCENTER 205,0\r\nCellSize 10\r\n1 1\r\n2.0 1 -9999\r\n2',
    TABLE,
  ],
  [`\ufeff${GRID.replaceAll('-1', 'nan')}`, '1;0,03\n2;0,1'],
  [
    Buffer.from(`\ufeff${GRID}`, 'utf16le'),
    "Class,Code,Manning's n (s/m^1/3)\ngrass,1,0.03\nwood,2,0.1",
  ],
  [GRID, 'Code,shear,Code,n_val\n2,5,1,0.03\n1,5,2,0.1\n3,5,,'],
])('a sample lies at the centre of each cell with data, in form %#', (grid, table) => {
  expect(samplesOf(grid, table)).toBe(SAMPLES);
});

test('the rectangles of any grid cover each cell once, with its value', () => {
  const rows = fc.array(fc.array(fc.constantFrom(1, 1, 2, -1), { minLength: 4, maxLength: 4 }));
  fc.assert(
    fc.property(rows, (rest) => {
      const cells = [[1, 1, 2, 2], ...rest];
      const rings = readPolyfile(
        convert(header(4, cells.length) + cells.flat().join(' '), TABLE, 'n.pol'),
      ).map(({ points }) => points.map(({ values }) => values));
      cells.forEach((row, i) =>
        row.forEach((cover, j) => {
          const [x, y] = [105 + 10 * j, 195 + 10 * (cells.length - i)];
          const around = rings.filter(
            ([[west, south], , [east, north]]) => west < x && x < east && south < y && y < north,
          );
          expect(around.map((ring) => ring[0][2])).toEqual({ 1: [0.03], 2: [0.1] }[cover] ?? []);
        }),
      );
    }),
    { seed: 7, numRuns: 50 },
  );
});

testWith('ogr2ogr')('the samples of a grid of many chunks are those of GDAL', () => {
  const classes = Array.from({ length: 300 * 200 }, (_, i) => 100 + ((i * i) % 37));
  const grid =
    header(300, 200).replace('xllcorner', 'xllcenter').replace('yllcorner', 'yllcenter') +
    classes.map((cover, i) => cover + (i % 70 ? ' ' : '\r\n')).join('');
  const table = [...new Set(classes)].map((cover) => `${cover},${cover / 1000}`).join('\n');
  const theirs = execFileSync(
    'gdal_translate',
    ['-q', '-of', 'XYZ', fileWith('g.asc', grid), '/vsistdout/'],
    { encoding: 'utf8', maxBuffer: 1e8 },
  );
  expect(samplesOf(grid, table) === theirs.replace(/\d+$/gm, (cover) => String(cover / 1000))).toBe(
    true,
  );
});

test.each([
  [`${header(3, 2)}1 12 2\n7 -1 7`, TABLE, /table\.csv: .* lacks: 7, 12$/],
  [`${header(3, 2)}1 1 2\n1 x 2`, TABLE, /cover\.asc:8: 'x' is not a number/],
  [`${GRID}1`, TABLE, /cover\.asc:9: .*there are more/],
  [`${header(4e9, 4e9)}1 1`, TABLE, /ends after 2;/],
  [GRID.replace('cellsize 10', 'cellsize 0'), TABLE, /cover\.asc:5: cellsize must be/],
  [GRID.replace('nrows 2\n', ''), TABLE, /a line with nrows/],
  [
    GRID,
    `${TABLE}1,0.04\n3,45\n4,`,
    /csv:4: class 1 already[^]*csv:5: Manning[^]*csv:6: .*is empty/,
  ],
])('refuses faulty input %#', (grid, table, message) => {
  expect(() => convert(grid, table)).toThrow(message);
});

test('--split writes a polygon file for each value, and the fields that name them', () => {
  const folder = folderWith({ 'c.asc': GRID, 't.csv': TABLE });
  const run = (...flags) =>
    draincast(
      'dflowfm',
      'roughness',
      join(folder, 'c.asc'),
      '--table',
      join(folder, 't.csv'),
      '--out',
      join(folder, 'n.pol'),
      ...flags,
    );
  expect(run().stderr).toContain('add --split');
  expect(run('--split').stdout).toContain('5 cells with a roughness, 1 without data');
  expect(filesUnder(folder)).toHaveLength(6);
  expect(readFileSync(join(folder, 'n-0.1.pol'), 'utf8')).toBe(
    'L1\n5 3\n120 200 0.1\n130 200 0.1\n130 220 0.1\n120 220 0.1\n120 200 0.1\n',
  );
  expect(readFileSync(join(folder, 'n-fields.ini'), 'utf8')).toMatch(
    /n-0\.03\.pol[^[]*value += 0\.03/,
  );
});

test('a summary gives the extent and the classes', () => {
  expect(inspectAsciiGrid(fileWith('c.asc', GRID))).toMatchObject({
    east: 130,
    north: 220,
    noDataCells: 1,
    classes: [
      { value: 1, cells: 3 },
      { value: 2, cells: 2 },
    ],
  });
});
