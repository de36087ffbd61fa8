import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Workbook } from '../../../src/formats/tables/xlsx.js';
import { workbookParts, zipOf } from '../../support/archives.js';
import { folderWith } from '../../support/files.js';
import { runPython, testWith } from '../../support/needs.js';

const OPENPYXL = `
import sys, datetime as d, openpyxl
book = openpyxl.Workbook()
if sys.argv[2] == '1904': book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
sheet = book.create_sheet('R&D é')
sheet.append(['007', ' a < b ', 1.5, -2e-7, True, False, '#DIV/0!', '=C1*2'])
sheet.append([d.datetime(2024, 6, 18, 15, 5), d.date(2024, 2, 29), d.time(0, 5), d.timedelta(hours=30)])
for cell, value, code in [('B5', 7, '000'), ('C5', 2.5, '0.0 "mm/h"'), ('D5', 3, '[Red]0.00'), ('AB5', 4, '0.00E+00')]:
    sheet[cell] = value
    sheet[cell].number_format = code
book.save(sys.argv[1])
`;

const XLSXWRITER = `
import sys, datetime, xlsxwriter
book = xlsxwriter.Workbook(sys.argv[1], {'constant_memory': sys.argv[2] == 'inline'})
sheet = book.add_worksheet('S')
sheet.write_rich_string('A1', 'put ', book.add_format({'bold': True}), '12', 'a')
sheet.write_formula('B1', '=1+2', None, 3)
sheet.write_formula('C1', '="0"&"7"', None, 'n07')
sheet.write_formula('D1', '=NA()', None, '#N/A')
sheet.write_string('E1', 'a\\rb _x0041_')
sheet.write_datetime('F1', datetime.datetime(2024, 6, 18, 23, 55), book.add_format({'num_format': 22}))
sheet.write_blank('G1', None, book.add_format({'bold': True}))
book.close()
`;

function written(script, variant) {
  const path = join(folderWith(), 'a.xlsx');
  runPython('openpyxl', script, path, variant);
  return new Workbook(path);
}

testWith('openpyxl').each(['1900', '1904'])(
  "openpyxl's cells are read, with dates from %s",
  (epoch) => {
    const book = written(OPENPYXL, epoch);
    expect(book.sheetNames).toEqual(['Sheet', 'R&D é']);
    expect(book.rows('Sheet')).toEqual([]);
    expect(book.rows('r&d É')).toEqual([
      {
        number: 1,
        cells: [
          '007',
          ' a < b ',
          1.5,
          -2e-7,
          true,
          false,
          { error: '#DIV/0!' },
          { error: '=C1*2' },
        ],
      },
      { number: 2, cells: ['2024-06-18T15:05:00', '2024-02-29T00:00:00', '00:05:00', '30:00:00'] },
      { number: 5, cells: [undefined, '007', 2.5, 3, ...Array(23).fill(undefined), 4] },
    ]);
    expect(() => book.rows('rain')).toThrow("has no sheet 'rain', only 'Sheet', 'R&D é'");
  },
);

testWith('openpyxl').each(['shared', 'inline'])(
  "XlsxWriter's results and %s strings are read",
  (kind) => {
    expect(written(XLSXWRITER, kind).rows('S')[0].cells).toEqual([
      ...['put 12a', 3, 'n07', { error: '#N/A' }, 'a\rb _x0041_', '2024-06-18T23:55:00'],
    ]);
  },
);

const rowsOf = (...xml) => new Workbook('a.xlsx', zipOf(workbookParts(...xml))).rows('S');

test('cells without a place follow each other, and a reading aid is no part of a text', () => {
  const cells = '<x:c t="s"><x:v>1</x:v></x:c><x:c/><x:c s="1"><x:v>59</x:v></x:c>';
  const strings = '<si/><si><t><![CDATA[東<京]]></t><rPh><t>トウ</t></rPh></si>';
  expect(rowsOf(`<x:row/><x:row>${cells}</x:row>`, strings)).toEqual([
    { number: 2, cells: ['東<京', undefined, '1900-02-28T00:00:00'] },
  ]);
});

test('a cell that names a string which is not there is refused with its place', () => {
  expect(() => rowsOf('<row r="4"><c r="B4" t="s"><v>9</v></c></row>')).toThrow(
    "a.xlsx#S:4: column 2 has the damaged value '9'",
  );
});

test('far-flung cells count with the empty ones before them', () => {
  expect(() => rowsOf('<row><c r="XFD1"><v>1</v></c></row>'.repeat(1300))).toThrow(
    /over the limit of 20,000,000/,
  );
});

const COMPOUND = Buffer.from('d0cf11e0a1b11ae1', 'hex');

test.each([
  [COMPOUND, /Excel 97-2003 workbook.*save it as .xlsx/],
  [Buffer.concat([COMPOUND, Buffer.from('EncryptedPackage', 'utf16le')]), /without a password/],
  [Buffer.from('id,x\n1,2\n'), /not an Excel workbook/],
  [zipOf({ 'content.xml': '<a/>' }), /not an Excel workbook/],
])('another kind of file is named as such: %#', (bytes, message) => {
  expect(() => new Workbook('a.xlsx', bytes)).toThrow(message);
});
