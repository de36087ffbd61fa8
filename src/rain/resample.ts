import type { Floats } from '../base/numbers.js';

/**
 * Spreads columns of step means over steps of another length, keeping their totals. They start
 * `delayS` into the new steps; what falls outside those is left out.
 */
export function resampleColumns(
  source: Floats,
  columnCount: number,
  sourceStepS: number,
  targetStepS: number,
  delayS = 0,
  targetSteps = Math.ceil((delayS + (source.length / columnCount) * sourceStepS) / targetStepS),
): Floats {
  const sourceSteps = source.length / columnCount;
  if (sourceStepS === targetStepS && delayS === 0 && sourceSteps === targetSteps) return source;
  const target = new Float64Array(columnCount * targetSteps);
  if (sourceStepS === targetStepS && delayS % targetStepS === 0) {
    const shift = delayS / targetStepS;
    const [first, end] = [Math.max(0, shift), Math.min(targetSteps, shift + sourceSteps)];
    for (let column = 0; column < columnCount; column++) {
      for (let to = first; to < end; to++)
        target[column * targetSteps + to] = source[column * sourceSteps + to - shift];
    }
    return target;
  }
  for (let from = 0; from < sourceSteps; from++) {
    const [startS, endS] = [delayS + from * sourceStepS, delayS + (from + 1) * sourceStepS];
    for (
      let to = Math.max(0, Math.floor(startS / targetStepS));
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
