import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Job, type MemberResult, runJob } from './job.js';
import { builtFile } from './wasm.js';

/** Nodes × steps × members that repay the start of one more thread. */
const WORK_PER_THREAD = 1e8;

/** Members are dealt out in twos, which the SIMD kernel routes together. */
const MEMBERS_PER_DEAL = 2;

/** Runs a job with its members split over threads. Their number never changes a result. */
export async function runOnThreads(
  job: Job,
  rainByMember: Float64Array[],
  threads?: number,
): Promise<MemberResult[]> {
  const work = job.order.length * job.plan.routing.stepCount * rainByMember.length;
  const worthwhile = Math.min(availableParallelism(), Math.ceil(work / WORK_PER_THREAD));
  const deals = Math.ceil(rainByMember.length / MEMBERS_PER_DEAL);
  const count = Math.min(threads ?? worthwhile, deals);
  const startOf = (thread: number): number =>
    MEMBERS_PER_DEAL * Math.ceil((thread * deals) / count);
  const [own, ...others] = Array.from({ length: count }, (_, thread) =>
    rainByMember.slice(startOf(thread), startOf(thread + 1)),
  );

  // This thread takes its own share once the workers are under way.
  const shares = await Promise.all([
    Promise.resolve().then(() => runJob(job, own)),
    ...others.map((share) => runInWorker(job, share)),
  ]);
  return shares.flat();
}

function runInWorker(job: Job, rainByMember: Float64Array[]): Promise<MemberResult[]> {
  return new Promise((resolve, reject) => {
    new Worker(builtFile('#worker'), { workerData: { job, rainByMember }, execArgv: [] })
      .once('message', resolve)
      .once('error', reject)
      .once('exit', (code) => reject(new Error(`A worker thread stopped with code ${code}`)));
  });
}
