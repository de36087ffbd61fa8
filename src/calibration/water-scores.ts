import { sumOf } from '../base/numbers.js';
import { type StormResult, worstChecks } from '../nowcast/storms.js';
import { score } from '../statistics/scores.js';
import type { RecordedStorm } from './events/read.js';

/** Pooled over the storms and the nodes whose volume or level is recorded. Null where there are none. */
export interface WaterScores {
  /** F1 for a flood of at least `seriousM3`. */
  seriousF1: number | null;
  seriousM3: number;
  /** Σ|forecast − record| / Σ record, and Σ forecast / Σ record. */
  volumeError: number | null;
  volumeRatio: number | null;
  /** The mean absolute error of the peak level. */
  levelErrorM: number | null;
  waterBalanceError?: number;
  unconvergedShare?: number;
}

/** Null for a method that gives no volumes. */
export function scoreWater(storms: RecordedStorm[], results: StormResult[]): WaterScores | null {
  if (!results[0].water) return null;
  const { seriousM3 } = results[0].water;
  const pairsOf = (key: 'volumeM3' | 'peakLevelM'): number[][] =>
    storms.flatMap(({ record }, i) =>
      Array.from(record[key], (recorded, row) => [results[i].water![key][row], recorded]).filter(
        ([forecast, recorded]) => !Number.isNaN(forecast + recorded),
      ),
    );
  const [volumes, levels] = [pairsOf('volumeM3'), pairsOf('peakLevelM')];
  const missed = (pairs: number[][]): number =>
    sumOf(pairs, ([forecast, recorded]) => Math.abs(forecast - recorded));
  const recordedM3 = sumOf(volumes, ([, recorded]) => recorded);
  const [warned, happened] = [0, 1].map((side) =>
    volumes.map((pair) => Number(pair[side] >= seriousM3)),
  );
  return {
    seriousF1: volumes.length > 0 ? score(warned, happened).f1 : null,
    seriousM3,
    volumeError: recordedM3 > 0 ? missed(volumes) / recordedM3 : null,
    volumeRatio: recordedM3 > 0 ? sumOf(volumes, ([forecast]) => forecast) / recordedM3 : null,
    levelErrorM: levels.length > 0 ? missed(levels) / levels.length : null,
    ...worstChecks(results),
  };
}
