import { describe, expect, test } from 'vitest';
import { chezy, colebrookWhiteVelocityMPerS } from '../../../src/hydraulics/friction.js';
import { heightM, wetSection } from '../../../src/hydraulics/profile.js';
import { dischargeM3PerS, pumpShare } from '../../../src/hydraulics/structure.js';
import { linkHydraulics } from '../../../src/network/link-hydraulics.js';
import { readStreet } from './inp-models.js';

const { PI, sqrt } = Math;
const SHAPE_DATA = {
  CURVES: 'diamond SHAPE 0 0 0.5 1 1 0',
  TRANSECTS: 'NC 0.05 0.05 0.03\nX1 brook 3 0 4 0 0 0 2 0\nGR 6 0 5 2\nGR 6 4',
  STREETS: 'road 5 0.2 2 0.016',
};
const conduit = (shape, added = {}) =>
  readStreet({ ...SHAPE_DATA, XSECTIONS: `ab ${shape}`, ...added }).link('ab');
const structure = (section, line, added = {}) =>
  readStreet({ [section]: `x a b ${line}`, ...added }).link('x').structures[0];

test.each([
  ['CIRCULAR 2 0 0 0', PI],
  ['FILLED_CIRCULAR 2 1 0 0', PI / 2],
  ['RECT_CLOSED 2 3 0 0', 6],
  ['RECT_OPEN 2 3 0 0', 6],
  ['TRAPEZOIDAL 2 3 1 2', 12],
  ['TRIANGULAR 2 3 0 0', 3],
  ['PARABOLIC 2 3 0 0', 4],
  ['POWER 2 3 3 0', 4.5],
  ['RECT_TRIANGULAR 2 3 1 0', 4.5],
  ['RECT_ROUND 2 2 1 0', 2 + PI / 2],
  ['MODBASKETHANDLE 2 2 0 0', 2 + PI / 2],
  ['HORIZ_ELLIPSE 2 3 0 0', 1.2692 * 4],
  ['HORIZ_ELLIPSE 0.36 0.23 0 0', 1.2692 * 0.36 ** 2],
  ['HORIZ_ELLIPSE 0.5 0.0001 0 0', 1.2692 / 4],
  ['VERT_ELLIPSE 3 2 0 0', 1.2692 * 4],
  ['CIRCULAR_PIPE 2 0 0 0', PI],
  ['ARCH 2 3 0 0', 0.7879 * 6],
  ['EGG 3 0 0 0', 4.594],
  ['EGGSHAPED 3 0 0 0', 4.594],
  ['HORSESHOE 1 0 0 0', 0.8293],
  ['CUSTOM 2 diamond 0 0', 2],
  ['IRREGULAR brook', 4],
  ['STREET road', 1.5],
])('the shape %s has an area of %d, to 1%%', (shape, areaM2) => {
  const { flowAreaM2 } = wetSection(conduit(shape).sections[0].profile);
  expect(Math.abs(flowAreaM2 / areaM2 - 1)).toBeLessThan(0.01);
});

test("a pipe's capacity is Manning's, times its barrels, up to its limit", () => {
  const oneM3PerS = ((PI / 4) * 0.25 ** (2 / 3) * sqrt(0.01)) / 0.013;
  expect(linkHydraulics(conduit('CIRCULAR 1 0 0 0 3')).capacityM3PerS).toBeCloseTo(
    3 * oneM3PerS,
    9,
  );
  const { link } = readStreet(
    { LOSSES: 'ab 0.5 1 0.25 YES' },
    { CONDUITS: 'ab a b 100 0.013 0 0 0 0.1' },
  );
  expect(link('ab').minorLoss).toBe(1.75);
  expect(linkHydraulics(link('ab'))).toMatchObject({ capacityM3PerS: 0.1, direction: 'forward' });
});

test('a transect has its own roughness and one barrel, and a dummy has no section', () => {
  const brook = conduit('IRREGULAR brook 0 0 0 2');
  expect(brook.sections[0].friction).toEqual({ law: 'Manning', value: 0.03 });
  expect(brook.barrelCount).toBeUndefined();
  expect(conduit('DUMMY 0 0 0 0').sections).toBeUndefined();
});

