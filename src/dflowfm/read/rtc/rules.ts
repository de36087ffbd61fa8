// D-RTC's rules as controls.
import { quoted } from '../../../base/errors.js';
import { isAscending } from '../../../base/numbers.js';
import { childText, type XmlElement } from '../../../formats/markup/xml.js';
import type { TimeSeries } from '../../../hydraulics/forcing.js';
import type { Control, Target } from '../../../network/controls.js';
import { numberOf, refuse, type RtcConfig, textUnder, under } from './config.js';
import { pathsTo, whileSeries } from './triggers.js';

type Action = Pick<Control, 'when' | 'ratePerS'> & { to: Target };

/** In D-RTC the last active rule has its way, and among controls the first. */
export function controlsOf(output: string, config: RtcConfig): (Action & { rule: string })[] {
  const rules = config.rulesByOutput.get(output) ?? refuse(`no rule gives ${quoted(output)}`);
  return rules.toReversed().flatMap((element) => {
    const rule = element.attributes.id ?? '';
    const actions = actionsOf(element, config);
    return pathsTo(rule, config).flatMap(({ when, isLatched }) => {
      // Within the band the knob stays, which is right only for a rule that gives one value.
      if (isLatched && actions.some(({ to, ratePerS }) => typeof to !== 'number' || ratePerS))
        refuse('a dead band around a rule whose value varies');
      return actions.map((action) => ({ ...action, rule, when: [...when, ...action.when] }));
    });
  });
}

function actionsOf(rule: XmlElement, config: RtcConfig): Action[] {
  const always = (to: Target): Action[] => [{ when: [], to }];
  switch (rule.name) {
    case 'constant':
      return always(numberOf(childText(rule, 'constant')));
    case 'timeAbsolute': {
      const series = inputSeries(rule, 'x', config);
      return always(typeof series === 'number' ? series : { forcing: { series } });
    }
    case 'timeRelative': {
      const values = new Set(column(rule, 'controlTable', 'value'));
      if (values.size !== 1 || childText(rule, 'valueOption') === 'RELATIVE')
        refuse('a rule that counts time from its trigger');
      return always([...values][0]);
    }
    case 'lookupTable':
      return always(lookUp(rule, config));
    case 'interval':
      return intervalActions(rule, config);
    default:
      return refuse(`a ${rule.name} rule`);
  }
}

function inputSeries(rule: XmlElement, key: string, config: RtcConfig): TimeSeries | number {
  const name = textUnder(rule, 'input', key) ?? '';
  return config.series(name) ?? refuse(`${quoted(name)} is no imported series`);
}

function column(rule: XmlElement, table: string, name: string): number[] {
  return under(rule, table, 'record').map(({ attributes }) => numberOf(attributes[name]));
}

function lookUp(rule: XmlElement, config: RtcConfig): Target {
  const gauge = config.gauge(textUnder(rule, 'input', 'x') ?? '');
  const [xs, ys] = ['x', 'y'].map((name) => column(rule, 'table', name));
  if (xs.length === 0 || !isAscending(xs)) refuse('a table whose inputs do not ascend');
  if (childText(rule, 'extrapolationOption') === 'LINEAR') refuse('a table that is extrapolated');
  if (childText(rule, 'interpolationOption') !== 'BLOCK') return { gauge, xs, ys };
  return {
    gauge,
    xs: xs.flatMap((x) => [x, x]),
    ys: ys.flatMap((y, i) => [ys[Math.max(0, i - 1)], y]),
  };
}

/** The knob moves to one setting below a band around the set point, and to another above it. */
function intervalActions(rule: XmlElement, config: RtcConfig): Action[] {
  const number = (key: string): number | undefined => {
    const text = childText(rule, key);
    return text === undefined ? undefined : numberOf(text);
  };
  const ratePerS = number('settingMaxSpeed');
  if (ratePerS === undefined && number('settingMaxStep') !== undefined)
    refuse('an interval rule that moves by steps');
  const gauge = config.gauge(textUnder(rule, 'input', 'x') ?? '');
  const setPoints = inputSeries(rule, 'setpoint', config);
  return [...new Set(typeof setPoints === 'number' ? [setPoints] : setPoints.values)].flatMap(
    (goal) => {
      const band =
        number('deadbandSetpointAbsolute') ??
        Math.abs((goal * (number('deadbandSetpointRelative') ?? 0)) / 100);
      const during = whileSeries(setPoints, (value) => value === goal);
      const action = (is: '<' | '>', than: number, key: string): Action => ({
        when: [...during, [{ gauge, is, than }]],
        to: numberOf(childText(rule, key)),
        ratePerS,
      });
      return [
        action('<', goal - band / 2, 'settingBelow'),
        action('>', goal + band / 2, 'settingAbove'),
      ];
    },
  );
}
