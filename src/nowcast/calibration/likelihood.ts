import { logistic } from '../../statistics/logistic.js';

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

/** The likelihood of one node's records, in a table with a row of levels for each response time. */
export class Likelihood {
  private readonly reach: number;
  /** The log-likelihood of a flood, by substeps that the threshold lies above the load. */
  private readonly curve: Float64Array;
  /** The logarithms are summed in two parts: cell by cell near each load, and as steps beyond. */
  private readonly near: Float64Array;
  private readonly far: Float64Array;

  constructor(
    private readonly rowCount: number,
    private readonly grid: LevelGrid,
    steepness: number,
  ) {
    this.reach = Math.ceil(MOST_LOGIT / (steepness * grid.step));
    this.curve = Float64Array.from({ length: 2 * (this.reach + 1) * SUBSTEPS + 1 }, (_, i) => {
      const gap = (i / SUBSTEPS - this.reach - 1) * grid.step;
      return Math.log(ERROR_RATE + (1 - 2 * ERROR_RATE) * logistic(-steepness * gap));
    });
    this.near = new Float64Array(rowCount * grid.count);
    this.far = new Float64Array(rowCount * (grid.count + 1));
  }

  add(row: number, loadLevel: number, hasFlooded: boolean): void {
    const { near, far, curve, reach } = this;
    const { least, step, count } = this.grid;
    const load = Math.floor((SUBSTEPS * (loadLevel - least)) / step + 0.5) | 0;
    const nearest = Math.floor(load / SUBSTEPS + 0.5) | 0;
    const start = Math.min(Math.max(nearest - reach, 0), count);
    const end = Math.min(Math.max(nearest + reach + 1, 0), count);
    const middle = curve.length >> 1;
    const sign = hasFlooded ? 1 : -1;
    for (let cell = start; cell < end; cell++)
      near[row * count + cell] += curve[middle + sign * (cell * SUBSTEPS - load)];

    const wrong = curve[curve.length - 1];
    const steps = row * (count + 1);
    far[steps + (hasFlooded ? end : 0)] += wrong;
    if (!hasFlooded) far[steps + start] -= wrong;
  }

  /** Gives the likelihood up to a factor, and starts afresh. */
  takeInto(table: Float64Array): void {
    const { near, far } = this;
    const { count } = this.grid;
    let most = -Infinity;
    for (let row = 0; row < this.rowCount; row++) {
      let held = 0;
      for (let cell = 0; cell < count; cell++) {
        held += far[row * (count + 1) + cell];
        const log = near[row * count + cell] + held;
        table[row * count + cell] = log;
        if (log > most) most = log;
      }
    }
    let [lastLog, last] = [NaN, 0];
    for (let at = 0; at < table.length; at++) {
      const log = Math.max(table[at] - most, -30);
      if (log !== lastLog) last = Math.exp((lastLog = log));
      table[at] = last;
    }
    near.fill(0);
    far.fill(0);
  }
}
