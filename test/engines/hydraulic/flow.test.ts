import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generateTown } from '../../../scripts/lib/town.js';
import { sum } from '../../../src/base/numbers.js';
import { compileFlowModel } from '../../../src/engines/hydraulic/flow-model.js';
import { startStorms } from '../../../src/engines/hydraulic/shared-storms.js';
import { simulate } from '../../../src/engines/hydraulic/simulate.js';
import { anyNetwork, drained, manhole, outfall, pipe, pump } from '../../support/networks.js';

const STEP_S = 10;
const SOLVER = { stepS: STEP_S, iterations: 3 };

const flowModelOf = (network) => compileFlowModel(drained(network).topology);
const steady = (mmPerH, minutes) => Array((60 * minutes) / STEP_S).fill(mmPerH);

/** A manhole on which 36 mm/h gives 0.1 m³/s at once. A street without an area loses its water. */
function inlet(id, x, bedM, { depthM = 2, chamberM2 = 1, streetAreaM2 = 100 } = {}) {
  const node = manhole(id, x, bedM, { areaM2: 10_000, depthM });
  Object.assign(node.chambers[0], { areasM2: [chamberM2, chamberM2], streetAreaM2 });
  Object.assign(node.catchments[0].surfaces[0], { depressionStorageMm: 0, delayMin: 0 });
  return node;
}

/** What each node has spilled after each step. */
function spillsByStep(network, storm) {
  const steps = [];
  simulate(flowModelOf(network), [storm], SOLVER, (_, __, spilledM3) => steps.push(spilledM3));
  return steps;
}

/** Three inlets in a loop of narrow pipes. */
const loop = (streetAreaM2) => ({
  nodes: [
    ...[3, 2, 1].map((bedM, i) => inlet('abc'[i], 100 * i, bedM, { streetAreaM2 })),
    outfall('out', 300),
  ],
  links: [pipe('a', 'b', 3, 2), pipe('b', 'c', 2, 1), pipe('a', 'c', 3, 1), pipe('c', 'out', 1, 0)],
});

test.each([
  ['stays in the pipes', 6, 100, false],
  ['ponds and runs back', 90, 100, true],
  ['is lost on the street', 90, 0, true],
])('all rain is accounted for when it %s', (_, mmPerH, streetAreaM2, floods) => {
  const storm = [...steady(mmPerH, 20), ...steady(0, 600)];
  const [{ spilledM3 }] = simulate(flowModelOf(loop(streetAreaM2)), [storm], SOLVER);
  const rainM3 = 30_000 * (mmPerH / 1000) * (20 / 60);
  const [streetM3, outfallM3] = [sum(spilledM3.subarray(0, 3)), spilledM3[3]];
  expect(streetM3 > 0).toBe(floods);
  expect((outfallM3 + (streetAreaM2 === 0 ? streetM3 : 0)) / rainM3).toBeCloseTo(1, 2);
});

test("a full pipe in steady flow loses the head that Manning's formula gives", () => {
  const [diameterM, lengthM, flowM3PerS, outsideM, depthM] = [0.3, 100, 0.1, 1, 5];
  const network = {
    nodes: [
      inlet('a', 0, 0, { depthM }),
      { ...outfall('out', 100), outlet: { waterLevelM: outsideM } },
    ],
    links: [pipe('a', 'out', 0, 0, { diameterM, lengthM })],
  };
  const velocityMPerS = flowM3PerS / ((Math.PI * diameterM ** 2) / 4);
  const lossM = (lengthM * (0.013 * velocityMPerS) ** 2) / (diameterM / 4) ** (4 / 3);

  // The rain rises slowly, so that the highest level is the steady one.
  const storm = steady(36, 60).map((mmPerH, step) => mmPerH * Math.min(step / 60, 1));
  const [{ fullness }] = simulate(flowModelOf(network), [storm], SOLVER);
  expect(fullness[0] * depthM - outsideM).toBeCloseTo(lossM, 2);
  const [before, last] = spillsByStep(network, storm).slice(-2);
  expect((last[1] - before[1]) / STEP_S).toBeCloseTo(flowM3PerS, 4);
});

test.each([1e-6, 0.04])(
  'a tank with a pump of %f m³/s fills in V/Q, then spills Q',
  (pumpM3PerS) => {
    const network = {
      nodes: [inlet('tank', 0, 0, { depthM: 10, chamberM2: 12 }), outfall('out', 100)],
      links: [pump('tank', 'out', pumpM3PerS)],
    };
    const netM3PerS = 0.1 - pumpM3PerS;
    const spills = spillsByStep(network, steady(36, 60)).map(([tank]) => tank);
    const fullS = STEP_S * (spills.findIndex((volumeM3) => volumeM3 > 0) + 1);
    expect(Math.abs(fullS - 120 / netM3PerS)).toBeLessThanOrEqual(2 * STEP_S);
    expect(spills.at(-1) / (3600 * netM3PerS - 120)).toBeCloseTo(1, 1);
    expect((spills.at(-1) - spills.at(-61)) / (60 * STEP_S)).toBeCloseTo(netM3PerS, 4);
  },
);

test('storms that are solved together give what each does alone', () => {
  const model = flowModelOf(loop(0));
  const storms = [0, 200, 5, 40, 90, 15].map((mmPerH) => steady(mmPerH, 20));
  expect(simulate(model, storms, SOLVER)).toEqual(
    storms.flatMap((storm) => simulate(model, [storm], SOLVER)),
  );
});

test('in any network the levels stay finite, and no more leaves than fell', () => {
  let leftM3 = 0;
  fc.assert(
    fc.property(anyNetwork, (network) => {
      const storm = [...steady(60, 30), ...steady(0, 30)];
      const [{ fullness, spilledM3 }] = simulate(flowModelOf(network), [storm], SOLVER);
      expect([...fullness, ...spilledM3].every(Number.isFinite)).toBe(true);
      const areaM2 = sum(network.nodes.map((node) => node.catchments?.[0].surfaces[0].areaM2 ?? 0));
      const outM3 = sum(spilledM3.filter((_, i) => network.nodes[i].outlet));
      expect(outM3).toBeLessThanOrEqual(0.03 * areaM2 + 1e-3);
      leftM3 += outM3;
    }),
  );
  expect(leftM3).toBeGreaterThan(1000);
});

test('storms that are shared with a second thread give the bits that one thread gives', () => {
  const model = compileFlowModel(drained(generateTown(1600)).topology);
  const stormsMmPerH = Array.from({ length: 14 }, (_, i) => Array(200).fill(10 * i));
  const set = { stormsMmPerH, stepS: 20, iterations: 2 };
  const [shared] = startStorms(model, [set])();
  expect(shared.map(({ spilledM3 }) => [...spilledM3])).toEqual(
    simulate(model, stormsMmPerH, set).map(({ spilledM3 }) => [...spilledM3]),
  );
});
