import { clamp } from '../base/numbers.js';
import { peakLoadMmPerH, visitNodeRain } from '../engines/adaptive/plain.js';
import { type LoadShape, planRain } from '../engines/adaptive/plan.js';
import { responseTimeAt, RUNG_COUNT, yardstick } from '../engines/adaptive/response.js';
import type { ModelBase } from '../model/model.js';
import type { Storm } from '../nowcast/storms.js';
import { resampleColumns } from '../rain/resample.js';

/** Stands in for the logarithm of no rain. */
const DRY_LEVEL = -20;

/** Rain series that differ by less than this share have the same loads. */
const SAME_RAIN = 1e-9;

/** Each storm's peak load at each node and each rung of the response time, as ln(load / yardstick). */
export class StormLoads {
  private readonly levels: Float32Array[];

  constructor(
    model: ModelBase,
    storms: Storm[],
    readonly shape: LoadShape,
  ) {
    const logYardstick = yardstick(shape);
    const rungs = Array.from({ length: RUNG_COUNT }, (_, rung) => ({
      timeMin: responseTimeAt(rung),
      log: logYardstick(rung),
    }));
    this.levels = storms.map(({ rain, weights }) => {
      const [stepS, columnCount] = [model.routingStepS, rain.columns.length];
      const columns = resampleColumns(
        rain.members[0].intensityMmPerH,
        columnCount,
        rain.stepS,
        stepS,
      );
      const plan = planRain(model.table, weights, {
        stepS,
        columnCount,
        stepCount: columns.length / columnCount,
      });
      const levels = new Float32Array(plan.order.length * RUNG_COUNT);
      // Most nodes have the same rain as the one before them, since both lie in one zone.
      const last = new Float64Array(plan.stepCount).fill(NaN);
      visitNodeRain(plan, shape.areaShare, columns, (place, series) => {
        const at = place * RUNG_COUNT;
        if (isSame(series, last)) return void levels.copyWithin(at, at - RUNG_COUNT, at);
        last.set(series);
        rungs.forEach(({ timeMin, log }, rung) => {
          levels[at + rung] = Math.max(
            Math.log(peakLoadMmPerH(series, stepS, timeMin, shape)) - log,
            DRY_LEVEL,
          );
        });
      });
      return levels;
    });
  }

  /** Whether at every node the storms rank the same for every response time, as design storms do. */
  rankAlike(): boolean {
    for (let first = 0; first < this.levels[0].length; first += RUNG_COUNT) {
      const ranked = this.levels.toSorted((a, b) => a[first] - b[first]);
      for (let at = first + 1; at < first + RUNG_COUNT; at++)
        if (ranked.some((levels, i) => i > 0 && levels[at] < ranked[i - 1][at])) return false;
    }
    return true;
  }

  /** By place in the routing order. Between the rungs it is interpolated, and beyond them held. */
  level(storm: number, place: number, rung: number): number {
    const held = clamp(rung, 0, RUNG_COUNT - 1.000001);
    const at = place * RUNG_COUNT + Math.floor(held);
    const levels = this.levels[storm];
    return levels[at] + (held - Math.floor(held)) * (levels[at + 1] - levels[at]);
  }
}

function isSame(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < a.length; i++) if (!(Math.abs(a[i] - b[i]) <= SAME_RAIN * b[i])) return false;
  return true;
}
