/** Per node, in routing order: the first step at which its flow peaks, and the values then. */
export interface Peaks {
  step: Uint16Array;
  flowM3PerS: Float64Array;
  /** The node's own runoff plus all that upstream. */
  runoffM3PerS: Float64Array;
}

/** One continuous predictor of a logistic model. */
export interface BoxCoxTerm {
  values: Float64Array;
  coefficient: number;
  lambda: number;
}

/** The heavy arithmetic, for one routing plan. The plain and the SIMD kernel give the same. */
export interface Kernel {
  /** How many members it routes at once. */
  readonly lanes: number;
  /** Routes up to `lanes` members, each `[column * stepCount + step]`. The next call reuses the results. */
  route(rainMmPerH: Float64Array[]): Peaks[];
  /** probabilities[i] = logistic(offsets[i] + Σ coefficient·boxCox(values[i], λ)). */
  score(offsets: Float64Array, terms: BoxCoxTerm[], probabilities: Float64Array): void;
}

export type KernelName = 'simd' | 'plain';
