import type { Floats } from '../../base/numbers.js';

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
  private readonly offsets: Int32Array;
  private columns: Int32Array;
  private weights: Float64Array;
  private place = 0;
  private entryCount = 0;

  constructor(placeCount: number) {
    this.offsets = new Int32Array(placeCount + 1);
    this.columns = new Int32Array(placeCount + 1);
    this.weights = new Float64Array(placeCount + 1);
  }

  add(column: number, weight: number): void {
    if (this.entryCount === this.columns.length) this.grow();
    this.columns[this.entryCount] = column;
    this.weights[this.entryCount++] = weight;
  }

  /** Adds all the entries that a place has in `source`. */
  copy(source: RainWeights, place: number): void {
    for (let entry = source.offsets[place]; entry < source.offsets[place + 1]; entry++) {
      this.add(source.columns[entry], source.weights[entry]);
    }
  }

  endPlace(): void {
    this.offsets[++this.place] = this.entryCount;
  }

  build(): RainWeights {
    const { offsets, columns, weights, entryCount } = this;
    return {
      offsets,
      columns: columns.subarray(0, entryCount),
      weights: weights.subarray(0, entryCount),
    };
  }

  private grow(): void {
    const { columns, weights } = this;
    this.columns = new Int32Array(2 * columns.length);
    this.weights = new Float64Array(2 * weights.length);
    this.columns.set(columns);
    this.weights.set(weights);
  }
}

/** The weighted mean rain of each group of places. */
export function meanRainByGroup(
  { offsets, columns, weights }: RainWeights,
  groupOf: Int32Array,
  groupCount: number,
  columnCount: number,
  placeWeights: Float64Array,
): RainWeights {
  // Each group's places as a linked list.
  const first = new Int32Array(groupCount).fill(-1);
  const next = new Int32Array(groupOf.length);
  for (let place = groupOf.length - 1; place >= 0; place--) {
    next[place] = first[groupOf[place]];
    first[groupOf[place]] = place;
  }

  const builder = new RainWeightsBuilder(groupCount);
  const byColumn = new Float64Array(columnCount);
  for (let group = 0; group < groupCount; group++) {
    const used: number[] = [];
    let total = 0;
    for (let place = first[group]; place >= 0; place = next[place]) {
      total += placeWeights[place];
      for (let entry = offsets[place]; entry < offsets[place + 1]; entry++) {
        const weight = placeWeights[place] * weights[entry];
        if (weight > 0 && byColumn[columns[entry]] === 0) used.push(columns[entry]);
        byColumn[columns[entry]] += weight;
      }
    }
    for (const column of used) {
      builder.add(column, byColumn[column] / total);
      byColumn[column] = 0;
    }
    builder.endPlace();
  }
  return builder.build();
}

/** As one place: the mean over all places, by their areas. */
export function meanRainOverAll(
  weights: RainWeights,
  columnCount: number,
  areasM2: Float64Array,
): RainWeights {
  return meanRainByGroup(
    weights,
    new Int32Array(areasM2.length),
    1,
    columnCount,
    areasM2.map((areaM2) => areaM2 || 0),
  );
}

export function hasRain({ offsets }: RainWeights, place: number): boolean {
  return offsets[place + 1] > offsets[place];
}

/** Fills `series` with the rain at a place. `rain` holds a series per column, dry past its end. */
export function mixRain(
  { offsets, columns, weights }: RainWeights,
  place: number,
  rain: Floats,
  columnCount: number,
  series: Float64Array,
): void {
  const stepCount = rain.length / columnCount;
  series.fill(0);
  for (let entry = offsets[place]; entry < offsets[place + 1]; entry++) {
    const start = columns[entry] * stepCount;
    const weight = weights[entry];
    for (let step = 0; step < stepCount; step++) series[step] += weight * rain[start + step];
  }
}
