import { execFileSync } from 'node:child_process';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFlowFm } from '../../../src/dflowfm/read/read.js';
import { summarize } from '../../../src/network/summary.js';
import { edit, writeFiles } from '../../support/files.js';
import { testWith } from '../../support/needs.js';
import { anyNetwork, drained, flowFmFolder, street } from '../../support/networks.js';

/** The three-manhole street, with some of its files replaced and keys added to its MDU. */
function streetWith(files, mduKeys = '') {
  const folder = join(flowFmFolder(street()), 'dflowfm');
  edit(join(folder, 'm.mdu'), (text) => text.replace('[Geometry]', `[Geometry]\n${mduKeys}`));
  return join(writeFiles(folder, files), 'm.mdu');
}

async function read(path) {
  const warnings = [];
  const network = await readFlowFm(path, (message) => warnings.push(message));
  return { network, warnings, ...drained(network) };
}

const block = (name, keys) => `[${name}]\n${keys.replaceAll(', ', '\n')}\n`;
const located = (id) =>
  block('CrossSection', `id=s, branchId=a-b, chainage=50, shift=2, definitionId=${id}`);

test.each([
  ['type=circle, diameter=2', 'pipe', Math.PI, 2],
  ['type=rectangle, width=2, height=1', 'pipe', 2, 2],
  ['type=rectangle, width=2, height=1, closed=no', 'channel', 2, 2],
  ['type=zw, numLevels=3, levels=0 1 2, flowWidths=0 2 0', 'pipe', 2, 2],
  [
    'type=zwRiver, levels=-1 0, flowWidths=2 4, totalWidths=2 9, frictionIds=Main;FloodPlain1',
    'channel',
    3,
    1,
  ],
  ['type=yz, yCoordinates=0 1 2, zCoordinates=1.5 0.5 1.5', 'channel', 1, 2.5],
  ['type=xyz, xCoordinates=0 3 6, yCoordinates=0 4 8, zCoordinates=1 0 1', 'channel', 5, 2],
])('reads the cross-section %s', async (keys, kind, areaM2, invertFromM) => {
  const { graph } = await read(
    streetWith({ 'crsdef.ini': block('Definition', `id=d, ${keys}`), 'crsloc.ini': located('d') }),
  );
  expect(graph.getEdgeAttributes('a-b')).toMatchObject({
    kind,
    areaM2: expect.closeTo(areaM2, 12),
    invertFromM,
  });
});

test.each([
  ['frictionId=R', '', { law: 'Chezy', value: 45 }],
  [
    'frictionId=R',
    'frictionType=Manning, chainage=0 100, frictionValues=0.02 0.04',
    { law: 'Manning', value: 0.03 },
  ],
  [
    'frictionId=R',
    'frictionType=strickler, functionType=waterLevel, numLevels=2, levels=0 1, chainage=0, frictionValues=20, 30',
    { law: 'Strickler', value: 30 },
  ],
  ['frictionType=deBosBijkerk, frictionValue=23', '', { law: 'deBosBijkerk', value: 23 }],
  ['thalweg=0', '', { law: 'WhiteColebrook', value: 0.005 }],
])('finds the friction of %s %s', async (definitionKeys, branchKeys, friction) => {
  const files = {
    'crsdef.ini': block('Definition', `id=d, type=circle, diameter=1, ${definitionKeys}`),
    'crsloc.ini': located('d'),
    'Sub/Rough.ini':
      block('Global', 'frictionId=R, frictionType=Chezy, frictionValue=45') +
      (branchKeys && block('Branch', `branchId=a-b, ${branchKeys}`)),
  };
  const { network } = await read(
    streetWith(files, 'frictFile = sub\\rough.INI\nunifFrictType = 3\nunifFrictCoef1D = 5d-3'),
  );
  expect(network.links[0].sections[0].friction).toEqual(friction);
});

test('reads storage tables, compartments, sealed lids and storage placed by branch or coordinates', async () => {
  const prism = 'bedLevel=1, streetLevel=3, area=2, streetStorageArea=50';
  const nodeFile = [
    'id=t, nodeId=a, useTable=true, numLevels=3, levels=3 4 5, storageArea=1 3 9, storageType=closed',
    `id=c1, manholeId=M, branchId=a-b, chainage=90, ${prism}`,
    `id=c2, manholeId=M, x=195, y=3, ${prism}`,
  ].map((keys) => block('StorageNode', keys));
  const { node, warnings } = await read(streetWith({ 'nodeFile.ini': nodeFile.join('') }));
  expect(node('a')).toMatchObject({
    storageM3: 8,
    streetLevelM: 5,
    chambers: [{ isSealed: true }],
  });
  expect(['b', '007'].map((id) => node(id).chambers[0])).toMatchObject([
    { id: 'c1', manholeId: 'M', streetAreaM2: 50 },
    { id: 'c2', manholeId: 'M' },
  ]);
  expect(warnings.join()).toContain('2 storage nodes without a nodeId');
});

const BARREL = 'csDefId=d0.3, length=5, inletLossCoeff=0.5, outletLossCoeff=1';

