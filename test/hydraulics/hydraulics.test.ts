import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chamberVolumeM3 } from '../../src/hydraulics/chamber.js';
import { chezy } from '../../src/hydraulics/friction.js';
import { fullBoreFlow, headLossM } from '../../src/hydraulics/full-bore.js';
import { wetSection } from '../../src/hydraulics/profile.js';
import {
  reservoirDecay,
  routeReservoir,
  wallingfordTimeConstantS,
} from '../../src/hydraulics/reservoir.js';
import { dischargeM3PerS } from '../../src/hydraulics/structure.js';

const circle = (diameterM) => ({ shape: 'circle', diameterM });

// A trapezoid 2 m wide at the bed with 1:1 banks, 1 m deep: A = 3 m², P = 2 + 2√2 m.
test.each([
  [circle(1), Infinity, Math.PI / 4, Math.PI],
  [circle(1), 0.5, Math.PI / 8, Math.PI / 2],
  [{ shape: 'rectangle', widthM: 2, heightM: 1, isClosed: true }, Infinity, 2, 6],
  [{ shape: 'rectangle', widthM: 2, heightM: 1, isClosed: false }, Infinity, 2, 4],
  [
    { shape: 'table', levelsM: [5, 7], flowWidthsM: [2, 6], totalWidthsM: [2, 6], isClosed: false },
    1,
    3,
    2 + 2 * Math.SQRT2,
  ],
  [{ shape: 'survey', offsetsM: [0, 2, 4, 6], levelsM: [7, 5, 5, 7] }, 1, 3, 2 + 2 * Math.SQRT2],
])('the wet section of %j at depth %d', (profile, depthM, areaM2, perimeterM) => {
  expect(wetSection(profile, depthM).flowAreaM2).toBeCloseTo(areaM2, 12);
  expect(wetSection(profile, depthM).perimeterM).toBeCloseTo(perimeterM, 12);
});

// At R = 1 m and a depth of 8 m.
test.each([
  ['Chezy', 45, 45],
  ['Manning', 0.02, 50],
  ['Strickler', 50, 50],
  ['WhiteColebrook', 0.12, 36],
  ['StricklerNikuradse', 1 / 64, 50],
  ['wallLawNikuradse', 30 / Math.E ** 6, (5 * Math.sqrt(9.81)) / 0.41],
  ['deBosBijkerk', 23, 46],
])('%s %d gives a Chézy value of %d', (law, value, expected) => {
  expect(chezy({ law, value }, 1, 8)).toBeCloseTo(expected, 10);
});

test("a full pipe carries what Manning's Q = 0.3117·D^(8/3)·√S/n says, and loses its fall", () => {
  const flow = fullBoreFlow(circle(0.6), { law: 'Manning', value: 0.013 }, 0.004);
  expect(flow.capacityM3PerS).toBeCloseTo((0.3117 * 0.6 ** (8 / 3) * Math.sqrt(0.004)) / 0.013, 4);
  expect(headLossM(flow, 100)).toBeCloseTo(0.4, 12);
});

test("the Colebrook-White velocity satisfies Colebrook's implicit equation, and Swamee-Jain is within 3.5%", () => {
  const between = (least, most) => fc.double({ min: least, max: most, noNaN: true });
  fc.assert(
    fc.property(between(0.15, 3), between(5e-4, 0.05), between(1e-5, 3e-3), (D, S, k) => {
      const flow = fullBoreFlow(circle(D), { law: 'WhiteColebrook', value: k }, S);
      const f = (2 * 9.81 * D * S) / flow.velocityMPerS ** 2;
      expect(1 / Math.sqrt(f)).toBeCloseTo(
        -2 * Math.log10(k / (3.7 * D) + 2.51 / (flow.reynoldsNumber * Math.sqrt(f))),
        9,
      );
      expect(Math.abs(flow.frictionFactor / f - 1)).toBeLessThan(0.035);
    }),
  );
});

test('structures pass their textbook discharges', () => {
  const crest = { type: 'weir', crestLevelM: 0, crestWidthM: 2, dischargeCoefficient: 1 };
  expect(dischargeM3PerS(crest, 0.25)).toBeCloseTo(1.705 * 2 * 0.25 ** 1.5, 3);
  expect(dischargeM3PerS({ ...crest, gateLevelM: 0.2 }, 1)).toBeCloseTo(
    2 * 0.2 * Math.sqrt(2 * 9.81 * 0.8),
    12,
  );
  // With R = 0.25 m and C² = 2g·100, friction over 25 m loses one velocity head.
  const culvert = {
    profile: circle(1),
    friction: { law: 'Chezy', value: Math.sqrt(1962) },
    lengthM: 25,
    inletLoss: 0.5,
    outletLoss: 1,
  };
  expect(dischargeM3PerS(culvert, 0.5)).toBeCloseTo((Math.PI / 4) * Math.sqrt(9.81 / 2.5), 12);
});

test('a storage table holds its trapezoids, or its blocks', () => {
  const table = { levelsM: [1, 2, 3], areasM2: [1, 3, 9] };
  expect(chamberVolumeM3({ ...table, interpolation: 'linear' })).toBe(8);
  expect(chamberVolumeM3({ ...table, interpolation: 'linear' }, 1.5)).toBe(0.75);
  expect(chamberVolumeM3({ ...table, interpolation: 'block' })).toBe(4);
});

test('a reservoir under steady inflow fills as 1 − e^(−t/K)', () => {
  const outflow = new Float64Array(20);
  routeReservoir(new Float64Array(20).fill(1), reservoirDecay(900, 300), outflow);
  outflow.forEach((value, step) => expect(value).toBeCloseTo(1 - Math.exp(-step / 3), 14));
});

test("Wallingford's time constant is held to its range of slopes and areas", () => {
  expect(wallingfordTimeConstantS(1000, 0.01) / 60).toBeCloseTo(16.4, 1);
  expect(wallingfordTimeConstantS(10, 0)).toBe(wallingfordTimeConstantS(1000, 0.002));
  expect(wallingfordTimeConstantS(1e6, NaN)).toBe(wallingfordTimeConstantS(10_000, 0.002));
});
