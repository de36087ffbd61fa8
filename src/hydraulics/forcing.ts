import { sum, sumOf } from '../base/numbers.js';
import { type Constituent, tideAt } from './tide.js';

/** A level, flow or setting that changes with time: the sum of its parts. Times are UTC. */
export interface Forcing {
  /** Constant, but for the patterns that multiply it. */
  base?: number;
  patterns?: Patterns;
  series?: TimeSeries;
  waves?: Wave[];
  tide?: Constituent[];
}

export interface TimeSeries {
  timesMs: number[];
  values: number[];
  /** Each value holds until the next. Otherwise it is linear between them. */
  isStepped?: boolean;
  /** It repeats from its first time. */
  periodMs?: number;
  /** What holds before and after it; by default the nearest value. */
  outside?: number;
}

export const PATTERN_LENGTHS = { monthly: 12, daily: 7, hourly: 24, weekend: 24 };

/** Factors by month from January, by day from Sunday, and by hour from midnight. A missing one is 1. */
export type Patterns = Partial<Record<keyof typeof PATTERN_LENGTHS, number[]>>;

/** amplitude · cos(2π · t / period − phase), with t since 1970. */
export interface Wave {
  periodS: number;
  amplitude: number;
  phaseRad: number;
}

export function forcingAt(forcing: Forcing, timeMs: number): number {
  const { base = 0, patterns, series, waves = [], tide } = forcing;
  const swing = ({ periodS, amplitude, phaseRad }: Wave): number =>
    amplitude * Math.cos((2 * Math.PI * timeMs) / (1000 * periodS) - phaseRad);
  return (
    base * (patterns ? patternFactor(patterns, new Date(timeMs)) : 1) +
    (series ? seriesAt(series, timeMs) : 0) +
    (tide ? tideAt(tide, timeMs) : 0) +
    sumOf(waves, swing)
  );
}

function patternFactor({ monthly, daily, hourly, weekend }: Patterns, time: Date): number {
  const day = time.getUTCDay();
  const byHour = (isWeekend(day) ? weekend : undefined) ?? hourly;
  return (
    (monthly?.[time.getUTCMonth()] ?? 1) * (daily?.[day] ?? 1) * (byHour?.[time.getUTCHours()] ?? 1)
  );
}

function isWeekend(day: number): boolean {
  return day === 0 || day === 6;
}

function seriesAt(series: TimeSeries, timeMs: number): number {
  const { timesMs, values, isStepped, periodMs, outside } = series;
  const [firstMs, last] = [timesMs[0], timesMs.length - 1];
  if (periodMs) timeMs -= periodMs * Math.floor((timeMs - firstMs) / periodMs);
  if (timeMs < firstMs) return outside ?? values[0];
  if (timeMs > timesMs[last]) return outside ?? values[last];
  let [before, after] = [0, last + 1];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (timesMs[middle] <= timeMs) before = middle;
    else after = middle;
  }
  if (isStepped || before === last) return values[before];
  const share = (timeMs - timesMs[before]) / (timesMs[after] - timesMs[before]);
  return values[before] + share * (values[after] - values[before]);
}

/** Over time, for uses that need one value. A series counts over its period, or else its own span. */
export function meanOfForcing({ base = 0, patterns, series }: Forcing): number {
  return base * (patterns ? meanFactor(patterns) : 1) + (series ? meanOfSeries(series) : 0);
}

function meanFactor(patterns: Patterns): number {
  const meanOf = (type: keyof Patterns): number => {
    const factors = patterns[type]?.slice(0, PATTERN_LENGTHS[type]) ?? [];
    return 1 + (sum(factors) - factors.length) / PATTERN_LENGTHS[type];
  };
  const [onWorkdays, onWeekends] = [
    meanOf('hourly'),
    meanOf(patterns.weekend ? 'weekend' : 'hourly'),
  ];
  const byDay = Array.from(
    { length: PATTERN_LENGTHS.daily },
    (_, day) => (patterns.daily?.[day] ?? 1) * (isWeekend(day) ? onWeekends : onWorkdays),
  );
  return (meanOf('monthly') * sum(byDay)) / byDay.length;
}

function meanOfSeries(series: TimeSeries): number {
  const { timesMs, values, periodMs } = series;
  const endMs = periodMs ? timesMs[0] + periodMs : timesMs.at(-1)!;
  if (!(endMs > timesMs[0])) return values[0];
  // A piece is level or straight, so its mean is its value halfway.
  const parts = timesMs.map((fromMs, i) => {
    const spanMs = Math.min(timesMs.at(i + 1) ?? endMs, endMs) - fromMs;
    return spanMs > 0 ? spanMs * seriesAt(series, fromMs + spanMs / 2) : 0;
  });
  return sum(parts) / (endMs - timesMs[0]);
}

/** Whether its series says anything of a whole period. */
export function covers({ series }: Forcing, fromMs: number, toMs: number): boolean {
  if (!series || series.periodMs) return true;
  return series.timesMs[0] <= fromMs && toMs <= series.timesMs.at(-1)!;
}

export function varies({ series, waves, tide }: Forcing): boolean {
  return (series ?? waves ?? tide) !== undefined;
}
