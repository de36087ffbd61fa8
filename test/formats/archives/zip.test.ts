import { expect, test } from 'vitest';
import { ZipArchive } from '../../../src/formats/archives/zip.js';
import { zipByTool, zipOf } from '../../support/archives.js';
import { testWith } from '../../support/needs.js';

const TEXT = 'id;naam\r\n1;Liège\r\n'.repeat(50);
const directoryAt = (bytes) => bytes.indexOf('PK\x01\x02', 0, 'latin1');
const readOne = (bytes) => new ZipArchive('a.zip', bytes).text('a.zip/t.csv');

testWith('zip').each([['-0'], ['-9'], ['-fz'], ['-fd']])('an archive of zip %s is read', (flag) => {
  const files = {
    'één/T.csv': TEXT,
    'één/t.PRJ': '',
    '__MACOSX/één/._T.csv': 'x',
    '.DS_Store': 'x',
  };
  const zip = new ZipArchive(zipByTool(files, flag));
  expect(zip.paths).toEqual([`${zip.path}/één/T.csv`, `${zip.path}/één/t.PRJ`]);
  expect(zip.text(zip.paths[0])).toBe(TEXT.replaceAll('\r', ''));
  expect(zip.text(zip.companion(zip.paths[0], 'prj'))).toBe('');
});

testWith('zip').each([
  [['-P', 'secret'], /t.csv: it is encrypted/],
  [['-Z', 'bzip2'], /t.csv: it is packed by method 12/],
])('an archive of zip %s is refused with the cause', (flags, message) => {
  const zip = new ZipArchive(zipByTool({ 't.csv': TEXT }, ...flags));
  expect(() => zip.text(zip.paths[0])).toThrow(message);
});

test.each([
  ['empty', (bytes) => bytes.subarray(0, 0), /a.zip: the file is empty/],
  ['a web page', () => Buffer.from('<html>'), /a.zip: not a zip archive/],
  ['cut short', (bytes) => bytes.subarray(0, -30), /a.zip: it is cut short or damaged/],
  ['changed', (bytes) => bytes.fill(0, 14, 18), /t.csv: it is damaged \(CRC32/],
])('an archive that is %s is refused', (_, change, message) => {
  expect(() => readOne(change(zipOf({ 't.csv': TEXT })))).toThrow(message);
});

test('a member is unpacked no further than it claims, and may not claim too much', () => {
  const claiming = (size) => {
    const bytes = zipOf({ 't.csv': TEXT });
    bytes.writeUInt32LE(size, directoryAt(bytes) + 24);
    return new ZipArchive('a.zip', bytes);
  };
  expect(() => claiming(10).bytes('a.zip/t.csv')).toThrow(/damaged/);
  expect(() => claiming(3e9).bytes('a.zip/t.csv')).toThrow(/3,000,000,000 bytes to unpack, over/);
});

test('too many entries are refused before they are listed', () => {
  const bytes = zipOf({ 't.csv': TEXT });
  for (const fromEnd of [14, 12]) bytes.writeUInt16LE(30_000, bytes.length - fromEnd);
  expect(() => readOne(bytes)).toThrow(/30,000 entries, over the limit of 20,000/);
});
