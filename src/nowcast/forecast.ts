import {
  type EnsembleStatistics,
  ensembleStatistics,
  STATISTICS,
} from '../engine/ensemble-statistics.js';
import type { MemberResult } from '../engine/kernel.js';
import { isPredicted, NODE_STATUSES, rowsById } from '../engine/node-table.js';
import { MS_PER_MINUTE } from '../formats/dates.js';
import { InputError, quoted } from '../formats/errors.js';
import type { Model } from './model.js';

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
  /** The members' times of flooding, weighted by their probabilities; milliseconds since 1970. */
  floodTimeMs?: number;
  /** Why there is no prediction, or what it assumes. Otherwise empty. */
  note: string;
}

/** Below this mean probability, a time of flooding says nothing. */
const LEAST_TIMED_PROBABILITY = 0.001;

/** A probability of flooding for every node and member. */
export class Forecast {
  readonly nodeIds: readonly string[];
  readonly isCalibrated: boolean;
  private summary?: EnsembleStatistics;

  /** @internal */
  constructor(
    /** @internal */
    readonly model: Model,
    readonly memberIds: readonly string[],
    /** @internal */
    readonly results: MemberResult[],
    /** @internal */
    readonly startMs: number,
    /** What was assumed or left out. */
    readonly warnings: string[],
  ) {
    this.nodeIds = model.table.ids;
    this.isCalibrated = model.isCalibrated;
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

  /** The nodes with the highest mean probability above 0, highest first. */
  mostAtRisk(count: number): NodeForecast[] {
    const { mean } = this.statistics;
    // NaN sorts last.
    const sorted = mean.slice().sort();
    const predicted = sorted.findLastIndex((value) => value >= 0) + 1;
    const least = Math.max(sorted[Math.max(0, predicted - count)], Number.MIN_VALUE);
    const rows: number[] = [];
    for (let row = 0; row < mean.length; row++) if (mean[row] >= least) rows.push(row);
    return rows
      .sort((a, b) => mean[b] - mean[a])
      .slice(0, count)
      .map((row) => this.nodeAt(row));
  }

  /** @internal */
  get statistics(): EnsembleStatistics {
    return (this.summary ??= ensembleStatistics(this.results));
  }

  /** @internal In whole minutes from the start of the rain; NaN where a flood is too unlikely. */
  floodMinute(row: number): number {
    const { mean, floodStep } = this.statistics;
    return mean[row] >= LEAST_TIMED_PROBABILITY
      ? Math.round((floodStep[row] * this.model.routingStepS) / 60)
      : NaN;
  }

  private nodeAt(row: number): NodeForecast {
    const { table } = this.model;
    const node: NodeForecast = { id: table.ids[row], note: NODE_STATUSES[table.status[row]].note };
    if (!isPredicted(table, row)) return node;
    for (const name of STATISTICS) node[name] = this.statistics[name][row];
    const minute = this.floodMinute(row);
    return Number.isNaN(minute)
      ? node
      : { ...node, floodTimeMs: this.startMs + MS_PER_MINUTE * minute };
  }
}
