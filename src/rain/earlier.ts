// Joins rain that an earlier run has kept to a run's own.
import { crc32 } from 'node:zlib';
import type { Floats } from '../base/numbers.js';
import { columnOf, type RainEnsemble } from './ensemble.js';
import { endOf, meanOf, onSteps, upTo } from './period.js';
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
  const members = stored.members.map(({ id, intensityMmPerH: own }) => {
    const intensityMmPerH = new Float64Array(rain.columns.length * stored.stepCount);
    rain.columns.forEach((name, column) =>
      intensityMmPerH.set(
        columnOf(own, positions.get(name) ?? 0, stored.stepCount),
        column * stored.stepCount,
      ),
    );
    return { id, intensityMmPerH };
  });
  const cut = upTo({ ...stored, columns: rain.columns, members }, rain.startMs);
  return cut.stepCount > 0 ? cut : undefined;
}

/** A member goes on from the earlier one with its id, or else from their mean. */
export function withEarlier(rain: RainEnsemble, earlier?: RainEnsemble): RainEnsemble {
  if (!earlier || endOf(earlier) <= rain.startMs) return rain;
  const before = onSteps(earlier, rain).members;
  let mean: Floats | undefined;
  const members = rain.members.map(({ id, intensityMmPerH: own }) => {
    const added =
      before.find((member) => member.id === id)?.intensityMmPerH ??
      (mean ??= meanOf(before.map((member) => member.intensityMmPerH)));
    const intensityMmPerH = new Float64Array(own.length);
    for (let at = 0; at < own.length; at++) intensityMmPerH[at] = own[at] + added[at];
    return { id, intensityMmPerH };
  });
  return { ...rain, members };
}
