import { clamp, sum } from '../base/numbers.js';
import { type Response, RUNG_COUNT, RUNG_RATIO } from '../engines/adaptive/response.js';
import { expectedResponse, hasProbes } from '../model/defaults.js';
import type { ModelBase } from '../model/model.js';
import { FLOODED, UNKNOWN } from '../network/flood-record.js';
import { downstreamPlaces } from '../network/routing-order.js';
import { GridChain } from '../statistics/grid-chain.js';
import { type LogTable, visitPosteriors } from '../statistics/tree-posterior.js';
import type { RecordedStorm } from './events/read.js';
import { type LevelGrid, Likelihood } from './likelihood.js';
import type { StormLoads } from './storm-loads.js';

// Each node has two unknowns: how far its response time (in rungs) and its threshold's level
// lie from what is expected of it. Both are on a grid.
const RUNG_SHIFTS = [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4];

/**
 * What is believed before any record is seen: the spread of both unknowns, and how far each usually
 * lies from its neighbour's. Hydraulics put a node near its truth. Without them, the spreads are
 * those of Gent's calibrated nodes. The rest was chosen by cross-validation on calibration storms.
 */
const BELIEFS = {
  withHydraulics: {
    grid: { least: -2.4, step: 0.05, count: 93 },
    time: { deviation: 0.6, reach: 0.33, jump: 0.03 },
    level: { mean: 0, deviation: 0.3, reach: 0.15, jump: 0.35 },
  },
  withoutHydraulics: {
    grid: { least: -2.4, step: 0.1, count: 47 },
    time: { deviation: 0.85, reach: 0.21, jump: 0.02 },
    level: { mean: 0.8, deviation: 0.8, reach: 0.15, jump: 0.25 },
  },
};

const beliefsOf = (model: ModelBase): (typeof BELIEFS)['withHydraulics'] =>
  hasProbes(model) ? BELIEFS.withHydraulics : BELIEFS.withoutHydraulics;

/** The distance from the median to the 10% point of a normal distribution, in standard deviations. */
const DECILE_DEVIATIONS = 1.2816;

/** How far off a threshold may be in a storm of another shape, when its response time was not learnt. */
const OTHER_SHAPE_DOUBT = 0.15;

/** An expected level is held within this, so that the grid around it reaches the levels of real storms. */
const MOST_LEVEL = 2.2;

/** How the unknowns are spread over the nodes, before any record is seen. */
interface Priors {
  rungShifts: number[];
  rungs: Float64Array;
  levels: Float64Array;
}

export interface FitSettings {
  priors: Priors;
  /** The slope of the logit in the load's logarithm, for a node whose unknowns were known. */
  steepness: number;
}

export interface NodeFit extends Response {
  slope: Float64Array;
  thresholdError: Float64Array;
  /** The mean posterior of the nodes that have records. */
  spread: Priors;
}

/**
 * Storms that rank alike at every response time say nothing about it. It is then held at what is
 * expected, or the fit would move it merely to bring thresholds closer together.
 */
export function startingPriors(model: ModelBase, loads: StormLoads): Priors {
  const bell = (values: number[], mean: number, deviation: number): Float64Array =>
    normalized(
      Float64Array.from(
        values,
        (value) => Math.exp(-0.5 * ((value - mean) / deviation) ** 2) + 1e-3,
      ),
    );
  const rungShifts = loads.rankAlike() ? [0] : RUNG_SHIFTS;
  const logShifts = rungShifts.map((shift) => shift * Math.log(RUNG_RATIO));
  const { grid, time, level } = beliefsOf(model);
  const levelShifts = Array.from(
    { length: grid.count },
    (_, cell) => grid.least + cell * grid.step,
  );
  return {
    rungShifts,
    rungs: bell(logShifts, 0, time.deviation),
    levels: bell(levelShifts, level.mean, level.deviation),
  };
}

