import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeAtomically } from '../../../src/base/atomic.js';
import { csvCell, csvCells } from '../../../src/formats/tables/csv-cells.js';
import { CsvReader } from '../../../src/formats/tables/csv.js';
import { readNumberTable } from '../../../src/formats/tables/number-table.js';
import { printRows } from '../../../src/formats/tables/print-rows.js';
import { fileWith, folderWith } from '../../support/files.js';

function printed(rowCount, pieces) {
  let text = '';
  printRows((bytes) => (text += Buffer.from(bytes).toString()), rowCount, pieces);
  return text;
}

test('prints numbers to within half of the last decimal', () => {
  fc.assert(
    fc.property(
      fc.array(fc.double({ min: -1e9, max: 1e9, noNaN: true }), { minLength: 1 }),
      fc.nat(9),
      (values, decimals) => {
        const lines = printed(values.length, [
          { numbers: Float64Array.from(values), decimals },
          '\n',
        ]).split('\n');
        values.forEach((value, i) => {
          expect(lines[i]).toMatch(/^(?!-0$)-?\d+(\.\d*[1-9])?$/);
          expect(Math.abs(Number(lines[i]) - value)).toBeLessThanOrEqual(
            0.5000001 * 10 ** -decimals + 1e-15 * Math.abs(value),
          );
        });
      },
    ),
  );
});

test('prints carries, gaps, long texts and many blocks', () => {
  expect(
    printed(4, [
      { numbers: Float64Array.of(0.99996, 0.05, NaN, -12), decimals: 4, missing: '-' },
      ' ',
    ]),
  ).toBe('1 0.05 - -12 ');
  const texts = Array.from({ length: 3000 }, (_, i) => 'é'.repeat(i % 700));
  const codes = Uint8Array.from(texts, (_, i) => i % 2);
  expect(printed(3000, [{ texts }, { texts: ['a', 'b'], codes }])).toBe(
    texts.map((text, i) => text + 'ab'[i % 2]).join(''),
  );
});

test('the fast number reader agrees with JavaScript', () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^\\d{1,${most}}$`));
  const cell = fc
    .tuple(digits(6), fc.option(digits(30)))
    .map(([whole, part]) => (part ? `${whole}.${part}` : whole));
  fc.assert(
    fc.property(fc.array(cell, { minLength: 1, maxLength: 8 }), (cells) => {
      const csv = CsvReader.withColumns(
        fileWith('t.csv', `id,${cells.map((_, i) => `c${i}`)}\nrow,${cells}`),
        'id',
      );
      readNumberTable(csv, Infinity, (i) => csv.number(i)).values.forEach((value, i) => {
        if (cells[i].length <= 15) expect(value).toBe(Number(cells[i]));
        else expect(Math.abs(value - Number(cells[i]))).toBeLessThanOrEqual(4e-16 * value);
      });
    }),
  );
});

test('any id is written so that it is no formula, and reads back the same', () => {
  const id = fc
    .string({ unit: fc.constantFrom(...'=+-@\'",;\n a1é'), minLength: 1 })
    .filter((text) => text === text.trim());
  fc.assert(
    fc.property(id, (text) => {
      expect(csvCells(['x', text])).toEqual(['x', csvCell(text)]);
      expect(csvCell(text)).not.toMatch(/^"?([=+@]|-(?!\d+$))/);
      const csv = CsvReader.withColumns(fileWith('t.csv', `id,v\n${csvCell(text)},1\n`), 'id');
      expect([csv.next(), csv.text(0), csv.number(1)]).toEqual([true, text, 1]);
    }),
    { numRuns: 300 },
  );
});

test('a failure while writing leaves the old files, and nothing else', () => {
  const folder = folderWith({ a: 'old a', b: 'old b' });
  const failing = (write) => {
    write('half');
    throw new Error('disk full');
  };
  expect(() =>
    writeAtomically([
      [join(folder, 'a'), 'new a'],
      [join(folder, 'b'), failing],
    ]),
  ).toThrow('disk full');
  expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
    'old a',
    'old b',
  ]);
});
