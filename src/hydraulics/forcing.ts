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

/** Factors by month from January, by day from Sunday, and by hour from midnight. */
export type Patterns = Partial<Record<'monthly' | 'daily' | 'hourly' | 'weekend', number[]>>;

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
  const byHour = (day === 0 || day === 6 ? weekend : undefined) ?? hourly;
  return (
    (monthly?.[time.getUTCMonth()] ?? 1) * (daily?.[day] ?? 1) * (byHour?.[time.getUTCHours()] ?? 1)
  );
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

/** Over time, for uses that need one value. */
export function meanOfForcing({ base = 0, series }: Forcing): number {
  if (!series) return base;
  const { timesMs, values, isStepped } = series;
  const spanMs = timesMs.at(-1)! - timesMs[0];
  if (!(spanMs > 0)) return base + values[0];
  const parts = values
    .slice(1)
    .map(
      (value, i) =>
        (timesMs[i + 1] - timesMs[i]) * (isStepped ? values[i] : (values[i] + value) / 2),
    );
  return base + sum(parts) / spanMs;
}

/** Whether its series says anything of a whole period. */
export function covers({ series }: Forcing, fromMs: number, toMs: number): boolean {
  if (!series || series.periodMs) return true;
  return series.timesMs[0] <= fromMs && toMs <= series.timesMs.at(-1)!;
}
