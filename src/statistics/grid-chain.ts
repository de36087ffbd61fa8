/** How a quantity on a grid passes from a node to its neighbour. */
export interface ChainSettings {
  /** The usual distance between their values, in cells. */
  reach: number;
  /** The chance that the two have nothing to do with each other. */
  jump: number;
}

const BALANCING_ROUNDS = 60;

/**
 * A Markov chain on a grid that is the same in both directions and keeps a given distribution:
 * T[i][j] = (1 − jump)·u[i]·exp(−|i − j|/reach)·u[j]/prior[i] + jump·prior[j].
 */
export class GridChain {
  readonly size: number;
  private readonly decay: number;
  private readonly jump: number;
  /** u, by Sinkhorn's balancing, and (1 − jump)·u/prior. */
  private readonly balance: Float64Array;
  private readonly gain: Float64Array;
  private readonly rising: Float64Array;

  constructor(
    readonly prior: Float64Array,
    { reach, jump }: ChainSettings,
  ) {
    this.size = prior.length;
    this.decay = Math.exp(-1 / reach);
    this.jump = jump;
    let balance = prior.map(Math.sqrt);
    for (let round = 0; round < BALANCING_ROUNDS; round++) {
      const sums = balance.map((_, i) =>
        balance.reduce((total, u, j) => total + u * this.decay ** Math.abs(i - j), 0),
      );
      balance = balance.map((u, i) => Math.sqrt((u * prior[i]) / sums[i]));
    }
    this.balance = balance;
    this.gain = balance.map((u, i) => ((1 - jump) * u) / prior[i]);
    this.rising = new Float64Array(this.size);
  }

  /** Replaces the values at `start`, `start + stride`, ... by T times them. The exponential takes two sweeps. */
  apply(values: Float64Array, start: number, stride: number): void {
    const { size, decay, balance, gain, prior, rising } = this;
    let mean = 0;
    let sweep = 0;
    for (let i = 0, at = start; i < size; i++, at += stride) {
      mean += prior[i] * values[at];
      sweep = decay * sweep + balance[i] * values[at];
      rising[i] = sweep;
    }
    const floor = this.jump * mean;
    sweep = 0;
    for (let i = size - 1, at = start + i * stride; i >= 0; i--, at -= stride) {
      const own = balance[i] * values[at];
      values[at] = gain[i] * (rising[i] + sweep) + floor;
      sweep = decay * (sweep + own);
    }
  }
}
