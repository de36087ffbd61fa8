import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/index.js';
import { Attributes } from '../../../src/study/operations/attributes.js';
import { compileQuery } from '../../../src/study/operations/query.js';

const EDGES = [
  { id: '007', structureType: 'weir', capacityM3PerS: 0.5, lengthM: 1 },
  { id: '7', structureType: 'weir', capacityM3PerS: 0.05, lengthM: 2, hasFlapGate: true },
  { id: 'p', capacityM3PerS: 0.2, lengthM: 30, properties: { 'built in': 1960, owner: "'t Gooi" } },
  { id: 'q', lengthM: 40 },
];
const select = (query) =>
  EDGES.filter(compileQuery(query, new Attributes('edge', EDGES))).map(({ id }) => id);

test.each([
  ["structuretype == 'weir' and capacity > 0.1", ['007']],
  ['STRUCTURE_TYPE = "weir" & ~hasFlapGate', ['007']],
  ['length < 2 or length > 20 and capacity > 0', ['007', 'p']],
  ['(length < 2 or length > 20) and capacity < 0.3', ['p']],
  ['not length == 1', ['7', 'p', 'q']],
  ['1 < length <= 30', ['7', 'p']],
  ['length - 10 - 2 * 5 == 1e1', ['p']],
  ['-length > -1.5', ['007']],
  ["id in ['p', 'q']", ['p', 'q']],
  ['length not in (1, 2, 30)', ['q']],
  ['id == 007', ['007']],
  ['id == 7', ['7']],
  ['capacity == null', ['q']],
  ['capacity < 1', ['007', '7', 'p']],
  ["structuretype != 'weir'", ['p', 'q']],
  ['`built in` < 1970 and owner == "\'t Gooi"', ['p']],
  ['headloss > 0', []],
])('%s', (query, ids) => {
  expect(select(query)).toEqual(ids);
});

test.each([
  ['diameter > 1', /No edge has the attribute 'diameter'; they have .*capacityM3PerS.*owner/],
  ['constructor', /No edge has the attribute/],
  ['process.exit(1)', /cannot read '.exit/],
  ['length >', /character 9: expected an attribute or a value, and found the end/],
  ['length 3', /expected an operator/],
  ['', /found the end/],
  ['structuretype > 3', /uses the text 'weir' as a number/],
  [`${'('.repeat(10_000)}1`, /levels of nesting/],
])('a bad query is refused: %#', (query, message) => {
  expect(() => select(query)).toThrow(message);
});

test('any string of tokens either selects or is refused as bad input', () => {
  const token = fc.constantFrom(
    ...`length id ( ) [ ] , and or not in == < - * 1 'a' ' null`.split(' '),
  );
  fc.assert(
    fc.property(fc.array(token), (tokens) => {
      try {
        expect(select(tokens.join(' ')).length).toBeLessThanOrEqual(EDGES.length);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
  );
});
