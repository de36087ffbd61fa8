import { expect, test } from 'vitest';
import { chain, invertsOf, levelsOf, readLayers } from '../../support/layers.js';

const FLOORS = [10, 9.5, 9, 8.5];
const INVERTS = [
  [10, 9.5],
  [9.5, 9],
  [9, 8.5],
];
const LEVELS = FLOORS.map((floor) => [floor, 12]);
const withFloors = (floor) => ({ rim: 12, invert: floor });
const withInverts = (from, to) => ({ us_invert: from, ds_invert: to });
const none = () => ({});

/** Three pipes of 100 m that fall by 1 in 200 under a level street. */
const sewer = (nodeOf, linkOf = none as (...values) => object) =>
  chain(
    FLOORS.map(nodeOf),
    INVERTS.map(([from, to], i) => ({ diameter: 300, ...linkOf(from, to, i) })),
  );

test.each([
  ['floors alone', withFloors, none],
  ['rims and depths', (floor) => ({ rim: 12, depth: 12 - floor }), none],
  ['floors and depths', (floor) => ({ Elevation: floor, MaxDepth: 12 - floor }), none],
  ['inverts on the pipes alone', () => ({ rim: 12 }), withInverts],
  ['depths at the ends', () => ({ rim: 12 }), (a, b) => ({ depth_up: 12 - a, depth_ds: 12 - b })],
  [
    'everything on the pipes',
    none,
    (a, b) => ({ START_IL: a, END_IL: b, START_GL: 12, END_GL: 12 }),
  ],
  [
    'one floor and slopes in per cent',
    (floor, i) => ({ rim: 12, invert: i === 2 ? floor : null }),
    () => ({ slope: 0.5 }),
  ],
  [
    'one invert and slopes',
    () => ({ rim: 12 }),
    (a, _, i) => ({ us_invert: i ? null : a, slope: 0.005 }),
  ],
  [
    'slopes in the unit that one pipe shows',
    () => ({ rim: 12 }),
    (a, b, i) => ({ slope: 5, ...(i ? {} : withInverts(a, b)) }),
  ],
  ['an elevation over the pipes', () => ({ elevation: 12 }), withInverts],
  ['an elevation at the pipes', (floor) => ({ elevation: floor, depth: 12 - floor }), withInverts],
  ['offsets of zero', withFloors, () => ({ InOffset: 0, OutOffset: 0 })],
  ['offsets that are levels', withFloors, (a, b) => ({ InOffset: a, OutOffset: b })],
  ['zeros for all inverts', withFloors, () => withInverts(0, 0)],
  ...[0, -1, 9999, -9999].map((blank) => [
    `${blank} for one invert`,
    withFloors,
    (a, b, i) => withInverts(i === 1 ? blank : a, b),
  ]),
  ['numbers as text', (floor) => ({ rim: '12,00', invert: String(floor).replace('.', ',') }), none],
])('%s give the same sewer, with known sections', async (_, nodeOf, linkOf) => {
  const network = await readLayers(sewer(nodeOf, linkOf));
  expect([levelsOf(network), invertsOf(network)]).toEqual([LEVELS, INVERTS]);
  expect(JSON.stringify(network.links)).not.toContain('isAssumed');
  expect(network.doubts).toBe('');
});

test('a level of zero among others near it is a level', async () => {
  const network = await readLayers(sewer((floor) => ({ rim: 2, invert: floor - 9.5 })));
  expect(invertsOf(network)).toEqual([
    [0.5, 0],
    [0, -0.5],
    [-0.5, -1],
  ]);
});

test('a zero that is far commoner than any level is none, also near sea level', async () => {
  const floors = [2, 0, 1.8, 0, 0, 1.5, 0, 1.3];
  const network = await readLayers(
    chain(
      floors.map((invert) => ({ rim: 4, invert })),
      floors.slice(1).map(() => ({ diameter: 300 })),
    ),
  );
  expect(levelsOf(network).map(([floor]) => floor)).toEqual([2, 1.9, 1.8, 1.7, 1.6, 1.5, 1.4, 1.3]);
  expect(network.warnings).toContain('Taken as no level: 0 in invert (4 rows)');
});

test('levels that are missing between known ones are interpolated, and marked', async () => {
  const network = await readLayers(sewer((floor, i) => (i === 1 ? {} : withFloors(floor))));
  expect(levelsOf(network)).toEqual(LEVELS);
  expect(network.link.l0.sections.map(({ isAssumed }) => isAssumed)).toEqual([undefined, true]);
});

test('street levels alone give no known section', async () => {
  const { links } = await readLayers(sewer(() => ({ rim: 12 })));
  expect(links.flatMap(({ sections }) => sections.map(({ isAssumed }) => isAssumed))).toEqual(
    Array(6).fill(true),
  );
});

test('a slope that is a stock value for no data is not followed', async () => {
  const layers = sewer(
    (floor, i) => ({ rim: 12, invert: i < 3 ? floor : null }),
    (_, __, i) => ({ slope: i < 2 ? 0.005 : 9.99999 }),
  );
  expect(invertsOf(await readLayers(layers))[2]).toEqual([9, 9]);
});

test.each([
  [
    'a floor of 95 for 9.5',
    { invert: 95 },
    "level far from its neighbours', taken as unknown: 'n1'",
  ],
  [
    'a street of 120 for 12',
    { rim: 120 },
    "level far from its neighbours', taken as unknown: 'n1'",
  ],
  ['a street below its pipe', { rim: 9 }, "and the street taken as unknown: 'n1'"],
  ['a floor above its street', { invert: 12.5 }, "whose level is taken as unknown: 'n1'"],
])('%s is named and mended', async (_, slip, finding) => {
  const network = await readLayers(
    sewer((floor, i) => ({ ...withFloors(floor), ...(i === 1 && slip) })),
  );
  expect(levelsOf(network)).toEqual(LEVELS);
  expect(network.doubts).toContain(finding);
});

test('a level that is odd but possible is named and kept', async () => {
  const network = await readLayers(
    sewer((floor, i) => ({ rim: i === 1 ? 22 : 12, invert: floor })),
  );
  expect(levelsOf(network)[1]).toEqual([9.5, 22]);
  expect(network.doubts).toContain("taken as it stands: 'n1'");
});

test('a steep street raises no doubt', async () => {
  const network = await readLayers(sewer((_, i) => ({ rim: 100 - 15 * i, invert: 98 - 15 * i })));
  expect(network.doubts).toBe('');
});

test('inverts that fit the floors the other way round are swapped', async () => {
  const network = await readLayers(
    sewer(withFloors, (a, b, i) => (i === 1 ? withInverts(b, a) : withInverts(a, b))),
  );
  expect(invertsOf(network)).toEqual(INVERTS);
  expect(network.doubts).toContain("so swapped: 'l1'");
});
