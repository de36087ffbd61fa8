import { resampleColumns } from '../rain/resample.js';
import { plainAdaptive } from './adaptive/plain.js';
import type { AdaptivePlan } from './adaptive/plan.js';
import { simdAdaptive } from './adaptive/simd.js';
import {
  type Kernel,
  type KernelName,
  type MemberInput,
  type MemberResult,
  MEMBERS_PER_CALL,
} from './kernel.js';
import { simdBottomUp } from './published/bottom-up-simd.js';
import { plainPublished } from './published/plain.js';
import type { PublishedPlan } from './published/plan.js';

/** A forecast to compute for any members. It is plain data, so that it can go to a worker. */
export interface Job {
  kernel: KernelName;
  plan: AdaptivePlan | PublishedPlan;
  rainStepS: number;
  /** How long after the first routing step's start the rain starts. */
  rainDelayS: number;
}

export interface JobResult {
  members: MemberResult[];
  totals?: Float64Array;
}

function createKernel(name: KernelName, plan: Job['plan']): Kernel {
  if (plan.method === 'adaptive') return name === 'simd' ? simdAdaptive(plan) : plainAdaptive(plan);
  return name === 'simd' && plan.method === 'bottom-up' ? simdBottomUp(plan) : plainPublished(plan);
}

/** The members' rain is in its own steps, not yet in the plan's. */
export function runJob(
  { kernel: name, plan, rainStepS, rainDelayS }: Job,
  inputs: MemberInput[],
): JobResult {
  const kernel = createKernel(name, plan);
  const members: MemberResult[] = [];
  for (let first = 0; first < inputs.length; first += MEMBERS_PER_CALL) {
    const batch = inputs.slice(first, first + MEMBERS_PER_CALL);
    members.push(
      ...kernel.forecast(
        batch.map(({ rainMmPerH, start }) => ({
          rainMmPerH: resampleColumns(
            rainMmPerH,
            plan.columnCount,
            rainStepS,
            plan.stepS,
            rainDelayS,
          ),
          start,
        })),
      ),
    );
  }
  return { members, totals: kernel.totals?.() };
}
