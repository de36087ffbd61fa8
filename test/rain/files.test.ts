import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readBui } from '../../src/formats/deltares/bui.js';
import { readRain } from '../../src/index.js';
import { filesUnder, fileWith, folderWith } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';
import { rainCsv, T0, T0_MS } from '../support/rain.js';

const read = (content, name = 'rain.csv', t0 = T0) => readRain([fileWith(name, content)], { t0 });
const PLAIN = 'date,é,b\n2024-06-18 15:00,1.5,0\n2024-06-18 15:05,20,3.25\n';
const withStamps = (first, second) =>
  PLAIN.replace('2024-06-18 15:00', first).replace('2024-06-18 15:05', second);

test.each([
  ['plain', PLAIN],
  ['with CRLF and no last line end', PLAIN.trim().replaceAll('\n', '\r\n')],
  ['with a byte-order mark', `\ufeff${PLAIN}`],
  ['in UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  ['in Windows-1252', Buffer.from(PLAIN, 'latin1')],
  ['with tabs', PLAIN.replaceAll(',', '\t')],
  ['with semicolons and decimal commas', PLAIN.replaceAll(',', ';').replaceAll('.', ',')],
  ['with a title and empty rows', `Radar, 18 June,,\n\n${PLAIN.replaceAll('\n', '\n,,\n')}`],
  ['in quotation marks', PLAIN.replace(/[^,\n]+/g, '"$&"')],
  ['with exponents and spaces', PLAIN.replace('1.5', ' 15e-1 ')],
  ['with an unnamed time column', PLAIN.replace('date', '')],
  ['with empty columns', PLAIN.replace(/^(.+?),/gm, ',$1,,')],
  ['stamped as a spreadsheet counts', withStamps('45461.625', '45461.62847')],
  ['stamped day first', withStamps('18/06/2024 15.00', '18/06/2024 15.05')],
  ['stamped the US way', withStamps('6/18/24 3:00 PM', '6/18/24 3:05 PM')],
  ['stamped with a zone', withStamps('2024-06-18T17:00:00+02:00', '2024-06-18T17:05:00+02:00')],
  ['stamped from T0', withStamps('00/00/0000 00:00:00', '00/00/0000 00:05:00')],
])('reads a CSV file %s', async (_, content) => {
  expect(await read(content)).toEqual({
    startMs: T0_MS,
    stepS: 300,
    stepCount: 2,
    columns: ['é', 'b'],
    members: [{ id: 'rain', intensityMmPerH: Float64Array.of(1.5, 20, 0, 3.25) }],
    warnings: [],
  });
});

test('T0 decides between day and month, or else the error says so', async () => {
  const content = withStamps('03/04/2024 15:00', '03/04/2024 15:05');
  expect((await read(content, 'r.csv', '202404031500')).startMs).toBe(Date.UTC(2024, 3, 3, 15));
  expect((await read(content, 'r.csv', '202403041500')).startMs).toBe(Date.UTC(2024, 2, 4, 15));
  await expect(read(content)).rejects.toThrow(/r.*\.csv:2: .* could be 2024-04-03.* or 2024-03-04/);
});

test.each([
  ['', 'the file is empty'],
  ['date,a\n', 'no rows below the header'],
  ['just words\n', 'expected a header'],
  [PLAIN.replace('20,', '2O,'), ":3: column 'é' holds '2O'"],
  [PLAIN.replace('20,', '-2,'), ":3: column 'é' holds '-2'"],
  [PLAIN.replace('20,', '9999,'), ":3: column 'é' holds '9999'"],
  [PLAIN.replace('3.25', '3,25'), ':3: 4 cells, but the header has 3'],
  [PLAIN.replace(',b', ',é'), ":1: two columns are named 'é'"],
  [PLAIN.replace('15:05', '15:00'), ':3: '],
  [`${PLAIN}2024-06-18 15:12,0,0\n`, ":4: '2024-06-18 15:12' does not fit the steps of 5 min"],
  [`${PLAIN}2024-06-31 15:10,0,0\n`, ":4: '2024-06-31 15:10' is not a date"],
])('refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('members keep their ids, go in numeric order, and may order their columns differently', async () => {
  const files = {
    'x_ens10.csv': rainCsv({ b: [3, 4], a: [1, 2] }),
    'x_ens2_mfb.csv': rainCsv({ a: [5, 6], b: [7, 8] }),
  };
  const folder = folderWith(files);
  const { members } = await readRain(Object.keys(files).map((name) => join(folder, name)));
  expect(members.map(({ id, intensityMmPerH }) => [id, ...intensityMmPerH])).toEqual([
    ['2', 5, 6, 7, 8],
    ['10', 1, 2, 3, 4],
  ]);
});

test.each([
  ['_ens2.csv', rainCsv({ a: [1, 2, 3] }), 'all members need the same times'],
  ['_ens2.csv', rainCsv({ b: [1, 2] }), "in the columns 'b', 'a'"],
  ['_ens1_old.csv', rainCsv({ a: [1, 2] }), "member '1' is also in"],
])('refuses a second member %s that disagrees', async (name, content, message) => {
  const folder = folderWith({ '_ens1.csv': rainCsv({ a: [1, 2] }), [name]: content });
  await expect(readRain([join(folder, '_ens1.csv'), join(folder, name)])).rejects.toThrow(message);
});

const BUI = "* made up\n1\n2\n'De Bilt'\n'b'\n1 600\n2024 6 18 15 0 0 0 0 20 0\n1 0.5\n2 0\n";

test('a .bui file gives depths per step as intensities', async () => {
  const rain = await read(BUI, 'r.BUI');
  expect(rain).toMatchObject({ startMs: T0_MS, stepS: 600, columns: ['De Bilt', 'b'] });
  expect([...rain.members[0].intensityMmPerH]).toEqual([6, 12, 3, 0]);
  await expect(read(BUI.slice(0, -4), 'r.bui')).rejects.toThrow('lasts 2 steps, but 1 follow');
  expect(
    readBui(fileWith('r.bui', BUI.replace('1 600', '2 600') + '2025 1 1 0 0 0 0 0 10 0\n3 4\n'))
      .events[1].depthsMm,
  ).toEqual([[3, 4]]);
});

testWith('data')(
  'reads the calibration storms of both cities, in all their date spellings',
  async () => {
    const folder = referenceData('cities');
    const names = filesUnder(folder).filter((name) => /calibration.rainfall/.test(name));
    expect(names).toHaveLength(45);
    for (const name of names) expect((await readRain([join(folder, name)])).stepS, name).toBe(300);
  },
);
