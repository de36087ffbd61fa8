// Joins rain that an earlier run has kept to a run's own.
import { crc32 } from 'node:zlib';
import { columnOf, mapIntensities, type RainEnsemble } from './ensemble.js';
import { continuing, endOf, onSteps, upTo } from './period.js';
import { describeWeights } from './place/common-columns.js';
import type { RainWeights } from './place/weights.js';

/** A checksum of which rain column falls on which node. */
export function placementOf({ columns }: RainEnsemble, weights: RainWeights): string {
  const byNode = Array.from({ length: weights.offsets.length - 1 }, (_, row) =>
    describeWeights(weights, row, columns.length > 1 ? columns : undefined),
  );
  return crc32(byNode.join('\n')).toString(16);
}

/** The kept rain up to the start of the run's own, in the same columns. */
export function rainBefore(rain: RainEnsemble, stored?: RainEnsemble): RainEnsemble | undefined {
  if (!stored) return undefined;
  // The placement is the same, so a column that the state lacks falls on no node.
  const positions = new Map(stored.columns.map((name, position) => [name, position]));
  const { stepCount } = stored;
  const kept = mapIntensities({ ...stored, columns: rain.columns }, (own) => {
    const values = new Float64Array(rain.columns.length * stepCount);
    rain.columns.forEach((name, column) =>
      values.set(columnOf(own, positions.get(name) ?? 0, stepCount), column * stepCount),
    );
    return values;
  });
  const cut = upTo(kept, rain.startMs);
  return cut.stepCount > 0 ? cut : undefined;
}

/** A member goes on from the earlier one with its id, or else from their mean. */
export function withEarlier(rain: RainEnsemble, earlier?: RainEnsemble): RainEnsemble {
  if (!earlier || endOf(earlier) <= rain.startMs) return rain;
  const earlierOf = continuing(onSteps(earlier, rain));
  return mapIntensities(rain, (own, id) => {
    const added = earlierOf(id);
    const intensityMmPerH = new Float64Array(own.length);
    for (let at = 0; at < own.length; at++) intensityMmPerH[at] = own[at] + added[at];
    return intensityMmPerH;
  });
}
