// Answers the few requests that `watch --port` serves, from the files in `output/`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asJson } from '../base/atomic.js';
import { normalT0 } from '../formats/text/dates.js';
import type { Latest } from './output.js';

interface Answer {
  status: number;
  type: string;
  body: string | Uint8Array;
}

const TEXT = 'text/plain; charset=utf-8';
const JSON_TYPE = 'application/json';

/** No part of a request ever becomes part of a path. */
export function answerTo(method: string, target: string, root: string, nowMs: number): Answer {
  if (method !== 'GET' && method !== 'HEAD')
    return { status: 405, type: TEXT, body: 'Only GET is served.\n' };
  const file = (name: string, type: string): Answer => ({
    status: 200,
    type,
    body: readFileSync(join(root, 'output', name)),
  });
  const latest = (): Latest =>
    JSON.parse(readFileSync(join(root, 'output', 'latest.json'), 'utf8')) as Latest;
  try {
    switch (target.split('?')[0]) {
      case '/':
      case '/latest.html':
        return file('latest.html', 'text/html; charset=utf-8');
      case '/latest.json':
        return file('latest.json', JSON_TYPE);
      case '/latest.geojson':
        return file(`${normalT0(latest().t0 ?? '')}_nodes.geojson`, 'application/geo+json');
      case '/health': {
        const health = healthOf(latest(), nowMs);
        return { status: health.isFresh ? 200 : 503, type: JSON_TYPE, body: asJson(health) };
      }
      case '/metrics':
        return {
          status: 200,
          type: 'text/plain; version=0.0.4; charset=utf-8',
          body: metricsOf(latest(), nowMs),
        };
      default:
        return { status: 404, type: TEXT, body: 'There is no such page.\n' };
    }
  } catch {
    return { status: 503, type: TEXT, body: 'There is no forecast.\n' };
  }
}

function healthOf(
  { t0, status, staleMin }: Latest,
  nowMs: number,
): { isFresh: boolean; ageS: number; t0: string | null; status: string } {
  const ageS = Math.round((nowMs - Date.parse(t0 ?? '')) / 1000);
  return { isFresh: ageS <= 60 * staleMin, ageS, t0, status };
}

/** In Prometheus's text format. What is not known is left out, so that it cannot pass for 0. */
function metricsOf(latest: Latest, nowMs: number): string {
  const { isFresh, ageS } = healthOf(latest, nowMs);
  const gauges: [name: string, help: string, value?: number | null][] = [
    ['forecast_fresh', 'Whether the latest forecast is fresh', Number(isFresh)],
    [
      'forecast_good',
      'Whether the last run was neither degraded nor failed',
      Number(latest.status === 'good'),
    ],
    ['forecast_age_seconds', 'The time since the latest T0', ageS],
    ['manholes_likely', 'Manholes with a probability of 0.5 or more', latest.likely],
    ['flood_volume_cubic_meters', 'The expected flood volume', latest.floodVolumeM3],
    ['run_duration_seconds', 'How long the last run took', latest.lastRunS],
    ['alerts_standing', 'Alerts that have been raised and not cleared', latest.alerts.length],
    ['alerts_undelivered', 'Alerts that the webhook has yet to accept', latest.alertsUndelivered],
    ['resident_memory_bytes', 'The memory of the process', process.memoryUsage.rss()],
  ];
  const heading = (name: string, help: string, type: string): string[] => [
    `# HELP draincast_${name} ${help}.`,
    `# TYPE draincast_${name} ${type}`,
  ];
  const lines = [
    ...gauges.flatMap(([name, help, value]) =>
      Number.isFinite(value) ? [...heading(name, help, 'gauge'), `draincast_${name} ${value}`] : [],
    ),
    ...heading('runs_total', 'Runs by their status', 'counter'),
    ...Object.entries(latest.runCounts).map(
      ([status, count]) => `draincast_runs_total{status="${status}"} ${count}`,
    ),
  ];
  return `${lines.join('\n')}\n`;
}
