import { areSame } from '../../base/numbers.js';
import { reservoirDecay } from '../../hydraulics/reservoir.js';
import type { PlacedRain } from '../../rain/place/place.js';
import type { MemberState } from '../engine.js';
import { visitNodeRain } from './plain.js';
import { type AdaptiveModel, planRain } from './plan.js';

/** What each node's two reservoirs give at the end of some rain, per member. */
export function spinUp(
  { table, responseTimeMin, coefficients: { spread, areaShare } }: AdaptiveModel,
  { rain: { stepS, stepCount, columns, members }, weights }: PlacedRain,
  starts?: MemberState[],
): MemberState[] {
  const plan = planRain(table, weights, { stepS, stepCount, columnCount: columns.length });
  const spin = (member: number): MemberState => {
    const burstMmPerH = new Float64Array(plan.order.length);
    const fillingMmPerH = new Float64Array(plan.order.length);
    visitNodeRain(plan, areaShare, members[member].intensityMmPerH, (node, series) => {
      const row = plan.order[node];
      const a = reservoirDecay((60 * responseTimeMin[row]) / spread, stepS);
      const b = reservoirDecay(60 * responseTimeMin[row] * spread, stepS);
      let burst = starts?.[member].burstMmPerH[row] ?? 0;
      let filling = starts?.[member].fillingMmPerH[row] ?? 0;
      for (let step = 0; step < series.length; step++) {
        burst = a * burst + (1 - a) * series[step];
        filling = b * filling + (1 - b) * series[step];
      }
      burstMmPerH[row] = burst || 0;
      fillingMmPerH[row] = filling || 0;
    });
    return { burstMmPerH, fillingMmPerH };
  };

  // Observed rain is the same in every member.
  const isLikeFirst = (member: number): boolean =>
    areSame(members[member].intensityMmPerH, members[0].intensityMmPerH) &&
    ['burstMmPerH', 'fillingMmPerH'].every((key) =>
      areSame(starts?.[member][key], starts?.[0][key]),
    );
  const first = spin(0);
  return members.map((_, member) => (isLikeFirst(member) ? first : spin(member)));
}
