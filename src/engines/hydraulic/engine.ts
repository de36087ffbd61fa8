import { areSame } from '../../base/numbers.js';
import { onSteps } from '../../rain/period.js';
import type { PlacedRain } from '../../rain/place/place.js';
import { adaptiveEngine } from '../adaptive/engine.js';
import type { Engine, MemberState, RunOptions } from '../engine.js';
import { hydraulicDetails } from './details.js';
import { describeFlowNetwork, readFlowNetwork } from './file.js';
import { hydraulicKernel } from './kernel.js';
import { forecastLevels } from './levels.js';
import type { FlowNetwork } from './network.js';
import { type HydraulicModel, type HydraulicPlan, planHydraulic } from './plan.js';
import { PREDICTORS } from './regression.js';
import { type Routed, Router } from './router.js';
import { LANES } from './simd.js';

const adaptiveMemory = adaptiveEngine.memory!;

export const hydraulicEngine: Engine<HydraulicModel, HydraulicPlan> = {
  columns: {
    ...adaptiveEngine.columns,
    logitOffset: ['logit_offset', 'double', '1'],
    logitError: ['logit_error', 'double', '1'],
    volumeFactor: ['volume_factor', 'double', '1'],
  },
  file: {
    describe: ({ flow }) => describeFlowNetwork(flow),
    read: (file) => ({ flow: readFlowNetwork(file) }),
  },
  usesReturnPeriods: false,
  usesHydraulics: true,
  usualCourse: 'mean',
  membersPerCall: LANES,
  stepCost: 200,

  numbersOf(model) {
    const { intercept, terms } = model.coefficients.regression ?? {};
    const slopes = PREDICTORS.flatMap((name) => [
      terms?.[name]?.coefficient,
      terms?.[name]?.lambda,
    ]);
    return [...adaptiveEngine.numbersOf(model), intercept, ...slopes];
  },
  plan: planHydraulic,
  kernel: hydraulicKernel,
  details: hydraulicDetails,

  memory: {
    ...adaptiveMemory,
    whole: { key: 'sewer', fingerprintOf: ({ flow }) => flow.fingerprint },
    advance(model, past, starts, options) {
      const sewers = routePast(model.flow, past, starts, options);
      const reservoirs = adaptiveMemory.advance(model, past, starts, options);
      return reservoirs.map((own, member) => ({ ...own, sewer: sewers[member] }));
    },
  },
};

function routePast(
  flow: FlowNetwork,
  { rain, weights }: PlacedRain,
  starts: MemberState[] | undefined,
  options: RunOptions,
): Float64Array[] {
  const minutes = Math.round((rain.stepCount * rain.stepS) / 60);
  const steps =
    rain.stepS % 60 === 0 ? rain : { startMs: rain.startMs, stepS: 60, stepCount: minutes };
  const members = onSteps(rain, steps).members.map(({ intensityMmPerH }, member) => ({
    rainMmPerH: intensityMmPerH,
    state: starts?.[member].sewer,
  }));
  const router = new Router(flow, weights, rain.columns.length, {
    ...options,
    levels: forecastLevels(flow, options.levels),
  });
  const route = (some: Routed[]): Float64Array[] =>
    router.inBatches(some, steps, (batch, advanceTo) => {
      advanceTo(minutes);
      return batch.map((_, lane) => router.solver.stateOf(lane));
    });
  // Observed rain is the same in every member.
  const [first] = members;
  const areAlike = members.every(
    ({ rainMmPerH, state }) => areSame(rainMmPerH, first.rainMmPerH) && areSame(state, first.state),
  );
  return areAlike ? Array<Float64Array>(members.length).fill(route([first])[0]) : route(members);
}
