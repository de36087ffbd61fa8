// Defaults, older forms and kinds of object, as the kernels' readers take them.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { interpolateAlongOrders } from '../../../src/dflowfm/read/branch-orders.js';
import { forcingAt } from '../../../src/hydraulics/forcing.js';
import { heightM, isClosed, wetSection } from '../../../src/hydraulics/profile.js';
import { build, loadModel } from '../../../src/index.js';
import { invertLevelM, linkHydraulics } from '../../../src/network/link-hydraulics.js';
import { edit, folderWith } from '../../support/files.js';
import { block, readModel, runoffModel, streetModel } from './street-model.js';

const located = (keys = 'definitionId=d') =>
  block('CrossSection', `id=s, branchId=a-b, chainage=50, ${keys}`);
const withDefinition = (keys, files = {}, mduKeys = '') =>
  readModel(
    streetModel(
      { 'crsdef.ini': block('Definition', `id=d, ${keys}`), 'crsloc.ini': located(), ...files },
      mduKeys,
    ),
  );

describe('profiles', () => {
  // With r half the width, the standard egg holds 4.594 r² within a perimeter of 7.930 r.
  test('an egg is 1.5 times as high as its diameter', async () => {
    const { profile } = (await withDefinition('type=egg, diameter=0.4')).link.sections[0];
    expect([heightM(profile), isClosed(profile)]).toEqual([expect.closeTo(0.6, 9), true]);
    expect(wetSection(profile).flowAreaM2 / 0.2 ** 2).toBeCloseTo(4.594, 2);
    expect(wetSection(profile).perimeterM / 0.2).toBeCloseTo(7.93, 2);
    expect(wetSection(profile, 0.4).flowAreaM2 / 0.2 ** 2).toBeCloseTo(3.023, 2);
  });

  test.each([
    'type=tabulated',
    'type=Ellipse',
    'type=arch',
    'type=cunette',
    'type=steelcunette',
    'type=trapezium',
    'type=zw, template=steelMouth, height=2, r=1, r1=0.5, a1=30',
    'type=zw, template=uShape, width=2, height=2, archHeight=1',
  ])('%s goes by its table', async (keys) => {
    const { link, warnings } = await withDefinition(`${keys}, levels=0 1 2, flowWidths=0 2 0`);
    expect(linkHydraulics(link)).toMatchObject({ kind: 'pipe', areaM2: 2 });
    expect(warnings).toMatchObject([{ code: 'bareBranches' }]);
  });

  test.each([
    'type=zw, levels=0 0, flowWidths=3 3',
    'type=zwRiver, levels=0 0 0, flowWidths=1 2 3',
    'type=rectangle, width=3, closed=no',
    'type=yz, yCoordinates=0 3, zCoordinates=0 0',
  ])('%s is an open channel with assumed banks', async (keys) => {
    const { link, warnings } = await withDefinition(keys);
    expect(linkHydraulics(link)).toMatchObject({ kind: 'channel', areaM2: 3 });
    expect(warnings[0]).toMatchObject({ code: 'assumedStreetLevel', ids: ['d'] });
  });

  test('an older key names the definition, and ids match in any letter case', async () => {
    const { link } = await withDefinition('type=circle, diameter=2', {
      'crsloc.ini': located('definition=D').replace('a-b', 'A-B'),
    });
    expect(link.sections[0].profile.diameterM).toBe(2);
  });
});

describe('friction', () => {
  const global = (id, value) =>
    block('Global', `frictionId=${id}, frictionType=Manning, frictionValue=${value}`);
  const withRoughness = (keys, text = global('Main', 0.013) + global('FloodPlain1', 0.05)) =>
    withDefinition(keys, { 'rough.ini': text }, 'frictFile=rough.ini');
  const SURVEY = 'type=yz, yCoordinates=-6 -2 2 6, zCoordinates=2 1 0 2, sectionCount=2';

  test.each([
    ['type=circle, diameter=1', 0.013],
    [`${SURVEY}, frictionPositions=-6 3 6`, 0.013],
    [`${SURVEY}, frictionPositions=-6 0 6`, 0.05],
    [`${SURVEY}, frictionPositions=0 6 12`, 0.05],
  ])('%s names none, and takes Manning %d', async (keys, value) => {
    expect((await withRoughness(keys)).link.sections[0].friction).toEqual({
      law: 'Manning',
      value,
    });
  });

  test('branches without a global section are a fault of their file', async () => {
    const text = block('Branch', 'branchId=a-b, frictionType=Chezy, frictionValues=40');
    await expect(withRoughness('type=circle, diameter=1', text)).rejects.toThrow(
      'rough.ini: its [Branch] sections need a [Global] section',
    );
  });
});

