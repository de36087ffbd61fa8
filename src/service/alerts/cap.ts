// An alert in the Common Alerting Protocol, version 1.2.
import { escapeXml } from '../../formats/markup/xml-text.js';
import type { Alert } from '../options.js';

const CIRCLE_KM = 0.1;
const MOST_HEADLINE_CHARACTERS = 160;

export function capMessage(alert: Alert, sender: string): string {
  const { id, kind, follows, scope, place, severity, headline, sent, until, reasons, manholes } =
    alert;
  const [isCleared, isFeed] = [kind === 'cleared', scope === 'feed'];
  const description = [
    `${headline}.`,
    ...manholes.map(
      (own) =>
        `${[own.place, own.id].filter(Boolean).join(', ')}: ${Math.round(100 * own.probability)}%.`,
    ),
    ...reasons.map((reason) => `The forecast is degraded: ${reason}.`),
  ];
  const isLikely = manholes.some(({ probability }) => probability > 0.5);
  const circles = manholes.flatMap(({ latitude, longitude }) =>
    latitude === undefined ? [] : element('circle', `${latitude},${longitude} ${CIRCLE_KM}`),
  );
  const info = [
    element('language', 'en'),
    element('category', isFeed ? 'Infra' : 'Met'),
    element('event', isFeed ? 'Flood forecast unavailable' : 'Urban flooding'),
    element('responseType', isCleared ? 'AllClear' : isFeed ? 'Assess' : 'Prepare'),
    element('urgency', isCleared ? 'Past' : isFeed ? 'Immediate' : 'Expected'),
    element('severity', severity[0].toUpperCase() + severity.slice(1)),
    element(
      'certainty',
      isFeed ? 'Observed' : isCleared ? 'Unlikely' : isLikely ? 'Likely' : 'Possible',
    ),
    element('headline', headline.slice(0, MOST_HEADLINE_CHARACTERS)),
    element('description', description.join(' ')),
    // It has no time of expiry, since it stands until it is cleared.
    ...(until && !isFeed
      ? group('parameter', [
          element('valueName', 'forecastUntil'),
          element('value', capTime(until)),
        ])
      : []),
    ...group('area', [element('areaDesc', place), ...circles]),
  ];
  const references = follows.map((earlier) => `${sender},${earlier.id},${capTime(earlier.sent)}`);
  const parts = [
    element('identifier', id),
    element('sender', sender),
    element('sent', capTime(sent)),
    element('status', isFeed ? 'System' : 'Actual'),
    element('msgType', kind === 'raised' ? 'Alert' : 'Update'),
    element('scope', 'Restricted'),
    element('restriction', 'For the operators of the sewer'),
    ...(references.length > 0 ? [element('references', references.join(' '))] : []),
    ...group('info', info),
  ];
  const lines = group('alert', parts, ' xmlns="urn:oasis:names:tc:emergency:cap:1.2"');
  return `<?xml version="1.0" encoding="UTF-8"?>\n${lines.join('\n')}\n`;
}

/** CAP allows no Z, and writes UTC as -00:00. */
function capTime(iso: string): string {
  return iso.replace('Z', '-00:00');
}

function element(name: string, text: string): string {
  return `<${name}>${escapeXml(text)}</${name}>`;
}

function group(name: string, lines: string[], attributes = ''): string[] {
  return [`<${name}${attributes}>`, ...lines.map((line) => `  ${line}`), `</${name}>`];
}
