// What the reader must not miss. `shared/notices.ts` puts it into words.
import type { Finding } from '../base/errors.js';
import type { Run } from '../nowcast/run.js';
import { DEGRADING_CODES } from '../nowcast/status.js';
import { MISSING_RAIN_CODES } from '../rain/read/missing.js';
import type { Caution, MapNetwork, NoticeCode } from './shared/data.js';
import { hasPositions } from './shared/geometry.js';
import { ENGLISH } from './shared/words.js';

/** What degrades the forecast comes first. */
export function cautionsOf({ forecast, rain, t0Ms }: Run, network: MapNetwork): Caution[] {
  const { warningDetails, nodesOutsideCalibration: count } = forecast;
  const startsLate = rain.startMs > t0Ms + 1000 * rain.stepS;
  const cautions = warningCautions(warningDetails, rain.missingShare, startsLate);
  if (!forecast.isCalibrated) cautions.push({ code: 'uncalibrated' });
  if (count > 0) cautions.push({ code: 'outsideCalibration', count });
  if (!hasPositions(network)) cautions.push({ code: 'noMap' });
  return cautions;
}

/** One for each code that bears on safety, however many warnings have it. */
export function warningCautions(
  warnings: Finding[],
  missingShare = 0,
  startsLate = false,
): Caution[] {
  const messages = new Map(warnings.map(({ code, message }) => [code, message]));
  const cautions: Caution[] = [];
  if (startsLate || warnings.some(({ code }) => MISSING_RAIN_CODES.has(code)))
    cautions.push({ code: 'rainMissing', share: missingShare });
  for (const [code, message] of messages) {
    if (MISSING_RAIN_CODES.has(code) || code === 'uncalibrated') continue;
    if (hasNotice(code)) cautions.push({ code });
    else if (DEGRADING_CODES.has(code)) cautions.push({ code: 'other', message });
  }
  return cautions;
}

function hasNotice(code: string): code is NoticeCode {
  return Object.hasOwn(ENGLISH.notices, code);
}
