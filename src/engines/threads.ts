import { availableParallelism } from 'node:os';
import { inSharedMemory, runInWorker } from '../base/worker-thread.js';
import { type Job, type JobResult, runJob } from './job.js';
import { type MemberInput, MEMBERS_PER_CALL } from './kernel.js';

/** Nodes × steps × members that repay the start of one more thread. */
const WORK_PER_THREAD = 1e8;

/** Runs a job with its members split over threads. Their number never changes a result. */
export async function runOnThreads(
  job: Job,
  inputs: MemberInput[],
  threads?: number,
): Promise<JobResult> {
  const work = job.plan.order.length * job.plan.stepCount * inputs.length;
  const worthwhile = Math.min(availableParallelism(), Math.ceil(work / WORK_PER_THREAD) || 1);
  const deals = Math.ceil(inputs.length / MEMBERS_PER_CALL);
  const count = Math.min(threads ?? worthwhile, deals);
  const startOf = (thread: number): number =>
    MEMBERS_PER_CALL * Math.ceil((thread * deals) / count);
  const [own, ...others] = Array.from({ length: count }, (_, thread) =>
    inputs.slice(startOf(thread), startOf(thread + 1)),
  );

  // This thread takes its own share once the workers are under way.
  const sharedJob = others.length > 0 ? inSharedMemory(job) : job;
  const shares = await Promise.all([
    Promise.resolve().then(() => runJob(job, own)),
    ...others.map((share) => runInWorker<JobResult>('worker', { job: sharedJob, inputs: share })),
  ]);
  const [{ totals }, ...rest] = shares;
  for (const share of rest)
    for (let i = 0; totals && i < totals.length; i++) totals[i] += share.totals![i];
  return { members: shares.flatMap(({ members }) => members), totals };
}
