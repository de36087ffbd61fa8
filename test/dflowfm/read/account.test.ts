import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFlowFm } from '../../../src/dflowfm/read/read.js';
import { edit } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { block, readModel, runoffModel, streetModel } from './street-model.js';

const appendedTo = (name, text, files = {}) => {
  const folder = streetModel(files);
  edit(join(folder, 'dflowfm', name), (own) => `${own}\n${text}`);
  return folder;
};
const withStructure = (keys) =>
  streetModel({ 'structures.ini': block('Structure', `id=s, branchId=a-b, chainage=9, ${keys}`) });
const withDefinition = (keys) => appendedTo('crsdef.ini', block('Definition', `id=d, ${keys}`));

test('a plain model says what was read and what was not needed, and warns of nothing', async () => {
  const { network, warnings } = await readModel(
    withStructure('type=weir, crestLevel=3, name=Weir'),
  );
  expect(network.read).toEqual([
    'D-Flow FM model: 4 nodes, 3 branches, 6 cross-sections, 3 storage nodes, 1 weir, 1 level boundary, 3 laterals',
    'Rainfall-runoff model: 3 NWRW nodes, with 3,000 m²',
  ]);
  expect(network.notNeeded).toEqual(expect.arrayContaining(['numerics', 'output settings']));
  expect(warnings).toEqual([]);
});

test('keys that nobody read share one warning, unless they are switched off', async () => {
  const folder = withStructure('type=weir, crestLevel=3, crestWidht=2, spare=0');
  edit(join(folder, 'dflowfm/m.mdu'), (text) => `${text}[Physics]\nleakFile = l.ini\nfog = -999\n`);
  const { warnings } = await readModel(folder);
  expect(warnings).toMatchObject([{ code: 'unreadSections' }]);
  expect(warnings[0].message).toMatch(
    /: 'leakFile' in \[Physics\] of m.mdu; 'crestWidht' in \[Structure\] of structures.ini$/,
  );
});

test('salinity is not needed', async () => {
  const { network, warnings } = await readModel(
    appendedTo('m.ext', block('Boundary', 'quantity=salinitybnd, nodeId=out, forcingFile=s.bc')),
  );
  expect(network.notNeeded).toContain('salinity and water quality');
  expect(warnings).toEqual([]);
});

const meteo = (quantity) => appendedTo('m.ext', block('Meteo', `quantity=${quantity}`));
const GENERAL = 'type=generalStructure, crestLevel=3';

test.each([
  ['dam breaks', "1 structure: 's'", () => withStructure('type=dambreak, t0=60')],
  ['bridge pillars', "'s'", () => withStructure('type=bridge, pillarWidth=1, formFactor=1')],
  ['extra resistance', "'s'", () => withStructure(`${GENERAL}, extraResistance=2`)],
  ['separate coefficients', "'s'", () => withStructure(`${GENERAL}, posDrownWeirFlowCoeff=0.6`)],
  [
    'flow over the top',
    "'s'",
    () => withStructure(`${GENERAL}, gateLowerEdgeLevel=3, gateHeight=1`),
  ],
  [
    'limits on reverse flow',
    "'s'",
    () =>
      withStructure(
        'type=orifice, crestLevel=3, gateLowerEdgeLevel=4, useLimitFlowNeg=1, limitFlowNeg=1',
      ),
  ],
  [
    'the storage behind summer dikes',
    "1 profile: 'd'",
    () =>
      withDefinition('type=zwRiver, levels=0 1, flowWidths=2 4, leveeTotalArea=9, leveeFlowArea=3'),
  ],
  [
    'the friction of banks',
    "'d'",
    () =>
      withDefinition(
        'type=yz, yCoordinates=0 1 2, zCoordinates=1 0 1, frictionTypes=Chezy;Chezy, frictionValues=20 40',
      ),
  ],
  [
    'bend and expansion losses',
    "1 manhole: 'x'",
    () =>
      appendedTo(
        'nodeFile.ini',
        block(
          'StorageNode',
          'id=x, nodeId=a, nodeType=compartment, bedLevel=3, streetLevel=5, area=1, expansionLossCoefficient=1',
        ),
      ),
  ],
  ['rain straight on the grid', "'rainfall_rate'", () => meteo('rainfall_rate')],
  ['wind', "'windxy'", () => meteo('windxy')],
  [
    'other forcings',
    "'lateraldischarge1d'",
    () =>
      streetModel(
        { 'old.ext': 'QUANTITY=lateraldischarge1d\nFILENAME=q.pol\n' },
        'extForceFile=old.ext',
      ),
  ],
  ['initial water', "1 file: 'a_rst.nc'", () => streetModel({}, 'restartFile=a_rst.nc')],
  [
    'roughness by vegetation',
    'trtRou',
    () => appendedTo('m.mdu', block('Trachytopes', 'trtRou=Y, trtDef=a.ttd')),
  ],
  [
    'other programs',
    "'wave'",
    () => streetModel({}, '', '<component name="w"><library>wave</library></component>'),
  ],
  [
    'the sewers and pumps',
    '1 node with 500 m²',
    () => runoffModel({ 'paved.3b': "PAVE id 'c' ar 500 qc 0 0.1 0 pave" }),
  ],
  ['dry-weather flow', "'c'", () => runoffModel({ 'paved.3b': "PAVE id 'c' ar 500 np 40 pave" })],
  [
    'factors on the rain',
    "'c'",
    () => runoffModel({ 'paved.3b': "PAVE id 'c' ar 500 aaf 0.9 pave" }),
  ],
  ['groundwater under', '500 m²', () => runoffModel({ 'unpaved.3b': "UNPV id 'c' ar 500 unpv" })],
  ['the basins', '500 m²', () => runoffModel({ 'greenhse.3b': "GRHS id 'c' ar 0 500 grhs" })],
  ['soil models', '500 m²', () => runoffModel({ 'sacrmnto.3b': "HBV id 'c' ar 500 hbv" })],
  [
    'structures and other nodes',
    "'w'",
    () => runoffModel({ '3b_nod.tp': "NODE id 'w' mt 1 '9' node" }),
  ],
  ['routing', "'r'", () => runoffModel({ '3b_rout.3b': "ROUT id 'r' rout" })],
  [
    'runoff that is coupled to no',
    "500 m²: 'z'",
    () => runoffModel({ 'paved.3b': "PAVE id 'z' ar 500 pave" }),
  ],
])('not modelled: %s', async (part, extent, model) => {
  const { warnings } = await readModel(model());
  expect(warnings).toMatchObject([
    {
      code: 'notModelled',
      part: expect.stringContaining(part),
      message: expect.stringContaining(extent),
    },
  ]);
});

testWith('data').each([
  ['korte-woerden', []],
  ['steady-state', []],
  ['zwolle-1d', ['groundwater under unpaved nodes']],
  ['piave', ['the 2D grid', 'rain straight on the grid and the channels']],
])('the account of %s is short', async (name, parts) => {
  const found = [];
  await readFlowFm(referenceData(`dflowfm/models/${name}/dimr_config.xml`), (_, { part, code }) =>
    found.push(part ?? code),
  );
  expect(found).toEqual(parts);
});
