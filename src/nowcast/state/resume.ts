// Goes on from a warm state, and makes the next one.
import { counted, inputError } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import type { MemberState, RunOptions } from '../../engines/engine.js';
import { engineOf } from '../../engines/methods.js';
import { checkReachesT0 } from '../../engines/timing.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import type { Model } from '../../model/model.js';
import { rowsById } from '../../network/node-table.js';
import { placementOf, rainBefore, withEarlier } from '../../rain/earlier.js';
import type { RainEnsemble } from '../../rain/ensemble.js';
import { endOf, meanOf, onSteps, type TimeSteps, within } from '../../rain/period.js';
import type { PlacedRain } from '../../rain/place/place.js';
import type { WarmState } from './file.js';

/** A method without a memory of its own keeps this much past rain. */
const RAIN_MEMORY_MS = 6 * 60 * MS_PER_MINUTE;

/** Forecast rain bridges a gap before the next run's rain. Where rain is observed too, that gap is an exception. */
const SPARE_FORECAST_MS = 60 * MS_PER_MINUTE;

/** An observation that comes in later than this no longer counts. */
const LATEST_OBSERVATION_MS = 60 * MS_PER_MINUTE;

/** The rain that is left to route, and where the members start from. */
interface Resumed extends PlacedRain {
  starts?: MemberState[];
  next?: WarmState;
}

/** A run without a warm start keeps no state, and routes all its rain. */
export function resume(
  model: Model,
  { rain, weights }: PlacedRain,
  warmStart: { state?: WarmState } | undefined,
  options: RunOptions & { t0Ms: number },
  warn: Warn,
): Resumed {
  const { t0Ms } = options;
  if (!warmStart) return { rain, weights };
  const { state } = warmStart;
  const { memory } = engineOf(model);
  checkReachesT0(rain, t0Ms);
  if (rain.startMs > t0Ms + RAIN_MEMORY_MS)
    throw inputError().badTime(
      `The rain starts at ${formatIso(rain.startMs)}, long after T0 (${formatIso(t0Ms)}); check the dates and their time zone`,
    );

  const placement = placementOf(rain, weights);
  const fingerprint = memory?.whole?.fingerprintOf(model);
  const isForeign = fingerprint && state?.memory && state.memory.fingerprint !== fingerprint;
  if (isForeign)
    warn(
      'The state is of another network or method, so the sewer starts empty and the ground dry',
      { code: 'coldStart' },
    );
  const remembered = memory && state?.memory && !isForeign ? state : undefined;
  const earlier = earlierRain(
    rain,
    t0Ms,
    { state, placement, heldUntilMs: remembered?.settledMs },
    warn,
  );

  const { routingStepS: stepS } = model;
  const stepsOver = (ms: number): number => Math.max(0, Math.ceil(ms / 1000 / stepS));
  // Steps count back from T0.
  const startOfStepAt = (timeMs: number): number => t0Ms - 1000 * stepS * stepsOver(t0Ms - timeMs);
  const rainOn = (steps: TimeSteps): RainEnsemble => withEarlier(onSteps(rain, steps), earlier);
  const rainFrom = (startMs: number): RainEnsemble =>
    rainOn({ startMs, stepS, stepCount: stepsOver(endOf(rain) - startMs) });

  const firstMs = remembered?.settledMs ?? startOfStepAt(earlier?.startMs ?? rain.startMs);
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
  if (!memory) {
    const all = rainFrom(firstMs);
    return { rain: all, weights, next: stateWith(all) };
  }

  // A memory holds at one instant, so the steps fit exactly between two of those.
  const spinUpOver = (startMs: number, endMs: number, starts?: MemberState[]): MemberState[] => {
    const stepCount = stepsOver(endMs - startMs);
    if (stepCount === 0 && starts) return starts;
    const past = rainOn({
      startMs,
      stepS: (endMs - startMs) / 1000 / stepCount || stepS,
      stepCount,
    });
    return memory.advance(model, { rain: past, weights }, starts, options);
  };
  const settled = spinUpOver(
    firstMs,
    settledMs,
    remembered && startsFrom(model, rain, remembered, warn),
  );
  const future = rainFrom(t0Ms);
  return {
    rain: future,
    weights,
    starts: spinUpOver(settledMs, t0Ms, settled),
    next: {
      ...stateWith(settledMs < t0Ms ? rainFrom(settledMs) : future),
      memory: {
        method: model.method,
        fingerprint,
        nodeIds: model.table.ids,
        byMember: settled,
      },
    },
  };
}

/** What the state adds before the run's own rain. Its memory, if used, holds the rain up to `heldUntilMs`. */
function earlierRain(
  rain: RainEnsemble,
  t0Ms: number,
  { state, placement, heldUntilMs }: { state?: WarmState; placement: string; heldUntilMs?: number },
  warn: Warn,
): RainEnsemble | undefined {
  const fromMs = heldUntilMs ?? (state ? t0Ms - RAIN_MEMORY_MS : t0Ms);
  const earlier =
    state?.placement === placement && rain.startMs > fromMs
      ? rainBefore(rain, state.rain(fromMs, rain.startMs))
      : undefined;
  const knownUntilMs = earlier ? endOf(earlier) : (heldUntilMs ?? state?.timeMs ?? t0Ms);
  if (knownUntilMs < rain.startMs)
    warn(
      `Rain is missing from ${formatIso(knownUntilMs)} to ${formatIso(rain.startMs)}; the run takes that time as dry`,
      { code: 'rainGapTakenAsDry' },
    );
  if (state && earlier && state.settledMs < Math.min(state.timeMs, rain.startMs))
    warn(
      `The rain observed after ${formatIso(state.settledMs)} came too late for the last run, and this run's rain starts at ${formatIso(rain.startMs)}, so a forecast stands in for it; give rain from further back`,
      { code: 'lateRainLost' },
    );
  if (state && heldUntilMs === undefined && state.placement !== placement)
    warn("The state's rain is on other stations or cells, so that earlier rain is missing", {
      code: 'stateRainUnusable',
    });
  return earlier;
}

/** The state's memory for this run's members and nodes. A member that it lacks starts from the mean, and in the sewer from the first. */
function startsFrom(model: Model, rain: RainEnsemble, state: WarmState, warn: Warn): MemberState[] {
  const { table } = model;
  const { nodeIds, byMember } = state.memory!;
  const { columns: stored, whole } = engineOf(model).memory!;

  const stateRows = rowsById({ ids: nodeIds });
  const rows = table.ids.map((id) => stateRows.get(id) ?? -1);
  const count = rows.filter((row) => row < 0).length;
  if (count > 0)
    warn(`The state lacks ${counted(count, 'node')} of the model, which start dry`, {
      code: 'stateLacksNodes',
      count,
    });
  return rain.members.map(({ id }) => {
    const own = state.memberIds.includes(id) ? [byMember[state.memberIds.indexOf(id)]] : byMember;
    const columns = Object.keys(stored).map((key) => {
      const values = meanOf(own.map((member) => member[key]));
      return [key, new Float64Array(rows.length).map((_, row) => values[rows[row]] ?? 0)] as const;
    });
    return {
      ...Object.fromEntries(columns),
      ...(whole && { [whole.key]: own[0][whole.key] }),
    };
  });
}
