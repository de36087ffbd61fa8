// Scores of the rain ensemble against the radar that followed.
import { mean, sumOf } from '../../src/base/numbers.js';
import { wholeOf } from '../../src/formats/radar/grid.js';
import { membersOf, readOutlook } from '../../src/rain/forecast/outlook.js';
import { Brier, type RadarEvent, readSequence, type Sequence } from './radar-events.js';

const HEAVY_HOUR_MM = 5;
const LEAST_HEAVY_CELLS = 100;

export interface HourScores {
  crpsMm: number;
  /** The members' mean over the observed. */
  volume: number;
  /** The share of the cells with a heavy hour in which it exceeds every member, if there are enough. */
  above?: number;
}

/** By member, and then by step and cell. */
async function forecastAt(
  sequence: Sequence,
  frame: number,
  leadMin: number,
): Promise<Float32Array[]> {
  const { path, grid, stepMin, frames } = sequence;
  const t0Ms = frames[frame].timeMs;
  const outlook = await readOutlook({ radar: [path], t0Ms, fromMs: t0Ms }, () => {});
  return membersOf(outlook, wholeOf(grid), {
    startMs: t0Ms,
    stepS: 60 * stepMin,
    stepCount: Math.round(leadMin / stepMin),
  });
}

/** Of the hour's total, pooled over an event's forecasts and over the cells that are observed throughout. */
export async function scoreHours(event: RadarEvent): Promise<HourScores> {
  const sequence = await readSequence(event);
  const [stepCount, cellCount] = [60 / sequence.stepMin, sequence.grid.count];
  const steps = [...Array(stepCount).keys()];
  let [crpsMm, count, forecastMm, observedMm, heavy, above] = [0, 0, 0, 0, 0, 0];
  for (const frame of event.t0Frames) {
    const members = await forecastAt(sequence, frame, 60);
    for (let cell = 0; cell < cellCount; cell++) {
      const fallenMm =
        sumOf(steps, (step) => sequence.frames[frame + 1 + step].mmPerH[cell]) / stepCount;
      if (Number.isNaN(fallenMm)) continue;
      const totalsMm = Float64Array.from(
        members,
        (own) => sumOf(steps, (step) => own[step * cellCount + cell] || 0) / stepCount,
      ).sort();
      crpsMm += crps(totalsMm, fallenMm);
      count++;
      forecastMm += mean(totalsMm);
      observedMm += fallenMm;
      heavy += Number(fallenMm >= HEAVY_HOUR_MM);
      above += Number(fallenMm >= HEAVY_HOUR_MM && fallenMm > totalsMm.at(-1)!);
    }
  }
  return {
    crpsMm: crpsMm / count,
    volume: forecastMm / observedMm,
    above: heavy >= LEAST_HEAVY_CELLS ? above / heavy : undefined,
  };
}

/** mean |x − y| − Σ|xi − xj| / 2m², which for sorted members is one sum. */
export function crps(sorted: Float64Array, observed: number): number {
  const m = sorted.length;
  return sorted.reduce(
    (total, x, i) => total + Math.abs(x - observed) / m - ((2 * i + 1 - m) * x) / m ** 2,
    0,
  );
}

/** For a cell's rain reaching each intensity, at each lead time that the events have a frame for. */
export async function scoreLeads(
  events: RadarEvent[],
  leadsMin: number[],
  intensities: number[],
): Promise<Brier[][]> {
  const scores = intensities.map(() => leadsMin.map(() => new Brier()));
  for (const event of events) {
    const sequence = await readSequence(event);
    const { frames, stepMin, grid } = sequence;
    for (const frame of event.t0Frames) {
      const members = await forecastAt(sequence, frame, leadsMin.at(-1)!);
      leadsMin.forEach((leadMin, lead) => {
        const step = Math.round(leadMin / stepMin);
        frames.at(frame + step)?.mmPerH.forEach((observed, cell) => {
          if (Number.isNaN(observed)) return;
          intensities.forEach((least, i) => {
            const count = sumOf(members, (own) =>
              Number(own[(step - 1) * grid.count + cell] >= least),
            );
            scores[i][lead].add(count / members.length, observed >= least);
          });
        });
      });
    }
  }
  return scores;
}
