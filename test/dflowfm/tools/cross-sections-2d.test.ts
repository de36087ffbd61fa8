import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpolate } from '../../../src/base/numbers.js';
import { flowingCells } from '../../../src/dflowfm/tools/profiles/conveyance.js';
import { keptByVisvalingam } from '../../../src/dflowfm/tools/profiles/visvalingam.js';
import { encodeNetcdf } from '../../../src/formats/netcdf/writer.js';
import { wetSection } from '../../../src/hydraulics/profile.js';
import { build, deriveCrossSections } from '../../../src/index.js';
import { draincast } from '../../support/cli.js';
import { fileWith, folderWith } from '../../support/files.js';
import { referenceData, runPython, testWith } from '../../support/needs.js';
import { flowFmFolder, loadNetwork, outfall, pipe } from '../../support/networks.js';

const CELL_M = 10;
const COLUMNS = 20;
const LOCATIONS = fileWith('locations.xyz', '50,5,upper,100\n150,5,lower,100\n');
/** The water rises from 0.5 to 4 m. */
const LEVELS_M = Array.from({ length: 36 }, (_, step) => 0.5 + step / 10);

/** A straight reach of 200 m. Each strip along it is 10 m wide, with a bed, a speed, and perhaps a level of its own. */
function mapOf(strips, slope = 0, levelsM = LEVELS_M) {
  const cells = strips.flatMap((strip, row) =>
    Array.from({ length: COLUMNS }, (_, column) => ({
      ...strip,
      x: CELL_M * (column + 0.5),
      y: CELL_M * (row + 0.5),
    })),
  );
  const depthOf = ({ bedM, levelAt = (levelM) => levelM }, levelM) =>
    Math.max(0, levelAt(levelM) - bedM);
  const fixed = (name, valueOf) => ({
    name: `mesh2d_${name}`,
    type: 'double',
    dimensions: ['face'],
    values: cells.map(valueOf),
  });
  const inTime = (name, valueOf) => ({
    name: `mesh2d_${name}`,
    type: 'double',
    dimensions: ['time', 'face'],
    values: levelsM.flatMap((levelM, step) =>
      cells.map((cell) =>
        valueOf({ ...cell, speed: step < cell.restSteps ? 0 : cell.speed }, depthOf(cell, levelM)),
      ),
    ),
  });
  const variables = [
    fixed('face_x', ({ x }) => x),
    fixed('face_y', ({ y }) => y),
    fixed('flowelem_ba', () => CELL_M ** 2),
    inTime('s1', ({ bedM, x }, depthM) => bedM + depthM - slope * x),
    inTime('waterdepth', (_, depthM) => depthM),
    inTime('ucx', ({ speed }, depthM) => (depthM > 0 ? 0.6 * speed : 0)),
    inTime('ucy', ({ speed }, depthM) => (depthM > 0 ? -0.8 * speed : 0)),
  ];
  return fileWith(
    'a_map.nc',
    encodeNetcdf({ dimensions: { time: levelsM.length, face: cells.length }, variables }),
  );
}

const CHANNEL = [
  { bedM: 0, speed: 1 },
  { bedM: 0, speed: 1 },
];
const upperOf = async (strips, options) =>
  (await deriveCrossSections(mapOf(strips), LOCATIONS, options)).crossSections[0];
const widthsAt = ({ levelsM, totalWidthsM, flowWidthsM }, ...at) =>
  at.map((levelM) =>
    [totalWidthsM, flowWidthsM].map((widthsM) => +interpolate(levelsM, widthsM, levelM).toFixed(2)),
  );
const volumeAt = (section, levelM) =>
  section.lengthM *
  wetSection({ shape: 'table', ...section }, levelM - section.levelsM[0]).totalAreaM2;

test('a floodplain widens the profile at its own level, also on a slope', async () => {
  const strips = [...CHANNEL, ...Array(3).fill({ bedM: 2.05, speed: 0.2 })];
  const section = await upperOf(strips);
  expect(section).toMatchObject({
    levelsM: [0, 2.0499, 2.05, 4],
    totalWidthsM: [20, 20, 50, 50],
    flowWidthsM: [20, 20, 50, 50],
  });
  expect(section.volume2dM3).toBeCloseTo(100 * (20 * 4 + 30 * 1.95));

  const { crossSections } = await deriveCrossSections(mapOf(strips, 0.002), LOCATIONS);
  expect(crossSections.map(({ levelsM }) => levelsM)).toEqual([
    [-0.09, 1.9599, 1.96, 3.91],
    [-0.29, 1.7599, 1.76, 3.71],
  ]);
});

