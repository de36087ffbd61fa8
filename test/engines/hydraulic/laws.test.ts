// Each law against its closed form, through the whole solver, by both of its kernels.
import { describe, expect, test } from 'vitest';
import { run, sea, steadyLevelsM, tank } from '../../support/flow.js';
import { pipe, structure } from '../../support/networks.js';
import { T0_MS } from '../../support/rain.js';

const G = 9.81;
const areaOf = (D) => (Math.PI * D ** 2) / 4;
/** Manning: L·(n·v)² / R^(4/3). */
const frictionM = (Q, D, L = 100) => (L * ((0.013 * Q) / areaOf(D)) ** 2) / (D / 4) ** (4 / 3);
const fullFlow = (D, S) => (areaOf(D) * (D / 4) ** (2 / 3) * Math.sqrt(S)) / 0.013;
const device = (properties) => structure('a', 'out', properties);
const WEIR = { type: 'weir', crestLevelM: 1, crestWidthM: 2, dischargeCoefficient: 1 };
const PUMP = { type: 'pump', direction: 'forward', capacityM3PerS: 0.1 };
const series = (...points) => ({
  timesMs: points.map(([minute]) => T0_MS + 60_000 * minute),
  values: points.map(([, value]) => value),
});

describe.each(['simd', 'plain'])('%s', (kernel) => {
  const levelM = (inM3PerS, link, outlet) =>
    steadyLevelsM({ nodes: [tank('a', 0, { inM3PerS }), sea(outlet)], links: [link] }, { kernel })
      .a;

  test.each([0.002, 0.01, 0.1])(
    'at a gradient of %f, half of the full flow runs half full',
    (S) => {
      const link = pipe('a', 'out', 0, -1000 * S, { diameterM: 0.6, lengthM: 1000 });
      expect(levelM(fullFlow(0.6, S) / 2, link)).toBeCloseTo(0.3, 2);
    },
  );

  test('a steep pipe keeps its normal depth while a backwater fills its lower end', () => {
    const link = pipe('a', 'out', 0, -5, { diameterM: 0.6 });
    expect(levelM(fullFlow(0.6, 0.05) / 2, link, { waterLevelM: -3 })).toBeCloseTo(0.3, 2);
  });

  test('a surcharged pipe loses its friction and its minor losses, shared among its barrels', () => {
    const link = { ...pipe('a', 'out', 0, 0), minorLoss: 1.5, barrelCount: 2 };
    const minorM = (1.5 * (0.1 / areaOf(0.3)) ** 2) / (2 * G);
    expect(levelM(0.2, link, { waterLevelM: 1 })).toBeCloseTo(1 + frictionM(0.1, 0.3) + minorM, 2);
  });

  test('water in a pipe between two shafts swings with the period of a U-tube', () => {
    const nodes = [
      { ...tank('a', 0, { areaM2: 200 }), initialLevelM: 3.01 },
      sea({ waterLevelM: 3 }),
    ];
    const minutes = run(
      { nodes, links: [pipe('a', 'out', 0, 0, { diameterM: 1, lengthM: 2000 })] },
      15,
      { kernel, tolerance: 0.1 },
    );
    const quarterMin = ((Math.PI / 2) * Math.sqrt((2000 * 200) / (G * areaOf(1)))) / 60;
    const crossing = minutes.findIndex(({ levelM }) => levelM.a < 3) + 1;
    expect(Math.abs(crossing - quarterMin)).toBeLessThan(1.1);
  });

  test.each([
    ['a broad crest', WEIR, undefined, 1 + (0.5 / (1.705 * 2)) ** (2 / 3)],
    ['a drowned crest', WEIR, 1.5, 1.5 + (0.5 / (2 * 0.5)) ** 2 / (2 * G)],
    [
      'a gate',
      { ...WEIR, type: 'orifice', gateLevelM: 1.1 },
      undefined,
      1.1 + (0.5 / 0.2) ** 2 / (2 * G),
    ],
    [
      'doors apart',
      { ...WEIR, gateLevelM: 1, gapWidthM: 0.5 },
      undefined,
      1 + (0.5 / (1.705 * 0.5)) ** (2 / 3),
    ],
    [
      'a sharp orifice',
      { ...WEIR, type: 'orifice', isSharp: true, gateLevelM: 1.1, dischargeCoefficient: 0.6 },
      undefined,
      1.05 + (0.5 / (0.6 * 0.2)) ** 2 / (2 * G),
    ],
    [
      'a rating curve',
      { type: 'regulator', sillLevelM: 1, headsM: [0, 1, 3], flowsM3PerS: [0, 0.1, 0.9] },
      undefined,
      3,
    ],
    [
      'a head curve',
      { ...PUMP, capacityM3PerS: 1, curve: { by: 'head', xsM: [0, 10], shares: [1, 0] } },
      7,
      2,
    ],
  ])('0.5 m³/s passes %s at its level', (_, properties, waterLevelM, expectedM) => {
    expect(levelM(0.5, device(properties), { waterLevelM })).toBeCloseTo(expectedM, 2);
  });

  test('the losses of a pipe and a weir in series add up', () => {
    const { structures } = device({ ...WEIR, chainageM: 100 });
    const headM = (0.1 / (1.705 * 2)) ** (2 / 3);
    expect(levelM(0.1, { ...pipe('a', 'out', 0, 0), structures })).toBeCloseTo(
      1 + headM + frictionM(0.1, 0.3),
      2,
    );
  });

  test("a culvert's valve adds the loss of its opening", () => {
    const culvert = {
      type: 'culvert',
      profile: { id: 'box', shape: 'rectangle', widthM: 1, heightM: 0.5, isClosed: true },
      friction: { law: 'Manning', value: 0.013 },
      ...{ lengthM: 10, invertFromM: 0, invertToM: 0, inletLoss: 0.5, outletLoss: 1 },
    };
    const [open, throttled] = [undefined, { openingM: 0.1, loss: 2 }].map((valve) =>
      levelM(0.2, device({ ...culvert, valve }), { waterLevelM: 1 }),
    );
    expect(throttled - open).toBeCloseTo((2 * (0.2 / 0.1) ** 2) / (2 * G), 2);
  });

  test('an outfall with a rating stands at the level of its discharge', () => {
    const rating = { flowsM3PerS: [0, 0.2], levelsM: [0.5, 2.5] };
    expect(levelM(0.05, pipe('a', 'out', 0, 0), { rating })).toBeCloseTo(
      1 + frictionM(0.05, 0.3),
      2,
    );
  });

  test.each([
    ['no flap gate', {}, {}, 2],
    ['a flap gate in the pipe', { hasFlapGate: true }, {}, 0],
    ['a flap gate on the outfall', {}, { hasFlapGate: true }, 0],
  ])('a rising tide behind %s', (_, inLink, inOutlet, expectedM) => {
    const levels = { series: series([0, -1], [30, 2]) };
    expect(
      levelM(0, { ...pipe('a', 'out', 0, 0), ...inLink }, { levels, ...inOutlet }),
    ).toBeCloseTo(expectedM, 2);
  });

  test('a river above the street floods it at the rate that the pipe allows', () => {
    const nodes = [
      tank('a', 0, { depthM: 2, streetAreaM2: 0 }),
      sea({ waterLevelM: 2 + frictionM(0.1, 0.3) }),
    ];
    const minutes = run({ nodes, links: [pipe('a', 'out', 0, 0)] }, 60, { kernel });
    expect((minutes[59].spilledM3.a - minutes[29].spilledM3.a) / 1800).toBeCloseTo(0.1, 3);
    expect(Math.abs(minutes[59].balanceError)).toBeLessThan(1e-4);
  });

  const sump = (link, minutes, inM3PerS = 0.02) =>
    run({ nodes: [tank('a', 0, { inM3PerS, areaM2: 24 }), sea()], links: [link] }, minutes, {
      kernel,
    });
  const levelsOf = (minutes) => minutes.map(({ levelM }) => levelM.a);

  test('a pump cycles between its switching levels in V/Q + V/(P − Q)', () => {
    const levelsM = levelsOf(sump(device({ ...PUMP, startLevelM: 2, stopLevelM: 1 }), 300)).slice(
      40,
    );
    expect(Math.min(...levelsM)).toBeCloseTo(1, 1);
    expect(Math.max(...levelsM)).toBeCloseTo(2, 1);
    const starts = [...levelsM.keys()].filter((i) => levelsM[i] < 1.5 && levelsM[i - 1] >= 1.5);
    const periodMin = (starts.at(-1) - starts[0]) / (starts.length - 1);
    expect(Math.abs(periodMin - (24 / 0.02 + 24 / 0.08) / 60)).toBeLessThan(1.5);
  });

  test('a second stage starts only when the first falls short', () => {
    const stages = [
      { capacityM3PerS: 0.03, startLevelM: 1, stopLevelM: 0.5 },
      { capacityM3PerS: 0.1, startLevelM: 3, stopLevelM: 2 },
    ];
    const highestM = (inM3PerS) =>
      Math.max(...levelsOf(sump(device({ ...PUMP, stages }), 200, inM3PerS)));
    expect(highestM(0.02)).toBeCloseTo(1, 1);
    expect(highestM(0.05)).toBeCloseTo(3, 1);
  });

  test('a full tank spills what its pump leaves', () => {
    const minutes = run(
      { nodes: [tank('a', 0, { inM3PerS: 0.14, areaM2: 12 }), sea()], links: [device(PUMP)] },
      60,
      { kernel },
    );
    expect(minutes.at(-1).spilledM3.a).toBeCloseTo(0.04 * 3600 - 60, 0);
  });

  const control = (properties, ...controls) => ({
    ...device(properties),
    controls: controls.map((own) => ({ rule: 'r', when: [], sets: 'setting', ...own })),
  });
  const LEVEL = { of: 'levelM', id: 'a' };

  test('rules start and stop a pump, and the first that holds counts', () => {
    const link = control(
      { ...PUMP, isOff: true },
      { when: [[{ gauge: LEVEL, is: '>', than: 3 }]], to: 1 },
      { when: [[{ gauge: { of: 'openS', id: 'a-out-pump' }, is: '>=', than: 300 }]], to: 0 },
    );
    const levelsM = levelsOf(sump(link, 200)).slice(60);
    expect(Math.max(...levelsM)).toBeCloseTo(3, 0);
    expect(Math.max(...levelsM) - Math.min(...levelsM)).toBeCloseTo((0.08 * 300) / 24, 0);
  });

  test('a rule closes a pipe by the clock', () => {
    const controls = [
      {
        rule: 'r',
        when: [[{ gauge: { of: 'clockS' }, is: '>=', than: 15.5 * 3600 }]],
        sets: 'setting',
        to: 0,
      },
    ];
    const minutes = sump({ ...pipe('a', 'out', 0, -1), controls }, 60);
    expect(minutes[29].levelM.a).toBeLessThan(0.2);
    expect(minutes[59].levelM.a).toBeGreaterThan(1.3);
  });

  test('a crest follows its series no faster than it can move', () => {
    const to = { forcing: { series: series([0, 0.5]) } };
    const levelsM = levelsOf(
      sump(control(WEIR, { sets: 'crestLevelM', to, ratePerS: 0.5 / 12000 }), 300),
    );
    const headM = (0.02 / (1.705 * 2)) ** (2 / 3);
    expect(levelsM[99]).toBeCloseTo(0.75 + headM, 1);
    expect(levelsM.at(-1)).toBeCloseTo(0.5 + headM, 2);
  });

  test('a PID controller brings the level to its goal', () => {
    const gate = { ...WEIR, type: 'orifice', crestLevelM: 0, crestWidthM: 0.1, gateLevelM: 0.1 };
    const to = { gauge: LEVEL, goal: 2, gain: -1, integralS: 1200, derivativeS: 0 };
    expect(levelsOf(sump(control(gate, { to }), 600)).at(-1)).toBeCloseTo(2, 2);
  });

  /** In mm/h, from 3,600 m², on which 1 mm/h is 1 l/s. */
  function runoffOf(surface, minutes, rainAt, others = []) {
    const surfaces = [
      { cover: 'unpaved', areaM2: 3600, depressionStorageMm: 0, delayMin: 0, ...surface },
      ...others,
    ];
    const nodes = [{ ...tank('a', 0), catchments: [{ id: 'c', surfaces }] }, sea()];
    const steps = run({ nodes, links: [pipe('a', 'out', 0, -1)] }, minutes, { kernel, rainAt });
    return steps.map(({ runoffM3PerS }) => 1000 * runoffM3PerS.a);
  }
  const depthMm = (runoff) => runoff.reduce((total, value) => total + value / 60, 0);
  const HORTON = { maxMmPerH: 50, minMmPerH: 10, decayPerH: 4 };

  test('a linear reservoir rises as 1 − e^(−t/K), once its depressions are full', () => {
    const runoff = runoffOf({ delayMin: 10, depressionStorageMm: 2 }, 13, () => 60);
    expect(runoff[1]).toBeCloseTo(0, 3);
    expect(runoff[12]).toBeCloseTo(60 * (1 - Math.exp(-10.5 / 10)), 0);
  });

  test('sheet flow recedes as (1 + 2t/3K)^(−5/2) from the matching rain', () => {
    const runoff = runoffOf({ delayMin: 10, isSheetFlow: true }, 220, (minute) =>
      minute < 200 ? 30 : 0,
    );
    expect(runoff[199]).toBeCloseTo(30, 1);
    expect(runoff[209]).toBeCloseTo(30 * (1 + (2 * 9.5) / 30) ** -2.5, 0);
  });

  // Green-Ampt under ponding: K·t = F − ψ·ln(1 + F/ψ), which gives F = 25.13 mm after an hour here.
  test.each([
    ['Horton', HORTON, 10 + (40 * (1 - Math.exp(-4))) / 4],
    ['Horton with a limit', { ...HORTON, mostMm: 5 }, 5],
    [
      'Green-Ampt',
      {
        ...HORTON,
        greenAmpt: { conductivityMmPerH: 25.13 - 20 * Math.log(1 + 25.13 / 20), suctionMm: 20 },
      },
      25.13,
    ],
    ['a curve number', { ...HORTON, retentionMm: 50 }, (200 * 50) / 250],
  ])('in an hour of 200 mm, %s takes its closed form', (_, infiltration, expectedMm) => {
    const takenMm =
      200 - depthMm(runoffOf({ infiltration }, 62, (minute) => (minute < 60 ? 200 : 0)));
    expect(takenMm / expectedMm).toBeCloseTo(1, 1);
  });

  test('a soil gets its capacity back in its drying time', () => {
    const secondMm = (dryMin) => {
      const rainAt = (minute) => (minute < 30 || minute >= 30 + dryMin ? 100 : 0);
      const runoff = runoffOf({ infiltration: { ...HORTON, dryingH: 10 } }, 60 + dryMin, rainAt);
      return depthMm(runoff.slice(-30)) - depthMm(runoff.slice(0, 30));
    };
    expect(secondMm(0)).toBeGreaterThan(7);
    expect(Math.abs(secondMm(600))).toBeLessThan(0.3);
  });

  test('paving that drains over grass shares its infiltration', () => {
    const grass = {
      cover: 'unpaved',
      areaM2: 3600,
      depressionStorageMm: 0,
      delayMin: 0,
      infiltration: { maxMmPerH: 40, minMmPerH: 40, decayPerH: 0 },
    };
    expect(runoffOf({ runOnShare: 0.5 }, 10, () => 30, [grass]).at(-1)).toBeCloseTo(
      15 + (30 + 15 - 40),
      1,
    );
  });
});
