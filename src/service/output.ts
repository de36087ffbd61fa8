// What the watcher keeps in `output/`, besides each run's own results.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { asJson, type FileToWrite, writeAtomically } from '../base/atomic.js';
import { namesIn } from '../base/paths.js';
import { VERSION } from '../base/version.js';
import { formatIso, formatT0, MS_PER_HOUR, normalT0, parseT0 } from '../formats/text/dates.js';
import { asHex } from '../nowcast/output/provenance.js';
import type { RunSummary } from '../nowcast/output/summary.js';
import { outputPath } from '../nowcast/output/write-run.js';
import { hasRun } from '../nowcast/replay.js';
import { livePage } from '../report/live.js';
import { capMessage } from './alerts/cap.js';
import type { Ledger } from './ledger.js';
import type { Alert } from './options.js';
import type { WatchSettings } from './settings.js';

export interface Latest extends Partial<Omit<RunSummary, 'status' | 't0' | 'likely'>> {
  /** Both are null until a run has given a forecast. After a failed run, they are of the last that did. */
  t0: string | null;
  likely: number | null;
  status: RunSummary['status'] | 'failed' | 'waiting';
  failure?: Ledger['failure'];
  warnings: string[];
  alerts: Alert[];
  alertsUndelivered: number;
  staleMin: number;
  revision: string;
  runCounts: Ledger['runCounts'];
  lastRunS?: number;
}

export function publishLatest(
  root: string,
  ledger: Ledger,
  { staleMin, refreshS }: WatchSettings,
): void {
  const { latest: summary, failure, standing, outbox, runCounts, lastRunS } = ledger;
  const pagePath = summary && outputPath(root, normalT0(summary.t0), 'report.html');
  const page = pagePath && existsSync(pagePath) ? readFileSync(pagePath, 'utf8') : undefined;
  const revision = asHex(crc32(JSON.stringify(failure ?? ''), crc32(page ?? '')));
  const latest: Latest = {
    ...{ t0: null, likely: null, ...summary },
    status: failure ? 'failed' : (summary?.status ?? 'waiting'),
    failure,
    warnings: [
      ...(failure ? [`The run of ${failure.t0} failed: ${failure.message}`] : []),
      ...(summary?.warnings ?? []),
    ],
    alerts: standing.map(({ alert }) => alert),
    ...{ alertsUndelivered: outbox.length, staleMin, revision, runCounts, lastRunS },
  };
  const live = {
    revision,
    refreshS,
    staleMin,
    failure: failure && { t0Ms: parseT0(failure.t0), message: failure.message },
  };
  const files: FileToWrite[] = [
    [join(root, 'output', 'latest.html'), livePage(page, live)],
    [join(root, 'output', 'latest.json'), asJson(latest)],
  ];
  writeAtomically(files, { isDurable: false });
}

/** The results of an earlier run of that T0 stay. */
export function recordFailure(root: string, t0: string, message: string): void {
  if (hasRun(root, t0)) return;
  const record = {
    draincast: VERSION,
    t0: formatIso(parseT0(t0)),
    status: 'failed',
    reasons: [message],
  };
  writeAtomically([[outputPath(root, t0, 'run.json'), asJson(record)]], { isDurable: false });
}

export function writeCapFiles(root: string, alerts: Alert[], sender: string): void {
  writeAtomically(
    alerts.map((alert): FileToWrite => {
      const t0 = formatT0(Date.parse(alert.t0 ?? alert.sent));
      return [join(root, 'output', 'alerts', `${t0}_${alert.id}.xml`), capMessage(alert, sender)];
    }),
  );
}

const OWN_RESULT =
  /^(\d{12})_(run\.json|ypred_summary\.csv|nodes\.(csv|geojson)|(lead_times|outlets)\.csv|report\.html|hazard\.svg)$/;
const OWN_ALERT = /^(\d{12})_draincast-\w+\.xml$/;
/** Alerts are small, and are asked for long after. */
const ALERTS_KEPT_MS = 90 * 24 * MS_PER_HOUR;

/** Only files with the names that the watcher writes, from `firstT0` to before `beforeMs`. */
export function removeOldResults(root: string, firstT0: string, beforeMs: number): void {
  const remove = (folder: string, pattern: RegExp, oldest: string): void => {
    for (const name of namesIn(folder)) {
      const t0 = pattern.exec(name)?.[1] ?? oldest;
      if (t0 >= firstT0 && t0 < oldest) rmSync(join(folder, name), { force: true });
    }
  };
  remove(join(root, 'output'), OWN_RESULT, formatT0(beforeMs));
  remove(join(root, 'output', 'alerts'), OWN_ALERT, formatT0(beforeMs - ALERTS_KEPT_MS));
}
