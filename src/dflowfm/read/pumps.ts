// A pump's stages and its reduction table.
import { isAscending, lowest } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import type { Pump, PumpStage } from '../../hydraulics/structure.js';

const SIDES = ['suctionSide', 'deliverySide', 'both'] as const;

/** `streetM` is on the suction side. A stage that starts above it does not count towards the pump's one capacity. */
export function readStages(
  fields: Fields,
  capacitiesM3PerS: number[],
  streetM: number,
): Pick<Pump, 'capacityM3PerS' | 'startLevelM' | 'stopLevelM' | 'stages'> {
  const count = fields.optionalNumber('numStages') ?? capacitiesM3PerS.length;
  // Without stages the kernel heeds no switching level.
  if (!(count > 0)) return { capacityM3PerS: capacitiesM3PerS[0] };

  const side = fields.choice('controlSide', SIDES, 'suctionSide');
  const levelsM = (key: string, isUsed: boolean): (number | undefined)[] =>
    isUsed && fields.has(key) ? fields.numbers(key, count) : [];
  const [starts, stops] = ['start', 'stop'].map((word) => ({
    suction: levelsM(`${word}LevelSuctionSide`, side !== 'deliverySide'),
    delivery: levelsM(`${word}LevelDeliverySide`, side !== 'suctionSide'),
  }));
  if (capacitiesM3PerS.length !== count)
    fields.fault('capacity', `capacity needs a number for each of the ${count} stages`);

  const stages = capacitiesM3PerS.map((capacityM3PerS, i): PumpStage => {
    const startM = starts.delivery[i];
    return {
      capacityM3PerS,
      startLevelM: starts.suction[i],
      stopLevelM: stops.suction[i],
      ...(startM !== undefined && { deliveryLevelsM: [startM, stops.delivery[i] ?? startM] }),
    };
  });
  const [first] = stages;
  if (stages.length === 1 && !first.deliveryLevelsM) return first;
  const running = stages.filter(({ capacityM3PerS }) => capacityM3PerS > 0);
  const usual = running.findLast(({ startLevelM = -Infinity }) => startLevelM < streetM);
  const { capacityM3PerS } = usual ?? running.at(0) ?? first;
  return { capacityM3PerS, startLevelM: first.startLevelM, stopLevelM: first.stopLevelM, stages };
}

export function readReduction(fields: Fields): Pump['curve'] {
  const count = fields.optionalNumber('numReductionLevels');
  if (count === 0 || !fields.has('reductionFactor')) return undefined;
  const shares = fields.numbers('reductionFactor', count);
  if (shares.every((share) => share === 1)) return undefined;
  const xsM = fields.numbers('head', shares.length);
  if (!isAscending(xsM)) fields.fault('head', 'head must ascend');
  if (lowest(shares) < 0) fields.fault('reductionFactor', 'reductionFactor must not be negative');
  return { by: 'head', xsM, shares };
}
