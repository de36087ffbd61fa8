import { serve } from '../base/worker-thread.js';
import type { MemberInput } from './engine.js';
import { type Job, runJob } from './job.js';

serve(({ job, inputs }: { job: Job; inputs: MemberInput[] }) => {
  const { members, totals: inKernel } = runJob(job, inputs);
  const totals = inKernel?.slice();
  const arrays = [
    totals,
    ...members.flatMap(({ probability, floodMinute, course, arrays = {} }) => [
      probability,
      floodMinute,
      course,
      ...Object.values(arrays),
    ]),
  ];
  return { result: { members, totals }, buffers: arrays.flatMap((array) => array?.buffer ?? []) };
});
