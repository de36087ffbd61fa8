// One watcher's work: the runs that are waiting, the alerts that follow from them, and the latest page.
import { InputError } from '../base/errors.js';
import { Warnings } from '../base/warnings.js';
import { formatIso, formatT0, MS_PER_HOUR, MS_PER_MINUTE, parseT0 } from '../formats/text/dates.js';
import type { Model } from '../model/model.js';
import { readManifest } from '../model/store/manifest.js';
import { loadRunModel } from '../nowcast/input.js';
import { nowcast } from '../nowcast/nowcast.js';
import { summarizeRun } from '../nowcast/output/summary.js';
import { type NowcastResult, writeRun } from '../nowcast/output/write-run.js';
import type { Run } from '../nowcast/run.js';
import { removeStatesFrom } from '../nowcast/state/folder.js';
import { MOTION_SPAN_MS } from '../rain/radar/feed.js';
import { reportFiles } from '../report/forecast-report.js';
import { rounded } from '../statistics/random.js';
import { assess, type Assessment } from './alerts/assess.js';
import { assessFeed, nextStep, type Occasion } from './alerts/lifecycle.js';
import { type Subject, subjectsOf } from './alerts/subjects.js';
import { Webhook } from './alerts/webhook.js';
import { Arrivals, type Delivery } from './arrivals.js';
import { type Ledger, readLedger, type Standing, stateFolder, writeLedger } from './ledger.js';
import type { WatchEvent } from './options.js';
import { publishLatest, recordFailure, removeOldResults, writeCapFiles } from './output.js';
import type { WatchSettings } from './settings.js';

/** Rain that comes in later than this behind the latest run no longer counts. */
const LATEST_DELIVERY_MS = 60 * MS_PER_MINUTE;
/** A file that changed more recently is still being written. One that pauses for longer is run again. */
export const QUIET_MS = 100;
/** Beyond this, the oldest are dropped. Their CAP files stay. */
const MOST_UNDELIVERED = 1000;
const MOST_WARNINGS_REMEMBERED = 1000;

/** Thrown in place of results from a delivery that may yet be completed. */
class Incomplete extends Error {}

