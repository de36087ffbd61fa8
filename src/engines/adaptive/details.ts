import type { AdaptivePlan } from './plan.js';
import { SCALE, TOTALS } from './totals.js';

/** The ensemble's means of the kernel's totals, by row of the node table; NaN where there is no prediction. */
export type AdaptiveDetails = Record<(typeof TOTALS)[number], Float32Array> & {
  /** Per lead time. */
  course: Float32Array[];
};

export function adaptiveDetails(
  { order, leadSteps, thresholdMmPerH }: AdaptivePlan,
  totals: Float64Array,
  memberCount: number,
): AdaptiveDetails {
  const width = TOTALS.length + leadSteps.length;
  const nodeCount = order.length;
  const means = new Float32Array(width * nodeCount);
  for (let place = 0; place < nodeCount; place++) {
    const scale = Number.isNaN(thresholdMmPerH[place]) ? NaN : 1 / (SCALE * memberCount);
    const row = order[place];
    for (let i = 0; i < width; i++) means[i * nodeCount + row] = totals[place * width + i] * scale;
  }
  const columns = Array.from({ length: width }, (_, i) =>
    means.subarray(i * nodeCount, (i + 1) * nodeCount),
  );
  const [low, high, loadMmPerH, burstMmPerH, outside, ...course] = columns;
  return { low, high, loadMmPerH, burstMmPerH, outside, course };
}
