import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boundaryLevel, build } from '../../../src/index.js';
import { draincast } from '../../support/cli.js';
import { edit, fileWith, folderWith, writeFiles } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { builtRoot, flowFmFolder, loadNetwork, street } from '../../support/networks.js';

const FLOW = { manning: 0.03, slope: 0.001 };
/** A bed of 4 m with banks of 1 in 2, surveyed at an angle to the axes. */
const TRAPEZOID = '0 0 13\n3.6 4.8 10\n6 8 10\n9.6 12.8 13\n';

testWith('data')("CoRD's section gives 1777.344 m", () => {
  const geometry = referenceData('dflowfm/files/cord/DBC_geometry.xyz');
  const flags = ['--discharge', '89.55', '--manning', '0.04', '--slope', '0.001', '--json'];
  const level = JSON.parse(draincast('dflowfm', 'boundary', geometry, ...flags).stdout);
  expect(level.waterLevelM).toBeCloseTo(1777.344, 3);
  expect(level.dischargeM3PerS - 89.55).toBe(level.errorM3PerS);
  expect(Math.abs(level.errorM3PerS)).toBeLessThan(1e-9);
});

test("a trapezoid has the depth of Manning's formula", () => {
  const path = fileWith('a.xyz', TRAPEZOID);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 299 }), (depthCm) => {
      const h = depthCm / 100;
      const [A, P] = [(4 + 2 * h) * h, 4 + 2 * h * Math.sqrt(5)];
      const dischargeM3PerS =
        (A ** (5 / 3) / P ** (2 / 3)) * (Math.sqrt(FLOW.slope) / FLOW.manning);
      expect(boundaryLevel(path, { ...FLOW, dischargeM3PerS }).waterLevelM).toBeCloseTo(10 + h, 9);
    }),
  );
});

test('water stays in the channel while it can, and land behind a dike does not count', () => {
  const levelIn = (text, dischargeM3PerS) =>
    boundaryLevel(fileWith('a.xyz', text), { ...FLOW, dischargeM3PerS }).waterLevelM;
  const channel = '0 3\n6 0\n10 0\n16 3\n';
  expect(levelIn(`-501 5\n-500 3\n${channel}17 5\n`, 40)).toBeCloseTo(levelIn(channel, 40), 9);
  expect(levelIn(`-90 1\n-5 1\n${channel}`, 40)).toBeCloseTo(levelIn(channel, 40), 9);
});

test.each([
  'X,Y,Z\n0,0,13\n3.6,4.8,10\n6,8,10\n9.6,12.8,13',
  'Section 12\n\nz;id;x;y\n13;a;0;0\n10;b;3,6;4,8\n10;c;6;8\n13;d;9,6;12,8\n',
  '0\t0\t13\n3,6\t4,8\t10\n6\t8\t10\n9,6\t12,8\t13\n',
  'distance,z,n\n0,13,0.1\n6,10,0.03\n10,10,0.03\n16,13,0.1\n',
  '# survey\n0 0 13\n3,6 4,8 10\n6 8 10\n9,6 12,8 13\n',
])('a survey may be written as %j', (text) => {
  const levels = [text, TRAPEZOID].map(
    (own) => boundaryLevel(fileWith('a.xyz', own), { ...FLOW, dischargeM3PerS: 5 }).waterLevelM,
  );
  expect(levels[0]).toBeCloseTo(levels[1], 12);
});

test.each([
  [TRAPEZOID, '500', 'cannot hold 500 m³/s: at its lower bank, 13.000 m, it carries 45.4'],
  [TRAPEZOID.replace('6 8 10', '6 8 ten'), '5', "a.xyz:3: expected 3 numbers, not '6 8 ten'"],
  ['0 0 1\n1 1 1\n', '5', 'at least three points'],
  ['', '5', 'the file is empty'],
  ['0 0 5\n10 0 0\n1 0 0\n11 0 5\n', '5', 'a.xyz:3: the section turns back'],
  ['0 5\n0 0\n5 -999\n10 5\n', '5', 'a.xyz:3: -999 stands for no data'],
  ['4 52 5\n4.0001 52 0\n4.001 52 5\n', '5', 'in metres, not degrees'],
  ['0 1\n1 -0.5\n2 3\n5 3\n6 0\n26 0\n27 3\n', '20', 'Only the part from 0 to 2 m counts'],
])('%j with %s m³/s is refused', (text, discharge, message) => {
  const result = draincast(
    'dflowfm',
    'boundary',
    fileWith('a.xyz', text),
    '--discharge',
    discharge,
    '--manning',
    '0.03',
    '--slope',
    '0.001',
  );
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('a ditch that is deeper than the river beside it gets a warning', () => {
  const path = fileWith('a.xyz', '0 0.8\n1 -0.2\n2 0.8\n4 3\n6 3\n8 0\n28 0\n30 3\n');
  const { warnings } = boundaryLevel(path, { ...FLOW, dischargeM3PerS: 0.3 });
  expect(warnings).toEqual([expect.stringContaining('Only the part from 0 to 4 m counts')]);
});

const levelOfOutfall = (root) =>
  loadNetwork(root).nodes.find(({ id }) => id === 'out').outlet.waterLevelM;
const write = (out, name) =>
  boundaryLevel(fileWith('a.xyz', '0 3\n6 0\n10 0\n16 3\n'), {
    ...FLOW,
    dischargeM3PerS: 5,
    out,
    name,
  }).waterLevelM;

test("build takes the level as an outfall's, from either file or as a number", async () => {
  for (const name of ['level.bc', 'level.cmp']) {
    const [path, root] = [join(folderWith(), name), folderWith()];
    const levelM = write(path);
    expect(
      draincast('build', flowFmFolder(street()), '--out', root, '--outfall-level', `out=${path}`)
        .status,
    ).toBe(0);
    expect(levelOfOutfall(root)).toBeCloseTo(levelM, 4);
  }
  const config = fileWith('build.yaml', 'outfallLevels:\n  out: -0.25\n');
  expect(levelOfOutfall(await builtRoot(street(), { config }))).toBe(-0.25);
  await expect(builtRoot(street(), { outfallLevels: { nowhere: 1 } })).rejects.toThrow(
    "no node 'nowhere'",
  );
});

test('a model may refer to the files itself, in the new way or the old', async () => {
  const network = street();
  for (const node of network.nodes) delete node.catchments;
  const [folder, root] = [join(flowFmFolder(network), 'dflowfm'), folderWith()];
  const levelM = write(join(folder, 'river.bc'), 'out');
  write(join(folder, 'edge_0001.cmp'));
  writeFiles(folder, {
    'new.ext': '[Boundary]\nquantity=waterlevelbnd\nnodeId=out\nforcingFile=river.bc\n',
    'old.ext': 'QUANTITY=waterlevelbnd\nFILENAME=edge.pli\nFILETYPE=9\nMETHOD=3\nOPERAND=O\n',
    'edge.pli': 'L1\n2 2\n310 -10\n310 10\n',
  });
  for (const line of ['extForceFileNew = new.ext', 'extForceFile = old.ext']) {
    edit(join(folder, 'm.mdu'), (text) => text.replace(/extForceFileNew\s*=.*/i, line));
    await build(join(folder, 'm.mdu'), root);
    expect(levelOfOutfall(root), line).toBeCloseTo(levelM, 4);
  }
});