test('a harbour stores without flowing', async () => {
  const strips = [...CHANNEL, ...Array(4).fill({ bedM: 0, speed: 0.005 })];
  expect(widthsAt(await upperOf(strips), 0.2, 3.9)).toEqual([
    [60, 20],
    [60, 20],
  ]);
  expect(widthsAt(await upperOf(strips, { speedShare: 0.001 }), 3.9)).toEqual([[60, 60]]);
  expect(widthsAt(await upperOf(strips, { minSpeedMPerS: 0.001 }), 3.9)).toEqual([[60, 60]]);
});

test('a lake joins once it rises, and what it held at first is left out', async () => {
  const lake = { bedM: -1, speed: 0, levelAt: (levelM) => Math.max(levelM, 2.5) };
  const section = await upperOf([...CHANNEL, lake, lake, lake]);
  expect(widthsAt(section, 0.1, 2.4, 2.6, 4)).toEqual([
    [20, 20],
    [20, 20],
    [50, 20],
    [50, 20],
  ]);
  expect(section.levelsM[0]).toBe(0);
  expect(section.lakeAreaM2).toBe(3000);
  expect(section.volume2dM3).toBeCloseTo(100 * (20 * 4 + 30 * 1.5));

  const still = await upperOf([...CHANNEL, { ...lake, levelAt: (levelM) => 6 + levelM / 200 }]);
  expect([widthsAt(still, 4), still.volume2dM3]).toEqual([[[20, 20]], 8000]);
});

test.each([
  ['rises slowly at first', Array.from({ length: 201 }, (_, step) => 1 + 3 * (step / 200) ** 2)],
  ['stands still at first', [...Array(20).fill(0.5), ...LEVELS_M]],
  ['drains dry in the end', [...LEVELS_M, 2, 0]],
])('a channel keeps its bed in a run that %s', async (_, levelsM) => {
  const { crossSections } = await deriveCrossSections(mapOf(CHANNEL, 0, levelsM), LOCATIONS);
  expect(crossSections[0]).toMatchObject({
    levelsM: [0, 4],
    totalWidthsM: [20, 20],
    lakeAreaM2: 0,
  });
});

test('a channel that a chosen step makes a lake gets a warning', async () => {
  const map = mapOf(CHANNEL, 0, [0.5, ...LEVELS_M]);
  const { warnings } = await deriveCrossSections(map, LOCATIONS, { lakeStep: 1, branch: 'b' });
  expect(warnings[0]).toContain("The water at 'upper' is taken as a lake");
});

test('a channel that starts at rest flows from its bed', async () => {
  const strips = CHANNEL.map((strip) => ({ ...strip, restSteps: 1 }));
  expect((await upperOf(strips)).flowWidthsM).toEqual([20, 20]);
});

test('land behind a bank counts from the crest, with all its volume', async () => {
  const polder = { bedM: 1, speed: 0, levelAt: (levelM) => (levelM > 2.55 ? levelM : 0) };
  const section = await upperOf([...CHANNEL, polder]);
  expect(widthsAt(section, 2.4, 3.5)).toEqual([
    [20, 20],
    [30, 20],
  ]);
  expect(volumeAt(section, 3.5) / (100 * (20 * 3.5 + 10 * 2.5))).toBeCloseTo(1, 3);
});

test('any bed is reduced to the most points, keeps its volume, and flows over no more than its width', async () => {
  const strip = fc.record({
    bedM: fc.nat(350).map((cm) => cm / 100),
    speed: fc.constantFrom(0, 0.5),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(strip, { minLength: 30, maxLength: 60 }), async (strips) => {
      const all = [...CHANNEL, ...strips];
      const section = await upperOf(all);
      const { levelsM, totalWidthsM, flowWidthsM } = section;
      expect(levelsM.length).toBeLessThanOrEqual(20);
      expect(
        levelsM.every(
          (levelM, i) => !(levelM <= levelsM[i - 1]) && flowWidthsM[i] <= totalWidthsM[i],
        ),
      ).toBe(true);
      const trueM3 = all.reduce((total, { bedM }) => total + 1000 * (4 - bedM), 0);
      expect(Math.abs(volumeAt(section, 4) / trueM3 - 1)).toBeLessThan(0.02);
    }),
    { numRuns: 12 },
  );
});

test('Visvalingam-Whyatt drops the smallest triangle first, and never an end', () => {
  const [xs, ys] = [
    [0, 1, 2, 3, 4, 5],
    [0, 1, 2, 3.1, 9, 9],
  ];
  expect([6, 4, 3, 2].map((most) => keptByVisvalingam(xs, [ys], most))).toEqual([
    [0, 2, 3, 4, 5],
    [0, 3, 4, 5],
    [0, 3, 5],
    [0, 5],
  ]);
});

