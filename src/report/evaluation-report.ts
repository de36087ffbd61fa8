import { join } from 'node:path';
import { writeAtomically } from '../base/atomic.js';
import { leastBy } from '../base/numbers.js';
import { VERSION } from '../base/version.js';
import {
  evaluateInFull,
  type EvaluateOptions,
  type EvaluationResult,
} from '../calibration/evaluate.js';
import { pairsOf } from '../calibration/scoring.js';
import type { WaterScores } from '../calibration/water-scores.js';
import { FLOODED, UNKNOWN } from '../network/flood-record.js';
import { precisionRecallCurve, type Scores, WARNING_PROBABILITY } from '../statistics/scores.js';
import type { BackgroundOptions } from './background.js';
import { pageHtml } from './html.js';
import { drawnModel, mapNetwork } from './map-network.js';
import type { EvaluationPage, Skill, Table } from './shared/data.js';
import { OUTCOMES, toHalfPercents } from './shared/scales.js';
import { centimetres, ENGLISH, many, whole } from './shared/words.js';

const CURVE_POINTS = 150;

/** Evaluates, and writes the outcome as a page in `output/`. */
export async function reportEvaluation(
  root: string,
  events: string,
  options: EvaluateOptions & BackgroundOptions = {},
): Promise<EvaluationResult & { report: string }> {
  const { result, model, storms, probabilities } = await evaluateInFull(root, events, options);
  const { pooled, timing } = result;
  const pairs = storms.map((storm, i) => pairsOf(storm, probabilities[i]));
  const floodCount = pooled.hits + pooled.misses;
  const share = (value: number | null): string => `${Math.round(100 * (value ?? 0))}%`;
  const seen = storms.filter(({ event }) => model.calibratedOn?.includes(event)).length;

  const notices = model.isCalibrated ? [] : [ENGLISH.notices.uncalibrated];
  if (seen > 0)
    notices.push({
      title: 'Not a blind test',
      text: `The model was calibrated on ${many(seen, 'storm')} with these names.`,
    });
  const page: EvaluationPage = {
    kind: 'evaluation',
    name: model.name,
    headline:
      floodCount > 0
        ? `The model warned of ${share(pooled.recall)} of ${many(floodCount, 'flood')} in ${many(storms.length, 'storm')}.`
        : `Nothing flooded in ${many(storms.length, 'storm')}.`,
    subline:
      (pooled.precision === null
        ? 'It gave no warnings.'
        : `${share(pooled.precision)} of its warnings were right.`) +
      (timing
        ? ` Half of its times were within ${Math.ceil(timing.medianAbsoluteErrorMin)} min.`
        : '') +
      ' A warning is a probability above 50% at one manhole.',
    notices,
    warnings: result.warnings,
    about: `draincast ${VERSION}, ${model.method} method, ${many(model.table.ids.length, 'node')}`,
    network: mapNetwork(drawnModel(root, model), options),
    storms: storms.map(({ event, record }, i) => ({
      event,
      probabilities: Uint8Array.from(probabilities[i], toHalfPercents),
      outcomes: Uint8Array.from(record.flooded, (state, node) =>
        OUTCOMES.indexOf(outcomeOf(state, probabilities[i][node])),
      ),
      ...skillOf(result.storms[i], pairs[i].probabilities, pairs[i].outcomes),
    })),
    firstStorm: leastBy(storms.keys(), (i) => -result.storms[i].hits - result.storms[i].misses)!,
    pooled: skillOf(
      pooled,
      pairs.flatMap((pair) => pair.probabilities),
      pairs.flatMap((pair) => pair.outcomes),
    ),
    scores: [
      ['Storm', 'Hits', 'Misses', 'False alarms', 'F1'],
      ...[...result.storms, { ...pooled, event: 'All' }].map(
        ({ event, hits, misses, falseAlarms, f1 }) => [
          event,
          ...[hits, misses, falseAlarms].map(whole),
          f1?.toFixed(2) ?? '–',
        ],
      ),
    ],
    waterScores: result.water ? waterTable(result.water) : undefined,
  };
  const path = join(root, 'output', 'evaluation.html');
  writeAtomically([[path, pageHtml(page)]], { isDurable: false });
  return { ...result, report: path };
}

/** Only the scores that the records allow. */
function waterTable({
  seriousM3,
  seriousF1,
  volumeError,
  volumeRatio,
  levelErrorM,
}: WaterScores): Table | undefined {
  const row = (label: string, value: number | null, format: (value: number) => string): Table =>
    value === null ? [] : [[label, format(value)]];
  const share = (value: number): string => `${whole(100 * value)}%`;
  const rows = [
    ...row(`F1 for floods of ${seriousM3} m³ or more`, seriousF1, (f1) => f1.toFixed(2)),
    ...row('Volume error, of the recorded total', volumeError, share),
    ...row('Total volume, of the recorded total', volumeRatio, share),
    ...row('Mean error of the peak level', levelErrorM, centimetres),
  ];
  return rows.length > 0 ? [['Score', 'All storms'], ...rows] : undefined;
}

function outcomeOf(state: number, probability: number): (typeof OUTCOMES)[number] {
  if (state === UNKNOWN) return 'no record';
  if (probability > WARNING_PROBABILITY) return state === FLOODED ? 'hit' : 'false alarm';
  return state === FLOODED ? 'miss' : 'rightly dry';
}

function skillOf({ reliability }: Scores, probabilities: number[], outcomes: number[]): Skill {
  const curve = precisionRecallCurve(probabilities, outcomes);
  const stride = Math.ceil(curve.length / CURVE_POINTS);
  return {
    reliability: reliability
      .filter(({ count }) => count > 0)
      .map((bin) => [bin.meanProbability!, bin.observedShare!]),
    precisionByRecall: curve
      .filter((_, i) => i % stride === 0 || i === curve.length - 1)
      .map(({ recall, precision }) => [recall, precision]),
  };
}
