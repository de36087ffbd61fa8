import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Faults } from '../../../src/base/errors.js';
import { Fields } from '../../../src/formats/deltares/fields.js';
import { iniSection, parseIni, readIni, serializeIni } from '../../../src/formats/deltares/ini.js';
import { filesUnder } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';

const withoutLines = (document) =>
  JSON.parse(JSON.stringify(document, (key, value) => (key === 'line' ? undefined : value)));
const fieldsOf = (text, faults = new Faults()) =>
  new Fields('f.ini', parseIni(text, 'f.ini').sections[0], faults);

test('keeps comments, repeated sections, key-only lines and data blocks', () => {
  const text =
    '# head\n[A] # why\n* note\nflag\nk = v # said\n[A]\nunit = m\n0 1.5\nM2 0.3 # tide\n';
  expect(withoutLines(parseIni(text, 'f'))).toEqual({
    preamble: [{ kind: 'comment', text: '# head' }],
    sections: [
      {
        name: 'A',
        comment: 'why',
        entries: [
          { kind: 'comment', text: '* note' },
          { kind: 'property', key: 'flag' },
          { kind: 'property', key: 'k', value: 'v', comment: 'said' },
        ],
      },
      {
        name: 'A',
        entries: [
          { kind: 'property', key: 'unit', value: 'm' },
          { kind: 'data', fields: ['0', '1.5'] },
          { kind: 'data', fields: ['M2', '0.3'], comment: 'tide' },
        ],
      },
    ],
  });
});

test.each([
  ['id = #T1#', 'T1'],
  ['id = #St Helier#  # a port', 'St Helier'],
  ['id = # structures.ini', undefined],
  ['id = # old # older', undefined],
  ['id = #a#;#b#', 'a;b'],
  ['ID=0D05256', '0D05256'],
  ['id = a \\ # first\n  b \\\n c', 'a b c'],
  ['id = c:\\runs\\\\\nother = 1', 'c:\\runs\\\\'],
])('reads %j as %j', (line, value) => {
  expect(fieldsOf(`[S]\n${line}\n`).optionalText('id')).toBe(value);
});

test('reads Fortran exponents, and lists that run on over lines', () => {
  expect(fieldsOf('[S]\nv = 0.7d0 1.d-4\n -2D+2 .5\n').numbers('V')).toEqual([
    0.7, 1e-4, -200, 0.5,
  ]);
});

test('names the line and object of every bad value', () => {
  const faults = new Faults();
  const fields = fieldsOf('[Pump]\nid = P1\ncapacity = 1,5\nlevels = 1 2\nopen = maybe\n', faults);
  fields.number('capacity');
  fields.numbers('levels', 3);
  fields.flag('open', true);
  fields.text('branchId');
  expect(() => faults.throwIfAny()).toThrow(
    expect.objectContaining({
      faults: [
        "f.ini:3: [Pump] 'P1': capacity '1,5' is not a number",
        "f.ini:4: [Pump] 'P1': levels has 2 values, and should have 3",
        "f.ini:5: [Pump] 'P1': open 'maybe' is neither true nor false",
        "f.ini:1: [Pump] 'P1': branchId is missing",
      ],
    }),
  );
});

test('writes with the indentation and float format asked for', () => {
  const section = iniSection('S', { id: 'x', levels: [1, 2.5], unset: undefined });
  section.entries.push({ kind: 'data', fields: [0.125] });
  const style = { propertyIndent: 2, dataIndent: 5, formatFloat: (value) => value.toFixed(2) };
  expect(serializeIni({ preamble: [], sections: [section] }, style)).toBe(
    '[S]\n  id     = x\n  levels = 1.00 2.50\n     0.13\n',
  );
});

test('any value that can be written reads back the same', () => {
  fc.assert(
    fc.property(
      fc.string().filter((text) => !text.includes('#') && text === text.trim()),
      (value) => {
        const text = serializeIni({
          preamble: [],
          sections: [iniSection('S', { key: value, next: '1' })],
        });
        expect(parseIni(text, 'f').sections[0].entries.map((entry) => entry.value)).toEqual([
          value,
          '1',
        ]);
      },
    ),
    { examples: [['c:\\folder\\']] },
  );
});

testWith('data')('every real file survives read, write, read', () => {
  const folder = referenceData('');
  const names = filesUnder(folder).filter((name) =>
    /\.(ini|mdu|ext|bc|gui|withstructures)$/i.test(name),
  );
  expect(names.length).toBeGreaterThan(90);
  for (const name of names) {
    const document = readIni(join(folder, name));
    expect(JSON.stringify(withoutLines(parseIni(serializeIni(document), name))), name).toBe(
      JSON.stringify(withoutLines(document)),
    );
  }
});
