// An alert is raised once, escalated once for each higher severity, and cleared once.
import { createHash } from 'node:crypto';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import type { Ledger, Standing } from '../ledger.js';
import type { Alert } from '../options.js';
import { type Assessment, rankOf } from './assess.js';

/** The run that an assessment comes from. */
export type Occasion = Pick<Alert, 't0' | 'until' | 'reasons'> & { modelName: string };

export interface Step {
  /** Undefined if no alert stands afterwards. */
  standing?: Standing;
  message?: Alert;
}

/** A degraded run may miss a flood, so such runs alone clear an alert only after this long. */
const DEGRADED_CLEARING_MIN = 120;

export function nextStep(
  standing: Standing | undefined,
  found: Assessment,
  occasion: Occasion,
  clearAfterMin: number,
): Step {
  const { severity } = found;
  if (severity && (!standing || rankOf(severity) > rankOf(standing.alert.severity))) {
    const alert = messageFor(
      standing ? 'escalated' : 'raised',
      { ...found, severity },
      occasion,
      standing?.alert,
    );
    return { standing: { alert }, message: alert };
  }
  if (!standing) return {};
  const { alert } = standing;
  if (!found.isCalm) return { standing: { alert } };

  const { t0, reasons } = occasion;
  const { calmSince = t0 } = standing;
  const surelyCalmSince = reasons.length === 0 ? (standing.surelyCalmSince ?? t0) : undefined;
  const minutesFrom = (since = ''): number => (Date.parse(t0!) - Date.parse(since)) / MS_PER_MINUTE;
  const isOver =
    minutesFrom(surelyCalmSince) >= clearAfterMin ||
    minutesFrom(calmSince) >= Math.max(clearAfterMin, DEGRADED_CLEARING_MIN);
  return isOver
    ? { message: messageFor('cleared', { ...found, severity: alert.severity }, occasion, alert) }
    : { standing: { alert, calmSince, surelyCalmSince } };
}

/** The feed is lost while there is no fresh forecast, whatever the cause. */
export function assessFeed(
  { latest, failure }: Ledger,
  place: string,
  isLost: boolean,
): Assessment {
  const since = latest ? `no forecast since that of ${latest.t0}` : 'no forecast';
  const cause = failure ? `the run of ${failure.t0} failed` : 'no rain has come';
  const headline = isLost
    ? `${place}: ${since}, as ${cause}. A flood would not be foreseen`
    : `${place}: forecasts have resumed`;
  return {
    scope: 'feed',
    place,
    headline,
    manholes: [],
    severity: isLost ? 'moderate' : undefined,
    isCalm: !isLost,
  };
}

/** Its id follows from what it says, so that a run which is made again after a kill gives the same. */
function messageFor(
  kind: Alert['kind'],
  { scope, place, severity, headline, manholes }: Assessment & Pick<Alert, 'severity'>,
  { modelName, t0, until, reasons }: Occasion,
  last?: Alert,
): Alert {
  const sent = formatIso(Date.now());
  const hash = createHash('sha256').update(
    JSON.stringify([modelName, scope, place, kind, severity, t0 ?? sent]),
  );
  const follows = last ? [...last.follows, { id: last.id, sent: last.sent }] : [];
  return {
    id: `draincast-${hash.digest('hex').slice(0, 20)}`,
    kind,
    follows,
    scope,
    place,
    severity,
    headline,
    sent,
    t0,
    until,
    reasons,
    manholes,
  };
}
