import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sumOf } from '../../src/base/numbers.js';
import { chamberVolumeM3 } from '../../src/hydraulics/chamber.js';
import { forcingAt, meanOfForcing } from '../../src/hydraulics/forcing.js';
import { heightM, isClosed, wetSection } from '../../src/hydraulics/profile.js';
import { linkHydraulics } from '../../src/network/link-hydraulics.js';
import { zipOf } from '../support/archives.js';
import { draincast } from '../support/cli.js';
import { fileWith, folderWith, readJsonFile } from '../support/files.js';
import { hydxFiles, hydxNode, hydxPipe, readAnySource, readTables } from '../support/hydx.js';
import { referenceData, testWith } from '../support/needs.js';

const closeTo = (value, digits) => expect.closeTo(value, digits);
const OUTLET = hydxNode('o', 60, { KNP_TYP: 'UIT' });
const withNodes = (a, b = {}) => ({
  Knooppunt: [hydxNode('a', 0, a), hydxNode('b', 50, b), OUTLET],
});
const withPipe = (changes) => ({ Verbinding: [hydxPipe(changes)], Kunstwerk: undefined });
const withStructure = (type, values, link = {}) => ({
  Verbinding: [hydxPipe({ VRB_TYP: type, BOB_KN1: '', BOB_KN2: '', ...link })],
  Kunstwerk: [{ UNI_IDE: 'p', KWK_TYP: type, ...values }],
});

test('a small export is read in SI, and warns only of the roughness', async () => {
  const { crs, node, link, warnings, read } = await readTables();
  expect(crs).toBe('EPSG:28992');
  expect(node.a.chambers).toMatchObject([
    { levelsM: [0, 3], areasM2: [0.8, 0.8], streetAreaM2: 80 },
  ]);
  expect(node.o.outlet).toEqual({ waterLevelM: -0.5 });
  const pipe = { profile: { diameterM: 0.315 }, friction: { law: 'Manning', value: 0.011 } };
  expect(link.p.sections).toMatchObject([
    { chainageM: 0, shiftM: 0.4, ...pipe },
    { chainageM: 52, shiftM: 0.2, ...pipe },
  ]);
  expect(link.s.structures).toMatchObject([
    {
      type: 'weir',
      crestLevelM: 1.5,
      crestWidthM: 2.5,
      dischargeCoefficient: 0.9,
      direction: 'both',
    },
  ]);
  for (const { catchments } of [node.a, node.b])
    expect(catchments[0].surfaces).toMatchObject([
      {
        ...{ cover: 'openPaved', areaM2: 300, depressionStorageMm: 0.7, delayMin: 4 },
        infiltration: { maxMmPerH: 4, minMmPerH: 1, decayPerH: 3 },
      },
    ]);
  expect(node.a.inflows).toEqual([{ id: 'a_dwf', dischargeM3PerS: closeTo(1.2 / 86_400, 12) }]);
  expect(read[0]).toBe('GWSW HydX export: 2 manholes and compartments, 1 outlet, 1 pipe, 1 weir');
  expect(warnings).toMatch(/^HydX gives no roughness[^\n]*$/);
});

test('a zip, one file, and files with other names or decimal commas give the same', async () => {
  const files = hydxFiles();
  const renamed = (rename, change = (text) => text) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [rename(name), change(text)]));
  const { nodes, links } = await readTables();
  for (const source of [
    fileWith('town.zip', zipOf(renamed((name) => `export/${name.toUpperCase()}`))),
    join(folderWith(files), 'Profiel.csv'),
    folderWith(
      renamed(
        (name) => `Juinen_${name}`,
        (text) => text.replace(/(\d)\.(\d)/g, '$1,$2'),
      ),
    ),
    folderWith(
      renamed(String, (text) => text.replace(/[^;\r\n]+/g, '"$&"').replaceAll('\r', ';\r')),
    ),
  ]) {
    const other = await readAnySource(source);
    expect([other.nodes, other.links]).toEqual([nodes, links]);
  }
  expect((await readAnySource(folderWith(files), { crs: 'EPSG:31370' })).crs).toBe('EPSG:31370');
});

test.each([
  [{ KNP_VRM: 'RND', KNP_BRE: 2000 }, { areasM2: [Math.PI, Math.PI] }],
  [{ KNP_BRE: '2.000', KNP_LEN: '1,500' }, { areasM2: [3, 3] }],
  [{ MVD_SCH: 'KNV' }, { isSealed: true }],
  [{ MVD_SCH: 'VRL' }, { streetAreaM2: 0 }],
  [{ KNP_TYP: 'CMP', PUT_IDE: '007' }, { manholeId: '007' }],
  [{ KNP_BOK: '' }, { levelsM: [0.4, 3], isAssumed: true }],
  [{ MVD_NIV: '-999.00' }, { levelsM: [0, 3], isAssumed: true }],
])('a node with %o has a chamber with %o', async (changes, chamber) => {
  expect((await readTables(withNodes(changes))).node.a.chambers).toMatchObject([chamber]);
});

