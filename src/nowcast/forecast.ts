import type { MemberResult } from '../engine/job.js';
import { isPredicted, NODE_STATUSES } from '../engine/node-table.js';
import { InputError, quoted } from '../formats/errors.js';
import { quantile } from '../statistics/quantile.js';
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
  private rowById?: Map<string, number>;
  private readonly sorted: Float32Array;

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
    this.sorted = new Float32Array(results.length);
  }

  /** One member's probabilities, in the order of `nodeIds`; NaN where there is no prediction. */
  probabilities(memberId: string): Float32Array {
    const result = this.results[this.memberIds.indexOf(memberId)];
    if (!result) throw new InputError(`The ensemble has no member ${quoted(memberId)}`);
    return result.probability;
  }

  node(id: string): NodeForecast {
    this.rowById ??= new Map(this.nodeIds.map((nodeId, row) => [nodeId, row]));
    const row = this.rowById.get(id);
    if (row === undefined) throw new InputError(`The model has no node ${quoted(id)}`);
    return this.nodeAt(row);
  }

  /** The nodes with the highest mean probability, highest first. */
  mostAtRisk(count: number): NodeForecast[] {
    const totals = new Float64Array(this.nodeIds.length);
    for (const { probability } of this.results) {
      for (let row = 0; row < totals.length; row++) totals[row] += probability[row];
    }
    const threshold =
      totals
        .filter((total) => total > 0)
        .sort()
        .at(-count) ?? Number.MIN_VALUE;
    return [...totals.keys()]
      .filter((row) => totals[row] >= threshold)
      .sort((a, b) => totals[b] - totals[a])
      .slice(0, count)
      .map((row) => this.nodeAt(row));
  }

  /** @internal */
  nodeAt(row: number): NodeForecast {
    const { table, routingStepS } = this.model;
    const id = table.ids[row];
    const { note } = NODE_STATUSES[table.status[row]];
    if (!isPredicted(table, row)) return { id, note };

    const { sorted, results } = this;
    let [total, totalSquares, totalSteps] = [0, 0, 0];
    for (let member = 0; member < results.length; member++) {
      const probability = results[member].probability[row];
      sorted[member] = probability;
      total += probability;
      totalSquares += probability * probability;
      totalSteps += probability * results[member].floodStep[row];
    }
    sorted.sort();
    const mean = total / results.length;
    const floodMinutes = Math.round(((totalSteps / total) * routingStepS) / 60);
    return {
      id,
      mean,
      spread: Math.sqrt(Math.max(0, totalSquares / results.length - mean * mean)),
      min: sorted[0],
      p10: quantile(sorted, 0.1),
      p50: quantile(sorted, 0.5),
      p90: quantile(sorted, 0.9),
      max: sorted[results.length - 1],
      floodTimeMs:
        mean >= LEAST_TIMED_PROBABILITY ? this.startMs + 60_000 * floodMinutes : undefined,
      note,
    };
  }
}
