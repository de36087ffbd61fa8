// Times on the reader's own clock.
import type { Telling } from '../../shared/headline.js';
import type { Axis } from '../chart.js';
import { say } from '../language.js';

const MS_PER_MINUTE = 60_000;
const TIME: Intl.DateTimeFormatOptions = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' };
const TICK_MS = 1000;
const TICK_STEPS_MIN = [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];
const PIXELS_PER_TICK = 64;
const MOST_MINUTES_WITHOUT_DAY = 12 * 60;

export function dateAndTime(timeMs: number): string {
  const date = { day: 'numeric', month: 'long', year: 'numeric' } as const;
  return new Date(timeMs).toLocaleString(say.locale, { ...date, ...TIME, timeZoneName: 'short' });
}

export class Clock implements Telling {
  /** The forecast's age in whole minutes. A T0 in the future counts as now. */
  nowMin: number;
  private readonly format: Intl.DateTimeFormat;

  constructor(
    private readonly t0Ms: number,
    private readonly horizonMin: number,
  ) {
    const weekday = horizonMin > MOST_MINUTES_WITHOUT_DAY ? 'short' : undefined;
    this.format = new Intl.DateTimeFormat(say.locale, { weekday, ...TIME });
    this.nowMin = this.readAgeMin();
  }

  /** It looks often, so that a page is right as soon as its computer wakes. */
  onMinute(listener: () => void): void {
    setInterval(() => {
      const before = this.nowMin;
      this.nowMin = this.readAgeMin();
      if (this.nowMin !== before) listener();
    }, TICK_MS);
  }

  get isExpired(): boolean {
    return this.nowMin > 0 && this.nowMin >= this.horizonMin;
  }

  get t0(): string {
    return dateAndTime(this.t0Ms);
  }

  get end(): string {
    return dateAndTime(this.timeMs(this.horizonMin));
  }

  get period(): string {
    return this.horizonMin > this.nowMin ? say.inTheNext(this.horizonMin - this.nowMin) : say.now;
  }

  timeMs(minutes: number): number {
    return this.t0Ms + minutes * MS_PER_MINUTE;
  }

  at(minutes: number): string {
    return this.format.format(this.timeMs(minutes));
  }

  /** Counted from now, until the forecast has expired. */
  when(minutes: number): string {
    if (this.isExpired) return say.atTime(this.at(minutes));
    const aheadMin = Math.round(minutes - this.nowMin);
    if (aheadMin === 0) return say.now;
    return aheadMin > 0 ? say.inMinutes(aheadMin) : say.minutesAgo(-aheadMin);
  }

  /** With ticks on round times. */
  axis(fromMin: number, toMin: number, width: number): Axis {
    const leastMin = ((toMin - fromMin) * PIXELS_PER_TICK) / (width - PIXELS_PER_TICK);
    const stepMin =
      TICK_STEPS_MIN.find((minutes) => minutes >= leastMin) ?? 1440 * Math.ceil(leastMin / 1440);
    const localMin = this.t0Ms / MS_PER_MINUTE - new Date(this.t0Ms).getTimezoneOffset();
    const ticks: number[] = [];
    for (
      let tick = stepMin * Math.ceil((localMin + fromMin) / stepMin) - localMin;
      tick <= toMin;
      tick += stepMin
    )
      ticks.push(tick);
    return { from: fromMin, to: toMin, ticks, label: (minutes) => this.at(minutes) };
  }

  private readAgeMin(): number {
    return Math.max(0, Math.floor((Date.now() - this.t0Ms) / MS_PER_MINUTE));
  }
}
