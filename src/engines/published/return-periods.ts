import { type ReturnPeriodCurve, returnPeriodCurve } from '../../statistics/return-period.js';
import type { PublishedPlan } from './plan.js';

/** The return period of a mean intensity over a window, as a predictor: to a tenth of a year, and 0.01 under a month. */
export function returnPeriodPredictor({
  climate,
  stepS,
}: PublishedPlan): (windowSteps: number, intensityMmPerH: number) => number {
  const curves = new Map<number, ReturnPeriodCurve>();
  return (windowSteps, intensityMmPerH) => {
    if (!curves.has(windowSteps))
      curves.set(windowSteps, returnPeriodCurve(climate, (windowSteps * stepS) / 60));
    const years = curves.get(windowSteps)!(intensityMmPerH);
    return years < 1 / 12 ? 0.01 : Math.round(10 * years) / 10;
  };
}
