import { inputError } from '../../base/errors.js';
import type { InpText } from './text.js';

export interface SwmmRain {
  stepS: number;
  intensityMmPerH: ArrayLike<number>;
}

/** 15 mm in an hour. */
export const BUILT_IN_STORM: SwmmRain = { stepS: 600, intensityMmPerH: [5, 10, 40, 20, 10, 5] };

const START_MS = Date.UTC(2000, 0, 1);
const SERIES = 'storm';

const OPTIONS = {
  FLOW_UNITS: 'CMS',
  INFILTRATION: 'HORTON',
  FLOW_ROUTING: 'DYNWAVE',
  LINK_OFFSETS: 'ELEVATION',
  ALLOW_PONDING: 'YES',
  // Unlike EXTRAN, the slot keeps a manhole's plan area while it is surcharged.
  SURCHARGE_METHOD: 'SLOT',
  INERTIAL_DAMPING: 'PARTIAL',
  NORMAL_FLOW_LIMITED: 'BOTH',
  ROUTING_STEP: 1,
  VARIABLE_STEP: 0.75,
  MINIMUM_STEP: 0.1,
  LENGTHENING_STEP: 1,
  MAX_TRIALS: 12,
  HEAD_TOLERANCE: 0.0015,
};

/** The solver's settings, the period, and the same rain on every gauge. */
export function writeRun(text: InpText, rain: SwmmRain, runOutS: number): void {
  const { stepS } = rain;
  const intensitiesMmPerH = Array.from(rain.intensityMmPerH);
  if (!Number.isInteger(stepS) || stepS < 1)
    throw inputError().badOption(`SWMM needs a rain step in whole seconds, not ${stepS}`);
  if (intensitiesMmPerH.length === 0 || !intensitiesMmPerH.every(isAmount))
    throw inputError().badOption(
      'the rain needs at least one intensity, and none missing or negative',
    );
  if (!isAmount(runOutS))
    throw inputError().badOption(`the run-out must be 0 s or more, not ${runOutS}`);

  for (const option of Object.entries(OPTIONS)) text.add('OPTIONS', ...option);
  const durationS = Math.ceil(stepS * intensitiesMmPerH.length + runOutS);
  for (const [name, atS] of Object.entries({ START: 0, REPORT_START: 0, END: durationS })) {
    const [year, month, day, time] = new Date(START_MS + 1000 * atS).toISOString().split(/[-T.]/);
    text.add('OPTIONS', `${name}_DATE`, `${month}/${day}/${year}`);
    text.add('OPTIONS', `${name}_TIME`, time);
  }
  text.add('OPTIONS', 'REPORT_STEP', clock(Math.min(300, durationS)));
  for (const name of ['WET_STEP', 'DRY_STEP'])
    text.add('OPTIONS', name, clock(Math.min(60, stepS)));
  [...intensitiesMmPerH, 0].forEach((value, i) =>
    text.add('TIMESERIES', SERIES, clock(i * stepS), value),
  );
  text.add('REPORT', 'NODES', 'ALL');
  text.add('REPORT', 'LINKS', 'ALL');
}

export function writeGauges(text: InpText, gauges: string[], { stepS }: SwmmRain): void {
  for (const name of gauges)
    text.add('RAINGAGES', name, 'INTENSITY', clock(stepS), 1, 'TIMESERIES', SERIES);
}

function isAmount(value: number): boolean {
  return Number.isFinite(value) && value >= 0;
}

function clock(seconds: number): string {
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
}
