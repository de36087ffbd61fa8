import { isIntensity } from '../../rain/ensemble.js';
import type { Engine } from '../engine.js';
import { checkReachesT0, leadStepsOver } from '../timing.js';
import { adaptiveDetails } from './details.js';
import { plainAdaptive } from './plain.js';
import { type AdaptiveModel, type AdaptivePlan, planAdaptive, planRain } from './plan.js';
import { simdAdaptive } from './simd.js';
import { spinUp } from './spin-up.js';

export const adaptiveEngine: Engine<AdaptiveModel, AdaptivePlan> = {
  columns: {
    responseTimeMin: ['response_time', 'double', 'min'],
    thresholdMmPerH: ['threshold', 'double', 'mm h-1'],
    slope: ['slope', 'double', '1'],
    thresholdError: ['threshold_error', 'double', '1'],
    seenLoadMmPerH: ['seen_load', 'double', 'mm h-1'],
  },
  usesReturnPeriods: false,
  usualCourse: 'mean',
  numbersOf: ({ coefficients: own }) => [own.lambda, own.spread, own.burstShare, own.areaShare],

  plan(model, rain, weights, { t0Ms, course }) {
    checkReachesT0(rain, t0Ms);
    // The routing steps are laid so that one starts at T0.
    const { table, routingStepS: stepS } = model;
    const pastS = Math.max(0, (t0Ms - rain.startMs) / 1000);
    const pastSteps = Math.ceil(pastS / stepS);
    const rainDelayS = pastSteps * stepS - pastS;
    const stepCount = Math.ceil((rainDelayS + rain.stepCount * rain.stepS) / stepS);
    const grid = { stepS, stepCount, columnCount: rain.columns.length };
    const plan = planAdaptive(model, planRain(table, weights, grid), {
      pastSteps,
      leadSteps: leadStepsOver(stepCount - pastSteps, course),
      keepsMemberCourses: course === 'members',
    });
    return { plan, table, originMs: rain.startMs + 1000 * pastS, rainDelayS };
  },

  kernel: (plan, name) => (name === 'simd' ? simdAdaptive(plan) : plainAdaptive(plan)),
  details: adaptiveDetails,
  memory: {
    // The outflows of the two reservoirs. They are rain, so they outlast a new calibration.
    columns: {
      burstMmPerH: ['burst', 'double', 'mm h-1'],
      fillingMmPerH: ['filling', 'double', 'mm h-1'],
    },
    isPossible: isIntensity,
    advance: spinUp,
  },
};
