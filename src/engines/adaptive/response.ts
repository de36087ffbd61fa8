import { interpolate } from '../../base/numbers.js';
import { stormShape } from '../../rain/design-storm.js';
import { type CriticalRain, PROBES, probeSeries } from './critical-rain.js';
import { peakLoadMmPerH } from './plain.js';
import type { AdaptiveNodes, LoadShape } from './plan.js';

/** Response times are counted in rungs of this factor, from the shortest. */
export const RUNG_RATIO = 1.6;
export const RUNG_COUNT = 13;
const SHORTEST_MIN = 2.5;

export const responseTimeAt = (rung: number): number => SHORTEST_MIN * RUNG_RATIO ** rung;
export const rungOf = (responseTimeMin: number): number =>
  Math.log(responseTimeMin / SHORTEST_MIN) / Math.log(RUNG_RATIO);

/** Of a sewer whose probes do not tell, and how firmly: the misfit that an e-fold of it is worth. */
const USUAL_RESPONSE_MIN = 25;
const USUAL_RESPONSE_WEIGHT = 0.02;

/** A Chicago storm of 29 mm in 6 hours. Loads are compared with its load, which takes out most of the response time. */
const YARDSTICK = { peakMin: 180, widthMin: 12, exponent: 1.3, endMin: 360 };
const YARDSTICK_MM_PER_H = stormShape(YARDSTICK, 300, 72).map((share) => 60 * share);

/** Gives the logarithm of the yardstick storm's load, at any rung. */
export function yardstick(shape: LoadShape): (rung: number) => number {
  const rungs = Array.from({ length: RUNG_COUNT }, (_, rung) => rung);
  const logLoads = rungs.map((rung) =>
    Math.log(peakLoadMmPerH(YARDSTICK_MM_PER_H, 300, responseTimeAt(rung), shape)),
  );
  return (rung) => interpolate(rungs, logLoads, rung);
}

/** Per node: its response time as a rung, and the logarithm of its threshold over the yardstick's load. */
export interface Response {
  rung: Float64Array;
  level: Float64Array;
}

/** The `level` of each node of an adaptive model. */
export function levelsOf(
  { thresholdMmPerH, responseTimeMin }: Partial<AdaptiveNodes>,
  shape: LoadShape,
): Float64Array {
  const logYardstick = yardstick(shape);
  return thresholdMmPerH!.map(
    (threshold, row) => Math.log(threshold) - logYardstick(rungOf(responseTimeMin![row])),
  );
}

/** The response time at which both of a node's critical storms give the same load, and that load. */
export function responseToProbes(
  { criticalBurstMmPerH, criticalSoakMmPerH }: CriticalRain,
  shape: LoadShape,
): Response {
  const logYardstick = yardstick(shape);
  const probes = [PROBES.burst, PROBES.soak].map((probe) => probeSeries(probe));
  const candidates = Array.from({ length: 4 * (RUNG_COUNT - 2) + 1 }, (_, i) => {
    const rung = i / 4;
    const timeMin = responseTimeAt(rung);
    const [burst, soak] = probes.map(
      (probe) => Math.log(peakLoadMmPerH(probe, 60, timeMin, shape)) - logYardstick(rung),
    );
    return {
      rung,
      burst,
      soak,
      penalty: (USUAL_RESPONSE_WEIGHT * Math.log(timeMin / USUAL_RESPONSE_MIN)) ** 2,
    };
  });

  const { length } = criticalBurstMmPerH;
  const response = { rung: new Float64Array(length), level: new Float64Array(length) };
  for (let row = 0; row < length; row++) {
    const burstLevel = Math.log(criticalBurstMmPerH[row]);
    const soakLevel = Math.log(criticalSoakMmPerH[row]);
    let leastMisfit = Infinity;
    for (const { rung, burst, soak, penalty } of candidates) {
      const misfit = ((burstLevel + burst - soakLevel - soak) / 2) ** 2 + penalty;
      if (misfit >= leastMisfit) continue;
      leastMisfit = misfit;
      response.rung[row] = rung;
      response.level[row] = (burstLevel + burst + soakLevel + soak) / 2;
    }
  }
  return response;
}
