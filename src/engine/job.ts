import { resampleColumns } from '../rainfall/resample.js';
import { plainBottomUp } from './bottom-up-plain.js';
import { simdBottomUp } from './bottom-up-simd.js';
import type { BottomUpPlan } from './bottom-up.js';
import { type KernelName, type MemberResult, MEMBERS_PER_CALL } from './kernel.js';

/** A forecast to compute for any members. It is plain data, so that it can go to a worker. */
export interface Job {
  kernel: KernelName;
  plan: BottomUpPlan;
  rainStepS: number;
  routingStepS: number;
}

export function runJob(
  { kernel: name, plan, rainStepS, routingStepS }: Job,
  rainByMember: Float64Array[],
): MemberResult[] {
  const kernel = name === 'simd' ? simdBottomUp(plan) : plainBottomUp(plan);
  const results: MemberResult[] = [];
  for (let first = 0; first < rainByMember.length; first += MEMBERS_PER_CALL) {
    const members = rainByMember.slice(first, first + MEMBERS_PER_CALL);
    results.push(
      ...kernel(
        members.map((rain) =>
          resampleColumns(rain, plan.routing.columnCount, rainStepS, routingStepS),
        ),
      ),
    );
  }
  return results;
}
