import { inputError } from '../base/errors.js';
import { formatIso } from '../formats/text/dates.js';
import type { RainFrame } from '../rain/ensemble.js';
import { endOf } from '../rain/period.js';
import type { Course } from './engine.js';

/** A longer horizon gets longer steps between its lead times. */
const MOST_LEAD_TIMES = 73;

/** The lead times of a course over some steps; none if no course is wanted. */
export function leadStepsOver(steps: number, course?: Course): Int32Array {
  const stride = Math.max(1, Math.ceil(steps / (MOST_LEAD_TIMES - 1)));
  return new Int32Array(course ? Math.ceil(steps / stride) + 1 : 0).map((_, i) => i * stride);
}

export function checkReachesT0(rain: RainFrame, t0Ms: number): void {
  if (t0Ms <= endOf(rain)) return;
  throw inputError().missingRain(
    `The rain ends at ${formatIso(endOf(rain))}, before T0 (${formatIso(t0Ms)}), so it forecasts nothing; ` +
      'check the dates and their time zone',
  );
}