// The standard egg holds 4.594 r². The curves are cut into chords, which lose up to 1%.
test.each([
  ['RHK', { PRO_BRE: 2000, PRO_HGT: 1000 }, 2, 1, 1],
  ['EIV', { PRO_BRE: 600, PRO_HGT: 900 }, 4.594 * 0.09, 0.9, 0.1834],
  ['EIG', { PRO_BRE: 600, PRO_HGT: 900 }, 4.594 * 0.09, 0.9, 0.2301],
  ['OVA', { PRO_BRE: 1000, PRO_HGT: 800 }, 0.2 * Math.PI, 0.8, 0.1 * Math.PI],
  ['MVR', { PRO_BRE: 1000, PRO_HGT: 800 }, 0.2 * Math.PI, 0.8, 0.3599],
  ['HEU', { PRO_BRE: 800, PRO_HGT: 1000 }, 0.48 + 0.08 * Math.PI, 1, 0.4],
  ['UVR', { PRO_BRE: 800, PRO_HGT: 1000 }, 0.48 + 0.08 * Math.PI, 1, 0.08 + 0.08 * Math.PI],
  ['TPZ', { PRO_BRE: 1000, PRO_HGT: 500 }, 0.75, 0.5, 0.3125],
  ['TPZ', { PRO_BRE: 1000, PRO_HGT: 500, OPL_HL1: 1, OPL_HL2: 3 }, 1, 0.5, 0.375],
  ['TAB', { TAB_BRE: '1 2 0', TAB_HGT: '0 1 2' }, 2.5, 2, 1.5],
  ['HEU', { TAB_BRE: '0 2 2 1 0 0', TAB_HGT: '0 0 1 2 1 0' }, 3, 2, 2],
  ['TAB', { TAB_BRE: '0 0 1 1 3 3 0', TAB_HGT: '2 0 0 1 1 2 2' }, 4, 2, 1],
  ['YZP', { TAB_BRE: '0 0,5 1 1,5', TAB_HGT: '0,5 0 0 0,5' }, 0.5, 0.5, 0.1875],
])('the profile %s with %o has the right areas', async (PRO_VRM, sizes, fullM2, tallM, halfM2) => {
  const { link } = await readTables({
    ...withPipe({ VRB_TYP: PRO_VRM === 'YZP' ? 'OPL' : 'GSL' }),
    Profiel: [{ PRO_IDE: 'P', PRO_VRM, ...sizes }],
  });
  const { profile } = link.p.sections[0];
  expect(heightM(profile)).toBeCloseTo(tallM, 9);
  expect(isClosed(profile)).toBe(PRO_VRM !== 'YZP');
  expect(Math.abs(wetSection(profile).flowAreaM2 / fullM2 - 1)).toBeLessThan(0.01);
  expect(Math.abs(wetSection(profile, tallM / 2).flowAreaM2 / halfM2 - 1)).toBeLessThan(0.01);
});

test("a pipe's direction and losses are heeded", async () => {
  const losses = { INV_KN1: 0.5, UTV_KN2: 1, INV_KN2: 0.25, UTV_KN1: 0.5 };
  const pipeWith = async (STR_RCH) => (await readTables(withPipe({ STR_RCH, ...losses }))).link.p;
  expect(await pipeWith('1_2')).toMatchObject({ from: 'a', hasFlapGate: true, minorLoss: 1.5 });
  expect(await pipeWith('2_1')).toMatchObject({
    ...{ from: 'b', to: 'a', hasFlapGate: true, minorLoss: 0.75 },
    sections: [{ shiftM: 0.2 }, { shiftM: 0.4 }],
  });
  expect(linkHydraulics(await pipeWith('GSL')).direction).toBe('none');
});