test('either threshold makes a cell flow; the legacy variant smooths, and wants both', () => {
  const rule = { minSpeedMPerS: 0.5, speedShare: 0.1 };
  const flows = (speeds, method) =>
    flowingCells(Float64Array.from(speeds), { ...rule, method })
      .map(Number)
      .join('');
  expect(flows([1, 2, 3, 0.21, 0.19, 0], 'fastest')).toBe('111100');
  expect(flows([10, 20, 30, 0.6, 0.4], 'fastest')).toBe('11110');
  // The one fast cell, the 11th, is among the ten around cells 7 to 16.
  expect(flows(Array(20).fill(0).with(10, 6), 'legacy')).toBe('00000011111111110000');
  expect(flows(Array(20).fill(0.4), 'legacy')).toBe('0'.repeat(20));
});

for (const [name, widthM] of [
  ['rectangle-2d', 150],
  ['compound-2d', 50],
]) {
  testWith('data', 'netCDF4')(
    `${name}: each profile holds the volume that netCDF4 finds in its cells`,
    async () => {
      const [map, locations] = ['FlowFM_map.nc', 'cross_section_locations.xyz'].map((file) =>
        referenceData(`dflowfm/outputs/${name}/${file}`),
      );
      const script = `
import json, sys, netCDF4, numpy
file, places = netCDF4.Dataset(sys.argv[1]), numpy.loadtxt(sys.argv[2], delimiter=',')
x, y, area, depth = (file['mesh2d_' + name][:] for name in ['face_x', 'face_y', 'flowelem_ba', 'waterdepth'])
nearest = numpy.hypot(x[:, None] - places[:, 0], y[:, None] - places[:, 1]).argmin(axis=1)
print(json.dumps(numpy.bincount(nearest, area * depth[-1]).tolist()))`;
      const volumesM3 = JSON.parse(runPython('netCDF4', script, map, locations));
      const { crossSections } = await deriveCrossSections(map, locations);
      expect(crossSections).toHaveLength(7);
      crossSections.forEach((section, i) => {
        expect(Math.abs(volumeAt(section, Infinity) / volumesM3[i] - 1)).toBeLessThan(0.02);
        expect([section.totalWidthsM.at(-1), section.flowWidthsM.at(-1)]).toEqual([widthM, widthM]);
      });
    },
  );
}

test("the command writes files that build reads, on the branches of the model's own net file", async () => {
  const model = flowFmFolder({
    nodes: [{ id: 'a', x: 0, y: 5 }, { id: 'b', x: 100, y: 5 }, outfall('c', 200, 5)],
    links: [pipe('a', 'b', 0, 0), pipe('b', 'c', 0, 0)],
  });
  const folder = join(model, 'dflowfm');
  const netFile = /netFile\s*=\s*(\S+)/i.exec(readFileSync(join(folder, 'm.mdu'), 'utf8'))[1];
  const args = [
    'dflowfm',
    'cross-sections',
    mapOf(CHANNEL),
    '--locations',
    LOCATIONS,
    '--out',
    folder,
    '--network',
    join(folder, netFile),
  ];
  expect(draincast(...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('give --force'),
  });
  expect(draincast(...args, '--force').stdout).toMatch(
    /upper +0.00 +4.00 +20.0 +20.0 +8,000 +8,000/,
  );

  const root = folderWith();
  const { summary } = await build(join(model, 'dimr_config.xml'), root);
  expect(summary.storageM3).toBeCloseTo(16_000);
  expect(
    loadNetwork(root).links.map(({ sections: [{ chainageM, profile }] }) => [
      profile.id,
      chainageM,
    ]),
  ).toEqual([
    ['upper', 50],
    ['lower', 50],
  ]);
});

test.each([
  [
    'name,x,y,length,branch,offset\n007,50,5,100,main,12.5\n',
    { id: '007', lengthM: 100, branchId: 'main', chainageM: 12.5 },
  ],
  [
    'Locations\nID;X;Y\na;50,0;5\nb;150,0;5\n',
    { id: 'a', lengthM: 100, branchId: 'channel', chainageM: 0 },
  ],
  ['# x y\n50 5 a 200\n', { id: 'a', lengthM: 200 }],
])('locations may be written as %j', async (text, expected) => {
  expect(
    (await deriveCrossSections(mapOf(CHANNEL), fileWith('l.csv', text))).crossSections[0],
  ).toMatchObject(expected);
});

test.each([
  ['50,5,a,100\n150,5,a,100\n', "l.csv:2: the id 'a' is used twice"],
  ['50,5,a,-1\n', "l.csv:1: '-1' is no length"],
  ['50,5\n', 'give the length'],
  ['10,5,a\n190,5,c\n100,5,b\n', "turns back at 'c'"],
  ['155000,463000,a,100\n', 'lies far outside the map'],
])('the locations %j are refused', async (text, message) => {
  await expect(deriveCrossSections(mapOf(CHANNEL), fileWith('l.csv', text))).rejects.toThrow(
    message,
  );
});
