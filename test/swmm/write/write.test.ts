import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sum } from '../../../src/base/numbers.js';
import { chamberVolumeM3 } from '../../../src/hydraulics/chamber.js';
import { wetSection } from '../../../src/hydraulics/profile.js';
import { dischargeM3PerS, isCulvert } from '../../../src/hydraulics/structure.js';
import { readSource } from '../../../src/model/sources.js';
import { runoffAreaM2 } from '../../../src/network/graph.js';
import { linkHydraulics } from '../../../src/network/link-hydraulics.js';
import { typicalSurface } from '../../../src/network/surfaces.js';
import { swmmInput } from '../../../src/swmm/write/inp.js';
import { fileWith } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { readInp, readStreet } from '../read/inp-models.js';

const SWMM = process.env.DRAINCAST_SWMM;
if (!SWMM)
  process.stderr.write("Skipping the tests that run SWMM; set DRAINCAST_SWMM to its 'runswmm'\n");
const swmmTest = SWMM ? test : test.skip;
const swmmDataTest = SWMM ? testWith('data') : test.skip;

const ONE_MINUTE = { rain: { stepS: 60, intensityMmPerH: [30] }, runOutS: 0 };
const SIMULATED = ['bellinge', 'eindhoven', 'korte-woerden', 'niagara-falls'];
const DFLOWFM = ['korte-woerden', 'moergestels-broek', 'piave', 'steady-state', 'zwolle-1d'];

function exported(network, options = ONE_MINUTE) {
  const notes = [];
  const text = swmmInput(network, (message) => notes.push(message), options);
  const path = fileWith('export.inp', text);
  return { ...readInp(path), path, text, notes: notes.join('\n') };
}

function reportOf({ path }) {
  spawnSync(SWMM, [path, `${path}.rpt`]);
  const report = readFileSync(`${path}.rpt`, 'utf8');
  expect(report.match(/ERROR \d+.*/g)).toBeNull();
  expect(report).toContain('Node Flooding Summary');
  return report;
}

/** Where two values differ, with numbers to 1e-6. Profiles get new ids, and junctions the slot. */
function differences(a, b, path = '') {
  if (path.endsWith('isLeastArea')) return [];
  if (typeof a === 'number') return Math.abs(a - b) <= 1e-6 ? [] : [`${path}: ${a}, ${b}`];
  if (typeof a !== 'object' || typeof b !== 'object')
    return a === b || path.endsWith('profile.id') ? [] : [`${path}: ${a}, ${b}`];
  return Object.keys({ ...a, ...b }).flatMap((key) =>
    differences(a[key], b[key], `${path}.${key}`),
  );
}

/** A basin of 10 m², 50 m² and 2 m² by turns, which holds 62 m³ and has no way out. */
function basin(lid, dischargeM3PerS = 0) {
  const chamber = {
    id: 'b',
    levelsM: [0, 1, 2, 3],
    areasM2: [10, 50, 2, 2],
    interpolation: 'block',
  };
  const inflows = [{ id: 'feed', dischargeM3PerS }];
  return {
    nodes: [{ id: 'b', x: 0, y: 0, chambers: [{ ...chamber, ...lid }], inflows }],
    links: [],
  };
}

/** The street, with all that SWMM has no direct way to say. */
function awkwardStreet() {
  const { network, node, link } = readStreet();
  const [first, second] = link('ab').sections;
  const widthsM = [1, 2, 5];
  const ditch = {
    id: 'd',
    shape: 'table',
    levelsM: [0, 0.5, 1],
    isClosed: false,
    flowWidthsM: widthsM,
    totalWidthsM: widthsM,
  };
  const weir = {
    type: 'weir',
    id: 'w',
    chainageM: 40,
    direction: 'backward',
    crestLevelM: 10.2,
    crestWidthM: 2,
    dischargeCoefficient: 1,
  };
  node('a').catchments = [
    {
      id: 'a',
      surfaces: ['roof', 'closedPaved', 'unpaved'].map((cover) => typicalSurface(cover, 100)),
    },
  ];
  network.nodes.push({ id: 'A', x: 0, y: 9 }, { id: '[no; "good"', x: 0, y: 20 });
  network.links.push(
    { ...link('last'), id: 'LAST' },
    { ...link('ab'), id: 'with weir', structures: [weir] },
    {
      ...link('ab'),
      id: 'ditch',
      sections: [first, { ...second, profile: ditch }],
      barrelCount: 2,
    },
    { id: 'bare', from: 'A', to: '[no; "good"', lengthM: 0 },
  );
  return network;
}

