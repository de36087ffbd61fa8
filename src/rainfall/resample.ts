/**
 * Spreads a series of step means over steps of another length, keeping its total. Steps of
 * `target` that lie past the end of `source` are dry.
 */
export function resample(
  source: Float64Array,
  sourceStepS: number,
  target: Float64Array,
  targetStepS: number,
): void {
  target.fill(0);
  if (sourceStepS === targetStepS) return target.set(source);
  for (let from = 0; from < source.length; from++) {
    const [startS, endS] = [from * sourceStepS, (from + 1) * sourceStepS];
    for (let to = Math.floor(startS / targetStepS); to * targetStepS < endS; to++) {
      const overlapS = Math.min(endS, (to + 1) * targetStepS) - Math.max(startS, to * targetStepS);
      target[to] += (source[from] * overlapS) / targetStepS;
    }
  }
}

/** The mean over the last `windowSteps` steps, with no rain before the start. */
export function trailingMean(series: Float64Array, windowSteps: number): Float64Array {
  const means = new Float64Array(series.length);
  let total = 0;
  for (let step = 0; step < series.length; step++) {
    total += series[step] - (step >= windowSteps ? series[step - windowSteps] : 0);
    means[step] = Math.max(total, 0) / windowSteps;
  }
  return means;
}
