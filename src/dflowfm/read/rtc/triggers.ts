// When a D-RTC rule is active.
import { quoted } from '../../../base/errors.js';
import { childText, type XmlElement } from '../../../formats/markup/xml.js';
import type { TimeSeries } from '../../../hydraulics/forcing.js';
import type { Condition, Control } from '../../../network/controls.js';
import { numberOf, refuse, type RtcConfig, under } from './config.js';

type When = Control['when'];
type Relation = Condition['is'];

/** One way through the triggers to a rule. */
export interface Path {
  when: When;
  /** A dead band keeps the rule active after `when` has ceased to hold. */
  isLatched?: boolean;
}

const RELATIONS: Partial<Record<string, Relation>> = {
  Less: '<',
  LessEqual: '<=',
  Equal: '=',
  Unequal: '<>',
  GreaterEqual: '>=',
  Greater: '>',
};
const OPPOSITE = { '<': '>=', '<=': '>', '=': '<>', '<>': '=', '>=': '<', '>': '<=' } as const;
const MIRRORED = { '<': '>', '<=': '>=', '=': '=', '<>': '<>', '>=': '<=', '>': '<' } as const;

const NEVER: When = [[]];

/** A rule that no trigger names is always active. */
export function pathsTo(ruleId: string, config: RtcConfig): Path[] {
  const isReference = ({ name, text }: XmlElement): boolean =>
    name === 'ruleReference' && text === ruleId;
  const leadsThere = (element: XmlElement): boolean =>
    isReference(element) || element.children.some(leadsThere);

  const through = (trigger: XmlElement): Path[] => {
    if (isReference(trigger)) return [{ when: [] }];
    if (!['standard', 'deadBand'].includes(trigger.name)) refuse(`a ${trigger.name} trigger`);
    return [true, false].flatMap((outcome) => {
      const next = under(trigger, String(outcome), 'trigger')
        .flatMap(({ children }) => children)
        .filter(leadsThere);
      const isLatched = trigger.name === 'deadBand';
      if (isLatched && !next.every(isReference)) refuse('a trigger within a dead band');
      return next.flatMap(through).map((rest) => ({
        when: [...outcomeWhen(trigger, outcome, config), ...rest.when],
        isLatched: isLatched || rest.isLatched,
      }));
    });
  };
  const triggers = config.triggers.filter(leadsThere);
  return triggers.length > 0 ? triggers.flatMap(through) : [{ when: [] }];
}

function outcomeWhen(trigger: XmlElement, outcome: boolean, config: RtcConfig): When {
  const test = (name: string, isMet: boolean): When =>
    comparison(under(trigger, name).at(0) ?? refuse(`a trigger lacks its ${name}`), isMet, config);
  if (trigger.name === 'standard') return test('condition', outcome);
  // Where both conditions of a dead band hold, it is on.
  return [...test('conditionOn', outcome), ...(outcome ? [] : test('conditionOff', true))];
}

function comparison(condition: XmlElement, isMet: boolean, config: RtcConfig): When {
  const word = childText(condition, 'relationalOperator') ?? '';
  const relation = RELATIONS[word] ?? refuse(`the operator ${quoted(word)}`);
  let is = isMet ? relation : OPPOSITE[relation];
  let [left, right] = ['x1', 'x2'].map((side) => {
    const name = childText(condition, `${side}Series`);
    if (name === undefined) return numberOf(childText(condition, `${side}Value`));
    return config.series(name) ?? config.gauge(name);
  });
  // D-HYDRO finds the direction of a change by comparing an input with its own last value.
  if (
    typeof left === 'object' &&
    childText(condition, 'x1Series') === childText(condition, 'x2Series')
  )
    refuse('a trigger on the direction of a change');
  if (typeof left === 'number') [left, right, is] = [right, left, MIRRORED[is]];

  if (typeof left === 'object' && 'of' in left && (typeof right === 'number' || 'of' in right))
    return [[{ gauge: left, is, than: right }]];
  if (typeof right !== 'number' || (typeof left === 'object' && 'of' in left))
    refuse('a trigger whose threshold changes with time');
  const limit = right;
  return whileSeries(left, (value) =>
    value === limit ? is.endsWith('=') : is.includes(value < limit ? '<' : '>'),
  );
}

/** The times at which a series passes a test: before or after each step that fails it. */
export function whileSeries(series: TimeSeries | number, passes: (value: number) => boolean): When {
  if (typeof series === 'number') return passes(series) ? [] : NEVER;
  const { timesMs, values, isStepped, periodMs } = series;
  if (!isStepped || periodMs) refuse('a set point or time trigger that is linear or periodic');
  const time = (is: Relation, i: number): Condition[] =>
    i > 0 && i < timesMs.length ? [{ gauge: { of: 'timeS' }, is, than: timesMs[i] / 1000 }] : [];
  const passed = values.map(passes);
  return passed.flatMap((isPassed, i) =>
    isPassed || passed[i - 1] === false
      ? []
      : [[...time('<', i), ...time('>=', passed.indexOf(true, i))]],
  );
}