test.each([
  [
    'PMP',
    { PMP_CAP: 72, PMP_AN1: 1, PMP_AF1: 0.5 },
    { capacityM3PerS: 0.02, startLevelM: 1, stopLevelM: 0.5, direction: 'forward' },
  ],
  [
    'PMP',
    { PMP_CAP: 36, PMP_AN2: 0.5, PMP_AF2: 0.8 },
    { stages: [{ capacityM3PerS: 0.01, deliveryLevelsM: [0.5, 0.8] }] },
  ],
  ['PMP', { PMP_CAP: 36, PMP_AN2: 0.8, PMP_AF2: 0.5 }, { startLevelM: 0.8, stopLevelM: 0.5 }],
  [
    'PMP',
    { QDH_NIV: '1 2', QDH_DEB: '9 36' },
    { capacityM3PerS: 0.01, curve: { by: 'level', xsM: [1, 2], shares: [0.25, 1] } },
  ],
  [
    'OVS',
    { OVS_BRE: 2, OVS_NIV: 1, OVS_VOH: 250 },
    { gateLevelM: 1.25, dischargeCoefficient: 0.8 },
  ],
  ['OVS', { OVS_BRE: 2, OVS_NIV: 1, OVS_VOH: 0.25 }, { gateLevelM: 1.25 }],
  [
    'DRL',
    { PRO_BOK: 0, DRL_COE: 0.61, DRL_CAP: 18 },
    {
      gateLevelM: 0.315,
      crestWidthM: closeTo((Math.PI / 4) * 0.315, 9),
      dischargeCoefficient: 0.61,
      flowLimitM3PerS: 0.005,
    },
  ],
])('a %s with %o is read', async (type, values, structure) => {
  expect((await readTables(withStructure(type, values))).link.p.structures).toMatchObject([
    structure,
  ]);
});

test('a pump without a second node leads out of the network', async () => {
  const { node, link } = await readTables(withStructure('PMP', { PMP_CAP: 36 }, { KN2_IDE: '' }));
  expect(node[link.p.to].outlet).toEqual({});
});

test('waste water follows the weekday and the Dutch hour', async () => {
  const office = (VER_DAG) => ({
    VER_IDE: 'K',
    VER_TYP: 'VAR',
    VER_DAG,
    VER_VOL: 0.036 * VER_DAG,
    U09_DAG: 75,
    U10_DAG: 25,
  });
  const { node } = await readTables({
    Debiet: [{ UNI_IDE: 'p', DEB_TYP: 'VWD', VER_IDE: 'K', AVV_ENH: 200 }],
    Verloop: [1, 2, 7].map(office),
  });
  const [{ discharges, dischargeM3PerS }] = node.b.inflows;
  // 100 units at each end give 3.6 m³ on Monday 1 January, twice that on Tuesday, and 7 times on Sunday.
  const at = (day, hourUtc) => forcingAt(discharges, Date.UTC(2024, 0, day, hourUtc));
  expect([at(1, 8), at(1, 9), at(1, 10), at(2, 8), at(3, 8), at(7, 9)]).toEqual(
    [0.75, 0.25, 0, 1.5, 0, 1.75].map((lPerS) => closeTo(lPerS / 1000, 12)),
  );
  for (const meanM3PerS of [dischargeM3PerS, meanOfForcing(discharges)])
    expect(meanM3PerS * 7 * 86_400).toBeCloseTo(36, 9);
});

test('the litres of the first version are told from cubic metres', async () => {
  const { node, warnings } = await readTables({
    Verloop: [{ VER_IDE: 'Inwoner', VER_TYP: 'CST', VER_VOL: 120 }],
  });
  expect(node.a.inflows[0].dischargeM3PerS * 86_400).toBeCloseTo(1.2, 9);
  expect(warnings).toContain('taken as litres');
});

