import { parentPort, workerData } from 'node:worker_threads';
import { type Job, runJob } from './job.js';

const { job, rainByMember } = workerData as { job: Job; rainByMember: Float64Array[] };
const results = runJob(job, rainByMember);
const buffers = results.flatMap(({ probability, floodStep }) => [
  probability.buffer,
  floodStep.buffer,
]);
parentPort!.postMessage(results, buffers);
