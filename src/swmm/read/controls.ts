// SWMM's control rules, as controls on the links that they operate.
import { quoted, someOf } from '../../base/errors.js';
import { MS_PER_HOUR } from '../../formats/text/dates.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import type { Condition, Control, Gauge, Target } from '../../network/controls.js';
import type { LinkData } from '../../network/types.js';
import { levelHolding, type SwmmContext } from './context.js';
import { parseDateMs, parseHoursMs } from './forcings.js';
import { capitals, type InpRow } from './inp-file.js';

const RELATIONS = ['<', '<=', '=', '<>', '>=', '>'] as const;
const STATUSES = new Map(Object.entries({ ON: 1, OPEN: 1, OFF: 0, CLOSED: 0 }));
const LINK_WORDS = /^(LINK|CONDUIT|PUMP|ORIFICE|WEIR|OUTLET)/;

/** A gauge, and how to read a value that the file compares it with. */
interface Reading {
  gauge: Gauge;
  parse: (text: string) => number;
}

/** A rule that cannot be followed is left out whole, with a warning that names its links. */
export function readControls(context: SwmmContext, links: LinkData[]): void {
  const rules: InpRow[][] = [];
  const reader = new RuleReader(context, links);
  for (const row of context.file.rows('CONTROL')) {
    if (row.keyword(0) === 'RULE') rules.push([row]);
    else if (row.keyword(0) === 'VARIABLE') reader.variables.set(row.keyword(1), wordsOf(row, 3));
    else if (row.keyword(0) !== 'EXPRESSION') rules.at(-1)?.push(row);
  }
  const priorityOf = (rows: InpRow[]): number =>
    rows.find((row) => row.keyword(0) === 'PRIORITY')?.number(1, 'the priority') ?? 0;
  for (const rows of rules.sort((a, b) => priorityOf(b) - priorityOf(a))) reader.place(rows);
}

function wordsOf(row: InpRow, first: number): string[] {
  return row.fields.slice(first).map(capitals);
}

class RuleReader {
  readonly variables = new Map<string, string[]>();
  private readonly links: Map<string, LinkData>;

  constructor(
    private readonly context: SwmmContext,
    links: LinkData[],
  ) {
    this.links = new Map(links.map((link) => [capitals(link.id), link]));
  }

  place([{ fields, place }, ...rows]: InpRow[]): void {
    const rule = fields[1] ?? '';
    const when: Condition[][] = [];
    const actions: [LinkData | undefined, Partial<Control>][] = [];
    let part = 'IF';
    let last: (Reading & Condition) | undefined;
    let obstacle: InpRow | undefined;
    for (const row of rows.filter((own) => own.keyword(0) !== 'PRIORITY')) {
      if (['THEN', 'ELSE'].includes(row.keyword(0))) part = row.keyword(0);
      if (part === 'IF') {
        last = this.condition(wordsOf(row, 1));
        if (row.keyword(0) !== 'OR' || when.length === 0) when.push([]);
        if (last) when.at(-1)!.push({ gauge: last.gauge, is: last.is, than: last.than });
        else obstacle ??= row;
      } else {
        const [link, target] = [this.links.get(row.keyword(2)), this.target(row, last)];
        if (!link || target === undefined) obstacle ??= row;
        actions.push([link, { [part === 'THEN' ? 'to' : 'otherwise']: target }]);
      }
    }
    if (obstacle) {
      const ids = [...new Set(actions.flatMap(([link]) => link?.id ?? []))];
      return this.context.warn(
        `${place} ${quoted(rule)}: is left out, for its ${quoted(obstacle.fields.join(' '))}, so it does not operate ${someOf(ids)}`,
        { code: 'ruleLeftOut', ids },
      );
    }
    for (const [link, action] of actions)
      (link!.controls ??= []).push({
        rule,
        when,
        sets: 'setting',
        ...action,
        ...this.rateOf(link!),
      });
  }

