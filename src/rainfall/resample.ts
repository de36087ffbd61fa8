/** Spreads columns of step means over steps of another length, keeping their totals. They start `delayS` into the new steps. */
export function resampleColumns(
  source: Float64Array,
  columnCount: number,
  sourceStepS: number,
  targetStepS: number,
  delayS = 0,
): Float64Array {
  if (sourceStepS === targetStepS && delayS === 0) return source;
  const sourceSteps = source.length / columnCount;
  const targetSteps = Math.ceil((delayS + sourceSteps * sourceStepS) / targetStepS);
  const target = new Float64Array(columnCount * targetSteps);
  for (let from = 0; from < sourceSteps; from++) {
    const [startS, endS] = [delayS + from * sourceStepS, delayS + (from + 1) * sourceStepS];
    for (
      let to = Math.floor(startS / targetStepS);
      to < targetSteps && to * targetStepS < endS;
      to++
    ) {
      const overlapS = Math.min(endS, (to + 1) * targetStepS) - Math.max(startS, to * targetStepS);
      for (let column = 0; column < columnCount; column++) {
        target[column * targetSteps + to] +=
          (source[column * sourceSteps + from] * overlapS) / targetStepS;
      }
    }
  }
  return target;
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
