import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFlowFm } from '../../../src/dflowfm/read/read.js';
import { dischargeM3PerS } from '../../../src/hydraulics/structure.js';
import { readManifest } from '../../../src/model/store/manifest.js';
import { draincast } from '../../support/cli.js';
import { edit, filesUnder, fileWith, folderWith, writeFiles } from '../../support/files.js';
import { drained, flowFmFolder, street } from '../../support/networks.js';

const block = (name, keys) => `[${name}]\n${keys.replaceAll(', ', '\n')}\n`;
const streetWith = (files = {}) => writeFiles(flowFmFolder(street()), files);
const withStructure = (keys) =>
  streetWith({ 'dflowfm/structures.ini': block('Structure', `id=s, chainage=50, ${keys}`) });
const buildStreet = (...args) => draincast('build', join(streetWith(), 'dimr_config.xml'), ...args);

async function read(folder) {
  const warnings = [];
  const network = await readFlowFm(join(folder, 'dimr_config.xml'), (text) => warnings.push(text));
  return { network, warnings, ...drained(network) };
}

test('a missing runoff file is a fault that names the nodes left without an area', async () => {
  const folder = streetWith();
  rmSync(join(folder, 'rr', 'pluvius.3b'));
  await expect(read(folder)).rejects.toThrow(
    /\.fnm: no file that it lists gives the area of 3 runoff nodes/,
  );
});

test('a pump of zero capacity drains nothing', async () => {
  const { graph, node } = await read(withStructure('branchId=a-b, type=pump, capacity=0'));
  expect(graph.getEdgeAttributes('a-b')).toMatchObject({ capacityM3PerS: 0, direction: 'none' });
  expect([node('a').isDrained, node('b').isDrained]).toEqual([false, true]);
});

test('an unknown section is left out with a warning', async () => {
  const { network, warnings } = await read(
    streetWith({ 'dflowfm/structures.ini': block('Structur', 'id=s, type=pump, branchId=a-b') }),
  );
  expect(warnings.join()).toContain(
    "structures.ini: left out the sections 'Structur'; expected [Structure]",
  );
  expect(network.links.flatMap((link) => link.structures ?? [])).toEqual([]);
});

test('an unknown boundary quantity is a fault', async () => {
  const folder = streetWith();
  edit(join(folder, 'dflowfm', 'm.ext'), (text) => text.replace('waterlevelbnd', 'waterlevel'));
  await expect(read(folder)).rejects.toThrow(/m\.ext:\d+: .*quantity 'waterlevel' is no boundary/);
});

test('a structure on an unknown branch is a fault', async () => {
  await expect(read(withStructure('branchId=ghost, type=pump, capacity=1'))).rejects.toThrow(
    "structures.ini:4: [Structure] 's': branchId 'ghost' is not in the net file",
  );
});

test('roughness for an unknown branch is reported', async () => {
  const folder = streetWith({
    'dflowfm/rough.ini':
      block('Global', 'frictionId=R, frictionType=Chezy, frictionValue=45') +
      block('Branch', 'branchId=ghost, frictionType=Manning, chainage=0, frictionValues=0.02'),
  });
  edit(join(folder, 'dflowfm', 'm.mdu'), (text) =>
    text.replace('[Geometry]', '[Geometry]\nfrictFile = rough.ini'),
  );
  const { warnings } = await read(folder);
  expect(warnings).toEqual(["Friction is given for branches that the net file lacks: 'ghost'"]);
});

test.each([
  ['useLimitFlowPos=true, limitFlowPos=0.02', 0.02],
  ['allowedFlowDir=negative, useLimitFlowNeg=1, limitFlowNeg=-0.03', 0.03],
  ['useLimitFlowPos=false, limitFlowPos=0.02', expect.closeTo(0.2 * Math.sqrt(2 * 9.81 * 0.8), 3)],
])('an orifice with %s', async (keys, flowM3PerS) => {
  const orifice = 'branchId=a-b, type=orifice, crestLevel=3, crestWidth=1, gateLowerEdgeLevel=3.2';
  const { network } = await read(withStructure(`${orifice}, ${keys}`));
  expect(dischargeM3PerS(network.links[0].structures[0], 1)).toEqual(flowM3PerS);
});

test('--crs EPSG:7415 stands for its projection, EPSG:28992', () => {
  const root = folderWith();
  const { status, stderr } = buildStreet('--out', root, '--crs', 'EPSG:7415');
  expect(status).toBe(0);
  expect(stderr).not.toContain('is used instead');
  expect(readManifest(root).crs).toBe('EPSG:28992');
});

test('a path through a file exits with 2, as the output or as the source', () => {
  const path = join(fileWith('plain.txt', 'text'), 'below');
  expect(buildStreet('--out', path)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a file stands where this folder should be'),
  });
  expect(draincast('build', path, '--out', folderWith())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${path}: no such file`),
  });
});

test.each(['zones.geojson', 'zones.shp', 'zones.gpkg'])(
  'a missing --zones file %s exits with 2 and stores nothing',
  (name) => {
    const root = folderWith();
    expect(buildStreet('--out', root, '--zones', join(root, name))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${name}: no such file`),
    });
    expect(filesUnder(root)).toEqual([]);
  },
);