test.each([
  [
    'type=weir, crestLevel=3.5, crestWidth=2, corrCoeff=0.8, allowedFlowDir=negative',
    { crestLevelM: 3.5, dischargeCoefficient: 0.8, direction: 'backward' },
  ],
  ['type=orifice, crestLevel=3, crestWidth=1, gateLowerEdgeLevel=3.2', { gateLevelM: 3.2 }],
  [
    'type=generalStructure, crestLevel=crest.tim, crestWidth=4, gateLowerEdgeLevel=5, posFreeWeirFlowCoeff=0.9',
    { crestLevelM: 3.375, gateLevelM: 5, dischargeCoefficient: 0.9 },
  ],
  [
    'type=universalWeir, crestLevel=3, yValues=0 0.3 0.6, zValues=0.3 0 0.3',
    { crestWidthM: expect.closeTo(0.3, 12) },
  ],
  [
    'type=pump, orientation=negative, capacity=0.1 0.3, startLevelSuctionSide=2.5 3',
    { capacityM3PerS: 0.3, startLevelM: 2.5, direction: 'backward' },
  ],
  ['type=pump, capacity=pump.bc', { capacityM3PerS: 0.8 }],
  [
    `type=culvert, leftLevel=3, rightLevel=2.9, ${BARREL}`,
    { invertToM: 2.9, lengthM: 5, direction: 'both' },
  ],
  [
    `type=culvert, leftLevel=3, rightLevel=3, valveOnOff=1, valveOpeningHeight=0, ${BARREL}`,
    { direction: 'none' },
  ],
  [
    `type=bridge, shift=2.7, frictionType=Strickler, friction=70, ${BARREL}`,
    { invertFromM: 2.7, friction: { value: 70 } },
  ],
])('reads the structure %s', async (keys, expected) => {
  const { network } = await read(
    streetWith({
      'structures.ini': block('Structure', `id=s, branchId=a-b, chainage=10, ${keys}`),
      'crest.tim': '* minutes, metres\n0 3.25\n60 3.5\n',
      'pump.bc': block(
        'Forcing',
        'name=s, function=timeseries, factor=2, quantity=time, quantity=pump_capacity, 0 0.1, 60 0.4',
      ),
    }),
  );
  expect(network.links[0].structures).toMatchObject([expected]);
});

test('finds an outfall by its polyline, in the new and the old forcing file', async () => {
  const files = {
    'sea.pli': 'sea\n2 2\n310 -10\n310 10\n',
    'sea.bc': block('Forcing', 'name=sea_0001, function=constant, quantity=waterlevelbnd, 0.4'),
  };
  const modern = await read(
    streetWith({
      ...files,
      'm.ext': block(
        'Boundary',
        'quantity=waterlevelbnd, locationFile=sea.pli, forcingFile=sea.bc',
      ),
    }),
  );
  expect(modern.node('out').outlet).toEqual({ waterLevelM: 0.4 });
  const old = await read(
    streetWith(
      { ...files, 'm.ext': '[General]', 'old.ext': 'QUANTITY=waterlevelbnd\nFILENAME=sea.pli\n' },
      'ExtForceFile = old.ext',
    ),
  );
  expect(old.node('a').outfall).toBe('out');
});

testWith('ncgen').each(['classic', 'cdf5', 'netCDF-4'])(
  'reads the net file as %s too',
  async (kind) => {
    const mdu = streetWith({});
    const before = await readFlowFm(mdu, () => {});
    const netFile = mdu.replace('m.mdu', 'm_net.nc');
    execFileSync('nccopy', ['-k', kind, netFile, `${netFile}.new`]);
    renameSync(`${netFile}.new`, netFile);
    expect(await readFlowFm(mdu, () => {})).toEqual(before);
  },
);

test("lists all of a model's faults in one go, each with its file, line and object", async () => {
  const mdu = streetWith({
    'crsdef.ini':
      block('Definition', 'id=d, type=circle, diameter=-1') +
      block('Definition', 'id=e, type=oval'),
    'crsloc.ini': located('nope'),
    'nodeFile.ini': block('StorageNode', 'id=n, nodeId=ghost, bedLevel=3, streetLevel=1, area=one'),
    'structures.ini': block('Structure', 'id=w, type=weir, branchId=a-b, chainage=1'),
    '../rr/pluvius.3b': "NWRW id 'a' ar 1 2 nwrw\n",
  });
  const { faults } = await read(mdu).catch((error) => error);
  expect(faults.map((fault) => fault.replace(/^\S*\//, ''))).toEqual([
    "crsdef.ini:4: [Definition] 'd': diameter must be above 0, and is -1",
    "crsdef.ini:7: [Definition] 'e': type 'oval' is unknown; use circle, egg, rectangle, zw, zwRiver, yz, xyz",
    "crsloc.ini:6: [CrossSection] 's': definitionId 'nope' is not among the cross-section definitions",
    "nodeFile.ini:5: [StorageNode] 'n': streetLevel 1 is below bedLevel 3",
    "nodeFile.ini:6: [StorageNode] 'n': area 'one' is not a number",
    "nodeFile.ini:3: [StorageNode] 'n': nodeId 'ghost' is not in the net file",
    "structures.ini:1: [Structure] 'w': crestLevel is missing",
    "pluvius.3b:1: 'a': ar needs 12 numbers of 0 or more",
    "Sobek_3b.fnm: no file that it lists gives the area of 2 runoff nodes: 'b', '007'",
  ]);
});

test('any network that is written reads back with the same totals', async () => {
  await fc.assert(
    fc.asyncProperty(anyNetwork, async (network) => {
      const { topology } = await read(join(flowFmFolder(network), 'dimr_config.xml'));
      expect(summarize(topology)).toEqual(summarize(drained(network).topology));
    }),
    { numRuns: 25 },
  );
});
