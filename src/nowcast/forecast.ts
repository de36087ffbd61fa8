import { counted, type Finding, inputError, quoted } from '../base/errors.js';
import type { Warnings } from '../base/warnings.js';
import type { Details, MemberResult, WaterForecast } from '../engines/engine.js';
import {
  type EnsembleStatistics,
  ensembleStatistics,
  meanCourse,
  STATISTICS,
} from '../engines/ensemble-statistics.js';
import type { Method, NodeDetails } from '../engines/methods.js';
import type { EngineResult } from '../engines/run.js';
import { MS_PER_MINUTE } from '../formats/text/dates.js';
import type { Model } from '../model/model.js';
import { isPredicted, NODE_STATUSES, rowsById } from '../network/node-table.js';
import type { WarmState } from './state/file.js';
import { type RunStatus, statusOf } from './status.js';

/** What the ensemble says about one node. Without a prediction, only the id and the note are set. */
export interface NodeForecast extends NodeDetails {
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
}

/** Below this mean probability, a time of flooding says nothing. */
const LEAST_TIMED_PROBABILITY = 0.001;

/** A probability of flooding for every node and member. */
export class Forecast {
  readonly nodeIds: readonly string[];
  readonly memberIds: readonly string[];
  readonly method: Method;
  readonly isCalibrated: boolean;
  /** The time from which lead times count, in milliseconds since 1970: T0, or the rain's start if that is later. */
  readonly originMs: number;
  readonly leadTimesMin: readonly number[];
  /** What was assumed or left out: to read, and each with its code and data. */
  readonly warnings: string[];
  readonly warningDetails: Finding[];
  /** Whether the run had all that it needs, and if not, the warnings that say why. */
  readonly status: RunStatus['status'];
  readonly statusReasons: Finding[];
  /** From the hydraulic method: its water balance, and what leaves by each outfall and overflow. */
  readonly water?: WaterForecast;
  /** @internal */
  readonly model: Model;
  /** @internal */
  readonly results: MemberResult[];
  /** @internal */
  readonly details?: Details;
  /** For a run that keeps a warm state: what the next one goes on from. */
  readonly nextState?: WarmState;
  private summary?: EnsembleStatistics;
  private meanCourse?: Float32Array[];

  /** @internal */
  constructor(model: Model, result: EngineResult, warnings: Warnings, nextState?: WarmState) {
    this.model = { ...model, table: result.table };
    this.nodeIds = result.table.ids;
    this.memberIds = result.memberIds;
    this.method = model.method;
    this.isCalibrated = model.isCalibrated;
    this.originMs = result.originMs;
    this.leadTimesMin = result.leadTimesMin;
    this.results = result.members;
    this.details = result.details;
    this.water = result.details?.water;
    this.nextState = nextState;

    const count = this.nodesOutsideCalibration;
    if (count > 0)
      warnings.warn(
        `At ${counted(count, 'node')} the storm lies outside what calibration saw, for half of the members or more`,
        { code: 'outsideCalibration', count },
      );
    ({ warnings: this.warnings, warningDetails: this.warningDetails } = warnings.result);
    ({ status: this.status, reasons: this.statusReasons } = statusOf(this.warningDetails));
  }

  /** One member's probabilities, in the order of `nodeIds`; NaN where there is no prediction. */
  probabilities(memberId: string): Float32Array {
    const result = this.results[this.memberIds.indexOf(memberId)];
    if (!result) throw inputError().unknownName(`The ensemble has no member ${quoted(memberId)}`);
    return result.probability;
  }

  node(id: string): NodeForecast {
    const row = rowsById(this.model.table).get(id);
    if (row === undefined) throw inputError().unknownName(`The model has no node ${quoted(id)}`);
    return this.nodeAt(row);
  }

  /** The nodes with the highest mean probability above 0, highest first; of equals, that with the most water, or the earliest. */
  mostAtRisk(count: number): NodeForecast[] {
    const { mean, floodMinute } = this.statistics;
    // NaN sorts last.
    const sorted = mean.slice().sort();
    const predicted = sorted.findLastIndex((value) => value >= 0) + 1;
    const least = Math.max(sorted[Math.max(0, predicted - count)], Number.MIN_VALUE);
    const rows: number[] = [];
    for (let row = 0; row < mean.length; row++) if (mean[row] >= least) rows.push(row);
    const volumesM3 = this.detail('meanFloodVolumeM3');
    const byVolume = (a: number, b: number): number =>
      volumesM3 ? volumesM3[b] - volumesM3[a] : 0;
    rows.sort((a, b) => mean[b] - mean[a] || byVolume(a, b) || floodMinute[a] - floodMinute[b]);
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
    const outside = this.detail('outsideCalibration') ?? [];
    let count = 0;
    for (let row = 0; row < outside.length; row++) if (outside[row] >= 0.5) count++;
    return count;
  }

  /** @internal In whole minutes from the origin; NaN where a flood is too unlikely. */
  floodMinute(row: number): number {
    const { mean, floodMinute } = this.statistics;
    return mean[row] >= LEAST_TIMED_PROBABILITY ? Math.round(floodMinute[row]) : NaN;
  }

  /** @internal The numbers or codes of one of the engine's details, by row, if it gives that. */
  detail(key: keyof NodeDetails): ArrayLike<number> | undefined {
    const column = this.details?.columns[key];
    return column && ('numbers' in column ? column.numbers : column.codes);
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
    for (const [key, column] of Object.entries(details?.columns ?? {})) {
      const value = 'numbers' in column ? column.numbers[row] : column.texts[column.codes[row]];
      Object.assign(node, { [key]: value === '' || Number.isNaN(value) ? undefined : value });
    }
    return node;
  }
}
