import { InputError, quoted } from '../base/errors.js';
import { type AdaptiveDetails, adaptiveDetails } from '../engines/adaptive/details.js';
import {
  type EnsembleStatistics,
  ensembleStatistics,
  meanCourse,
  STATISTICS,
} from '../engines/ensemble-statistics.js';
import type { JobResult } from '../engines/job.js';
import type { PlannedJob } from '../engines/jobs.js';
import type { MemberResult } from '../engines/kernel.js';
import { MS_PER_MINUTE } from '../formats/text/dates.js';
import type { Method, Model } from '../model/model.js';
import { isPredicted, NODE_STATUSES, rowsById } from '../network/node-table.js';
import type { RainWeights } from '../rain/place/weights.js';
import type { WarmState } from './state/file.js';

/** What the ensemble says about one node. Without a prediction, only the id and the note are set. */
export interface NodeForecast {
  id: string;
  /** Of the members' probabilities. */
  mean?: number;
  /** Their standard deviation. */
  spread?: number;
  min?: number;
  p10?: number;
  p50?: number;
  p90?: number;
  max?: number;
  /** The median of the members' times of flooding, weighted by their probabilities; milliseconds since 1970. */
  floodTimeMs?: number;
  /** Why there is no prediction, or what it assumes. Otherwise empty. */
  note: string;
  /** The mean probability of having flooded by each of `leadTimesMin`, if that was asked for. */
  course?: number[];

  // The adaptive method also gives these.
  /** The 95% interval of `mean`, from the uncertainty of the fit. */
  low?: number;
  high?: number;
  /** The members' mean peak load, and the load at which the node is as likely to flood as not. */
  loadMmPerH?: number;
  thresholdMmPerH?: number;
  /** The time over which the node adds up its rain. */
  responseTimeMin?: number;
  /** The larger part of the peak load. */
  driver?: Driver;
  /** The share of the members whose load is above any that calibration saw here. */
  outsideCalibration?: number;
}

export const DRIVERS = ['burst', 'filling'] as const;
type Driver = (typeof DRIVERS)[number];

/** Below this mean probability, a time of flooding says nothing. */
const LEAST_TIMED_PROBABILITY = 0.001;

/** A probability of flooding for every node and member. */
export class Forecast {
  readonly nodeIds: readonly string[];
  readonly method: Method;
  readonly isCalibrated: boolean;
  /** The time from which lead times count, in milliseconds since 1970: T0, or the rain's start if that is later. */
  readonly originMs: number;
  readonly leadTimesMin: readonly number[];
  /** @internal */
  readonly model: Model;
  /** @internal */
  readonly results: MemberResult[];
  /** @internal */
  readonly rainWeights: RainWeights;
  /** @internal */
  readonly details?: AdaptiveDetails;
  /** @internal For a run that keeps a warm state. */
  nextState?: WarmState;
  private summary?: EnsembleStatistics;
  private meanCourse?: Float32Array[];

  /** @internal */
  constructor(
    model: Model,
    readonly memberIds: readonly string[],
    { job: { plan }, table, originMs, leadTimesMin, weights }: PlannedJob,
    { members, totals }: JobResult,
    /** What was assumed or left out. */
    readonly warnings: string[],
  ) {
    this.model = { ...model, table };
    this.nodeIds = table.ids;
    this.method = model.method;
    this.isCalibrated = model.isCalibrated;
    this.originMs = originMs;
    this.leadTimesMin = leadTimesMin;
    this.results = members;
    this.rainWeights = weights;
    if (plan.method === 'adaptive') this.details = adaptiveDetails(plan, totals!, members.length);
  }

  /** One member's probabilities, in the order of `nodeIds`; NaN where there is no prediction. */
  probabilities(memberId: string): Float32Array {
    const result = this.results[this.memberIds.indexOf(memberId)];
    if (!result) throw new InputError(`The ensemble has no member ${quoted(memberId)}`);
    return result.probability;
  }

  node(id: string): NodeForecast {
    const row = rowsById(this.model.table).get(id);
    if (row === undefined) throw new InputError(`The model has no node ${quoted(id)}`);
    return this.nodeAt(row);
  }

  /** The nodes with the highest mean probability above 0, highest first; of equals, the earliest. */
  mostAtRisk(count: number): NodeForecast[] {
    const { mean, floodMinute } = this.statistics;
    // NaN sorts last.
    const sorted = mean.slice().sort();
    const predicted = sorted.findLastIndex((value) => value >= 0) + 1;
    const least = Math.max(sorted[Math.max(0, predicted - count)], Number.MIN_VALUE);
    const rows: number[] = [];
    for (let row = 0; row < mean.length; row++) if (mean[row] >= least) rows.push(row);
    rows.sort((a, b) => mean[b] - mean[a] || floodMinute[a] - floodMinute[b]);
    return rows.slice(0, count).map((row) => this.nodeAt(row));
  }

  /** @internal */
  get statistics(): EnsembleStatistics {
    return (this.summary ??= ensembleStatistics(this.results));
  }

  /** @internal Per lead time, each node's mean probability of having flooded by then. */
  get course(): Float32Array[] {
    return (this.meanCourse ??=
      this.details?.course ?? meanCourse(this.results, this.leadTimesMin.length));
  }

  /** @internal For half of the members or more. */
  get nodesOutsideCalibration(): number {
    const outside = this.details?.outside ?? [];
    let count = 0;
    for (let row = 0; row < outside.length; row++) if (outside[row] >= 0.5) count++;
    return count;
  }

  /** @internal In whole minutes from the origin; NaN where a flood is too unlikely. */
  floodMinute(row: number): number {
    const { mean, floodMinute } = this.statistics;
    return mean[row] >= LEAST_TIMED_PROBABILITY ? Math.round(floodMinute[row]) : NaN;
  }

  /** @internal A position in DRIVERS, or -1 without any load. */
  driverAt(row: number): number {
    const { loadMmPerH, burstMmPerH } = this.details!;
    return loadMmPerH[row] > 0 ? Number(burstMmPerH[row] < loadMmPerH[row] / 2) : -1;
  }

  private nodeAt(row: number): NodeForecast {
    const { model, details } = this;
    const node: NodeForecast = {
      id: model.table.ids[row],
      note: NODE_STATUSES[model.table.status[row]].note,
    };
    if (!isPredicted(model.table, row)) return node;
    for (const name of STATISTICS) node[name] = this.statistics[name][row];
    const minute = this.floodMinute(row);
    if (!Number.isNaN(minute)) node.floodTimeMs = this.originMs + MS_PER_MINUTE * minute;
    if (this.leadTimesMin.length > 0) node.course = this.course.map((column) => column[row]);
    if (!details) return node;
    return {
      ...node,
      low: details.low[row],
      high: details.high[row],
      loadMmPerH: details.loadMmPerH[row],
      thresholdMmPerH: model.thresholdMmPerH![row],
      responseTimeMin: model.responseTimeMin![row],
      driver: DRIVERS[this.driverAt(row)],
      outsideCalibration: model.isCalibrated ? details.outside[row] : undefined,
    };
  }
}