test('a force main follows Hazen-Williams', () => {
  const expectedM3PerS = 0.849 * 120 * (PI / 16) * 0.125 ** 0.63 * 0.01 ** 0.54;
  const { capacityM3PerS } = linkHydraulics(conduit('FORCE_MAIN 0.5 120 0 0'));
  expect(Math.abs(capacityM3PerS / expectedM3PerS - 1)).toBeLessThan(0.02);
});

test.each([
  [0.1, 0.0015],
  [0.65, 0.0015],
  [0.5, 0.1],
  [0.5, 1.5],
])('a Darcy-Weisbach main of %d m and %d mm follows Colebrook-White at 1.5 m/s', (D, kMm) => {
  const { sections } = conduit(`FORCE_MAIN ${D} ${kMm} 0 0`, {
    OPTIONS: 'FORCE_MAIN_EQUATION D-W',
  });
  const gradient = (1.5 / chezy(sections[0].friction, D / 4, D)) ** 2 / (D / 4);
  expect(Math.abs(colebrookWhiteVelocityMPerS(D, gradient, kMm / 1000) / 1.5 - 1)).toBeLessThan(
    0.01,
  );
});

test.each([
  ['HORIZ_ELLIPSE 3 0 0 0', 22, 4.1],
  ['HORIZ_ELLIPSE 1 1.5 3 0', 22, 4.1],
  ['HORIZ_ELLIPSE 3 0 5 0', 22, 4.1],
  ['VERT_ELLIPSE 23 0 0 0', 180, 118.6],
  ['ARCH 1 0 0 0', 11, 1.1],
  ['ARCH 18 0 0 0', 13, 1.1],
  ['ARCH 1 1 102 0', 158, 211],
])('%s is %d inches high and has %d square feet, in any units', (shape, heightIn, areaFt2) => {
  for (const unit of ['CMS', 'CFS']) {
    const [{ profile }] = conduit(shape, { OPTIONS: `FLOW_UNITS ${unit}` }).sections;
    expect(heightM(profile)).toBeCloseTo(heightIn * 0.0254, 9);
    expect(wetSection(profile).flowAreaM2).toBeCloseTo(areaFt2 * 0.3048 ** 2, 9);
  }
});

test.each([
  ['RECT_OPEN 1 2 2 0', 2, 1],
  ['RECT_OPEN 1 2 1 0', 2, 2 / 3],
  ['TRAPEZOIDAL 1 1 0 4', 3, 3 / (2 + sqrt(17))],
  ['EGG 1 0 0 0', 0.5105, 0.1931],
  ['VERT_ELLIPSE 3 1 0 0', 1.2692, 0.3061],
  ['ARCH 1 3 0 0', 3 * 0.7879, 0.2991],
])('%s carries what %d m² do at a hydraulic radius of %d m', (shape, A, R) => {
  const expectedM3PerS = (A * R ** (2 / 3) * sqrt(0.01)) / 0.013;
  expect(linkHydraulics(conduit(shape)).capacityM3PerS / expectedM3PerS).toBeCloseTo(1, 2);
});

test('an ellipse whose axes do not fit its area is named', () => {
  const warningsOf = (sizes) => readStreet({ XSECTIONS: `ab HORIZ_ELLIPSE ${sizes} 0 0` }).warnings;
  expect(warningsOf('0.36 0.23')).toEqual([expect.stringMatching(/axes of 1 ellipse.*'ab'$/)]);
  expect(warningsOf('0.36 0.58')).toEqual([]);
});

test('a custom shape ends at a height of 1', () => {
  const [{ profile }] = conduit('CUSTOM 0.3 tall 0 0', {
    CURVES: 'tall SHAPE 0 0.7 1 0.7 5 0.7',
  }).sections;
  expect(heightM(profile)).toBeCloseTo(0.3, 9);
  expect(wetSection(profile).flowAreaM2).toBeCloseTo(0.7 * 0.09, 9);
});

test('a street has its gutter and its backing', () => {
  const STREETS = 'wide 5 0.15 2 0.016 0.05 0.6 2 5 4 0.03';
  const [{ profile }] = conduit('STREET wide', { STREETS }).sections;
  expect(heightM(profile)).toBeCloseTo(0.4, 9);
  // On each side: the backing's triangle, the gutter, and the road.
  const sideM2 = (5 * 0.2) / 2 + 0.6 * (0.4 - 0.031) + 4.4 * (0.4 - 0.106);
  expect(wetSection(profile).flowAreaM2).toBeCloseTo(2 * sideM2, 9);
});

