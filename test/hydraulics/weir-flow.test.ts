import { expect, test } from 'vitest';
import { GRAVITY_M_PER_S2 as G } from '../../src/hydraulics/constants.js';
import { CRITICAL_WEIR_COEFFICIENT, weirFlowM3PerS } from '../../src/hydraulics/structure.js';

const { sqrt } = Math;
const BROAD = { type: 'weir', crestLevelM: 5, crestWidthM: 2, dischargeCoefficient: 0.9 };
const SHARP = { ...BROAD, isSharp: true, dischargeCoefficient: 1.84 / CRITICAL_WEIR_COEFFICIENT };
/** A right angle, 1 m high and so 2 m wide at its top. */
const NOTCH = {
  ...SHARP,
  crestWidthM: 1,
  heightM: 1,
  notchShare: 1,
  dischargeCoefficient: 1.38 / CRITICAL_WEIR_COEFFICIENT,
};
const ORIFICE = {
  ...BROAD,
  type: 'orifice',
  isSharp: true,
  gateLevelM: 5.5,
  dischargeCoefficient: 0.6,
};
const criticalM2PerS = (headM) => sqrt(G * ((2 / 3) * headM) ** 3);

test.each([
  ['a broad crest is critical', BROAD, 0.6, 0, 0.9 * 2 * criticalM2PerS(0.6)],
  ['a broad crest is free up to 2/3 of its head', BROAD, 0.6, 0.4, 0.9 * 2 * criticalM2PerS(0.6)],
  ['a drowned broad crest follows Bernoulli', BROAD, 0.6, 0.5, 0.9 * 2 * 0.5 * sqrt(2 * G * 0.1)],
  ['a gate sets the jet', { ...BROAD, gateLevelM: 5.5 }, 2, 0, 0.9 * 2 * 0.5 * sqrt(2 * G * 1.5)],
  [
    'a gap in a shut gate is a weir',
    { ...BROAD, gateLevelM: 5, gapWidthM: 0.5 },
    0.6,
    0,
    0.9 * 0.5 * criticalM2PerS(0.6),
  ],
  ['a sharp crest passes C·L·h^1.5', SHARP, 0.4, 0, 1.84 * 2 * 0.4 ** 1.5],
  ['a right-angled notch passes C·h^2.5', NOTCH, 0.4, 0, 1.38 * 0.4 ** 2.5],
  ['an orifice has the head over its middle', ORIFICE, 2, 0, 0.6 * sqrt(2 * G * 1.75)],
  ['a drowned orifice has the difference in level', ORIFICE, 2, 1.5, 0.6 * sqrt(2 * G * 0.5)],
  ['a limit holds', { ...BROAD, flowLimitM3PerS: 0.1 }, 1, 0, 0.1],
])('%s', (_, weir, headM, tailM, flowM3PerS) => {
  expect(weirFlowM3PerS(weir, headM, tailM)).toBeCloseTo(flowM3PerS, 9);
});

test.each([BROAD, SHARP, NOTCH, ORIFICE])(
  'rising tail water only lessens the flow, to none: %j',
  (weir) => {
    const flows = Array.from({ length: 21 }, (_, i) => weirFlowM3PerS(weir, 1, i / 20));
    expect(flows).toEqual(flows.toSorted((a, b) => b - a));
    expect([flows.at(-1), weirFlowM3PerS(weir, 0, 0)]).toEqual([0, 0]);
  },
);
