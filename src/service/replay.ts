// Plays a stored storm through `watch`, as if its forecasts came in one by one.
import { formatT0, MS_PER_MINUTE } from '../formats/text/dates.js';
import type { RainEnsemble } from '../rain/ensemble.js';
import { endOf, followedBy, onSteps, type TimeSteps } from '../rain/period.js';
import { writeRainInput } from '../rain/write/input-folder.js';
import type { WatchEvent, WatchOptions } from './options.js';
import { pause, watch } from './watch.js';

const STEP_MS = 5 * MS_PER_MINUTE;
/** Each forecast has this much observed rain before it, and reaches this far. */
const [PAST_MS, LEAD_MS] = [60 * MS_PER_MINUTE, 30 * MS_PER_MINUTE];

/** The first member is the rain that falls. The storm starts now, and five minutes pass in `paceS`. */
export async function replayStorm(
  root: string,
  storm: RainEnsemble,
  paceS: number,
  options: WatchOptions,
): Promise<void> {
  const nowMs = STEP_MS * Math.floor(Date.now() / STEP_MS);
  const rain = { ...storm, startMs: nowMs };
  const fallen = { ...rain, members: rain.members.slice(0, 1) };
  const stop = new AbortController();
  options.signal?.addEventListener('abort', () => stop.abort());
  let onHandled = (): void => {};
  const onEvent = (event: WatchEvent): void => {
    options.onEvent?.(event);
    if (event.kind === 'run' || event.kind === 'failure') onHandled();
  };
  const watching = watch(root, {
    ...options,
    isReplay: true,
    members: rain.members.length,
    values: 'steps',
    signal: stop.signal,
    onEvent,
  });

  for (let t0Ms = nowMs; t0Ms + LEAD_MS <= endOf(rain) && !stop.signal.aborted; t0Ms += STEP_MS) {
    const steps = (fromMs: number, spanMs: number): TimeSteps => ({
      startMs: fromMs,
      stepS: STEP_MS / 1000,
      stepCount: spanMs / STEP_MS,
    });
    const delivery = followedBy(
      onSteps(fallen, steps(t0Ms - PAST_MS, PAST_MS)),
      onSteps(rain, steps(t0Ms, LEAD_MS)),
      t0Ms,
    );
    const handled = new Promise<void>((resolve) => (onHandled = resolve));
    writeRainInput(root, formatT0(t0Ms), delivery);
    await Promise.race([watching, Promise.all([handled, pause(1000 * paceS, stop.signal)])]);
  }
  stop.abort();
  await watching;
}