describe('a transect with a channel of 2 by 1 m between overbanks of 10 m', () => {
  const read = (roughness, meander = 0) =>
    conduit('IRREGULAR t', {
      TRANSECTS: `${roughness}\nX1 t 8 10 12 0 0 ${meander} 0 0\nGR 2 0 1 0 1 10 0 10 0 12 1 12 1 22 2 22`,
    });
  const conveyance = (A, P, n) => (A * (A / P) ** (2 / 3)) / n;
  const main = conveyance(4, 4, 0.03);

  test.each([
    ['NC 0.15 0.1 0.03', 0.15, 0.1],
    ['NC 0.15 0.15 0.02\nNC 0 0 0.03', 0.15, 0.15],
  ])('with %j conveys the sum of its three parts', (roughness, left, right) => {
    const expected = main + conveyance(10, 11, left) + conveyance(10, 11, right);
    expect(linkHydraulics(read(roughness)).capacityM3PerS).toBeCloseTo(expected * sqrt(0.01), 9);
  });

  test('with one roughness is one part', () => {
    const expected = conveyance(24, 26, 0.03) * sqrt(0.01);
    expect(linkHydraulics(read('NC 0 0 0.03')).capacityM3PerS).toBeCloseTo(expected, 9);
  });

  test('that meanders is as long as its overbanks, and its channel loses as much head', () => {
    const { lengthM, sections } = read('NC 0.15 0.1 0.03', 4);
    expect([lengthM, sections[0].friction.value]).toEqual([25, 0.06]);
  });
});

test('a non-breaking space is part of an id, but makes no row on its own', () => {
  const id = 'Q\u00a0(1)';
  const { link } = readStreet({
    CONDUITS: `${id}\ta b 50 0.014 0 0\n\u00a0\n\u00a0; a remark`,
    XSECTIONS: `${id} CIRCULAR 1 0 0 0`,
  });
  expect(link(id).lengthM).toBe(50);
});

test.each([
  ['TRANSVERSE 0.5 1.8', 'RECT_OPEN 1 2 0 0', 0.3, 1.8 * 2 * 0.3 ** 1.5],
  ['TRANSVERSE 0.5 1.8 NO 2', 'RECT_OPEN 1 2 0 0', 0.3, 1.8 * 1.94 * 0.3 ** 1.5],
  ['TRANSVERSE 0.5 0 NO 0 0 YES * * cd', 'RECT_OPEN 1 2 0 0', 0.3, 1.5 * 2 * 0.3 ** 1.5],
  ['SIDEFLOW 0.5 1.8', 'RECT_OPEN 1 6 0 0', 0.3, 1.8 * 6 ** 0.83 * 0.3 ** 1.67],
  ['V-NOTCH 0.5 1.4', 'TRIANGULAR 0.5 2 0 0', 0.5, 1.4 * 2 * 0.5 ** 2.5],
  ['V-NOTCH 0.5 1.4', 'TRIANGULAR 0.5 2 0 0', 0.2, 1.4 * 2 * 0.2 ** 2.5],
  [
    'TRAPEZOIDAL 0.5 1.8 NO 0 1.4',
    'TRAPEZOIDAL 1 2 3 3',
    0.25,
    1.8 * 2 * 0.25 ** 1.5 + 1.4 * 3 * 0.25 ** 2.5,
  ],
  ['TRAPEZOIDAL 0.5 1.8 NO 0 1.4', 'TRAPEZOIDAL 1 2 3 3', 1, 1.8 * 2 + 1.4 * 3],
  ['ROADWAY 0.5 0 NO 0 0 NO 8 PAVED', 'RECT_OPEN 1 20 0 0', 1, 1.66 * 20],
])('the weir %s passes what its formula gives', (line, shape, headM, flowM3PerS) => {
  const weir = structure('WEIRS', line, {
    XSECTIONS: `x ${shape}`,
    CURVES: 'cd WEIR 0 1.2 0.6 1.8',
  });
  expect(weir.crestLevelM).toBe(10.5);
  expect(dischargeM3PerS(weir, headM)).toBeCloseTo(flowM3PerS, 9);
});

