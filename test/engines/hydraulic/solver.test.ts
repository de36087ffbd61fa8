import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generateTown } from '../../../scripts/lib/town.js';
import { sum } from '../../../src/base/numbers.js';
import { startStorms } from '../../../src/engines/hydraulic/shared-storms.js';
import { simulate } from '../../../src/engines/hydraulic/simulate.js';
import { flowNetworkOf, run, sea, tank } from '../../support/flow.js';
import { anyNetwork, pipe, pump, structure } from '../../support/networks.js';
import { T0_MS } from '../../support/rain.js';

const shower = (peakMmPerH, minutes = 60) =>
  Array.from({ length: minutes }, (_, minute) => peakMmPerH / (1 + ((minute - 20) / 6) ** 2));

test('in any network the water balance closes, and SIMD gives what the plain kernel does', () => {
  let [floodedM3, missedM3] = [0, 0];
  fc.assert(
    fc.property(anyNetwork, fc.integer({ min: 5, max: 200 }), (network, peakMmPerH) => {
      const flow = flowNetworkOf(network);
      const [[fast], [plain]] = ['simd', 'plain'].map((kernel) =>
        simulate(flow, [shower(peakMmPerH)], { kernel }),
      );
      expect(Math.abs(fast.ledger.balanceError)).toBeLessThan(0.001);
      const gapsM3 = fast.spilledM3.map((volumeM3, row) =>
        Math.abs(volumeM3 - plain.spilledM3[row]),
      );
      expect(sum(gapsM3)).toBeLessThanOrEqual(0.02 * sum(plain.spilledM3) + 0.5);
      floodedM3 += sum(plain.spilledM3);
      missedM3 += sum(gapsM3);
    }),
    { numRuns: 60 },
  );
  expect(floodedM3).toBeGreaterThan(1000);
  expect(missedM3 / floodedM3).toBeLessThan(0.001);
});

test("a member's flood hardly depends on the members beside it, or on the tolerance", () => {
  const flow = flowNetworkOf(generateTown(400));
  const volumesM3 = (storms, options) => simulate(flow, storms, options)[0].spilledM3;
  const alone = volumesM3([shower(120)]);
  expect(sum(alone)).toBeGreaterThan(200);
  for (const other of [
    volumesM3([120, 0, 300, 40].map((peak) => shower(peak))),
    volumesM3([shower(120)], { tolerance: 0.5 }),
  ])
    expect(
      sum(other.map((volumeM3, row) => Math.abs(volumeM3 - alone[row]))) / sum(alone),
    ).toBeLessThan(0.03);
});

test('what floods and drains back counts as a flood, and all of it leaves in the end', () => {
  const series = { timesMs: [T0_MS, T0_MS + 1_200_000], values: [0.2, 0.2], outside: 0 };
  const nodes = [
    { ...tank('a', 0, { depthM: 1 }), inflows: [{ id: 'i', discharges: { series } }] },
    sea(),
  ];
  const last = run({ nodes, links: [pump('a', 'out', 0.05)] }, 120).at(-1);
  expect(last.spilledM3.a).toBeCloseTo(0.15 * 1200 - 1, 0);
  expect(last.outM3).toBeCloseTo(0.2 * 1200, 0);
});

test('a sink takes no more than there is', () => {
  const nodes = [{ ...tank('a', 0, { inM3PerS: -1, areaM2: 10 }), initialLevelM: 1 }, sea()];
  const last = run({ nodes, links: [pipe('a', 'out', 4, 3)] }, 10).at(-1);
  expect(last.levelM.a).toBeCloseTo(0, 3);
  expect(Math.abs(last.balanceError)).toBeLessThan(1e-4);
});

test('a rule that reads a node which is gone is left out by name', () => {
  const controls = [
    {
      rule: 'R1',
      when: [[{ gauge: { of: 'levelM', id: 'gone' }, is: '>', than: 1 }]],
      sets: 'setting',
      to: 0,
    },
  ];
  const warnings = [];
  const network = { nodes: [tank('a', 0), sea()], links: [{ ...pump('a', 'out'), controls }] };
  expect(flowNetworkOf(network, (text) => warnings.push(text)).devices[0].controls).toEqual([]);
  expect(warnings).toEqual([expect.stringMatching(/'R1' reads 'gone'.*'a-out-pump'/)]);
});

test('storms that are shared with a second thread give the bits that one thread gives', () => {
  const flow = flowNetworkOf(generateTown(1600));
  const storms = Array.from({ length: 14 }, (_, i) => shower(15 * i, 40));
  const bitsOf = (results) => results.map(({ spilledM3 }) => [...spilledM3]);
  expect(bitsOf(startStorms(flow, storms)())).toEqual(bitsOf(simulate(flow, storms)));
});

test.each(['simd', 'plain'])(
  '%s: a trickle over a high drop does not flood the gutter below',
  (kernel) => {
    const nodes = [tank('a', 5, { inM3PerS: 0.002 }), tank('b', 0.1, { depthM: 0.15 }), sea()];
    const links = [
      pipe('a', 'b', 5, 3, { lengthM: 4, diameterM: 1 }),
      pipe('b', 'out', 0.1, 0, { lengthM: 8, diameterM: 0.12 }),
    ];
    const minutes = run({ nodes, links }, 30, { kernel });
    expect(Math.max(...minutes.map(({ levelM }) => levelM.b))).toBeLessThan(0.2);
    expect(minutes.at(-1).outM3).toBeCloseTo(0.002 * 1800, 0);
  },
);

test.each(['simd', 'plain'])(
  '%s: wide drowned weirs between small chambers make no water',
  (kernel) => {
    const ids = ['a', 'b', 'c', 'd'];
    const nodes = ids.map((id, i) =>
      tank(id, 0, { inM3PerS: i ? 0 : 1, depthM: 9, streetAreaM2: 0 }),
    );
    const links = ids.slice(1).map((id, i) =>
      structure(ids[i], id, {
        type: 'weir',
        crestLevelM: 1,
        crestWidthM: 5,
        dischargeCoefficient: 1,
      }),
    );
    const last = run(
      {
        nodes: [...nodes, sea()],
        links: [...links, pipe('d', 'out', 0, -0.1, { diameterM: 0.7 })],
      },
      60,
      { kernel },
    ).at(-1);
    expect(Math.abs(last.balanceError)).toBeLessThan(1e-4);
    expect(Object.values(last.spilledM3)).toEqual([0, 0, 0, 0, 0]);
  },
);

test('a dummy link passes its inflow on, into a higher level too', () => {
  const nodes = [tank('a', 0, { inM3PerS: 0.1, depthM: 1 }), tank('b', 0, { areaM2: 100 }), sea()];
  const links = [
    { id: 'dummy', from: 'a', to: 'b', lengthM: 10, isDummy: true },
    pipe('b', 'out', 4.5, 4),
  ];
  const { levelM, spilledM3 } = run({ nodes, links }, 60).at(-1);
  expect(spilledM3.a).toBe(0);
  expect(levelM.b).toBeCloseTo(3.6, 2);
});
