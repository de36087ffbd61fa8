// What every method provides. A new one implements `Engine` and takes its place in `methods.ts`.
import type { Floats } from '../base/numbers.js';
import type { NodeTable } from '../network/node-table.js';
import type { RoutingGrid } from '../network/routing-order.js';
import type { RainFrame } from '../rain/ensemble.js';
import type { PlacedRain } from '../rain/place/place.js';
import type { RainWeights } from '../rain/place/weights.js';

/** `Model` is what it needs of a stored model. Its plan is plain data, so that it can go to a worker. */
export interface Engine<Model extends EngineModel = EngineModel, Own extends Plan = Plan> {
  /** The model's columns that a calibration of this method sets, by their keys in the model. */
  columns: Record<string, Storage>;
  usesReturnPeriods: boolean;
  /** The course that it gives at little cost, so that a run need not ask for it. */
  usualCourse?: Course;
  /** The stored coefficients, so that damage can be found. */
  numbersOf(model: Omit<Model, 'table'>): unknown[];
  plan(model: Model, rain: RainFrame, weights: RainWeights, timing: Timing): Planned<Own>;
  kernel(plan: Own, name: KernelName): Kernel;
  /** What it says of each node besides its probability. */
  details?(model: Model, plan: Own, result: JobResult): Details;
  /** Without a memory of its own, a warm state holds the past rain. */
  memory?: {
    columns: Record<string, Storage>;
    isPossible: (value: number) => boolean;
    /** Each member's state at the end of some rain. */
    advance(model: Model, past: PlacedRain, starts?: MemberState[]): MemberState[];
  };
}

export interface EngineModel {
  method: string;
  table: NodeTable;
  routingStepS: number;
  isCalibrated: boolean;
}

/** How a column is stored in a netCDF file. */
export type Storage = readonly [variable: string, type: 'char' | 'int' | 'double', units?: string];

/** Whether to follow the probability over lead time: for the ensemble's mean, or for each member too. */
export type Course = 'mean' | 'members';

export interface Timing {
  /** Rain before this time is the starting state. */
  t0Ms: number;
  course?: Course;
}

export interface Plan extends RoutingGrid {
  method: string;
  order: Int32Array;
  /** The lead times of the course, in steps. */
  leadSteps: Int32Array;
}

export interface Planned<Own extends Plan = Plan> {
  plan: Own;
  /** With the statuses that the method gives the nodes. */
  table: NodeTable;
  /** The time from which the results count their minutes. */
  originMs: number;
  /** How long after the first routing step's start the rain starts. */
  rainDelayS: number;
}

/** Numbers, or a few texts and which of them each node has. NaN or an empty text is no value. */
export type NodeColumn = { name: string } & (
  | { numbers: Float64Array | Float32Array; decimals: number }
  | { texts: readonly string[]; codes: Int32Array | Uint8Array }
);

export interface Details {
  /** By their keys in a node's forecast. */
  columns: Record<string, NodeColumn>;
  /** Per lead time, the members' mean probability, if the kernel has added it up. */
  course?: Float32Array[];
}

/** As many as single precision holds. */
export const PROBABILITY_DECIMALS = 7;

export interface JobResult {
  members: MemberResult[];
  totals?: Float64Array;
}

/** One member's results, by row of the node table. */
export interface MemberResult {
  /** NaN where there is no prediction. */
  probability: Float32Array<ArrayBuffer>;
  /** When the node floods, if it does: in minutes from the forecast's origin. */
  floodMinute: Uint16Array<ArrayBuffer>;
  /** The probability of having flooded by each lead time, `[lead * rows + row]`, if it was asked for. */
  course?: Float32Array<ArrayBuffer>;
}

export interface MemberInput {
  /** `[column * steps + step]` in routing steps. It may stop short of the plan's last step. */
  rainMmPerH: Floats;
  /** Dry by default. */
  start?: MemberState;
}

/** What an engine remembers of earlier rain: its `memory.columns`, by row of the node table. */
export type MemberState = Record<string, Float64Array>;

export interface Kernel {
  /** Forecasts one or two members. */
  forecast(members: MemberInput[]): MemberResult[];
  /** Sums over the members so far, for the engine's details. */
  totals?(): Float64Array;
}

export const MEMBERS_PER_CALL = 2;

/** WebAssembly across members, or the plain reference that it is tested against. */
export type KernelName = 'simd' | 'plain';
