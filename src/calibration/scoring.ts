import { mean } from '../base/numbers.js';
import { UNKNOWN } from '../network/flood-record.js';
import { score, type Scores } from '../statistics/scores.js';
import type { RecordedStorm } from './events/read.js';

export interface Evaluation {
  storms: ({ event: string } & Scores)[];
  /** Over every node of every storm. */
  pooled: Scores;
  /** Over the storms in which anything flooded or was warned of. */
  meanF1: number | null;
}

/** The probabilities and outcomes of the nodes in a storm's record. One without a prediction counts as 0. */
export function pairsOf(
  { record: { flooded } }: RecordedStorm,
  probabilityByRow: Float32Array,
): { probabilities: number[]; outcomes: number[] } {
  const rows = [...flooded.keys()].filter((row) => flooded[row] !== UNKNOWN);
  return {
    probabilities: rows.map((row) => probabilityByRow[row] || 0),
    outcomes: rows.map((row) => flooded[row]),
  };
}

export function scoreStorms(
  storms: RecordedStorm[],
  probabilitiesByStorm: Float32Array[],
): Evaluation {
  const pairs = storms.map((storm, i) => pairsOf(storm, probabilitiesByStorm[i]));
  const scores = pairs.map(({ probabilities, outcomes }, i) => ({
    event: storms[i].event,
    ...score(probabilities, outcomes),
  }));
  const f1s = scores.flatMap(({ f1 }) => f1 ?? []);
  return {
    storms: scores,
    pooled: score(
      pairs.flatMap((pair) => pair.probabilities),
      pairs.flatMap((pair) => pair.outcomes),
    ),
    meanF1: f1s.length > 0 ? mean(f1s) : null,
  };
}
