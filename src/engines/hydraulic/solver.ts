// Steps the network through time, and controls the step and the convergence.
import { highest, sum } from '../../base/numbers.js';
import type { Forcing } from '../../hydraulics/forcing.js';
import { Boundaries } from './boundaries.js';
import { Memory } from './devices.js';
import { Sum } from './layout.js';
import { Ledger } from './ledger.js';
import { type Loops, PATCH_VECTORS } from './loops.js';
import type { FlowNetwork } from './network.js';
import { Operation } from './operation.js';

export interface SolverOptions {
  /** Multiplies both tolerances below. */
  tolerance?: number;
  /** Per outfall, a forecast of its level. */
  levels?: (Forcing | undefined)[];
  isSteady?: boolean;
}

/** A node has settled when its last correction is under this. Newton's next would be far smaller. */
const LEVEL_TOLERANCE_M = 0.02;

/** The flows may change by this share in one step. Backward Euler's error is about half of that. */
const FLOW_CHANGE = 0.03;
const MOST_STEPS_PER_MINUTE = 4;

/** From these iterations on, the active part stops shrinking, and the corrections are damped. */
const FIRST_KEEPING = 2;
const FIRST_DAMPED = 8;
const DAMPING = 0.6;
const MOST_ITERATIONS = 30;

/** What a member's future depends on, besides its devices. */
const STATE_VECTORS = ['depths', 'volumes', 'pondedVolumes', 'flows', ...PATCH_VECTORS] as const;

const RECORD_VECTORS = [
  'highestDepths',
  'floodStarts',
  'floodDurations',
  'nearDurations',
  'fastestRises',
] as const;

export class Solver {
  ledgers: Ledger[] = [];
  private nodeSteps = 0;
  private unsettledNodeSteps = 0;
  private operations: Operation[] = [];
  private readonly boundaries: Boundaries;
  private readonly tolerance: number;
  private timeS = 0;
  private recordStartS = 0;
  private stepsPerMinute = 1;

  constructor(
    readonly network: FlowNetwork,
    readonly loops: Loops,
    options: SolverOptions = {},
  ) {
    this.boundaries = new Boundaries(network, loops, options);
    this.tolerance = options.tolerance ?? 1;
  }

  /** Starts a member in each lane, from its state or else cold. */
  start(timeS: number, states: (Float64Array | undefined)[]): void {
    const { network, loops } = this;
    const { lanes, vectors } = loops;
    this.timeS = timeS;
    this.stepsPerMinute = 1;
    for (const name of STATE_VECTORS) vectors[name].fill(0);
    this.operations = states.map((_, lane) => new Operation(network, loops, lane, timeS));

    const coldM = states.includes(undefined) ? this.boundaries.stillDepthsM(timeS) : undefined;
    const parts = states.map((state) => state && this.partsOf(state));
    const restore = (name: (typeof STATE_VECTORS)[number]): void =>
      parts.forEach((own, lane) => {
        const values = own?.[STATE_VECTORS.indexOf(name)] ?? (name === 'depths' ? coldM! : []);
        for (let i = 0; i < values.length; i++) vectors[name][lanes * i + lane] = values[i];
      });
    restore('depths');
    loops.fill();
    for (const name of STATE_VECTORS) restore(name);
    parts.forEach((own, lane) => {
      if (own) this.operations[lane].memories.set(own.at(-2)!);
      this.stepsPerMinute = Math.max(this.stepsPerMinute, own?.at(-1)![0] ?? 1);
    });
    for (const { node } of network.outfalls)
      vectors.volumes.fill(0, lanes * node, lanes * (node + 1));
    this.beginRecord();
  }

  /** Of the nodes and steps since the record began. Such a node keeps its water, and catches up in the next step. */
  get unsettledShare(): number {
    return this.unsettledNodeSteps / this.nodeSteps || 0;
  }

  stateOf(lane: number): Float64Array {
    const { lanes, vectors } = this.loops;
    const state = new Float64Array(sum(this.partLengths()));
    const parts = this.partsOf(state);
    STATE_VECTORS.forEach((name, k) => {
      for (let i = 0; i < parts[k].length; i++) parts[k][i] = vectors[name][lanes * i + lane];
    });
    parts.at(-2)!.set(this.operations[lane].memories);
    parts.at(-1)![0] = this.stepsPerMinute;
    return state;
  }

  /** What happened before no longer counts, but water that is still on a street does. */
  beginRecord(): void {
    const { vectors } = this.loops;
    for (const name of RECORD_VECTORS) vectors[name].fill(0);

    vectors.spilledVolumes.set(vectors.pondedVolumes);
    this.ledgers = this.operations.map((_, lane) => new Ledger(this.network, this.loops, lane));
    this.recordStartS = this.timeS;
    this.nodeSteps = this.unsettledNodeSteps = 0;
  }

  /** The caller has set the minute's rain, in mm. The members' fastest change sets the next minute's step. */
  advanceMinute(): void {
    const { lanes, vectors } = this.loops;
    this.loops.runOff();
    this.boundaries.setInflows(this.timeS + 30);
    const [startS, count] = [this.timeS, this.stepsPerMinute];
    const changes = this.operations.map(() => 0);
    for (let step = 1; step <= count; step++) {
      this.stepTo(startS + (60 * step) / count, 60 / count);
      for (let lane = 0; lane < changes.length; lane++)
        changes[lane] +=
          vectors.sums[lanes * Sum.FlowChange + lane] / vectors.sums[lanes * Sum.Flow + lane] || 0;
    }
    const wanted = Math.min(highest(changes) / FLOW_CHANGE, MOST_STEPS_PER_MINUTE);
    this.stepsPerMinute = Math.max(Math.ceil(wanted / this.tolerance), 1);
  }

  private stepTo(endS: number, stepS: number): void {
    const { loops, operations } = this;
    for (const operation of operations) operation.operate(this.timeS, stepS);
    this.timeS = endS;
    this.boundaries.setLevels(endS);
    loops.beginStep(stepS);
    const toleranceM = LEVEL_TOLERANCE_M * this.tolerance;
    let unsettled = 1;
    for (let i = 0; unsettled > 0 && i < MOST_ITERATIONS; i++) {
      for (const operation of operations) operation.linearize();
      unsettled = loops.iterate(
        stepS,
        toleranceM,
        i < FIRST_DAMPED ? 1 : DAMPING,
        Number(i >= FIRST_KEEPING),
      );
    }
    loops.endStep(stepS, endS - this.recordStartS);
    for (const ledger of this.ledgers) ledger.addStep(stepS);
    this.nodeSteps += loops.isActive.length;
    this.unsettledNodeSteps += unsettled;
  }

  private partLengths(): number[] {
    const { lanes, vectors } = this.loops;
    const own = STATE_VECTORS.map((name) => vectors[name].length / lanes);
    return [...own, Memory.Size * this.network.devices.length, 1];
  }

  private partsOf(state: Float64Array): Float64Array[] {
    let end = 0;
    return this.partLengths().map((length) => state.subarray(end, (end += length)));
  }
}