/** The street, with what the export carries beyond pipes and plain weirs. */
function fittedStreet() {
  return readStreet(
    {
      STORAGE: 'tank 9 3 1.5 FUNCTIONAL 0 0 10',
      PUMPS: 'p tank b lift ON 2 1\nq tank b lift OFF 2 1',
      WEIRS: 'v a b V-NOTCH 0.5 1.4\nt a b TRAPEZOIDAL 0.5 1.8 NO 0 1.8 NO',
      OUTLETS: 'd a b 0 TABULAR/DEPTH rating\nh a b 0 TABULAR/HEAD rating',
      XSECTIONS: 'v TRIANGULAR 0.5 2 0 0\nt TRAPEZOIDAL 1 2 3 3',
      CURVES: 'rating RATING 0 0 2 0.1\nlift PUMP4 0 0.1',
      SUBCATCHMENTS: 's g a 1 0 100 1 0',
      SUBAREAS: 's 0.012 0.2 1 5 0 OUTLET',
      INFILTRATION: 's 60 6 4 2 80',
      COORDINATES: 'tank 50 50',
    },
    { JUNCTIONS: 'a 10 2 0.25\nb 9 2', OUTFALLS: 'out 8 FIXED 8.5 YES' },
  );
}

describe('reading an export back', () => {
  test('keeps flap gates of outfalls, initial depths, outlets, notches, pump states and drying', () => {
    const { network } = fittedStreet();
    expect(differences(network, exported(network).network)).toEqual([]);
  });

  test('keeps the flow through a notch that has no height of its own', () => {
    const { network, link } = fittedStreet();
    const [notch] = link('v').structures;
    delete notch.heightM;
    const [back] = exported(network).link('v').structures;
    expect(dischargeM3PerS(back, 0.2)).toBeCloseTo(dischargeM3PerS(notch, 0.2), 9);
  });

  testWith('data').each(SIMULATED)('gives %s as it was', (name) => {
    const { network } = readInp(referenceData(`simulated/${name}/network.inp`));
    // An inflow comes back at its mean, and under the name of its node.
    for (const node of network.nodes)
      node.inflows &&= node.inflows.map(({ dischargeM3PerS }) => ({
        id: node.id,
        dischargeM3PerS,
      }));
    const back = exported(network).network;
    // The export warns of rules and pump curves, and of open weirs, which it ends at the lid.
    for (const link of [...network.links, ...back.links]) {
      delete link.controls;
      for (const structure of link.structures ?? []) {
        delete structure.curve;
        if (structure.gateLevelM === undefined) delete structure.heightM;
      }
    }
    expect(differences(network, back).slice(0, 5)).toEqual([]);
  });

  testWith('data').each(DFLOWFM)('keeps the runoff area and link volume of %s', async (name) => {
    const network = await readSource(referenceData(`dflowfm/models/${name}`), {}, () => {});
    const back = exported(network).network;
    const areaM2 = ({ nodes }) => sum(nodes.map(runoffAreaM2));
    const volumeM3 = ({ links }) => sum(links.map((link) => linkHydraulics(link).storageM3));
    expect(areaM2(back)).toBeCloseTo(areaM2(network), 3);
    // As conduits, culverts and bridges hold water too.
    const culverts = network.links.flatMap(({ structures = [] }) => structures).filter(isCulvert);
    const culvertsM3 = sum(
      culverts.map(({ profile, lengthM }) => wetSection(profile).flowAreaM2 * lengthM),
    );
    expect(volumeM3(back) / (volumeM3(network) + culvertsM3)).toBeCloseTo(1, 2);
  });

  test('keeps barrels, losses, flap gates, flow limits, bends and inflows', () => {
    const { network, node, link } = readStreet();
    const fittings = { barrelCount: 2, minorLoss: 1.5, hasFlapGate: true, flowLimitM3PerS: 0.2 };
    Object.assign(link('ab'), fittings, { vertices: [[50, 7]] });
    node('a').inflows = [{ id: 'a', dischargeM3PerS: 0.01 }];
    const back = exported(network);
    expect(differences(network, back.network)).toEqual([]);
    expect(back.warnings).toEqual([]);
  });

  test.each([
    ['block', 0],
    ['block', 200],
    ['linear', 0],
    ['linear', 200],
  ])(
    'keeps the storage by level of a %s table under %d m² of street',
    (interpolation, streetAreaM2) => {
      const network = basin({ interpolation, streetAreaM2 });
      const [[before], [after]] = [network.nodes[0], exported(network).node('b')].map(
        (node) => node.chambers,
      );
      for (const levelM of [0.5, 1.2, 2.5, Infinity])
        expect(chamberVolumeM3(after, levelM)).toBeCloseTo(chamberVolumeM3(before, levelM), 6);
      expect(after.streetAreaM2).toBe(streetAreaM2);
    },
  );

  test('keeps the capacity of a pipe with another friction law', () => {
    const { network, link } = readStreet();
    for (const section of link('ab').sections)
      section.friction = { law: 'WhiteColebrook', value: 0.003 };
    const back = exported(network);
    const [before, after] = [link('ab'), back.link('ab')].map(linkHydraulics);
    expect(after.capacityM3PerS).toBeCloseTo(before.capacityM3PerS, 9);
    expect(back.notes).toMatch(/1 link given the Manning's n .*: 'ab'/);
  });

  test('keeps the volume of manholes that differ in area', () => {
    const { network, node } = readStreet();
    node('a').chambers[0].areasM2 = [3, 3];
    node('b').chambers[0].areasM2 = [1, 1];
    const back = exported(network);
    expect(back.node('a').chambers[0].areasM2).toEqual([2, 2]);
    expect(back.notes).toContain('2 manholes given the mean plan area');
  });
});

describe("SWMM's limits", () => {
  test('are met by renaming and splitting, with a warning of each', () => {
    const { network, notes, link, node } = exported(awkwardStreet());
    expect(network.nodes.map(({ id }) => id)).toEqual(
      expect.arrayContaining(['a', 'A_2', '_no___good_']),
    );
    expect([link('last').to, link('LAST_2').to]).toEqual(['out', 'out_2']);
    expect([link('with_weir').lengthM, link('with_weir_3').lengthM]).toEqual([40, 60]);
    expect(link('with_weir_2')).toMatchObject({
      to: link('with_weir').to,
      structures: [{ direction: 'forward' }],
    });
    expect(runoffAreaM2(node('a'))).toBeCloseTo(300, 6);
    for (const words of [
      'ids changed',
      '2 links split',
      '1 outfall repeated',
      'without a size',
      'turned round',
    ])
      expect(notes).toContain(words);
  });
});

test('each kind of thing that is not carried has one warning', () => {
  const { network, node, link } = fittedStreet();
  const series = { timesMs: [0, 1], values: [8, 9] };
  const [catchment] = node('a').catchments;
  const { profile, friction } = link('ab').sections[0];
  node('out').outlet.levels = { series };
  node('a').inflows = [{ id: 'feed', dischargeM3PerS: 8.5, discharges: { series } }];
  node('a').catchments.push({ ...catchment, id: 'above', runsOnto: 's' });
  node('b').initialLevelM = 20;
  catchment.surfaces[0].infiltration.retentionMm = 60;
  link('p').structures[0].curve = { by: 'head', xsM: [0, 5], shares: [1, 0] };
  link('q').structures[0].stages = [{ capacityM3PerS: 0.1 }];
  link('p').controls = link('q').controls = [{ rule: 'r', when: [], sets: 'setting', to: 1 }];
  link('ab').structures = [
    {
      ...{ type: 'culvert', id: 'c', chainageM: 50, direction: 'both', profile, friction },
      ...{ lengthM: 5, invertFromM: 9.5, invertToM: 9.5, inletLoss: 0.5, outletLoss: 1 },
      valve: { openingM: 0.1, loss: 2 },
    },
  ];
  const back = exported(network);
  for (const words of [
    /1 outfall with a level that varies.*'out'/g,
    /1 inflow held at the mean.*'feed'/g,
    /1 node starting at the lid.*'b'/g,
    /1 pump with a curve.*'p'/g,
    /1 pump with stages.*'q'/g,
    /2 links written without control rules/g,
    /1 culvert written without the valve.*'c'/g,
    /2 catchments with Green-Ampt or curve number soil/g,
    /1 catchment with run-on.*'above'/g,
  ])
    expect(back.notes.match(words), String(words)).toHaveLength(1);
  expect(back.node('b').initialLevelM).toBeCloseTo(11, 6);
});

test('a crest far under the bed is raised to it', () => {
  const network = awkwardStreet();
  network.links.find(({ id }) => id === 'with weir').structures[0].crestLevelM = -99;
  const { link, notes } = exported(network);
  expect(link('with_weir_2').structures[0].crestLevelM).toBeCloseTo(9.6, 6);
  expect(notes).toContain('1 crest raised');
});

describe('the rain', () => {
  test('is a built-in storm if none is given, with a warning', () => {
    const { text, notes } = exported(readStreet().network, {});
    expect(text).toContain('END_TIME 02:00:00');
    expect(notes).toContain('built-in storm');
  });

  test('sets the length of the run', () => {
    const rain = { stepS: 43_200, intensityMmPerH: Float32Array.of(1, 2) };
    const { text } = exported(readStreet().network, { rain, runOutS: 90 });
    expect(text).toContain('END_DATE 01/02/2000\nEND_TIME 00:01:30');
    expect(text).toContain('storm 12:00:00 2\nstorm 24:00:00 0');
  });

  test.each([
    [{ stepS: 0.5, intensityMmPerH: [1] }, 'whole seconds'],
    [{ stepS: 60, intensityMmPerH: [NaN] }, 'none missing'],
  ])('is refused if SWMM cannot use it', (rain, message) => {
    expect(() => exported(readStreet().network, { rain })).toThrow(message);
  });
});

describe('in EPA SWMM', () => {
  swmmTest('an awkward network runs', () => {
    expect(reportOf(exported(awkwardStreet(), {}))).toContain('Outfall Loading Summary');
  });

  swmmTest('notches, outlets and a node that starts over its lid run', () => {
    const { network, node } = fittedStreet();
    node('b').initialLevelM = node('tank').initialLevelM = 20;
    expect(reportOf(exported(network))).toContain('Outfall Loading Summary');
  });

  // 0.1 m³/s for 1,620 s is 162 m³, of which 100 m³ is above the lid: 0.5 m on 200 m² of street.
  swmmTest.each([
    [0, 3, 100],
    [200, 3.5, 0],
  ])(
    'a basin under %d m² of street fills to %d m and loses %d m³',
    (streetAreaM2, depthM, lostM3) => {
      const report = reportOf(
        exported(basin({ streetAreaM2 }, 0.1), { ...ONE_MINUTE, runOutS: 1560 }),
      );
      expect(Number(/b +STORAGE +\S+ +(\S+)/.exec(report)[1])).toBeCloseTo(depthM, 1);
      const lostMillionLitres = Number(/Flooding Loss \.+ +\S+ +(\S+)/.exec(report)[1]);
      expect(Math.abs(1000 * lostMillionLitres - lostM3)).toBeLessThan(2);
    },
  );

  swmmDataTest.each([
    ...SIMULATED.map((name) => `simulated/${name}/network.inp`),
    ...DFLOWFM.map((name) => `dflowfm/models/${name}`),
    'cities/gent/network',
  ])(
    '%s runs',
    async (path) => {
      const network = await readSource(referenceData(path), {}, () => {});
      expect(reportOf(exported(network))).toContain('Outfall Loading Summary');
    },
    60_000,
  );
});
