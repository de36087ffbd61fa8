// What `watch` is asked, and what it tells.
import type { NodeAtRisk, RunSummary } from '../nowcast/output/summary.js';
import type { NowcastOptions } from '../nowcast/run.js';

/** As in the Common Alerting Protocol, the least first. */
export const SEVERITIES = ['minor', 'moderate', 'severe', 'extreme'] as const;
export const SCOPES = ['city', 'districts', 'sites'] as const;

/** It holds for a place where enough manholes are likely enough to flood soon enough, with enough water. */
export interface AlertRule {
  /** `city` by default. */
  for?: (typeof SCOPES)[number];
  /** `moderate` by default. */
  severity?: (typeof SEVERITIES)[number];
  /** 0.5 by default. */
  probability?: number;
  /** The whole forecast by default. */
  leadMin?: number;
  /** 1 by default. */
  manholes?: number;
  /** Expected at those manholes together. */
  volumeM3?: number;
}

export interface AlertOptions {
  /** By default, one for the city. */
  rules?: AlertRule[];
  /** Polygons with names. */
  districts?: string;
  /** Points, lines or polygons with names, such as underpasses. */
  sites?: string;
  /** A site has the manholes within this distance; 100 m by default. */
  siteReachM?: number;
  /** An alert is cleared once it has been well below its rules for this long; 15 by default. */
  clearAfterMin?: number;
  /** The address to which each alert is posted as JSON. */
  webhook?: string;
  /** 5 by default. */
  timeoutS?: number;
  /** Who sends the CAP messages, as in an e-mail address. */
  sender?: string;
}

export interface WatchOptions extends Omit<
  NowcastOptions,
  't0' | 'rain' | 'state' | 'report' | 'course' | 'warmStart' | 'force'
> {
  /** A YAML file with any of these options. Those given here win. */
  config?: string;
  /** Handle what is waiting, and return. */
  once?: boolean;
  /** @internal The T0s may run ahead of the clock. */
  isReplay?: boolean;
  /** Serve the results on this port; 0 picks a free one. */
  port?: number;
  /** The address to serve on; 127.0.0.1 by default. */
  host?: string;
  /** Results that are this much older than the latest are removed; 12 by default. */
  keepHours?: number;
  /** A forecast is stale, and the feed lost, once the latest T0 is this old; 20 by default. */
  staleMin?: number;
  /** How long to wait for the rest of a delivery; 60 by default. */
  waitS?: number;
  /** How often the page looks for a newer one; 30 by default. */
  refreshS?: number;
  alerts?: AlertOptions;
  /** Stops the watcher, after the run that is under way. */
  signal?: AbortSignal;
  onEvent?: (event: WatchEvent) => void;
}

/** One step in the life of an alert. */
export interface Alert {
  /** The same whenever this message is sent again. */
  id: string;
  kind: 'raised' | 'escalated' | 'cleared';
  /** The ids of the earlier messages about it, each with the time at which it was made. */
  follows: { id: string; sent: string }[];
  scope: (typeof SCOPES)[number] | 'feed';
  place: string;
  severity: (typeof SEVERITIES)[number];
  headline: string;
  /** In ISO 8601: when it was made, and the time and the end of its forecast. */
  sent: string;
  t0?: string;
  until?: string;
  /** Of the run, if it was degraded. */
  reasons: string[];
  /** The worst first, and at most ten. */
  manholes: NodeAtRisk[];
}

export type WatchEvent =
  | { kind: 'run'; summary: RunSummary; seconds: number }
  | { kind: 'failure'; t0: string; message: string }
  | { kind: 'alert'; alert: Alert }
  | { kind: 'serving'; url: string }
  | { kind: 'warning'; message: string };
