import { counted, withThousands } from '../../base/errors.js';
import type { EvaluationResult } from '../../calibration/evaluate.js';
import type { Evaluation } from '../../calibration/scoring.js';
import type { Scores } from '../../statistics/scores.js';
import { formatTable } from '../terminal.js';

const HEADINGS = ['', 'flooded', 'precision', 'recall', 'F1', 'CSI', 'avg. precision', 'Brier'];

const fixed = (value: number | null, decimals = 3): string => value?.toFixed(decimals) ?? '-';

function rowOf(label: string, scores: Scores): string[] {
  const shares = [
    scores.precision,
    scores.recall,
    scores.f1,
    scores.criticalSuccessIndex,
    scores.averagePrecision,
  ];
  return [
    label,
    withThousands(scores.hits + scores.misses),
    ...shares.map((share) => fixed(share)),
    fixed(scores.brier, 4),
  ];
}

export function describePooled({ pooled }: Evaluation): string {
  return formatTable([HEADINGS, rowOf('pooled', pooled)]);
}

export function describeEvaluation({
  storms,
  pooled,
  meanF1,
  timing,
  water,
}: EvaluationResult): string {
  const reliability = formatTable([
    ['forecast', 'cases', 'mean forecast', 'flooded'],
    ...pooled.reliability.map((bin) => [
      `${bin.from.toFixed(1)} to ${bin.to.toFixed(1)}`,
      withThousands(bin.count),
      fixed(bin.meanProbability),
      fixed(bin.observedShare),
    ]),
  ]);
  const paragraphs = [
    formatTable([
      HEADINGS,
      ...storms.map((storm) => rowOf(storm.event, storm)),
      rowOf('pooled', pooled),
    ]),
    `Mean F1 over the storms: ${fixed(meanF1)}`,
    `Reliability:\n${reliability}`,
  ];
  if (water && water.volumeError !== null)
    paragraphs.push(
      `Floods of ${water.seriousM3} m³ or more: F1 ${fixed(water.seriousF1)}. ` +
        `The volumes are off by ${fixed(100 * water.volumeError, 0)}%, and add up to ${fixed(water.volumeRatio, 2)} times the records'.`,
    );
  if (water && water.levelErrorM !== null)
    paragraphs.push(`Peak levels: off by ${fixed(water.levelErrorM)} m on average`);
  if (timing) {
    paragraphs.push(
      `Time of flooding, over ${counted(timing.count, 'hit')}: off by ${fixed(timing.meanAbsoluteErrorMin, 1)} min on average ` +
        `(median ${fixed(timing.medianAbsoluteErrorMin, 1)}, bias ${fixed(timing.meanErrorMin, 1)})`,
    );
  }
  return paragraphs.join('\n\n');
}
