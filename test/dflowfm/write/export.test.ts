import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { flowFmFiles } from '../../../src/dflowfm/write/model.js';
import { readBui } from '../../../src/formats/deltares/bui.js';
import { dischargeM3PerS } from '../../../src/hydraulics/structure.js';
import { readSource } from '../../../src/model/sources.js';
import { runoffAreaM2 } from '../../../src/network/graph.js';
import { summarize } from '../../../src/network/summary.js';
import { edit, folderWith, writeFiles } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import {
  drained,
  flowFmFolder,
  manhole,
  outfall,
  pipe,
  street,
  structure,
} from '../../support/networks.js';

const quietly = (path) => readSource(path, {}, () => {});

async function roundTrip(network, options = {}) {
  const warnings = [];
  const files = flowFmFiles(network, (message) => warnings.push(message), options);
  const folder = folderWith(Object.fromEntries(files));
  return { back: await quietly(folder), folder, warned: warnings.join('\n') };
}

/** To 10 digits, and without the fields that are named. */
const plain = (value, ...without) =>
  JSON.parse(
    JSON.stringify(value ?? null, (key, item) => {
      if (without.includes(key)) return undefined;
      return typeof item === 'number' ? Number(item.toPrecision(10)) : item;
    }),
  );
/** What the export warns of and does not write. */
const UNWRITTEN = ['levels', 'rating', 'controls', 'curve', 'isOff', 'isSharp', 'notchShare'];
const ACCOUNT = ['read', 'notNeeded'];
const totals = (network) => summarize(drained(network).topology);

for (const model of ['korte-woerden', 'moergestels-broek', 'piave', 'steady-state', 'zwolle-1d']) {
  testWith('data')(
    `the D-Flow FM model ${model} reads back the same`,
    async () => {
      const folder = referenceData(`dflowfm/models/${model}`);
      const source = await quietly(model === 'piave' ? join(folder, 'dflowfm') : folder);
      const { back } = await roundTrip(source);
      // A definition holds one friction, so a profile with several gets several ids.
      const fields = (network) =>
        plain(
          network,
          'isBorrowed',
          'inflows',
          'profile',
          'dryingH',
          'initialLevelM',
          ...ACCOUNT,
          ...UNWRITTEN,
        );
      const profiles = ({ links }) =>
        plain(
          links.map(({ sections = [], structures = [] }) =>
            [...sections, ...structures].map((item) => item.profile),
          ),
          'id',
        );
      expect(fields(back)).toEqual(fields(source));
      expect(profiles(back)).toEqual(profiles(source));
      source.nodes.forEach(({ inflows = [] }, i) =>
        expect(back.nodes[i].inflows ?? []).toEqual(
          expect.arrayContaining(
            inflows.map(({ id, dischargeM3PerS }) => ({ id, dischargeM3PerS })),
          ),
        ),
      );
      expect(plain(totals(back))).toEqual(plain(totals(source)));
    },
    60_000,
  );
}

for (const model of ['bellinge', 'eindhoven', 'korte-woerden', 'niagara-falls']) {
  testWith('data')(
    `the SWMM model ${model} reads back the same, but for what is reported`,
    async () => {
      const source = await quietly(referenceData(`simulated/${model}/network.inp`));
      const { back } = await roundTrip(source);
      const nodeFields = (node) =>
        plain({
          id: node.id,
          x: node.x,
          y: node.y,
          outlet: node.outlet,
          areaM2: runoffAreaM2(node),
          chambers: node.chambers?.map((c) => [c.id, c.levelsM, c.areasM2, c.streetAreaM2 || 100]),
        });
      expect(back.nodes.map(nodeFields)).toEqual(source.nodes.map(nodeFields));

      const structures = {};
      source.links.forEach((link, i) => {
        const { id, from, to, vertices, lengthM, sections } = back.links[i];
        expect([id, from, to, vertices]).toEqual([link.id, link.from, link.to, link.vertices]);
        expect(lengthM).toBe(link.lengthM || 0.01);
        expect(plain(sections, 'id')).toEqual(plain(link.sections, 'id'));
        const own = link.structures ?? (link.hasFlapGate ? [{ type: 'culvert' }] : []);
        for (const type of own.map((s) => s.type.replace('regulator', 'orifice')))
          structures[type] = (structures[type] ?? 0) + 1;
        if (link.structures?.every(({ type }) => type !== 'regulator'))
          expect(plain(back.links[i].structures, 'chainageM', 'heightM')).toEqual(
            plain(own, 'chainageM', 'heightM', ...UNWRITTEN),
          );
      });
      const before = totals(source);
      const totalLengthM =
        before.totalLengthM + 0.01 * source.links.filter((link) => link.lengthM === 0).length;
      expect(plain(totals(back))).toEqual(plain({ ...before, structures, totalLengthM }));
    },
    60_000,
  );
}

testWith('data')(
  'a GIS network without sizes or levels exports, and says what was assumed',
  async () => {
    const source = await quietly(referenceData('cities/gent/network'));
    const { back, warned } = await roundTrip(source);
    expect(warned).toMatch(/without a size.*6,207 links[^]*without levels.*5,816 nodes/);
    expect(back.links.every(({ sections }) => sections.length === 2)).toBe(true);
    const kept = (network) => plain(totals(network), 'storageM3', 'totalLengthM');
    expect(kept(back)).toEqual(kept(source));
  },
  60_000,
);

