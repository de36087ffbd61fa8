// Whether a run had all that it needs. One that throws has failed.
import { counted, type Finding } from '../base/errors.js';
import { MISSING_RAIN_CODES } from '../rain/read/missing.js';

export interface RunStatus {
  status: 'good' | 'degraded';
  /** Why it is degraded. */
  reasons: Finding[];
}

/** The warnings after which a flood may be missed that a sound run would show. */
export const DEGRADING_CODES = new Set([
  ...MISSING_RAIN_CODES,
  ...['t0OutsideRain', 'membersMissing', 'forecastShort'],
  ...['radarLate', 'radarCoarse', 'radarEdge', 'radarHole', 'motionUnknown'],
  ...['coldStart', 'startsInRain', 'stateUnreadable', 'stateLacksNodes'],
  ...['levelsMissing', 'levelsEndEarly', 'seriesOutOfDate'],
  ...['notConverged', 'waterBalanceOff'],
]);

/** A smaller error in the water balance is warned of, but hides no flood. */
const HARMLESS_BALANCE_ERROR = 0.01;

export function statusOf(warnings: Finding[]): RunStatus {
  const isHarmless = ({ code, share }: Finding): boolean =>
    code === 'waterBalanceOff' && Number(share) < HARMLESS_BALANCE_ERROR;
  const reasons = warnings.filter((own) => DEGRADING_CODES.has(own.code) && !isHarmless(own));
  return { status: reasons.length > 0 ? 'degraded' : 'good', reasons };
}

/** One line, as in "Status: degraded. Only 2 of the usual 20 members came". */
export function describeStatus({
  status,
  statusReasons,
}: {
  status: string;
  statusReasons: Finding[];
}): string {
  const [first, ...others] = statusReasons;
  if (!first) return `Status: ${status}`;
  return `Status: ${status}. ${first.message}${others.length > 0 ? ` (and ${counted(others.length, 'more reason')})` : ''}`;
}
