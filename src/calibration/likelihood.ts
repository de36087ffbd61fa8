import { clamp } from '../base/numbers.js';
import { logistic } from '../statistics/logistic.js';
import type { LogTable } from '../statistics/tree-posterior.js';

/** The values that a node's threshold may take, as logarithms of its ratio to the expected one. */
export interface LevelGrid {
  least: number;
  step: number;
  count: number;
}

/** The share of the records that is taken to be wrong whatever the rain. */
const ERROR_RATE = 1e-3;

/** Beyond this logit a record's likelihood is as good as constant. */
const MOST_LOGIT = 8;

/** Loads are placed on the grid to this fraction of a cell. */
const SUBSTEPS = 10;

/** Adds a node's records to a table with a row of levels for each response time. */
export class Likelihood {
  private readonly reach: number;
  /** The log-likelihood of a flood, by substeps that the threshold lies above the load. */
  private readonly curve: Float64Array;

  constructor(
    private readonly grid: LevelGrid,
    steepness: number,
  ) {
    this.reach = Math.ceil(MOST_LOGIT / (steepness * grid.step));
    this.curve = Float64Array.from({ length: 2 * (this.reach + 1) * SUBSTEPS + 1 }, (_, i) => {
      const gap = (i / SUBSTEPS - this.reach - 1) * grid.step;
      return Math.log(ERROR_RATE + (1 - 2 * ERROR_RATE) * logistic(-steepness * gap));
    });
  }

  /** Cell by cell near the load, and as a step beyond. */
  add(
    { stride, values, steps }: LogTable,
    row: number,
    loadLevel: number,
    hasFlooded: boolean,
  ): void {
    const { curve, reach } = this;
    const { least, step, count } = this.grid;
    const load = Math.floor((SUBSTEPS * (loadLevel - least)) / step + 0.5) | 0;
    const nearest = Math.floor(load / SUBSTEPS + 0.5) | 0;
    const start = clamp(nearest - reach, 0, count);
    const end = clamp(nearest + reach + 1, 0, count);
    const middle = curve.length >> 1;
    const sign = hasFlooded ? 1 : -1;
    for (let cell = start; cell < end; cell++)
      values[cell * stride + row] += curve[middle + sign * (cell * SUBSTEPS - load)];

    // A flood speaks against the thresholds above the load, and a dry record against those below.
    const wrong = curve[curve.length - 1];
    const edge = hasFlooded ? end : start;
    if (!hasFlooded) steps[row] += wrong;
    if (edge < count) steps[edge * stride + row] += sign * wrong;
  }
}