test('any id reads back, and those that the format cannot hold are reported', async () => {
  const kept = ['a b', "it's", '"q"', 'a;b', 'Ærø 雨', 'a_1', 'x&<y>/z', 'out', 'OUT'];
  const ids = [...kept, 'a#1', 'é'.repeat(30), `${'é'.repeat(30)}2`, 'end\\'];
  const nodes = ids.map((id, i) => ({ ...manhole(id, 100 * i, 1), outlet: { waterLevelM: i } }));
  const network = { nodes, links: ids.slice(1).map((id, i) => pipe(ids[i], id, 1, 1, { id })) };
  const untouched = structuredClone(network);
  const { back: restored, folder, warned } = await roundTrip(network);
  expect(network).toEqual(untouched);
  expect(plain(restored, 'inflows', ...ACCOUNT)).toEqual(plain(network));

  rmSync(join(folder, 'dflowfm/renamed-ids.json'));
  const back = await quietly(folder);
  expect(back.nodes.slice(0, kept.length).map(({ id }) => id)).toEqual(kept);
  expect(back.nodes.every(({ id }) => Buffer.byteLength(id) <= 40)).toBe(true);
  expect(back.nodes.map((node) => [runoffAreaM2(node), node.outlet.waterLevelM])).toEqual(
    ids.map((_, i) => [1000, i]),
  );
  expect(warned).toMatch(/Changed node ids.*4 nodes: 'a#1'/);
});

test.each(['block', 'linear'])(
  'a %s table keeps its street, and a node its many catchments',
  async (interpolation) => {
    const network = street();
    const [node] = network.nodes;
    Object.assign(node.chambers[0], {
      levelsM: [3, 3.5, 4, 5],
      areasM2: [1, 40, 9, 2],
      interpolation,
    });
    node.catchments = [1, 2, 3].map((i) => ({
      id: `c${i}`,
      surfaces: [{ cover: 'roof', areaM2: 10 * i, depressionStorageMm: i, delayMin: 7 * i }],
    }));
    const { back } = await roundTrip(network);
    expect(plain(back.nodes[0], 'inflows')).toEqual(plain(node));
  },
);

test('barrels, flap gates, flow limits, minor losses and regulators get stand-ins', async () => {
  const network = street();
  Object.assign(network.links[0], { barrelCount: 2, flowLimitM3PerS: 0.1 });
  Object.assign(network.links[1], { hasFlapGate: true });
  Object.assign(network.links[2], { minorLoss: 2 });
  network.links.push(
    structure('a', 'out', {
      type: 'regulator',
      sillLevelM: 3,
      headsM: [0, 1, 2],
      flowsM3PerS: [0, 0.02, 0.025],
    }),
  );
  const { back, warned } = await roundTrip(network);
  const [first, second, gated, rough, regulated] = back.links;
  expect([first, second].map((link) => link.structures[0].flowLimitM3PerS)).toEqual([0.05, 0.05]);
  expect(gated.structures[0].direction).toBe('forward');
  // n² grows by K·R^(4/3)/(2·g·L), with R = D/4.
  expect(rough.sections[0].friction.value).toBeCloseTo(
    Math.sqrt(0.013 ** 2 + (2 * 0.075 ** (4 / 3)) / 1962),
    5,
  );
  expect(plain([1, 3].map((headM) => dischargeM3PerS(regulated.structures[0], headM)))).toEqual([
    0.02, 0.025,
  ]);
  for (const kind of ['barrel', 'Flap gates', 'Flow limits', 'Minor losses', 'Rating curves'])
    expect(warned).toContain(kind);
});

test('the rain is written for the whole run', async () => {
  const rain = { startMs: Date.UTC(2024, 5, 18, 15), stepS: 600, depthsMm: [2, 5] };
  const { folder } = await roundTrip(street(), { rain, durationS: 1800 });
  expect(readBui(join(folder, 'rr/default.bui')).events).toEqual([
    { startMs: rain.startMs, durationS: 2400, depthsMm: [[2], [5], [0], [0]] },
  ]);
});

test('observation points go to their nearest node and are written back; bad ones only warn', async () => {
  const folder = writeFiles(flowFmFolder(street()), {
    'dflowfm/o.xyn': "95 3 'by b'\n100 5000 far\n",
    'dflowfm/o.ini':
      '[ObservationPoint]\nname=p\nbranchId=b-007\nchainage=80\n[ObservationPoint]\nname=q\nx=1\ny=1\n',
  });
  edit(join(folder, 'dflowfm/m.mdu'), (text) => `${text}obsFile = o.xyn o.ini gone.xyn\n`);
  const warnings = [];
  const network = await readSource(folder, {}, (message) => warnings.push(message));
  expect(warnings.join('\n')).toMatch(/1 observation point .*'far'[^]*gone\.xyn/);
  for (const { nodes } of [network, (await roundTrip(network)).back])
    expect(nodes.map((node) => node.observationPoints)).toEqual([
      ['q'],
      ['by b'],
      ['p'],
      undefined,
    ]);
});

testWith('ncgen')(
  'ncdump opens the net file, in which a channel has a point every 100 m',
  async () => {
    const channel = pipe('a', 'out', 1, 0, { lengthM: 300 });
    for (const section of channel.sections)
      section.profile = { id: 'c', shape: 'rectangle', widthM: 2, heightM: 1, isClosed: false };
    const { folder } = await roundTrip({
      nodes: [manhole('a', 0, 1, { areaM2: 0 }), outfall('out', 300)],
      links: [channel],
    });
    const dump = execFileSync('ncdump', [join(folder, 'dflowfm/FlowFM_net.nc')], {
      encoding: 'utf8',
    });
    expect(dump).toContain('mesh1d_node_x = 0, 100, 200, 300 ;');
  },
);
