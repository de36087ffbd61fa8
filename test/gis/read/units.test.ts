import { expect, test } from 'vitest';
import { heightM } from '../../../src/hydraulics/profile.js';
import {
  chain,
  diametersOf,
  layerFolder,
  levelsOf,
  readLayers,
  readSource,
  row,
} from '../../support/layers.js';

const pipes = (links) => chain([{}, ...links.map(() => ({}))], links);
const sized = (...sizes) => pipes(sizes.map((diameter) => ({ diameter })));

test.each([
  ['DN200', 0.2],
  ['dn 200', 0.2],
  ['Ø300', 0.3],
  ['PVC 315', 0.315],
  ['300 mm', 0.3],
  ['40cm', 0.4],
  ['0,3 m', 0.3],
  ['12"', 0.3048],
  ['12 in', 0.3048],
  ['18-inch RCP', 0.4572],
  ["2'", 0.6096],
])('a size of %s is %f m', async (text, diameterM) => {
  expect(diametersOf(await readLayers(sized(text)))).toEqual([diameterM]);
});

test.each([
  [{ diameter: '600x900' }, 'ellipse_0.6x0.9'],
  [{ diameter: 'Ei 600/900' }, 'egg_0.6x0.9'],
  [{ diameter: '600/900', shape: 'egg' }, 'egg_0.6x0.9'],
  [{ size: '1200 × 600 mm', shape: 'box' }, 'box_1.2x0.6'],
  [{ size: '48"x24"', shape: 'box' }, 'box_1.2192x0.6096'],
])('%j is a width by a height', async (values, id) => {
  expect((await readLayers(pipes([values]))).link.l0.barrel.profile.id).toBe(id);
});

test.each(['6-8', '200-300', '<100'])('a size of %s is refused, with its place', async (text) => {
  await expect(readLayers(sized(text))).rejects.toThrow(`feature 1 ('l0'): diameter '${text}'`);
});

test.each([
  [
    [8, 12, 30],
    [0.2032, 0.3048, 0.762],
  ],
  [
    [25, 30, 50],
    [0.25, 0.3, 0.5],
  ],
  [
    [300, 0.4, 500],
    [0.3, 0.4, 0.5],
  ],
  [
    ['12"', '15"', 30],
    [0.3048, 0.381, 0.762],
  ],
])('the stock sizes %j show their unit', async (sizes, diametersM) => {
  expect(diametersOf(await readLayers(sized(...sizes)))).toEqual(diametersM);
});

const inFeet = (link) =>
  chain(
    [
      { rim: 110, invert: 100, diameter: 48 },
      { rim: 110, invert: 95 },
    ],
    [link],
  );
const LEVELS_OF_FEET = [
  [30.48, 33.528],
  [28.956, 33.528],
];

test.each([
  ['a State Plane projection', 'EPSG:2263', { diameter: 12 }, 30.48],
  ['lengths 3.28 times the drawn ones', 'EPSG:31370', { diameter: 1, length: 328.08 }, 100],
  [
    "the lengths that Esri's software measured",
    'EPSG:31370',
    { diameter: 12, Shape__Length: 328.08 },
    100,
  ],
  ['sizes in inches under deep manholes', 'EPSG:31370', { diameter: '12"' }, 100],
])('feet are known from %s', async (_, crs, link, lengthM) => {
  const network = await readSource(layerFolder(inFeet(link), crs));
  expect([levelsOf(network), diametersOf(network)]).toEqual([LEVELS_OF_FEET, [0.3048]]);
  expect(network.link.l0.lengthM).toBeCloseTo(lengthM, 0);
  expect(network.node.n0.chambers[0].areasM2[0]).toBeCloseTo(Math.PI * 0.6096 ** 2, 6);
  expect(network.warnings).toContain('Levels are read as feet, as');
});

test('pipes in inches under manholes of 2 m have levels in metres, with a doubt', async () => {
  const network = await readLayers(
    chain(
      [
        { rim: 12, invert: 10 },
        { rim: 12, invert: 9.5 },
      ],
      [{ diameter: '12"' }],
    ),
  );
  expect(levelsOf(network)).toEqual([
    [10, 12],
    [9.5, 12],
  ]);
  expect(network.doubts).toContain('Levels are read as metres, though the pipes are in inches');
});

test('the config overrules the evidence', async () => {
  const network = await readLayers(inFeet({ diameter: '12"' }), { units: { level: 'm' } });
  expect(levelsOf(network)[0]).toEqual([100, 110]);
});

test('a map that may be in feet needs its projection', async () => {
  const { doubts } = await readSource(layerFolder(inFeet({ diameter: '12"', length: 100 }), null));
  expect(doubts).toContain('If it is in feet like the levels');
});

test('links without lines measure their stated length against their nodes', async () => {
  const { nodes } = inFeet({});
  const network = await readLayers({
    nodes,
    pipes: [row({ from: 'n0', to: 'n1', length: '328,08', size: '12' })],
  });
  expect([levelsOf(network), diametersOf(network)]).toEqual([LEVELS_OF_FEET, [0.3048]]);
});

test.each([20, 20_000, 0.02])(
  'a pipe of %f among 200s is named, and given their size',
  async (slip) => {
    const network = await readLayers(sized(200, slip, 200));
    expect(diametersOf(network)).toEqual([0.2, 0.2, 0.2]);
    expect(network.doubts).toContain("taken as of unknown size: 'l1'");
  },
);

test('a storage sewer among small pipes is named and kept', async () => {
  const { link, doubts } = await readLayers(sized(200, 2000, 200));
  expect(heightM(link.l1.barrel.profile)).toBe(2);
  expect(doubts).toContain("taken as stated: 'l1'");
});

test('one odd length gives way to the drawing, where the others agree with it', async () => {
  const { link, doubts } = await readLayers(
    pipes([101, 99, 1000, 100].map((length) => ({ length }))),
  );
  expect([link.l0.lengthM, link.l2.lengthM]).toEqual([101, 100]);
  expect(doubts).toContain("given the drawn one: 'l2'");
});

test('the lengths of a sketch are kept, with a doubt', async () => {
  const { link, doubts } = await readLayers(pipes([500, 20, 700].map((length) => ({ length }))));
  expect(link.l1.lengthM).toBe(20);
  expect(doubts).toContain("taken as stated: 'l0', 'l1', 'l2'");
});

test.each([
  [
    { capacity: 5 },
    0.005,
    "read as l/s, since the pipes could not carry as many m³/s (units.flow in --config): 'l1'",
  ],
  [{ capacity_m3_s: 5 }, 5, 'more capacity than the pipes could carry'],
  [{ capacity: 0.05 }, 0.05, /^$/],
])('a pump with %j behind a 300 mm pipe passes %f m³/s', async (values, flowM3PerS, doubt) => {
  const { link, doubts } = await readLayers(
    pipes([{ diameter: 300 }, { type: 'pump', ...values }]),
  );
  expect(link.l1.structures[0].capacityM3PerS).toBeCloseTo(flowM3PerS, 9);
  expect(doubts).toMatch(doubt);
});