test('the bed runs straight between the sections of branches of one order', () => {
  const section = (chainageM, shiftM, diameterM) => ({
    chainageM,
    shiftM,
    profile: { shape: 'circle', diameterM },
  });
  const links = [
    { id: 'p', from: 'a', to: 'b', lengthM: 100, sections: [section(50, 4, 1)] },
    { id: 'q', from: 'c', to: 'b', lengthM: 100 },
    { id: 'r', from: 'c', to: 'd', lengthM: 100, sections: [section(50, 2, 2)] },
    { id: 'side', from: 'c', to: 'e', lengthM: 100 },
  ];
  interpolateAlongOrders({
    links,
    branchOrders: new Map(Object.entries({ p: 1, q: 1, r: 1, side: 2 })),
  });
  const summary = ({ sections }) =>
    sections?.map((own) => `${own.chainageM}: ${invertLevelM(own)} ⌀${own.profile.diameterM}`);
  expect(links.map(summary)).toEqual([
    ['50: 4 ⌀1', '100: 3.5 ⌀1'],
    ['0: 2.5 ⌀2', '100: 3.5 ⌀1'],
    ['0: 2.5 ⌀2', '50: 2 ⌀2'],
    undefined,
  ]);
});

describe('structures', () => {
  const structuresOf = async (...all) => {
    const text = all.map((keys) => block('Structure', keys)).join('');
    return (await readModel(streetModel({ 'structures.ini': text }))).link.structures;
  };

  test('a general structure has its crest at the datum and 10 m wide by default', async () => {
    const [own] = await structuresOf(
      'id=g, type=generalStructure, branchId=a-b, chainage=1, allowedFlowDir=negative, negFreeWeirFlowCoeff=0.7',
    );
    expect(own).toMatchObject({ crestLevelM: 0, crestWidthM: 10, dischargeCoefficient: 0.7 });
  });

  test('the parts of a compound stand side by side', async () => {
    const weir = 'type=weir, branchId=a-b, crestLevel=3, crestWidth=1';
    const parts = await structuresOf(
      'id=c, type=compound, numStructures=2, structureIds=v;w',
      `id=v, chainage=10, ${weir}`,
      `id=w, chainage=10.5, ${weir}`,
    );
    expect(parts.map(({ chainageM }) => chainageM)).toEqual([10, 10]);
  });

  test('a weir behind a culvert lowers the rain at which the street floods', async () => {
    const culvert = block(
      'Structure',
      'id=c, type=culvert, branchId=a-b, chainage=30, csDefId=d0.3, length=20, leftLevel=2.8, rightLevel=2.6, inletLossCoeff=20',
    );
    const weir = block(
      'Structure',
      'id=w, type=weir, branchId=a-b, chainage=70, crestLevel=3.5, crestWidth=2',
    );
    const thresholdWith = async (text) => {
      const root = folderWith();
      await build(streetModel({ 'structures.ini': text }), root);
      const { table, thresholdMmPerH } = loadModel(root);
      return thresholdMmPerH[table.ids.indexOf('a')];
    };
    expect(await thresholdWith(culvert + weir)).toBeLessThan(await thresholdWith(culvert));
  });

  test('a long culvert on a branch is a culvert of its length', async () => {
    const [own] = await structuresOf(
      'id=l, type=longCulvert, branchId=a-b, csDefId=d0.3, zCoordinates=3 2.7 2.5, valveRelativeOpening=0.5',
    );
    expect(own).toMatchObject({ type: 'culvert', lengthM: 100, invertFromM: 3, invertToM: 2.5 });
    expect(own.valve.openingM).toBe(0.15);
  });
});

test('the losses of compartments go to the pipes that leave and enter them', async () => {
  const prism = 'nodeType=compartment, bedLevel=1, streetLevel=5, area=1';
  const text =
    block('Global', 'entranceLossCoefficient=0.5, exitLossCoefficient=1') +
    block('StorageNode', `id=a, nodeId=a, ${prism}`) +
    block('StorageNode', `id=b, nodeId=b, exitLossCoefficient=0.25, ${prism}`);
  const { network } = await readModel(streetModel({ 'nodeFile.ini': text }));
  expect(network.links.map(({ minorLoss }) => minorLoss)).toEqual([0.75, 0.5, undefined]);
});

