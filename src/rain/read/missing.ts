// Missing rain is never silently taken as dry. The rule is in docs/rain.md.
import { counted, inputError, someOf, withThousands } from '../../base/errors.js';
import { mean, sum } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { formatIso } from '../../formats/text/dates.js';
import type { RainEnsemble } from '../ensemble.js';
import { endOf, within } from '../period.js';
import { fillGaps } from './fill-gaps.js';

export const DEFAULT_MOST_MISSING = 0.4;

/** The warnings which say that some of the rain was not known. */
export const MISSING_RAIN_CODES = new Set([
  'rainStartsLate',
  'rainEndsEarly',
  'rainFilledIn',
  'rainGapTakenAsDry',
  'rainMissingInPlaces',
  'rainVariableEmpty',
  'membersLeftOut',
  'stateRainUnusable',
  'lateRainLost',
]);

export interface MissingRule {
  /** For messages. */
  source: string;
  /** The columns that fall on the network. The others do not count. */
  usedColumns: number[];
  /** The limit is for the rain from here on, if there is any. An outage in the past must not stop a warning. */
  t0Ms: number;
  mostMissing: number;
}

export function hasMissing({ members }: RainEnsemble): boolean {
  return members.some(({ intensityMmPerH: values }) => {
    for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) return true;
    return false;
  });
}

/** From the first step that has any value to the last. Without any, both are the rain's start. */
export function knownPeriod(
  { members, startMs, stepS, stepCount, columns }: RainEnsemble,
  usedColumns = [...columns.keys()],
): [fromMs: number, toMs: number] {
  const isKnown = Array.from({ length: stepCount }, (_, step) =>
    members.some(({ intensityMmPerH }) =>
      usedColumns.some((column) => intensityMmPerH[column * stepCount + step] >= 0),
    ),
  );
  const timeOf = (step: number): number => startMs + 1000 * stepS * step;
  return [timeOf(Math.max(0, isKnown.indexOf(true))), timeOf(isKnown.lastIndexOf(true) + 1)];
}

/** The rain without NaN. It may end sooner, start later and have fewer members. */
export function withoutMissing(rain: RainEnsemble, rule: MissingRule, warn: Warn): RainEnsemble {
  const { source, usedColumns, t0Ms } = rule;
  const [fromMs, toMs] = knownPeriod(rain, usedColumns);
  if (toMs === fromMs)
    throw inputError(source).missingRain('all the rain over the network is missing');
  const judged = t0Ms < endOf(rain) ? within(rain, t0Ms, Infinity) : within(rain, fromMs, Infinity);
  const shares = missingShares(judged, usedColumns);
  const missingShare = mean(shares);
  checkMissingShare(missingShare, rule);

  if (fromMs > rain.startMs)
    warn(`${source}: rain is missing before ${formatIso(fromMs)}, so the run starts there`, {
      code: 'rainStartsLate',
      place: source,
    });
  if (toMs < endOf(rain)) warnOfEarlyEnd(source, toMs, warn);
  const isKept = (member: number): boolean => shares[member] < 1 || missingShare === 1;
  const emptyIds = rain.members.filter((_, i) => !isKept(i)).map(({ id }) => id);
  if (emptyIds.length > 0)
    warn(
      `${source}: left out ${counted(emptyIds.length, 'member')} whose rain is all missing: ${someOf(emptyIds)}`,
      { code: 'membersLeftOut', place: source, ids: emptyIds },
    );

  const kept = { ...rain, members: rain.members.filter((_, i) => isKept(i)) };
  const known = within(kept, ...knownPeriod(kept, usedColumns));
  const gapCount = sum(missingShares(known, usedColumns)) * usedColumns.length * known.stepCount;
  if (gapCount > 0) {
    warn(
      `${source}: ${withThousands(gapCount)} rain values over the network are missing; ` +
        'they are filled in from the times around them, or from other places or members',
      { code: 'rainFilledIn', place: source },
    );
  }
  return { ...fillGaps(known, usedColumns), missingShare };
}

export function warnOfEarlyEnd(source: string, endMs: number, warn: Warn): void {
  warn(`${source}: rain is missing after ${formatIso(endMs)}, so the forecast ends there`, {
    code: 'rainEndsEarly',
    place: source,
  });
}

export function checkMissingShare(
  share: number,
  { source, mostMissing }: Pick<MissingRule, 'source' | 'mostMissing'>,
): void {
  const percent = (value: number): string => `${+(100 * value).toFixed(1)}%`;
  if (share <= mostMissing) return;
  throw inputError(source).missingRain(
    `${percent(share)} of the rain over the network is missing, and the limit is ` +
      `${percent(mostMissing)}; mend the source, or raise --max-missing`,
  );
}

/** Per member. */
function missingShares({ members, stepCount }: RainEnsemble, columns: number[]): number[] {
  return members.map(({ intensityMmPerH }) => {
    let count = 0;
    for (const column of columns) {
      for (let step = 0; step < stepCount; step++)
        count += Number(Number.isNaN(intensityMmPerH[column * stepCount + step]));
    }
    return count / (columns.length * stepCount);
  });
}
