import { expect, test } from 'vitest';
import { block, readModel, streetModel } from './street-model.js';

const tag = (name, ...content) => `<${name}>${content.join('')}</${name.split(' ')[0]}>`;
const tags = (values) =>
  Object.entries(values)
    .map(([name, value]) => tag(name, value))
    .join('');
const rule = (kind, id, ...content) =>
  tag('rule', tag(`${kind} id="${id}"`, ...content, tag('output', tag('y', 'y'))));
const constant = (id, value) => rule('constant', id, tag('constant', value));
const compare = (name, x1Series, relationalOperator, x2Value) =>
  tag(name, tags({ x1Series, relationalOperator, x2Value }));
const then = (outcome, id) => tag(outcome, tag('trigger', tag('ruleReference', id)));
const NOON_S = Date.UTC(2024, 2, 1, 12) / 1000;

/** The level `h` is gauged just before the structure, near the far end of the branch. `plan` goes from 3 to 4 at noon. */
function controlled(
  rules,
  trigger = '',
  [keys, target] = ['type=weir, crestLevel=3', 'weirs/s/crestLevel'],
) {
  const header = tags({ locationId: 'p', parameterId: 'q' });
  const events = ['00:00:00" value="3', '12:00:00" value="4'].map(
    (rest) => `<event date="2024-03-01" time="${rest}"/>`,
  );
  const files = {
    'structures.ini': block('Structure', `id=s, branchId=a-b, chainage=90, ${keys}`),
    'obs.ini': block('ObservationPoint', 'name=o, branchId=a-b, chainage=85'),
    '../rtc/rtcToolsConfig.xml': tag(
      'rtcToolsConfig',
      tag('rules', rules),
      tag('triggers', tag('trigger', trigger)),
    ),
    '../rtc/rtcDataConfig.xml': tag(
      'rtcDataConfig',
      tag(
        'importSeries',
        tag(
          'timeSeries id="plan"',
          tag('PITimeSeries', header, tag('interpolationOption', 'BLOCK')),
        ),
      ),
    ),
    '../rtc/timeseries_import.xml': tag(
      'TimeSeries',
      tag('series', tag('header', header), ...events),
    ),
  };
  const dimr =
    tag('component', tags({ library: 'FBCTools_BMI', workingDir: 'rtc' })) +
    tag(
      'coupler',
      tag('item', tags({ sourceName: 'y', targetName: target })),
      tag('item', tags({ sourceName: 'observations/o/water_level', targetName: 'h' })),
    );
  return readModel(streetModel(files, 'obsFile=obs.ini', dimr));
}

const gauge = { of: 'levelM', id: 'a' };
const level = (is, than) => [{ gauge, is, than }];
const time = (is) => [{ gauge: { of: 'timeS' }, is, than: NOON_S }];

test('a time rule follows its series', async () => {
  const { link, warnings } = await controlled(
    rule('timeAbsolute', 'r', tag('input', tag('x', 'plan'))),
  );
  const series = {
    timesMs: [1000 * (NOON_S - 43_200), 1000 * NOON_S],
    values: [3, 4],
    isStepped: true,
  };
  expect(link.controls).toEqual([
    { rule: 'r', structureId: 's', sets: 'crestLevelM', when: [], to: { forcing: { series } } },
  ]);
  expect(warnings).toEqual([]);
});

test('a lookup table reads the node on its own side of the structure', async () => {
  const table = tag('table', '<record x="3" y="5"/><record x="4" y="2"/>');
  const { link } = await controlled(rule('lookupTable', 'r', table, tag('input', tag('x', 'h'))));
  expect(link.controls[0].to).toEqual({ gauge, xs: [3, 4], ys: [5, 2] });
});

test('an interval rule moves outside the band of each set point', async () => {
  const settings = tags({
    settingBelow: 5,
    settingAbove: 2,
    settingMaxSpeed: 0.01,
    deadbandSetpointAbsolute: 0.5,
  });
  const { link } = await controlled(
    rule('interval', 'r', settings, tag('input', tags({ x: 'h', setpoint: 'plan' }))),
  );
  expect(link.controls).toMatchObject([
    { when: [time('<'), level('<', 2.75)], to: 5, ratePerS: 0.01 },
    { when: [time('<'), level('>', 3.25)], to: 2 },
    { when: [time('>='), level('<', 3.75)], to: 5 },
    { when: [time('>='), level('>', 4.25)], to: 2 },
  ]);
});

test('nested triggers add their conditions', async () => {
  const inner = tag(
    'standard',
    compare('condition', 'h', 'Greater', 4),
    then('true', 'low'),
    then('false', 'high'),
  );
  const outer = tag(
    'standard',
    compare('condition', 'plan', 'Equal', 4),
    tag('true', tag('trigger', inner)),
  );
  const { link } = await controlled(constant('high', 5) + constant('low', 2), outer);
  expect(link.controls).toMatchObject([
    { when: [time('>='), level('>', 4)], to: 2 },
    { when: [time('>='), level('<=', 4)], to: 5 },
  ]);
});

test('a dead band switches a pump that has no capacity of its own', async () => {
  const band = tag(
    'deadBand',
    compare('conditionOn', 'h', 'Greater', 4),
    compare('conditionOff', 'h', 'Less', 3.5),
    then('true', 'on'),
    then('false', 'off'),
  );
  const { link, warnings } = await controlled(constant('off', 0) + constant('on', 0.2), band, [
    'type=pump, capacity=realtime',
    'pumps/s/capacity',
  ]);
  expect(link.controls).toMatchObject([
    { when: [level('>', 4)], to: 0.2 },
    { when: [level('<=', 4), level('<', 3.5)], to: 0 },
  ]);
  expect([link.structures[0].capacityM3PerS, warnings]).toEqual([0.2, []]);
});

test.each([
  [rule('pid', 'r'), '', 'a pid rule'],
  [constant('r', 3), tag('polygonLookup', then('true', 'r')), 'a polygonLookup trigger'],
  [rule('lookupTable', 'r', tag('input', tag('x', 'wind'))), '', "it reads 'wind'"],
  ['<broken>', '', 'not valid XML'],
])('other control is left out by name', async (rules, trigger, reason) => {
  const { link, warnings } = await controlled(rules, trigger);
  expect(link.controls).toBeUndefined();
  expect(warnings).toMatchObject([
    { code: 'controlLeftOut', ids: ['s'], message: expect.stringContaining(reason) },
  ]);
});
