// The time step of a feed, whose frames may be missing, stray, or stamped some seconds off.
import { leastBy } from '../../base/numbers.js';
import { MS_PER_MINUTE } from '../../formats/text/dates.js';

const USUAL_STEP_MIN = 5;
/** The only steps in use that are no whole minutes. */
const BROKEN_STEPS_MIN = [2.5, 7.5];

/** The frames, newest first, that lie a whole number of steps apart. A depth has its period as the step, so that sums do not overlap. */
export function onSteps<Frame extends { timeMs: number }>(
  frames: Frame[],
  periodS?: number,
): { stepMs: number; observed: Frame[] } {
  const gapsMin = frames
    .slice(1)
    .map(({ timeMs }, i) => (frames[i].timeMs - timeMs) / MS_PER_MINUTE);
  const stepsMin = periodS ? [periodS / 60] : gapsMin.map(nearestStepMin).sort((a, b) => a - b);
  const choices = [...new Set(stepsMin.length > 0 ? stepsMin : [USUAL_STEP_MIN])].map((stepMin) => {
    const stepMs = Math.round(stepMin * MS_PER_MINUTE);
    return { stepMs, observed: framesOn(frames, stepMs) };
  });
  // The step that keeps the most frames, where two empty steps cost as much as a frame.
  return leastBy(choices, ({ stepMs, observed }) => {
    const stepCount = (observed[0].timeMs - observed.at(-1)!.timeMs) / stepMs + 1;
    return (stepCount - observed.length) / 2 - observed.length;
  })!;
}

function nearestStepMin(gapMin: number): number {
  return leastBy([Math.max(1, Math.round(gapMin)), ...BROKEN_STEPS_MIN], (stepMin) =>
    Math.abs(stepMin - gapMin),
  )!;
}

function framesOn<Frame extends { timeMs: number }>(frames: Frame[], stepMs: number): Frame[] {
  const latestMs = frames[0].timeMs;
  const byStep = new Map<number, Frame>();
  for (const frame of frames) {
    const timeMs = latestMs - stepMs * Math.round((latestMs - frame.timeMs) / stepMs);
    if (Math.abs(timeMs - frame.timeMs) <= MS_PER_MINUTE)
      byStep.set(timeMs, byStep.get(timeMs) ?? { ...frame, timeMs });
  }
  return [...byStep.values()];
}
