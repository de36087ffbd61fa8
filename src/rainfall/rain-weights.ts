/**
 * The rain at each of a list of places, as a weighted sum of rain columns. Place `i` has the
 * entries from `offsets[i]` up to `offsets[i + 1]`.
 */
export interface RainWeights {
  offsets: Int32Array;
  columns: Int32Array;
  weights: Float64Array;
}

export class RainWeightsBuilder {
  private readonly offsets = [0];
  private readonly columns: number[] = [];
  private readonly weights: number[] = [];

  add(column: number, weight: number): void {
    this.columns.push(column);
    this.weights.push(weight);
  }

  /** Adds all the entries that a place has in `source`. */
  copy(source: RainWeights, place: number): void {
    for (let entry = source.offsets[place]; entry < source.offsets[place + 1]; entry++) {
      this.add(source.columns[entry], source.weights[entry]);
    }
  }

  endPlace(): void {
    this.offsets.push(this.columns.length);
  }

  build(): RainWeights {
    return {
      offsets: new Int32Array(this.offsets),
      columns: new Int32Array(this.columns),
      weights: new Float64Array(this.weights),
    };
  }
}

export function hasRain({ offsets }: RainWeights, place: number): boolean {
  return offsets[place + 1] > offsets[place];
}

/** Fills `series` with the rain at a place. `rain` holds one such series per column. */
export function mixRain(
  { offsets, columns, weights }: RainWeights,
  place: number,
  rain: Float64Array,
  series: Float64Array,
): void {
  series.fill(0);
  for (let entry = offsets[place]; entry < offsets[place + 1]; entry++) {
    const start = columns[entry] * series.length;
    const weight = weights[entry];
    for (let step = 0; step < series.length; step++) series[step] += weight * rain[start + step];
  }
}
