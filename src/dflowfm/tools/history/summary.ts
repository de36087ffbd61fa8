import type { Selected } from './select.js';
import { readSteps } from './steps.js';
import type { HistorySummary } from './types.js';

export function summarize(selected: Selected): HistorySummary[] {
  const { ids, timesMs } = selected;
  const totals = ids.map(() => ({ max: -Infinity, min: Infinity, sum: 0, count: 0, stepOfMax: 0 }));
  for (const [step, values] of readSteps(selected)) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (Number.isNaN(value)) continue;
      const total = totals[i];
      if (value > total.max) [total.max, total.stepOfMax] = [value, step];
      if (value < total.min) total.min = value;
      total.sum += value;
      total.count++;
    }
  }
  return totals.map(({ max, min, sum, count, stepOfMax }, i) =>
    count === 0
      ? { id: ids[i], max: NaN, min: NaN, mean: NaN, timeOfMaxMs: NaN }
      : { id: ids[i], max, min, mean: sum / count, timeOfMaxMs: timesMs[stepOfMax] },
  );
}
