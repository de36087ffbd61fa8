import { parentPort, workerData } from 'node:worker_threads';
import { type Job, runJob } from './job.js';

const { job, rainByMember } = workerData as { job: Job; rainByMember: Float64Array[] };
const { members, totals: inKernel } = runJob(job, rainByMember);
const totals = inKernel?.slice();
const arrays = [
  totals,
  ...members.flatMap(({ probability, floodMinute, course }) => [probability, floodMinute, course]),
];
parentPort!.postMessage(
  { members, totals },
  arrays.flatMap((array) => array?.buffer ?? []),
);
