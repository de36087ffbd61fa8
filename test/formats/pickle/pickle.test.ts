import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asNumber, asNumbers, asText, asTexts } from '../../../src/formats/pickle/numpy.js';
import { readPickle } from '../../../src/formats/pickle/read.js';
import { InputError } from '../../../src/index.js';
import { fileWith, folderWith } from '../../support/files.js';
import { runPython, testWith } from '../../support/needs.js';

function pickled(expression, protocol) {
  const path = join(folderWith(), 'f.pickle');
  runPython(
    'networkx',
    `import collections, pickle, sys, numpy as np\npickle.dump(${expression}, open(sys.argv[1], 'wb'), ${protocol})`,
    path,
  );
  return path;
}

const SAMPLE = `{
  'numbers': [0, 255, 256, -1, 2**40, -2**40, 1.5, True, np.float64(0.1), np.float32(-2.5), np.int64(-3), np.uint8(200), '4.5', None],
  'texts': ('é€', np.str_('007'), 12, 'x' * 300),
  'array': np.array([1.25, -2.0]),
  'ordered': collections.OrderedDict(a=1, b={'deep': 2}),
  'rows': {str(i): {'v': i / 2, 'at': (i, -i)} if i % 3 else {'at': (i, -i)} for i in range(2500)},
}`;

testWith('networkx').each([2, 3, 4, 5])("reads Python's protocol %i", (protocol) => {
  const root = readPickle(pickled(SAMPLE, protocol));
  expect(root.get('numbers').items.map(asNumber)).toEqual([
    0,
    255,
    256,
    -1,
    2 ** 40,
    -(2 ** 40),
    1.5,
    1,
    0.1,
    -2.5,
    -3,
    200,
    4.5,
    NaN,
  ]);
  expect(asTexts(root.get('texts'))).toEqual(['é€', '007', '12', 'x'.repeat(300)]);
  expect(asNumbers(root.get('array'))).toEqual([1.25, -2]);
  expect(root.get('ordered', 'b', 'deep').number).toBe(2);
  expect(root.get('absent', 'deeper').type).toBe('nothing');

  const rows = root.get('rows');
  const indices = Array.from({ length: 2500 }, (_, i) => i);
  expect(rows.keys().texts(asText)).toEqual(indices.map(String));
  expect([...rows.values().get('v').numbers(asNumber)]).toEqual(
    indices.map((i) => (i % 3 ? i / 2 : NaN)),
  );
  expect([...rows.values().get('at').item(1).numbers(asNumber)]).toEqual(indices.map((i) => 0 - i));
});

test('a call in a pickle is described, and never made', () => {
  const marker = join(folderWith(), 'marker');
  const command = `touch ${marker}`;
  const bytes = Buffer.from(
    `\x80\x02cos\nsystem\nX${String.fromCharCode(command.length)}\0\0\0${command}\x85R.`,
    'latin1',
  );
  const value = readPickle(fileWith('f.pickle', bytes));
  expect([value.makerName, value.args[0].text]).toEqual(['system', command]);
  expect(existsSync(marker)).toBe(false);
});

testWith('networkx')('a damaged pickle is read or refused, never a crash', () => {
  const whole = readFileSync(pickled(SAMPLE.replace('2500', '5'), 2));
  let refusals = 0;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 }),
      (changes) => {
        const bytes = Buffer.from(whole);
        for (const [at, byte] of changes) bytes[at] = byte;
        try {
          const root = readPickle(fileWith('f.pickle', bytes));
          root.get('numbers').items.map(asNumber);
          root.get('rows').values().get('at').item(0).texts(asText);
          asNumbers(root.get('array'));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          refusals++;
        }
      },
    ),
    { numRuns: 400 },
  );
  expect(refusals).toBeGreaterThan(50);
});