/**
 * A logistic regression per node, logit p = steepness·(ln load − ln threshold), in which neighbours
 * along the drainage tree are taken to be alike. It gives each node's posterior, summed up as one
 * response time, threshold and slope.
 */
export function fitNodes(
  model: ModelBase,
  storms: RecordedStorm[],
  loads: StormLoads,
  training: number[],
  { priors, steepness }: FitSettings,
): NodeFit {
  const { order } = model.table;
  const { rungShifts } = priors;
  const shapeDoubt = rungShifts.length > 1 ? 0 : OTHER_SHAPE_DOUBT;
  const { grid, time, level } = beliefsOf(model);
  const expected = expectedResponse(model, loads.shape);
  const centre = expected.level.map((value) => clamp(value, -MOST_LEVEL, MOST_LEVEL));
  const likelihood = new Likelihood(grid, steepness);
  const hasRecord = new Uint8Array(order.length);

  const newColumn = (): Float64Array => new Float64Array(order.length);
  const fit = {
    rung: newColumn(),
    level: newColumn(),
    slope: newColumn(),
    thresholdError: newColumn(),
  };
  const spread = {
    rungs: new Float64Array(rungShifts.length),
    levels: new Float64Array(grid.count),
  };

  const tree = {
    parents: downstreamPlaces(model.table),
    rows: new GridChain(priors.rungs, { ...time, reach: time.reach / Math.log(RUNG_RATIO) }),
    columns: new GridChain(priors.levels, { ...level, reach: level.reach / grid.step }),
    addLikelihood: (place: number, table: LogTable): void => {
      const row = order[place];
      for (const storm of training) {
        const state = storms[storm].record.flooded[row];
        if (state === UNKNOWN) continue;
        hasRecord[place] = 1;
        for (let i = 0; i < rungShifts.length; i++) {
          likelihood.add(
            table,
            i,
            loads.level(storm, place, expected.rung[row] + rungShifts[i]) - centre[row],
            state === FLOODED,
          );
        }
      }
    },
  };
  visitPosteriors(tree, (place, byRung, marginal) => {
    const row = order[place];
    let rungShift = 0;
    for (let i = 0; i < rungShifts.length; i++) {
      rungShift += byRung[i] * rungShifts[i];
      spread.rungs[i] += hasRecord[place] * byRung[i];
    }
    for (let cell = 0; cell < grid.count; cell++)
      spread.levels[cell] += hasRecord[place] * marginal[cell];

    // The curve goes through the median and the 10% point, since storms come at a threshold from below.
    const median = levelQuantile(grid, marginal, 0.5);
    const doubt = Math.hypot(median - levelQuantile(grid, marginal, 0.1), shapeDoubt);
    fit.rung[row] = clamp(expected.rung[row] + rungShift, 0, RUNG_COUNT - 1);
    fit.level[row] = centre[row] + median;
    fit.slope[row] = Math.log(9) / Math.hypot(doubt, Math.log(9) / steepness);
    fit.thresholdError[row] = doubt / DECILE_DEVIATIONS;
  });
  return {
    ...fit,
    spread: { rungShifts, rungs: smoothed(spread.rungs, 0), levels: smoothed(spread.levels, 0.25) },
  };
}

function levelQuantile(grid: LevelGrid, marginal: Float32Array, share: number): number {
  let [cell, below] = [0, 0];
  while (cell < grid.count - 1 && below + marginal[cell] < share) below += marginal[cell++];
  return grid.least + grid.step * (cell - 0.5 + (share - below) / marginal[cell]);
}

function smoothed(counts: Float64Array, toEachSide: number): Float64Array {
  const total = sum(counts);
  return normalized(
    counts.map(
      (count, i) =>
        (1 - 2 * toEachSide) * count +
        toEachSide * ((counts[i - 1] ?? count) + (counts[i + 1] ?? count)) +
        2e-4 * total +
        1e-9,
    ),
  );
}

function normalized(values: Float64Array): Float64Array {
  const total = sum(values);
  return values.map((value) => value / total);
}
