// From radar to flooding: a network is put at many places under real sequences, and its forecasts are
// held against the same engine on the rain that fell.
import { Faults } from '../../src/base/errors.js';
import { type Floats, mean } from '../../src/base/numbers.js';
import type { Grid } from '../../src/formats/series/types.js';
import { formatT0, MS_PER_HOUR } from '../../src/formats/text/dates.js';
import type { Model } from '../../src/model/model.js';
import type { Forecast } from '../../src/nowcast/forecast.js';
import { predict } from '../../src/nowcast/nowcast.js';
import type { RainEnsemble } from '../../src/rain/ensemble.js';
import { rainFromRadar } from '../../src/rain/forecast/on-network.js';
import { onSteps } from '../../src/rain/period.js';
import type { RainPoints } from '../../src/rain/place/assignment.js';
import { stepsKm } from '../../src/rain/radar/window.js';
import { WARNING_PROBABILITY } from '../../src/statistics/scores.js';
import { Brier, type RadarEvent, readSequence, type Sequence } from './radar-events.js';

export const CHAIN_LEADS_MIN = [15, 30, 60];
export const CHAIN_FORECASTS = ['ensemble', 'persistence', 'no further rain'] as const;
/** The places are a lattice over the middle of each sequence, chosen without a look at the rain. */
const SHARES_ACROSS = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];
const SPIN_UP_MS = 2 * MS_PER_HOUR;

export async function scoreChain(model: Model, events: RadarEvent[]): Promise<Brier[][]> {
  const scores = CHAIN_FORECASTS.map(() => CHAIN_LEADS_MIN.map(() => new Brier()));
  for (const event of events) {
    const sequence = await readSequence(event);
    for (const across of SHARES_ACROSS)
      for (const down of SHARES_ACROSS)
        for (const frame of event.t0Frames) {
          const t0Ms = sequence.frames[frame].timeMs;
          const rain = await rainAt(sequence, movedTo(model, sequence.grid, across, down), t0Ms);
          if (rain)
            add(scores, await predict(model, rain, { t0: formatT0(t0Ms), course: 'members' }));
        }
  }
  return scores;
}

/** In the grid's own coordinates. */
function movedTo(model: Model, grid: Grid, across: number, down: number): RainPoints {
  const [x, y] = (['x', 'y'] as const).map((name, axis) => {
    const [centres, own] = [grid[name], model.table[name]];
    const place = centres[Math.floor([across, down][axis] * centres.length)];
    const perM = (centres[1] - centres[0]) / (1000 * stepsKm(grid)[axis]);
    const middle = mean(own);
    return own.map((metres) => place + perM * (metres - middle));
  });
  return { table: { ...model.table, x, y }, isPartial: false, conventions: 'draincast' };
}

/** The ensemble's members, and then persistence, no further rain, and what fell. Undefined where the radar has a gap. */
async function rainAt(
  { path }: Sequence,
  points: RainPoints,
  t0Ms: number,
): Promise<RainEnsemble | undefined> {
  const request = { radar: [path], points, fromMs: t0Ms - SPIN_UP_MS, maxMissing: 0 };
  const faults = new Faults();
  const [forecast, later] = await Promise.all(
    [{ t0Ms }, { t0Ms: t0Ms + MS_PER_HOUR, members: 1, leadMin: 1 }].map((own) =>
      rainFromRadar({ ...request, ...own }).catch((error) => faults.absorb(error)),
    ),
  );
  if (!forecast || !later) return undefined;
  const { rain } = forecast;
  const fallen = onSteps(later.rain, rain).members[0].intensityMmPerH;
  const pastCount = (t0Ms - rain.startMs) / (1000 * rain.stepS);
  const followedBy = (share: number): Floats =>
    fallen.map((own, at) => {
      const step = at % rain.stepCount;
      return step < pastCount ? own : share * fallen[at - step + pastCount - 1];
    });
  const others = [followedBy(1), followedBy(0), fallen].map((intensityMmPerH, i) => ({
    id: `other${i}`,
    intensityMmPerH,
  }));
  return { ...rain, members: [...rain.members, ...others] };
}

function add(scores: Brier[][], { results, leadTimesMin, nodeIds }: Forecast): void {
  CHAIN_LEADS_MIN.forEach((leadMin, lead) => {
    const first = leadTimesMin.indexOf(leadMin) * nodeIds.length;
    for (let node = 0; node < nodeIds.length; node++) {
      const all = results.map(({ course }) => course![first + node]);
      const [persistence, dry, fallen] = all.splice(-3);
      if (Number.isNaN(fallen)) continue;
      [mean(all), persistence, dry].forEach((own, i) =>
        scores[i][lead].add(own, fallen > WARNING_PROBABILITY),
      );
    }
  });
}