test.each([
  [withNodes({ NEW_COL: 'x' }), /Knooppunt.csv: found no use for NEW_COL in 1 row: 'a'/],
  [withStructure('OVS', { OVS_BRE: 2, OVS_NIV: 1, QDH_NIV: '1 2' }), /no use for QDH_NIV in 1 row/],
  [{ Verbinding: [hydxPipe()] }, /Kunstwerk.csv: found no use for all values in 1 row: 's'/],
  [{ Extra: [{ A: 1, B: 2 }] }, /Extra.csv is left out/],
  [withPipe({ VRB_TYP: 'ITR' }), /left out infiltration from sewers \(1 pipe/],
  [{ BOP: [{ UNI_IDE: 'a', BOP_NIV: 1, BOP_OPP: 9 }] }, /left out extra storage areas \(at 'a'/],
  [withPipe({ KN2_IDE: '' }), /areas on no node or link \(600 m² at 'p'[^]*1 link left out/],
  [
    { Oppervlak: [{ UNI_IDE: 'a', AFV_DEF: 'GroeneDaken.csv', AFV_IDE: 'G', AFV_OPP: 5 }] },
    /other than NWRW \(5 m²/,
  ],
  [{ Verloop: undefined }, /1 inflow left out, as Verloop.csv gives no volume/],
  [{ Meta: [{ ALG_ATL: 10, ALG_VRS: '1.5' }] }, /counts 10 files, but the export has 9/],
  [withPipe({ PRO_IDE: 'Q' }), /1 link without a size[^]*PRO_IDE that is not in Profiel.csv: 'p'/],
  [withPipe({ INI_NIV: 3.5 }), /1 link with an initial level above the street/],
  [withPipe({ STA_OBJ: 'ONT' }), /1 link with the status ONT/],
  [withNodes({ KNP_BRE: 0.8 }), /1 node under 0.1 m wide/],
  [withNodes({ MVD_NIV: -1 }), /1 node with the street below the floor/],
  [{ Kunstwerk: undefined }, /1 weir without a capacity, size or level/],
])('nothing is left out or doubted in silence: %#', async (tables, message) => {
  expect((await readTables(tables)).warnings).toMatch(message);
});

test.each([
  [withNodes({ MVD_NIV: 'hoog' }), /Knooppunt.csv:2: 'a': MVD_NIV 'hoog' is not a number/],
  [withNodes({ MVD_SCH: 'XXX' }), /MVD_SCH 'XXX' is unknown; use RES, KNV, VRL/],
  [withNodes({}, { UNI_IDE: 'a' }), /Knooppunt.csv:3: 'a': UNI_IDE 'a' is also that of .*csv:2/],
  [withPipe({ KN2_IDE: 'z' }), /Verbinding.csv:2: 'p': KN2_IDE 'z' is not in Knooppunt.csv/],
  [withStructure('PMP', { KWK_TYP: 'OVS' }), /KWK_TYP 'OVS' is not the VRB_TYP of/],
  [withStructure('PMP', { QDH_NIV: '1 2 3', QDH_DEB: '1 2' }), /has 3 numbers, but QDH_DEB has 2/],
  [{ Profiel: [{ PRO_IDE: 'P', PRO_VRM: 'RND', PRO_BRE: 0.3 }] }, /PRO_BRE '0.3' is too small/],
  [withNodes({}, { UNI_IDE: 'Totaal' }), /Knooppunt.csv:3: remove this row of totals/],
  [{ Verbinding: undefined }, /this HydX export lacks Verbinding.csv/],
  [{ Profiel: undefined }, /Profiel.csv: is missing or empty/],
])('a fault is refused with its place: %#', async (tables, message) => {
  await expect(readTables(tables)).rejects.toThrow(message);
});

// The totals were summed from the CSV files by a separate script. RIONED's manual also gives the 61,500 m².
testWith('data')("RIONED's example has the totals of its files", async () => {
  const { nodes, links } = await readAnySource(referenceData('hydx'));
  expect([nodes.length, links.length]).toEqual([84, 96]);
  const surfaces = nodes.flatMap(({ catchments = [] }) =>
    catchments.flatMap((own) => own.surfaces),
  );
  const areaOf = (cover) => sumOf(surfaces, (own) => (own.cover === cover ? own.areaM2 : 0));
  expect(['closedPaved', 'openPaved', 'roof', 'unpaved'].map(areaOf)).toEqual([
    32_209 + 12,
    16_600,
    12_605,
    86,
  ]);
  const inflows = nodes.flatMap(({ inflows = [] }) => inflows);
  expect(86_400 * sumOf(inflows, (own) => own.dischargeM3PerS)).toBeCloseTo(26.18286, 4);
  expect(sumOf(nodes, ({ chambers }) => chamberVolumeM3(chambers[0]))).toBeCloseTo(1596.754, 2);

  const pipes = links.filter(({ sections }) => sections);
  expect(sumOf(pipes, ({ lengthM }) => lengthM)).toBeCloseTo(3899.6, 6);
  const round = pipes.filter(({ sections: [own] }) => own.profile.diameterM && !own.isAssumed);
  expect(sumOf(round, (link) => linkHydraulics(link).storageM3)).toBeCloseTo(2185.003, 2);
  const structures = links.flatMap(({ structures = [] }) => structures);
  expect(3600 * sumOf(structures, (own) => own.capacityM3PerS ?? 0)).toBeCloseTo(288, 9);
});

testWith('data')("RIONED's example builds with hydraulics, and nowcasts", () => {
  const root = folderWith();
  expect(draincast('build', referenceData('hydx'), '--out', root).status).toBe(0);
  expect(readJsonFile(join(root, 'model', 'model.json')).method).toBe('hydraulic');
  const rain = fileWith('rain.csv', 'time,all\n2024-06-18 15:00,90\n2024-06-18 15:30,90\n');
  const { status, stdout } = draincast('nowcast', root, '--t0', '202406181500', '--rain', rain);
  expect(status).toBe(0);
  expect(stdout).toContain('84 nodes');
});
