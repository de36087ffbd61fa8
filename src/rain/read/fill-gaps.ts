import type { Floats } from '../../base/numbers.js';
import { columnOf, mapIntensities, type RainEnsemble } from '../ensemble.js';

/** A gap up to this long is bridged in time. In a longer one, the other places say more. */
const SHORT_GAP_S = 900;

/**
 * Fills each NaN from the first of these that has a value: the times around a short gap, the other
 * places, the other members, the times around a long gap. The first and last step must have one.
 */
export function fillGaps(rain: RainEnsemble, usedColumns: number[]): RainEnsemble {
  const { stepS, stepCount, columns } = rain;
  const filled = mapIntensities(rain, (values) => values.slice());
  const all = filled.members.map(({ intensityMmPerH }) => intensityMmPerH);
  const seriesOf = (values: Floats, some = [...columns.keys()]): Floats[] =>
    some.map((column) => columnOf(values, column, stepCount));

  for (const values of all) {
    const meanOverPlaces = meanOfKnown(seriesOf(values, usedColumns));
    for (const series of seriesOf(values)) {
      bridge(series, Math.max(1, SHORT_GAP_S / stepS));
      fillFrom(series, meanOverPlaces);
    }
  }
  const meanOverMembers = meanOfKnown(all);
  for (const values of all) {
    fillFrom(values, meanOverMembers);
    for (const series of seriesOf(values)) bridge(series, Infinity);
  }
  return filled;
}

function meanOfKnown(arrays: Floats[]): Float64Array {
  const totals = new Float64Array(arrays[0].length);
  const counts = new Int32Array(totals.length);
  for (const values of arrays) {
    for (let i = 0; i < totals.length; i++) {
      if (Number.isNaN(values[i])) continue;
      totals[i] += values[i];
      counts[i]++;
    }
  }
  return totals.map((total, i) => total / counts[i]);
}

function fillFrom(values: Floats, others: Floats): void {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = others[i];
}

/** Draws a straight line over each gap of at most `mostSteps` that has a value on both sides. */
function bridge(series: Floats, mostSteps: number): void {
  let before = -1;
  for (let after = 0; after < series.length; after++) {
    if (Number.isNaN(series[after])) continue;
    if (before >= 0 && after - before - 1 <= mostSteps) {
      const slope = (series[after] - series[before]) / (after - before);
      for (let step = before + 1; step < after; step++)
        series[step] = series[before] + slope * (step - before);
    }
    before = after;
  }
}
