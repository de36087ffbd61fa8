// Goes on from a warm state, and makes the next one.
import { InputError, type Warn } from '../../base/errors.js';
import { checkReachesT0 } from '../../engines/jobs.js';
import type { Reservoirs } from '../../engines/kernel.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import type { Model } from '../../model/model.js';
import { placementOf, rainBefore, withEarlier } from '../../rain/earlier.js';
import type { RainEnsemble } from '../../rain/ensemble.js';
import { endOf, onSteps, type TimeSteps, within } from '../../rain/period.js';
import type { RainWeights } from '../../rain/place/weights.js';
import type { WarmState } from './file.js';
import { reservoirsFor, spinUpMembers } from './reservoirs.js';

/** The published methods have no state of their own, so theirs is this much past rain. */
const RAIN_MEMORY_MS = 6 * 60 * MS_PER_MINUTE;

/** Forecast rain bridges a gap before the next run's rain. Where rain is observed too, that gap is an exception. */
const SPARE_FORECAST_MS = 60 * MS_PER_MINUTE;

/** An observation that comes in later than this no longer counts. */
const LATEST_OBSERVATION_MS = 60 * MS_PER_MINUTE;

interface Resumed {
  /** What is left to route. */
  rain: RainEnsemble;
  /** Per member, for an adaptive model. */
  starts?: Reservoirs[];
  next: WarmState;
}

export function resume(
  model: Model,
  rain: RainEnsemble,
  weights: RainWeights,
  t0Ms: number,
  state: WarmState | undefined,
  warn: Warn,
): Resumed {
  checkReachesT0(rain, t0Ms);
  if (rain.startMs > t0Ms + RAIN_MEMORY_MS)
    throw new InputError(
      `The rain starts at ${formatIso(rain.startMs)}, long after T0 (${formatIso(t0Ms)}); check the dates and their time zone`,
    );

  const placement = placementOf(rain, weights);
  const withReservoirs = model.method === 'adaptive' && state?.reservoirs ? state : undefined;
  const earlier = earlierRain(
    rain,
    t0Ms,
    { state, placement, heldUntilMs: withReservoirs?.settledMs },
    warn,
  );

  const { routingStepS: stepS } = model;
  const stepsOver = (ms: number): number => Math.max(0, Math.ceil(ms / 1000 / stepS));
  // Steps count back from T0.
  const startOfStepAt = (timeMs: number): number => t0Ms - 1000 * stepS * stepsOver(t0Ms - timeMs);
  const rainOn = (steps: TimeSteps): RainEnsemble => withEarlier(onSteps(rain, steps), earlier);
  const rainFrom = (startMs: number): RainEnsemble =>
    rainOn({ startMs, stepS, stepCount: stepsOver(endOf(rain) - startMs) });

  const firstMs = withReservoirs?.settledMs ?? startOfStepAt(earlier?.startMs ?? rain.startMs);
  const settledMs = Math.max(
    firstMs,
    startOfStepAt(Math.max(rain.observedUntilMs ?? t0Ms, t0Ms - LATEST_OBSERVATION_MS)),
  );

  const keptUntilMs = rain.startMs < t0Ms ? t0Ms + SPARE_FORECAST_MS : Infinity;
  const stateWith = (own: RainEnsemble): WarmState => ({
    timeMs: t0Ms,
    settledMs,
    memberIds: rain.members.map(({ id }) => id),
    placement,
    rain: (first, last) =>
      within(own, Math.max(first, t0Ms - RAIN_MEMORY_MS), Math.min(last, keptUntilMs)),
  });
  if (model.method !== 'adaptive') {
    const all = rainFrom(firstMs);
    return { rain: all, next: stateWith(all) };
  }

  // Reservoirs hold at one instant, so the steps fit exactly between two of those.
  const spinUpOver = (startMs: number, endMs: number, starts?: Reservoirs[]): Reservoirs[] => {
    const stepCount = stepsOver(endMs - startMs);
    if (stepCount === 0 && starts) return starts;
    const past = rainOn({
      startMs,
      stepS: (endMs - startMs) / 1000 / stepCount || stepS,
      stepCount,
    });
    return spinUpMembers(model, past, weights, starts);
  };
  const settled = spinUpOver(
    firstMs,
    settledMs,
    withReservoirs && reservoirsFor(model, rain, withReservoirs, warn),
  );
  const future = rainFrom(t0Ms);
  return {
    rain: future,
    starts: spinUpOver(settledMs, t0Ms, settled),
    next: {
      ...stateWith(settledMs < t0Ms ? rainFrom(settledMs) : future),
      reservoirs: { nodeIds: model.table.ids, byMember: settled },
    },
  };
}

/** What the state adds before the run's own rain. Its reservoirs, if used, hold the rain up to `heldUntilMs`. */
function earlierRain(
  rain: RainEnsemble,
  t0Ms: number,
  { state, placement, heldUntilMs }: { state?: WarmState; placement: string; heldUntilMs?: number },
  warn: Warn,
): RainEnsemble | undefined {
  const fromMs = heldUntilMs ?? (state ? t0Ms - RAIN_MEMORY_MS : t0Ms);
  const earlier =
    state?.placement === placement && rain.startMs > fromMs
      ? rainBefore(rain, state, fromMs)
      : undefined;
  const knownUntilMs = earlier ? endOf(earlier) : (heldUntilMs ?? state?.timeMs ?? t0Ms);
  if (knownUntilMs < rain.startMs)
    warn(
      `Rain is missing from ${formatIso(knownUntilMs)} to ${formatIso(rain.startMs)}; the run takes that time as dry`,
    );
  if (state && heldUntilMs === undefined && state.placement !== placement)
    warn("The state's rain is on other stations or cells, so that earlier rain is missing");
  return earlier;
}
