// Corrects each node's flood volume, where the records have volumes.
import { SimpleLinearRegression } from 'ml-regression';
import { clamp, type Floats, sumOf } from '../base/numbers.js';
import { foldsOf } from './cross-validation.js';
import type { RecordedStorm } from './events/read.js';

/** The network's own factor counts at each node as much as this much flood water. */
const PRIOR_M3 = 25;

/** A factor beyond this says that the model is wrong, not that it is off. */
const MOST_FACTOR = 10;

/** All are 1 unless the factors lower the error on storms that they did not see. */
export function fitVolumeFactors(storms: RecordedStorm[], volumesM3: Floats[]): Float64Array {
  const ones = new Float64Array(volumesM3[0].length).fill(1);
  const missedM3 = (storm: number, factors: Float64Array): number =>
    storms[storm].record.volumeM3.reduce(
      (total, recorded, row) =>
        total + (Math.abs(factors[row] * volumesM3[storm][row] - recorded) || 0),
      0,
    );
  const fit = (some: number[]): Float64Array =>
    factorsFrom(some.map((i) => [volumesM3[i], storms[i].record.volumeM3]));
  const gainM3 = sumOf(foldsOf(storms), ({ training, testing }) => {
    const factors = fit(training);
    return sumOf(testing, (storm) => missedM3(storm, ones) - missedM3(storm, factors));
  });
  return gainM3 > 0 ? fit([...storms.keys()]) : ones;
}

function factorsFrom(storms: [solved: Floats, recorded: Floats][]): Float64Array {
  const { length } = storms[0][0];
  const [solvedM3, recordedM3] = [new Float64Array(length), new Float64Array(length)];
  for (const [solved, recorded] of storms)
    for (let row = 0; row < length; row++) {
      if (Number.isNaN(solved[row] + recorded[row])) continue;
      solvedM3[row] += solved[row];
      recordedM3[row] += recorded[row];
    }
  const rows = [...solvedM3.keys()].filter((row) => solvedM3[row] + recordedM3[row] > 0);
  const { slope } =
    rows.length > 2
      ? new SimpleLinearRegression(
          rows.map((row) => solvedM3[row]),
          rows.map((row) => recordedM3[row]),
        )
      : { slope: 1 };
  const usual = slope > 0 ? slope : 1;
  return solvedM3.map((solved, row) =>
    clamp((recordedM3[row] + usual * PRIOR_M3) / (solved + PRIOR_M3), 1 / MOST_FACTOR, MOST_FACTOR),
  );
}