  /** An orifice may take hours to open or close. */
  private rateOf({ id }: LinkData): Pick<Control, 'ratePerS'> {
    const row = this.context.file.rows('ORIFICE').find((own) => own.id === id);
    const hours = row?.amount(7, 'the time to open', 0);
    return hours ? { ratePerS: 1 / (3600 * hours) } : {};
  }

  private condition(words: string[]): (Reading & Condition) | undefined {
    const at = words.findIndex((word) => (RELATIONS as readonly string[]).includes(word));
    const left = at < 0 ? undefined : this.reading(words.slice(0, at));
    if (!left) return undefined;
    const right = words.slice(at + 1);
    const than = this.reading(right)?.gauge ?? left.parse(right[0] ?? '');
    return Number.isNaN(than) ? undefined : { ...left, is: words[at] as Condition['is'], than };
  }

  private reading(given: string[]): Reading | undefined {
    const [object = '', name = '', attribute = ''] = this.variables.get(given[0]) ?? given;
    const { nodes, units, forcings } = this.context;
    const times =
      (unit: number) =>
      (text: string): number =>
        unit * parseNumber(text);
    const seconds = (text: string): number => parseHoursMs(text) / 1000;
    const [node, link] = [nodes.get(name), this.links.get(name)];
    let known: Record<string, [Gauge['of'], Reading['parse'], zero?: number]> = {};
    if (object === 'NODE' && node)
      known = {
        DEPTH: ['levelM', times(units.lengthM), node.invertM],
        HEAD: ['levelM', times(units.lengthM)],
        VOLUME: ['levelM', (text) => levelHolding(node, times(units.lengthM ** 3)(text))],
        INFLOW: ['inflowM3PerS', times(units.flowM3PerS)],
      };
    else if (LINK_WORDS.test(object) && link)
      known = {
        FLOW: ['flowM3PerS', times(units.flowM3PerS)],
        DEPTH: ['depthM', times(units.lengthM)],
        STATUS: ['setting', (text) => STATUSES.get(text) ?? NaN],
        SETTING: ['setting', parseNumber],
        TIMEOPEN: ['openS', seconds],
        TIMECLOSED: ['closedS', seconds],
      };
    else if (object === 'SIMULATION')
      known = {
        TIME: ['timeS', seconds, forcings.startMs / 1000],
        DATE: ['dayStartS', (text) => parseDateMs(text) / 1000],
        CLOCKTIME: ['clockS', seconds],
        DAY: ['weekday', parseNumber],
        MONTH: ['month', parseNumber],
        DAYOFYEAR: ['dayOfYear', parseDayOfYear],
      };
    const key = object === 'SIMULATION' ? name : attribute;
    if (!Object.hasOwn(known, key)) return undefined;
    const [of, parse, zero] = known[key];
    const id = object === 'NODE' ? node!.data.id : object === 'SIMULATION' ? undefined : link!.id;
    return { gauge: { of, id, zero }, parse };
  }

  /** A curve and a PID controller follow the rule's last condition. */
  private target(row: InpRow, last?: Reading & Condition): Target | undefined {
    const kind = row.keyword(5);
    if (kind === 'TIMESERIES') {
      const series = this.context.forcings.series(row, 6, 1);
      return series && { forcing: { series } };
    }
    if (kind === 'CURVE' && last) {
      const { xs, ys } = this.context.curveNamed(row, 6);
      return { gauge: last.gauge, xs: xs.map((x) => last.parse(String(x))), ys };
    }
    if (kind === 'PID' && typeof last?.than === 'number') {
      const [gain, integralMin, derivativeMin] = [6, 7, 8].map((i) => row.number(i, 'a PID term'));
      const times = { integralS: 60 * integralMin, derivativeS: 60 * derivativeMin };
      return { gauge: last.gauge, goal: last.than, gain, ...times };
    }
    const setting = STATUSES.get(kind) ?? parseNumber(kind);
    return setting >= 0 ? setting : undefined;
  }
}

/** A number, or a month and day. */
function parseDayOfYear(text: string): number {
  return parseNumber(text) || parseDateMs(`${text}/1970`) / (24 * MS_PER_HOUR) + 1;
}
