import { expect, test } from 'vitest';
import { readStreet } from './inp-models.js';

const START_S = Date.UTC(2004, 0, 1) / 1000;
const DEPTH_A = { of: 'levelM', id: 'a', zero: 10 };
const SHUT = 'THEN ORIFICE o SETTING = 0';

/** The controls of the orifice `Gate`, which takes half an hour to open, and of the orifice `o`. */
function read(lines, OPTIONS = '') {
  const { link, warnings } = readStreet({
    OPTIONS,
    STORAGE: 'tank 5 4 0 FUNCTIONAL 0 0 10',
    COORDINATES: 'tank 0 9',
    ORIFICES: 'o a b SIDE 0 0.6\nGate a b SIDE 0 0.6 NO 0.5',
    OUTLETS: 'v a b 0 FUNCTIONAL/HEAD 1 0.5',
    PUMPS: 'p tank b *',
    XSECTIONS: 'o CIRCULAR 0.2 0 0 0\nGate CIRCULAR 0.2 0 0 0',
    CURVES: 'c CONTROL 0 1 2 0',
    TIMESERIES: 't 0 1 1 0',
    CONTROLS: lines.join('\n'),
  });
  return { controls: link('o').controls, link, warnings };
}

test.each([
  ['NODE A DEPTH > 1.5', DEPTH_A, 1.5],
  ['node a head <= 11', { of: 'levelM', id: 'a' }, 11],
  ['NODE tank VOLUME > 25', { of: 'levelM', id: 'tank' }, expect.closeTo(7.5, 9)],
  ['NODE a INFLOW <> 2', { of: 'inflowM3PerS', id: 'a' }, 2],
  ['NODE a DEPTH > LINK ab DEPTH', DEPTH_A, { of: 'depthM', id: 'ab' }],
  ['CONDUIT ab FLOWRATE < -1', { of: 'flowM3PerS', id: 'ab' }, -1],
  ['PUMP p STATUS = OFF', { of: 'setting', id: 'p' }, 0],
  ['PUMP p TIMEOPEN >= 0:30', { of: 'openS', id: 'p' }, 1800],
  ['PUMP p TIMECLOSED >= 1.5', { of: 'closedS', id: 'p' }, 5400],
  ['SIMULATION TIME > 36', { of: 'timeS', zero: START_S }, 129_600],
  ['SIMULATION CLOCKTIME = 06:00:30', { of: 'clockS' }, 21_630],
  ['SIMULATION DATE >= 1/2/2004', { of: 'dayStartS' }, START_S + 86_400],
  ['SIMULATION DAY = 7', { of: 'weekday' }, 7],
  ['SIMULATION MONTH = 2', { of: 'month' }, 2],
  ['SIMULATION DAYOFYEAR > 03/01', { of: 'dayOfYear' }, 60],
  ['deep > 1', DEPTH_A, 1],
])('the condition %s', (text, gauge, than) => {
  const { controls, warnings } = read([
    'VARIABLE Deep = NODE a DEPTH',
    'RULE r',
    `IF ${text}`,
    SHUT,
  ]);
  const when = [[{ gauge, is: /[<=>]+/.exec(text)[0], than }]];
  expect(controls).toEqual([{ rule: 'r', when, sets: 'setting', to: 0 }]);
  expect(warnings).toEqual([]);
});

test('OR binds tighter than AND, and a reading that SWMM lacks never holds', () => {
  const depths = ['IF', 'OR', 'AND', 'OR'].map((word, i) => `${word} NODE a DEPTH > ${i}`);
  const [{ when }] = read(['RULE r', ...depths, 'AND OUTLET v SETTING = 1', SHUT]).controls;
  expect(when.map((group) => group.map(({ than }) => than))).toEqual([[0, 1], [2, 3], []]);
});