describe('forcings', () => {
  const withBlocks = (text, files = {}) => {
    const folder = streetModel(files);
    edit(join(folder, 'dflowfm/m.ext'), (own) => own + text);
    return readModel(folder);
  };
  const boundary = (keys) => block('Boundary', `quantity=waterlevelbnd, nodeId=out, ${keys}`);
  const FILES = { 'tide.cmp': '0 1 0\n720 0.5 0\n', 'surge.tim': '0 0\n720 0.6\n' };

  test.each([
    boundary('forcingFile=tide.cmp, forcingFile=surge.tim'),
    boundary('forcingFile=tide.cmp') + boundary('forcingFile=surge.tim'),
  ])('a surge adds to a tide', async (text) => {
    const { levels } = (await withBlocks(text, FILES)).node('out').outlet;
    expect(forcingAt(levels, Date.UTC(2024, 2, 1, 6))).toBeCloseTo(1 - 0.5 + 0.3, 6);
  });

  test('older laterals have a flow and a type', async () => {
    const { node, warnings } = await withBlocks(
      block('Lateral', 'id=q, type=1d, nodeId=a, flow=0.2') +
        block('Lateral', 'id=r, type=2d, xCoordinates=0, yCoordinates=0, flow=5'),
    );
    expect(node('a').inflows.at(-1)).toEqual({ id: 'q', dischargeM3PerS: 0.2 });
    expect(warnings).toMatchObject([{ code: 'offNetwork', ids: ['r'] }]);
  });
});

describe('initial water', () => {
  const levelsOf = ({ network }) => network.nodes.map((node) => node.initialLevelM);
  const withField = (quantity, text) =>
    readModel(
      streetModel(
        {
          'fields.ini': block(
            'Initial',
            `quantity=${quantity}, dataFileType=1dField, dataFile=w.ini`,
          ),
          'w.ini': text,
        },
        'iniFieldFile=fields.ini',
      ),
    );

  test('a depth counts from each floor', async () => {
    const expected = [3.5, 2.5, 1.5, undefined];
    expect(levelsOf(await withField('waterdepth', block('Global', 'value=0.5')))).toEqual(expected);
    expect(levelsOf(await readModel(streetModel({}, 'waterDepthIni1D=0.5')))).toEqual(expected);
  });

  test('an empty field file is reported', async () => {
    const { warnings } = await withField('waterdepth', '');
    expect(warnings).toMatchObject([{ code: 'faultsPassedOver' }]);
  });

  test("a branch's levels go before the global one", async () => {
    const text =
      block('Global', 'value=1.25') + block('Branch', 'branchId=a-b, chainage=0 200, values=4 3');
    expect(levelsOf(await withField('initialWaterLevel', text))).toEqual([4, 3.5, 1.25, undefined]);
  });
});

describe('runoff areas', () => {
  const surfaceOf = async (files) =>
    (await readModel(runoffModel(files))).node('a').catchments.at(-1).surfaces[0];

  test.each([
    [
      { 'paved.3b': "PAVE id 'c' ar 500 sd 's' pave", 'paved.sto': "STDF id 's' ms 3 stdf" },
      { cover: 'closedPaved', areaM2: 500, depressionStorageMm: 3 },
    ],
    [
      {
        'unpaved.3b': "UNPV id 'c' ar 300 200 sd 's' ic 'i' unpv",
        'unpaved.sto': "STDF id 's' ml 10 stdf",
        'unpaved.inf': "INFC id 'i' ic 20 infc",
      },
      { areaM2: 500, depressionStorageMm: 10, infiltration: { maxMmPerH: 20, minMmPerH: 20 } },
    ],
    [
      {
        'greenhse.3b': "GRHS id 'c' ar 300 150 as 50 sd 's' grhs",
        'greenhse.rf': "STDF id 's' mk 1 stdf",
      },
      { cover: 'roof', areaM2: 500, depressionStorageMm: 1 },
    ],
    [{ 'openwate.3b': "OWRR id 'c' ar 500 owrr" }, { areaM2: 500, depressionStorageMm: 0 }],
    [{ 'openwate.3b': "OPWA id 'c' ar 400 500 opwa" }, { areaM2: 500, depressionStorageMm: 0 }],
    ...['SACR', 'HBV', 'SCS', 'NAM', 'LGSI', 'WAGM', 'WALR'].map((tag) => [
      { 'sacrmnto.3b': `${tag} id 'c' ar 500 ${tag.toLowerCase()}` },
      { cover: 'unpaved', areaM2: 500 },
    ]),
  ])('%j', async (files, expected) => {
    expect(await surfaceOf(files)).toMatchObject(expected);
  });

  test('older NWRW parameters go by relief, and may switch infiltration off', async () => {
    const surface = await surfaceOf({
      'pluvius.3b': ['a', 'b', '007', 'c']
        .map((id) => `NWRW id '${id}' ar ${'0 '.repeat(10)}50 0 nwrw`)
        .join('\n'),
      'pluvius.alg': `PLVG id '-1' ru 0.5 0.25 0.1 ms ${'1 '.repeat(12)} ix 0 2 0 5 im 0 1 0 1 ic 0 3 0 3 od 0 or 0 plvg`,
    });
    expect(surface).toEqual({ cover: 'unpaved', areaM2: 50, depressionStorageMm: 1, delayMin: 4 });
  });
});
