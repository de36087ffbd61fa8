// What the rules make of a forecast.
import { counted, withThousands } from '../../base/errors.js';
import { lowest, sumOf } from '../../base/numbers.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import type { Forecast } from '../../nowcast/forecast.js';
import { nodeAtRisk } from '../../nowcast/output/summary.js';
import { type Alert, SEVERITIES } from '../options.js';
import type { Rule } from '../settings.js';
import type { Subject } from './subjects.js';

export interface Assessment extends Pick<Alert, 'scope' | 'place' | 'headline' | 'manholes'> {
  /** Of the severest rule that holds. */
  severity?: Alert['severity'];
  /** No rule would hold even with its thresholds halved. */
  isCalm: boolean;
}

/** Between a rule's thresholds and this share of them, an alert is neither raised nor cleared. */
const CLEARING_SHARE = 0.5;
const MOST_MANHOLES = 10;

export function assess(
  forecast: Forecast,
  t0Ms: number,
  subject: Subject,
  rules: Rule[],
): Assessment {
  const { scope, place } = subject;
  const own = rules
    .filter((rule) => rule.for === scope)
    .sort((a, b) => rankOf(b.severity) - rankOf(a.severity));
  for (const rule of own) {
    const rows = rowsMeeting(forecast, t0Ms, subject, rule);
    if (rows)
      return {
        scope,
        place,
        severity: rule.severity,
        isCalm: false,
        ...described(forecast, place, rule, rows),
      };
  }
  const isCalm = own.every(({ probability, manholes, volumeM3 = 0 }, i) => {
    const halved = {
      probability: CLEARING_SHARE * probability,
      manholes: CLEARING_SHARE * manholes,
      volumeM3: CLEARING_SHARE * volumeM3,
    };
    // A flood that is only put off has not gone.
    return !rowsMeeting(forecast, t0Ms, subject, { ...own[i], ...halved, leadMin: undefined });
  });
  return {
    scope,
    place,
    isCalm,
    headline: `${place}: flooding is no longer expected`,
    manholes: [],
  };
}

export function rankOf(severity: Alert['severity']): number {
  return SEVERITIES.indexOf(severity);
}

/** Undefined if the rule does not hold. */
function rowsMeeting(
  forecast: Forecast,
  t0Ms: number,
  subject: Subject,
  rule: Rule,
): number[] | undefined {
  const { leadMin = Infinity, probability, manholes, volumeM3 = 0 } = rule;
  const originMin = (forecast.originMs - t0Ms) / MS_PER_MINUTE;
  const lead = forecast.leadTimesMin.findIndex((own) => originMin + own >= leadMin);
  const probabilities = lead < 0 ? forecast.statistics.mean : forecast.course[lead];
  const rows = subject.rows.filter((row) => probabilities[row] >= probability);
  return rows.length >= manholes && volumeAt(forecast, rows) >= volumeM3 ? rows : undefined;
}

function volumeAt(forecast: Forecast, rows: number[]): number {
  const volumesM3 = forecast.detail('meanFloodVolumeM3');
  return sumOf(rows, (row) => volumesM3?.[row] || 0);
}

function described(
  forecast: Forecast,
  place: string,
  { probability }: Rule,
  rows: number[],
): Pick<Alert, 'headline' | 'manholes'> {
  const { mean } = forecast.statistics;
  const worstFirst = rows.toSorted(
    (a, b) => volumeAt(forecast, [b]) - volumeAt(forecast, [a]) || mean[b] - mean[a],
  );
  const firstMin = lowest(rows.map((row) => forecast.floodMinute(row)));
  const parts = [
    `${place}: flooding is ${probability >= 0.5 ? 'likely' : 'possible'} at ${counted(rows.length, 'manhole')}`,
    Number.isFinite(firstMin) &&
      `from ${formatIso(forecast.originMs + firstMin * MS_PER_MINUTE).slice(11, 16)} UTC`,
    forecast.water && `about ${withThousands(Number(volumeAt(forecast, rows).toPrecision(2)))} m³`,
  ];
  return {
    headline: parts.filter(Boolean).join(', '),
    manholes: worstFirst.slice(0, MOST_MANHOLES).map((row) => nodeAtRisk(forecast, row)),
  };
}