test('the highest priority comes first, then the first rule, then its last action', () => {
  const rule = (name, ...more) => [`RULE ${name}`, 'IF NODE a DEPTH > 1', SHUT, ...more];
  const { controls } = read([
    ...rule('x', 'AND ORIFICE o SETTING = 0.5'),
    ...rule('y'),
    ...rule('z', 'PRIORITY 2'),
  ]);
  expect(controls.map(({ rule, to }) => `${rule} ${to}`)).toEqual(['z 0', 'x 0.5', 'x 0', 'y 0']);
});

test('a rule operates several links, and an orifice takes its time', () => {
  const { link } = read([
    'RULE r',
    'IF NODE a DEPTH > 1',
    'THEN PUMP p STATUS = ON',
    'ELSE CONDUIT ab STATUS = CLOSED',
    'AND ORIFICE GATE SETTING = 0.25',
  ]);
  expect(['p', 'ab', 'Gate'].map((id) => link(id).controls)).toMatchObject([
    [{ to: 1 }],
    [{ otherwise: 0 }],
    [{ otherwise: 0.25, ratePerS: 1 / 1800 }],
  ]);
});

test.each([
  ['NODE a DEPTH > 1', 'CURVE c', { gauge: DEPTH_A, xs: [0, 0.6096], ys: [1, 0] }],
  ['SIMULATION TIME > 0', 'CURVE c', { xs: [0, 172_800] }],
  ['PUMP p TIMEOPEN > 0', 'CURVE c', { xs: [0, 7200] }],
  ['PUMP p STATUS = ON', 'CURVE c', { xs: [0, 2] }],
  [
    'NODE a DEPTH <> 1',
    'PID -2 5 0.5',
    { goal: 0.3048, gain: -2, integralS: 300, derivativeS: 30 },
  ],
  ['NODE a DEPTH > 1', 'TIMESERIES t', { forcing: { series: { values: [1, 0] } } }],
])('in feet, after %s, the setting %s', (condition, setting, to) => {
  const lines = ['RULE r', `IF ${condition}`, `THEN ORIFICE o SETTING = ${setting}`];
  const { controls, warnings } = read(lines, 'FLOW_UNITS CFS');
  expect(controls[0].to).toMatchObject(
    to.gauge ? { ...to, gauge: { ...DEPTH_A, zero: 3.048 } } : to,
  );
  expect(warnings).toEqual([]);
});

test.each([
  ['IF GAGE g INTENSITY > 1', SHUT],
  ['IF LINK ab VELOCITY > 1', SHUT],
  ['IF NODE a VOLUME > 1', SHUT],
  ['IF NODE tank VOLUME > NODE a DEPTH', SHUT],
  ['IF LINK ab FLOW > NODE a DEPTH', SHUT],
  ['IF sum > 1', SHUT],
  ['IF NODE ghost DEPTH > 1', SHUT],
  ['IF NODE a DEPTH > 1', 'THEN ORIFICE o SETTING = CURVE gone'],
  ['IF NODE a DEPTH > 1', 'THEN ORIFICE o SETTING = PID 1'],
  ['IF NODE a DEPTH > 1', `${SHUT}\nAND PUMP ghost STATUS = ON`],
  ['IF NODE a DEPTH > 1', `${SHUT}\nPRIORITY high`],
])('the rule %s %j is left out whole, with a warning', (...lines) => {
  const { controls, warnings } = read(['EXPRESSION sum = 1 + 2', 'RULE r', ...lines]);
  expect(controls).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(/'r': is left out, .* does not operate 'o'/)]);
});

test('a curve that SWMM may read by another gauge, and a rule step, have a warning', () => {
  const lines = [
    'RULE r',
    'IF NODE b DEPTH > 1',
    'OR NODE a DEPTH > 1',
    'THEN ORIFICE o SETTING = CURVE c',
  ];
  const { controls, warnings } = read(lines, 'RULE_STEP 00:05:00');
  expect(controls[0].to.gauge).toEqual(DEPTH_A);
  expect(warnings).toEqual([
    expect.stringContaining('follows its last condition'),
    expect.stringContaining('RULE_STEP'),
  ]);
});
