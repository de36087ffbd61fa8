// What the conditions of SWMM's control rules read, in our gauges and units.
import { MS_PER_HOUR } from '../../formats/text/dates.js';
import type { Condition, Gauge } from '../../network/controls.js';
import type { LinkData } from '../../network/types.js';
import { levelHolding } from './basins.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';
import { swmmNumber } from './numbers.js';
import { parseDateMs, parseHoursMs } from './times.js';

const RELATIONS = ['<', '<=', '=', '<>', '>=', '>'] as const;
const LINK_WORDS = /^(LINK|CONDUIT|PUMP|ORIFICE|WEIR|OUTLET)/;
const [HOUR_S, DAY_S] = [3600, 86_400];

/** Day 0 of SWMM's calendar. */
const EPOCH_S = Date.UTC(1899, 11, 30) / 1000;

/** A gauge, and how the file's values for it become ours. */
interface Reading {
  gauge: Gauge;
  /** For a plain number, as on a control curve. */
  convert: (value: number) => number;
  /** For a value in a condition, if that may be other than a plain number. */
  parse?: (text: string) => number;
  /** A volume is read as the level that holds it. */
  isVolume?: boolean;
  /** SWMM has no value for it, so that no condition on it holds. */
  isBlind?: boolean;
}

export interface Premise extends Omit<Reading, 'gauge' | 'parse'> {
  condition: Condition;
}

/** 1 for on or open, 0 for off or closed, and else NaN. */
export function parseStatus(word: string): number {
  return /^(ON|OPEN)/.test(word) ? 1 : /^(OFF|CLOSED)/.test(word) ? 0 : NaN;
}

export class PremiseReader {
  constructor(
    private readonly context: SwmmContext,
    /** By id in capitals. */
    private readonly links: Map<string, LinkData>,
  ) {}

  /** Undefined for one that we cannot follow. */
  read(row: InpRow): Premise | undefined {
    const words = row.keywords(1);
    const at = words.findIndex((word) => (RELATIONS as readonly string[]).includes(word));
    const left = at < 0 ? undefined : this.reading(words.slice(0, at));
    if (!left) return undefined;
    const { gauge, convert, isVolume, parse = (text) => convert(swmmNumber(text)) } = left;
    const right = this.reading(words.slice(at + 1));
    // SWMM compares two readings in the file's units, whatever they measure.
    if (right && (isVolume || right.isVolume || unitOf(right) !== unitOf(left))) return undefined;
    const than = right?.gauge ?? parse(words[at + 1] ?? '?');
    if (Number.isNaN(than)) return undefined;
    const condition = { gauge, is: words[at] as Condition['is'], than };
    return { condition, convert, isVolume, isBlind: left.isBlind || right?.isBlind };
  }

  private reading(given: string[]): Reading | undefined {
    const { nodes, ruleBook } = this.context;
    const [object = '', name = '', attribute = ''] = ruleBook.variables.get(given[0]) ?? given;
    // As in SWMM, a keyword may run on.
    const pick = (word: string, known: Record<string, Reading | undefined>): Reading | undefined =>
      Object.entries(known).find(([start]) => word.startsWith(start))?.[1];
    if (object.startsWith('SIMULATION')) return pick(name, this.clockReadings());
    if (object.startsWith('NODE') && nodes.has(name))
      return pick(attribute, this.nodeReadings(name));
    const link = LINK_WORDS.test(object) ? this.links.get(name) : undefined;
    return link && pick(attribute, this.linkReadings(link));
  }

  private nodeReadings(key: string): Record<string, Reading | undefined> {
    const { lengthM, flowM3PerS } = this.context.units;
    const node = this.context.nodes.get(key)!;
    const { id } = node.data;
    const volume: Reading = {
      gauge: { of: 'levelM', id },
      convert: (value) => levelHolding(node, value * lengthM ** 3),
      isVolume: true,
    };
    return {
      DEPTH: { gauge: { of: 'levelM', id, zero: node.invertM }, convert: times(lengthM) },
      HEAD: { gauge: { of: 'levelM', id }, convert: times(lengthM) },
      // To SWMM, other nodes hold only what ponds on them.
      VOLUME: node.isBasin || node.wetWellM3 ? volume : undefined,
      INFLOW: { gauge: { of: 'inflowM3PerS', id }, convert: times(flowM3PerS) },
    };
  }

  private linkReadings({ id, structures }: LinkData): Record<string, Reading> {
    const { lengthM, flowM3PerS } = this.context.units;
    const type = structures?.[0].type;
    const setting: Reading = { gauge: { of: 'setting', id }, convert: times(1) };
    return {
      FLOW: { gauge: { of: 'flowM3PerS', id }, convert: times(flowM3PerS) },
      DEPTH: { gauge: { of: 'depthM', id }, convert: times(lengthM) },
      STATUS: { ...setting, parse: parseStatus, isBlind: type !== undefined && type !== 'pump' },
      SETTING: { ...setting, isBlind: type === undefined || type === 'regulator' },
      TIMEOPEN: { gauge: { of: 'openS', id }, convert: times(HOUR_S), parse: parseSeconds },
      TIMECLOSED: { gauge: { of: 'closedS', id }, convert: times(HOUR_S), parse: parseSeconds },
    };
  }

  /** A condition gives the simulation's times in hours, but SWMM looks them up on a curve in days. */
  private clockReadings(): Record<string, Reading> {
    const time = { convert: times(DAY_S), parse: parseSeconds };
    return {
      TIME: { gauge: { of: 'timeS', zero: this.context.forcings.startMs / 1000 }, ...time },
      CLOCKTIME: { gauge: { of: 'clockS' }, ...time },
      DATE: {
        gauge: { of: 'dayStartS' },
        convert: (days) => EPOCH_S + days * DAY_S,
        parse: (text) => parseDateMs(text) / 1000,
      },
      DAYOFYEAR: { gauge: { of: 'dayOfYear' }, convert: times(1), parse: parseDayOfYear },
      DAY: { gauge: { of: 'weekday' }, convert: times(1) },
      MONTH: { gauge: { of: 'month' }, convert: times(1) },
    };
  }
}

function unitOf({ gauge }: Reading): string {
  return /(M3PerS|M|S)$/.exec(gauge.of)?.[0] ?? '';
}

function times(unit: number): (value: number) => number {
  return (value) => unit * value;
}

function parseSeconds(text: string): number {
  return parseHoursMs(text) / 1000;
}

/** A number, or a month and day in a year that is not a leap year. */
function parseDayOfYear(text: string): number {
  return swmmNumber(text) || parseDateMs(`${text.slice(0, 5)}/1970`) / (24 * MS_PER_HOUR) + 1;
}