export class Watcher {
  readonly arrivals: Arrivals;
  private ledger: Ledger;
  private loaded?: { model: Model; warnings: Warnings; subjects: Subject[] };
  private readonly webhook?: Webhook;
  /** The delivery whose rest is awaited. */
  private awaited?: Delivery;
  /** For each recent run from radar: when it began, and the files that it could read. */
  private readonly readings = new Map<string, { beganMs: number; paths: string[] }>();
  private readonly told = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly settings: WatchSettings,
  ) {
    const { webhook, timeoutS } = settings.alerts;
    this.arrivals = new Arrivals(root, settings, this.warnOnce);
    this.webhook = webhook === undefined ? undefined : new Webhook(webhook, timeoutS);
    this.ledger = readLedger(root);
  }

  readonly warnOnce = (message: string): void => {
    if (this.told.size >= MOST_WARNINGS_REMEMBERED) this.told.clear();
    if (this.told.size < this.told.add(message).size) this.tell({ kind: 'warning', message });
  };

  /** Refuses a model or rules that cannot work, and finishes what a kill cut short. */
  async start(): Promise<void> {
    await this.load();
    const { done, failure } = this.ledger;
    // What made it fail may have been mended since.
    const kept = Object.entries(done).filter(([t0]) => formatIso(parseT0(t0)) !== failure?.t0);
    this.save({ ...this.ledger, done: Object.fromEntries(kept) });
    if (this.isSizeUnknown)
      this.warnOnce('members is not set, so the first delivery is taken to be a whole ensemble');
  }

  private get isSizeUnknown(): boolean {
    const { radar, members } = this.settings;
    return radar === undefined && members === undefined && !this.ledger.latest;
  }

  /** Runs the oldest T0 that is waiting. Gives 0 if it did, or else how long it is worth waiting for one. */
  async step(): Promise<number> {
    const { done, latest } = this.ledger;
    const deliveries = await this.arrivals.after(
      latest ? Date.parse(latest.t0) - LATEST_DELIVERY_MS : -Infinity,
    );
    const next = deliveries.find(
      ({ t0, signature }) =>
        done[t0] !== signature || deliveries.some((own) => this.hasMissed(t0, own)),
    );
    if (!next) return Infinity;
    const quietMs = Date.now() - next.changedMs;
    if (quietMs < QUIET_MS) return QUIET_MS - quietMs;
    // Once a later T0 has come, the rest of this one will not.
    const patienceMs =
      this.settings.once || next !== deliveries.at(-1) ? 0 : 1000 * this.settings.waitS - quietMs;
    const isAwaited = this.awaited?.t0 === next.t0 && this.awaited.signature === next.signature;
    if (isAwaited && patienceMs > 0) return patienceMs;
    await this.run(next, patienceMs > 0);
    return 0;
  }

  /** Raises or clears the alert of a lost feed. */
  checkFeed(): void {
    const { latest, standing, started } = this.ledger;
    const isLost =
      Date.now() - Date.parse(latest?.t0 ?? started) > this.settings.staleMin * MS_PER_MINUTE;
    if (isLost === standing.some(({ alert }) => alert.scope === 'feed')) return;
    const modelName = this.loaded!.model.name;
    this.commit(
      this.ledger,
      [assessFeed(this.ledger, modelName, isLost)],
      { modelName, t0: latest?.t0, reasons: [] },
      0,
    );
  }

  /** Posts the alerts in order, up to one that fails. Gives how long until the next try. */
  async deliver(): Promise<number> {
    while (this.webhook && this.ledger.outbox.length > 0) {
      if (Date.now() < this.webhook.nextTryMs) return this.webhook.nextTryMs - Date.now();
      const [alert, ...outbox] = this.ledger.outbox;
      const failure = await this.webhook.post(alert);
      if (failure === undefined) this.save({ ...this.ledger, outbox });
      else
        this.tell({
          kind: 'warning',
          message: `The webhook did not accept ${alert.id} (${failure}); it will be sent again`,
        });
    }
    return Infinity;
  }

  /** A frame that was being sent again was unreadable for a moment, though its content is the same. */
  private hasMissed(t0: string, delivery: Delivery): boolean {
    const reading = this.readings.get(t0);
    if (!reading || delivery.changedMs <= reading.beganMs) return false;
    const ageMs = parseT0(t0) - parseT0(delivery.t0);
    return (
      ageMs >= 0 &&
      ageMs <= MOTION_SPAN_MS &&
      !delivery.paths.some((path) => reading.paths.includes(path))
    );
  }

  private async run(delivery: Delivery, mayWait: boolean): Promise<void> {
    const { t0, signature } = delivery;
    const startMs = performance.now();
    // The later runs rest on this one, so they are made again.
    const oldest = formatT0(parseT0(t0) - 2 * LATEST_DELIVERY_MS);
    const earlier = Object.entries(this.ledger.done).filter(
      ([time]) => time < t0 && time >= oldest,
    );
    if (Object.keys(this.ledger.done).some((time) => time >= t0))
      this.save({ ...this.ledger, done: Object.fromEntries(earlier) });
    removeStatesFrom(stateFolder(this.root), t0);

    const ledger = {
      ...this.ledger,
      firstT0: [t0, this.ledger.firstT0 ?? t0].sort()[0],
      done: Object.fromEntries([...earlier, [t0, signature]]) as Ledger['done'],
    };
    for (const time of this.readings.keys())
      if (time >= t0 || time < oldest) this.readings.delete(time);
    const outcome = await this.nowcast(t0, mayWait).catch((error: Error) => error);
    if (!(outcome instanceof Error))
      return this.succeed(ledger, outcome, (performance.now() - startMs) / 1000);
    if (mayWait && (outcome instanceof Incomplete || outcome instanceof InputError))
      this.awaited = delivery;
    else this.fail(ledger, t0, outcome.message);
  }

  private async nowcast(t0: string, mayWait: boolean): Promise<NowcastResult> {
    const { model, warnings: ofModel } = await this.load();
    const beganMs = Date.now();
    const warnings = new Warnings();
    warnings.absorb(ofModel.result);
    const options = {
      ...this.settings,
      t0,
      report: true,
      force: true,
      isUnattended: true,
      state: stateFolder(this.root),
      keepsStatesMs: LATEST_DELIVERY_MS,
    };
    const write = (run: Run): string[] => {
      const isPart = run.forecast.statusReasons.some(({ code }) =>
        ['membersMissing', 'forecastShort'].includes(code),
      );
      if ((isPart || this.isSizeUnknown) && mayWait) throw new Incomplete();
      if (options.radar !== undefined) this.readings.set(t0, { beganMs, paths: run.options.rain });
      return writeRun(run, reportFiles(run, options));
    };
    return nowcast(this.root, options, { model, warnings, write });
  }

  private succeed(ledger: Ledger, result: NowcastResult, seconds: number): void {
    const { latest, failure, runCounts } = ledger;
    const [summary, t0Ms] = [summarizeRun(result), parseT0(result.t0)];
    const counted = {
      ...ledger,
      lastRunS: rounded(seconds, 3),
      runCounts: { ...runCounts, [summary.status]: runCounts[summary.status] + 1 },
    };
    // A T0 that came late changes the state, and only the runs after it change the page.
    if (latest && summary.t0 < latest.t0) this.save(counted);
    else {
      const { rules, clearAfterMin } = this.settings.alerts;
      const found = this.loaded!.subjects.map((subject) =>
        assess(result.forecast, t0Ms, subject, rules),
      );
      const next = {
        ...counted,
        latest: summary,
        failure: failure && failure.t0 > summary.t0 ? failure : undefined,
      };
      this.commit(next, found, { ...summary, modelName: summary.name }, clearAfterMin);
      removeOldResults(this.root, ledger.firstT0!, t0Ms - this.settings.keepHours * MS_PER_HOUR);
    }
    this.tell({ kind: 'run', summary, seconds });
  }

  private fail(ledger: Ledger, t0: string, message: string): void {
    const failure = { t0: formatIso(parseT0(t0)), message };
    this.tell({ kind: 'failure', ...failure });
    recordFailure(this.root, t0, message);
    const isLatest = failure.t0 >= (ledger.latest?.t0 ?? '');
    const runCounts = { ...ledger.runCounts, failed: ledger.runCounts.failed + 1 };
    this.save({ ...ledger, runCounts, failure: isLatest ? failure : ledger.failure });
  }

  /** The alerts are stored together with the run that gave them, so a kill loses both or neither. */
  private commit(
    ledger: Ledger,
    found: Assessment[],
    occasion: Occasion,
    clearAfterMin: number,
  ): void {
    const isAbout = ({ alert }: Standing, own: Assessment): boolean =>
      alert.scope === own.scope && alert.place === own.place;
    const others = ledger.standing.filter(
      (standing) => !found.some((own) => isAbout(standing, own)),
    );
    // An alert about a place that the settings no longer have is cleared like any other.
    const isOfRun = found.every(({ scope }) => scope !== 'feed');
    const dropped = others.filter(({ alert }) => isOfRun && alert.scope !== 'feed');
    const unwatched = dropped.map(({ alert: { scope, place } }) => ({
      scope,
      place,
      isCalm: true,
      headline: `${place}: is no longer watched`,
      manholes: [],
    }));
    const steps = [...found, ...unwatched].map((own) =>
      nextStep(
        ledger.standing.find((standing) => isAbout(standing, own)),
        own,
        occasion,
        clearAfterMin,
      ),
    );
    const alerts = steps.flatMap(({ message }) => message ?? []);
    writeCapFiles(this.root, alerts, this.settings.alerts.sender);
    this.save({
      ...ledger,
      standing: [
        ...others.filter((own) => !dropped.includes(own)),
        ...steps.flatMap(({ standing }) => standing ?? []),
      ],
      outbox: this.webhook ? [...ledger.outbox, ...alerts].slice(-MOST_UNDELIVERED) : [],
    });
    for (const alert of alerts) this.tell({ kind: 'alert', alert });
  }

  private save(ledger: Ledger): void {
    writeLedger(this.root, ledger);
    this.ledger = ledger;
    publishLatest(this.root, ledger, this.settings);
  }

  /** It is read again once it has been built or calibrated anew. */
  private async load(): Promise<NonNullable<Watcher['loaded']>> {
    if (
      this.loaded &&
      this.loaded.model.stored?.checksum === readManifest(this.root)?.stored.checksum
    )
      return this.loaded;
    const warnings = new Warnings();
    const model = await loadRunModel(this.root, this.settings, warnings.warn);
    return (this.loaded = {
      model,
      warnings,
      subjects: await subjectsOf(model, this.settings.alerts, this.warnOnce),
    });
  }

  private tell(event: WatchEvent): void {
    this.settings.onEvent?.(event);
  }
}
