// What every method provides. A new one implements `Engine` and takes its place in `methods.ts`.
import type { Floats } from '../base/numbers.js';
import type { Warn } from '../base/warnings.js';
import type { ClassicFile } from '../formats/netcdf/classic-reader.js';
import type { DatasetToWrite } from '../formats/netcdf/description.js';
import type { TimeSeries } from '../hydraulics/forcing.js';
import type { NodeTable } from '../network/node-table.js';
import type { RoutingGrid } from '../network/routing-order.js';
import type { RainFrame } from '../rain/ensemble.js';
import type { PlacedRain } from '../rain/place/place.js';
import type { RainWeights } from '../rain/place/weights.js';

/** `Model` is what it needs of a stored model. Its plan is plain data, so that it can go to a worker. */
export interface Engine<Model extends EngineModel = EngineModel, Own extends Plan = Plan> {
  /** The model's columns that a calibration of this method sets, by their keys in the model. */
  columns: Record<string, Storage>;
  /** What else it stores, as a netCDF file of its own. */
  file?: { describe(model: Model): DatasetToWrite; read(file: ClassicFile): Partial<Model> };
  usesReturnPeriods: boolean;
  /** Whether it heeds levels, a tolerance and a serious volume. */
  usesHydraulics?: boolean;
  /** The members that its kernel takes at once, if not MEMBERS_PER_CALL. */
  membersPerCall?: number;
  /** The work of a step against that of the adaptive method, which tells when threads pay. */
  stepCost?: number;
  /** The course that it gives at little cost, so that a run need not ask for it. */
  usualCourse?: Course;
  /** The stored coefficients, so that damage can be found. */
  numbersOf(model: Omit<Model, 'table'>): unknown[];
  plan(model: Model, rain: RainFrame, weights: RainWeights, asked: Asked): Planned<Own>;
  kernel(plan: Own, name: KernelName): Kernel;
  /** What it says of each node besides its probability. */
  details?(model: Model, plan: Own, result: JobResult, warn: Warn): Details;
  /** Without a memory of its own, a warm state holds the past rain. */
  memory?: {
    columns: Record<string, Storage>;
    isPossible: (value: number) => boolean;
    /** A further part of the state that is not by node, and so fits only the model that it was made for. */
    whole?: { key: string; fingerprintOf(model: Model): string };
    /** Each member's state at the end of some rain. */
    advance(
      model: Model,
      past: PlacedRain,
      starts: MemberState[] | undefined,
      options: RunOptions,
    ): MemberState[];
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

/** Forecasts of the water outside, in metres. */
export interface LevelTable {
  source: string;
  columns: { id: string; series: TimeSeries }[];
}

export interface HydraulicOptions {
  /** The flood volume from which a flood is serious; 25 m³ by default. */
  seriousM3?: number;
  /** Multiplies the flow solver's tolerances; 1 by default. At 0.5 it is more exact, and slower. */
  tolerance?: number;
}

export interface RunOptions extends HydraulicOptions {
  levels?: LevelTable;
  course?: Course;
  kernel?: KernelName;
  /** For a calibration. */
  keepsPredictors?: boolean;
}

export interface Asked extends RunOptions {
  /** Rain before this time is the starting state. */
  t0Ms: number;
  warn: Warn;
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

export function numberColumn(name: string, numbers: Floats, decimals: number): NodeColumn {
  return { name, numbers, decimals };
}

export interface Details {
  /** By their keys in a node's forecast. */
  columns: Record<string, NodeColumn>;
  /** Per lead time, the members' mean probability, if the kernel has added it up. */
  course?: Float32Array[];
  water?: WaterForecast;
}

/** What a method that follows the water says of the whole network. */
export interface WaterForecast {
  /** The worst member's, as a share of its inflow and what the network held at the start. */
  waterBalanceError: number;
  /** The share of the steps and nodes at which the solver did not converge, for the worst member. */
  unconvergedShare: number;
  seriousM3: number;
  outlets: OutletForecast[];
}

/** What leaves by an outfall or passes a weir, net of what comes back: the members' median and quantiles. */
export interface OutletForecast {
  id: string;
  kind: 'outfall' | 'overflow';
  volumeM3: number;
  volumeP10M3: number;
  volumeP90M3: number;
  peakFlowM3PerS: number;
  peakFlowP90M3PerS: number;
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
  /** Whatever else the engine's details need. */
  arrays?: Record<string, Float32Array<ArrayBuffer>>;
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
  /** Forecasts as many members as the engine takes at once, or fewer. */
  forecast(members: MemberInput[]): MemberResult[];
  /** Sums over the members so far, for the engine's details. */
  totals?(): Float64Array;
}

export const MEMBERS_PER_CALL = 2;

/** WebAssembly across members, or the plain reference that it is tested against. */
export type KernelName = 'simd' | 'plain';
