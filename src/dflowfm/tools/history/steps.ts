import { highest, lowest } from '../../../base/numbers.js';
import { readUnpacked } from '../../../formats/netcdf/cf.js';
import { KERNEL_FILL } from '../../read/output/quantities.js';
import type { Selected } from './select.js';
import type { HistorySummary } from './types.js';

const VALUES_PER_READ = 1 << 17;
/** In netCDF-4 each step tends to be a chunk, and HDF5 spends kilobytes on every chunk of a read. */
const MOST_STEPS_PER_READ = 512;

/**
 * Yields each step's values, one per id, in an array that the next step overwrites. The file is
 * laid out by time, so it is read in blocks of steps, from the first chosen object to the last.
 */
export function* readSteps(selected: Selected): Generator<[step: number, values: Float64Array]> {
  const { file, stored, objectAxis, positions, layer, firstStep, timesMs } = selected;
  const layerCount = selected.variable.layerCount ?? 1;
  const first = lowest(positions);
  const span = highest(positions) - first + 1;
  const offsets = positions.map((position) =>
    objectAxis === 1 ? (position - first) * layerCount + layer : layer * span + position - first,
  );
  const stepSize = span * layerCount;
  const stepsPerRead = Math.min(MOST_STEPS_PER_READ, Math.ceil(VALUES_PER_READ / stepSize));
  const start = stored.shape.map((_, axis) => (axis === objectAxis ? first : 0));
  const count = stored.shape.map((size, axis) => (axis === objectAxis ? span : size));
  // Older kernels write their fill value without declaring it.
  const fill = stored.attributes.has('_FillValue') ? NaN : KERNEL_FILL;

  const block = new Float64Array(stepsPerRead * stepSize);
  const values = new Float64Array(positions.length);
  for (let done = 0; done < timesMs.length; done += stepsPerRead) {
    start[0] = firstStep + done;
    count[0] = Math.min(stepsPerRead, timesMs.length - done);
    readUnpacked(file, stored, { start, count }, block.subarray(0, count[0] * stepSize));
    for (let step = 0; step < count[0]; step++) {
      for (let i = 0; i < offsets.length; i++) {
        const value = block[step * stepSize + offsets[i]];
        values[i] = value === fill ? NaN : value;
      }
      yield [done + step, values];
    }
  }
}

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
