import type { Floats } from '../../base/numbers.js';
import { reservoirDecay } from '../../hydraulics/reservoir.js';
import type { Reservoirs } from '../kernel.js';
import { visitNodeRain } from './plain.js';
import type { LoadShape, RainPlan } from './plan.js';

/** What each node's two reservoirs give at the end of some rain. */
export function spinUp(
  plan: RainPlan,
  { spread, areaShare }: LoadShape,
  responseTimeMin: Float64Array,
  rainMmPerH: Floats,
  start?: Reservoirs,
): Reservoirs {
  const burstMmPerH = new Float64Array(plan.order.length);
  const fillingMmPerH = new Float64Array(plan.order.length);
  visitNodeRain(plan, areaShare, rainMmPerH, (node, series) => {
    const row = plan.order[node];
    const a = reservoirDecay((60 * responseTimeMin[row]) / spread, plan.stepS);
    const b = reservoirDecay(60 * responseTimeMin[row] * spread, plan.stepS);
    let burst = start?.burstMmPerH[row] ?? 0;
    let filling = start?.fillingMmPerH[row] ?? 0;
    for (let step = 0; step < series.length; step++) {
      burst = a * burst + (1 - a) * series[step];
      filling = b * filling + (1 - b) * series[step];
    }
    burstMmPerH[row] = burst || 0;
    fillingMmPerH[row] = filling || 0;
  });
  return { burstMmPerH, fillingMmPerH };
}
