import { parentPort, workerData } from 'node:worker_threads';
import type { MemberInput } from './engine.js';
import { type Job, runJob } from './job.js';

const { job, inputs } = workerData as { job: Job; inputs: MemberInput[] };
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
parentPort!.postMessage(
  { members, totals },
  arrays.flatMap((array) => array?.buffer ?? []),
);
