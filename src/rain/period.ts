import { clamp, type Floats } from '../base/numbers.js';
import { mapIntensities, type RainEnsemble, type RainFrame } from './ensemble.js';
import { resampleColumns } from './resample.js';

export type TimeSteps = Omit<RainFrame, 'columns'>;

export function endOf({ startMs, stepS, stepCount }: TimeSteps): number {
  return startMs + 1000 * stepS * stepCount;
}

/** The same rain on other time steps. It is dry beyond its own period. */
export function onSteps(
  rain: RainEnsemble,
  { startMs, stepS, stepCount }: TimeSteps,
): RainEnsemble {
  const delayS = (rain.startMs - startMs) / 1000;
  return mapIntensities({ ...rain, startMs, stepS, stepCount }, (values) =>
    resampleColumns(values, rain.columns.length, rain.stepS, stepS, delayS, stepCount),
  );
}

/** The steps that reach into a period; there may be none. */
export function stepsWithin(
  { startMs, stepS, stepCount }: TimeSteps,
  fromMs: number,
  toMs: number,
): TimeSteps {
  const stepAt = (timeMs: number): number =>
    clamp((timeMs - startMs) / (1000 * stepS), 0, stepCount);
  const first = Math.floor(stepAt(fromMs));
  return {
    startMs: startMs + 1000 * stepS * first,
    stepS,
    stepCount: Math.max(0, Math.ceil(stepAt(toMs)) - first),
  };
}

export function within(rain: RainEnsemble, fromMs: number, toMs: number): RainEnsemble {
  return onSteps(rain, stepsWithin(rain, fromMs, toMs));
}

/** The rain up to exactly some time, in shorter steps if that falls inside one. */
export function upTo(rain: RainEnsemble, toMs: number): RainEnsemble {
  const spanS = Math.max(0, Math.min(toMs, endOf(rain)) - rain.startMs) / 1000;
  const stepS = commonStepS(rain.stepS, spanS);
  return onSteps(rain, { startMs: rain.startMs, stepS, stepCount: spanS / stepS });
}

/** The longest step that fits a whole number of times into each of some spans. */
function commonStepS(...spansS: number[]): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return spansS.map(Math.abs).reduce(divisor);
}

/**
 * Joins rain with the same columns that follows on in time, such as observed and forecast. Where
 * both have a value, `earlier` holds before `switchMs`. Where neither has one, it is NaN. A member
 * of `later` goes on from the earlier one with its id, or else from their mean.
 */
export function followedBy(
  earlier: RainEnsemble,
  later: RainEnsemble,
  switchMs: number,
): RainEnsemble {
  const startMs = Math.min(earlier.startMs, later.startMs);
  const stepS = commonStepS(earlier.stepS, later.stepS, (later.startMs - earlier.startMs) / 1000);
  const stepAt = (timeMs: number): number => (timeMs - startMs) / (1000 * stepS);
  const steps = { startMs, stepS, stepCount: stepAt(Math.max(endOf(earlier), endOf(later))) };
  const [before, after] = [earlier, later].map((rain) => {
    const [first, end] = [stepAt(rain.startMs), stepAt(endOf(rain))];
    const isInside = (at: number): boolean =>
      at % steps.stepCount >= first && at % steps.stepCount < end;
    return mapIntensities(onSteps(rain, steps), (values) =>
      values.map((value, at) => (isInside(at) ? value : NaN)),
    );
  });
  const earlierOf = continuing(before);
  const switchStep = stepAt(switchMs);
  return mapIntensities(after, (values, id) => {
    const own = earlierOf(id);
    return values.map((value, at) =>
      Number.isNaN(value) || (at % steps.stepCount < switchStep && own[at] >= 0) ? own[at] : value,
    );
  });
}

/** Gives the values that a later member goes on from: those with its id, or else the mean. */
export function continuing({ members }: RainEnsemble): (id: string) => Floats {
  let mean: Floats | undefined;
  return (id) =>
    members.find((member) => member.id === id)?.intensityMmPerH ??
    (mean ??= meanOf(members.map((member) => member.intensityMmPerH)));
}

export function meanOf(arrays: Floats[]): Floats {
  if (arrays.length === 1) return arrays[0];
  const mean = new Float64Array(arrays[0].length);
  for (const values of arrays)
    for (let i = 0; i < mean.length; i++) mean[i] += values[i] / arrays.length;
  return mean;
}