test.each([
  ['DYNWAVE', 10],
  ['KINWAVE', 9.25],
])('under %s a crest below the next invert lies at %d', (routing, crestLevelM) => {
  const { link } = readStreet({
    OPTIONS: `FLOW_ROUTING ${routing}`,
    WEIRS: 'x b a TRANSVERSE 0.25 1.8',
    XSECTIONS: 'x RECT_OPEN 1 2 0 0',
  });
  expect(link('x').structures[0].crestLevelM).toBe(crestLevelM);
});

test.each(['SIDE', 'BOTTOM'])('a drowned %s orifice passes C·A·√(2gh)', (type) => {
  const orifice = structure('ORIFICES', `${type} 0.25 0.6 YES`, {
    XSECTIONS: 'x CIRCULAR 0.2 0 0 0',
  });
  expect(orifice).toMatchObject({ crestLevelM: 10.25, direction: 'forward' });
  const idealM3PerS = 0.6 * PI * 0.01 * sqrt(2 * 9.81 * 5);
  expect(Math.abs(dischargeM3PerS(orifice, 5) / idealM3PerS - 1)).toBeLessThan(0.025);
});

test.each([
  ['lift ON 1.5 0.5', '', { capacityM3PerS: 0.2, startLevelM: 11.5, stopLevelM: 10.5 }],
  ['*', '', { capacityM3PerS: 1000, direction: 'forward' }],
  ['lift OFF 1.5 0.5', '', { direction: 'forward' }],
  [
    'lift OFF 0 0',
    'RULE r\nIF NODE a DEPTH > 1\nTHEN PUMP X STATUS = ON',
    { direction: 'forward' },
  ],
  ['lift OFF 0 0', '', { direction: 'none', isOff: true }],
  [
    'lift OFF 0 0',
    'RULE r\nIF PUMP x FLOW > 1\nTHEN CONDUIT ab STATUS = OPEN',
    { direction: 'none' },
  ],
])('the pump %s, with the rules %j', (line, CONTROLS, expected) => {
  const CURVES = 'lift PUMP3 2 0.2 6 0.1';
  expect(structure('PUMPS', line, { CURVES, CONTROLS })).toMatchObject(expected);
});

// The pump draws from a floor at 10 m, and delivers at 14 m.
test.each([
  ['PUMP2 1 0.1 2 0.4', 10.9, 0.1],
  ['PUMP2 1 0.1 2 0.4', 11.1, 0.4],
  ['PUMP4 1 0.1 2 0.4', 11.5, 0.25],
  ['PUMP3 2 0.4 6 0.2', 11, 0.35],
  ['PUMP5 2 0.4 6 0.2', 15, 0.4],
  // The junction is 2 m deep and holds the curve's 100 m³, so 25 m³ stand 0.5 m deep.
  ['PUMP1 25 0.1 100 0.4', 10.45, 0.1],
  ['PUMP1 25 0.1 100 0.4', 10.55, 0.4],
])('the curve %s gives at a level of %d m %d m³/s', (curve, levelM, flowM3PerS) => {
  const pump = structure('PUMPS', 'lift ON', { CURVES: `lift ${curve}` });
  expect(pump.capacityM3PerS * pumpShare(pump, levelM, 14)).toBeCloseTo(flowM3PerS, 9);
});

test('a pump on a basin steps at the level that holds its volume', () => {
  const { link } = readStreet({
    STORAGE: 'tank 5 4 0 FUNCTIONAL 0 0 10',
    PUMPS: 'x tank b lift ON',
    CURVES: 'lift PUMP1 25 0.1 100 0.4',
  });
  expect(link('x').structures[0].curve.xsM[0]).toBeCloseTo(7.5, 9);
});

test.each([
  ['FUNCTIONAL/DEPTH 0.2 0.5 YES', 0.2, 'forward'],
  ['TABULAR/HEAD rating NO', 0.05, 'both'],
  ['TABULAR rating YES', 0.05, 'forward'],
])('the outlet %s passes %d m³/s under 1 m', (line, flowM3PerS, direction) => {
  const outlet = structure('OUTLETS', `0.5 ${line}`, { CURVES: 'rating RATING 0 0 2 0.1' });
  expect(outlet).toMatchObject({ sillLevelM: 10.5, direction });
  expect(outlet.isByDepth).toBe(line.includes('HEAD') ? undefined : true);
  // A formula is sampled, to within 0.2%.
  expect(Math.abs(dischargeM3PerS(outlet, 1) / flowM3PerS - 1)).toBeLessThan(0.002);
});
